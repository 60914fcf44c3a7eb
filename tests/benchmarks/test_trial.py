"""A short slice of the trial, and its command."""

import pytest
from click.testing import CliRunner

from benchmarks.trial.__main__ import main
from benchmarks.trial.case import QUESTIONS
from benchmarks.trial.drawn.cases import drawn_case
from benchmarks.trial.rows import Row
from benchmarks.trial.summary import missed_bounds


def run(*arguments):
    return CliRunner().invoke(main, [str(each) for each in arguments], catch_exceptions=False)


@pytest.mark.slow
def test_the_first_cases_meet_every_bound():
    rows = [Row.of(drawn_case(seed)) for seed in range(18)]
    assert {row.question for row in rows} == set(QUESTIONS)
    assert missed_bounds(rows) == []


def test_the_printed_script_repeats_the_call():
    output, names = run("--seed", 3, "--references-only").output, {}
    exec(output[: output.rindex("    3 mte")], names)
    assert names["answer"].ln_mte == drawn_case(3).ask(max_time=60).ln_mte


def test_halves_are_summed_up_and_a_missed_bound_fails(tmp_path):
    finished, hurried = tmp_path / "finished.jsonl", tmp_path / "hurried.jsonl"
    assert run("--seed", 3, "--rows", finished).exit_code == 0
    run("--seed", 5, "--max-time", 0.01, "--rows", hurried)
    both = run("--sum-up", finished, "--sum-up", hurried)
    assert both.exit_code == 1
    assert "Missed: 50.0% converge, not 95%; flagged are 5." in both.output


@pytest.mark.slow
@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(20111, id="only one of two communities is treated"),
        pytest.param(20163, id="a cycle is shorter than two steps of kmc"),
        pytest.param(20250, id="a prevalence is fitted on communities that seldom meet"),
        pytest.param(30036, id="the few runs of we agree on the prevalence by luck"),
        pytest.param(30122, id="either of two like communities may be the one that lasts"),
        pytest.param(30054, id="the census of an exactly solved community is unlucky"),
        pytest.param(40054, id="the start lingers in the prevalence of a part downstream"),
    ],
)
def test_cases_that_were_converged_and_wrong(seed):
    assert missed_bounds([Row.of(drawn_case(seed))]) == []
