"""Models, surveys and programmes as a user types them: what is refused, said and drawn."""

import shlex
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from fadeout.cli import main
from fadeout.figures import render
from fadeout.methods.result import ScenarioEstimate
from fadeout.questions.mte import answer as lifetime
from fadeout.support import clock
from fadeout.terminal import answers

FILES = {
    "net.txt": "0 1\n1 2\n2 0\n2 3\n",
    "people.txt": "0\tA\tF\n1\tA\tM\n2\tB\tF\n3\tB\tM\n",
    "contacts.csv": "time,source,target\n0,a,b\n1,b,c\n2,c,a\n",
    "unsorted.csv": "start,factor\n0,1\n30,0.5\n10,1\n",
    "overlong.csv": "start,factor\n0,1\n50,0.5\n",
}
TREAT = "--treat 0.5 --treat-every 1"
K60 = "--family complete --nodes 60"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in FILES.items():
        Path(name).write_text(content)


@pytest.fixture
def drawn(monkeypatch):
    """The figures, which are built and not saved."""
    figures = []
    monkeypatch.setattr(render, "render", lambda draw, paths: figures.append(draw()))
    return figures


def run(line):
    return CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)


def said(line):
    result = run(line)
    assert result.exit_code == 0, result.output
    return " ".join(result.stdout.split())


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("mte net.txt --r0 2 --immunity -1", "--immunity: a duration cannot be negative"),
        ("nodes net.txt --r0 2 --latent -1", "--latent: a duration cannot be negative"),
        ("mte net.txt --r0 2 --season 1.5 --cycle 9", "--season: transmission cannot fall"),
        ("mte net.txt --r0 2 --season 0.5", "such as --cycle 365"),
        ("mte net.txt --r0 2 --schedule unsorted.csv --cycle 40", "Sort the rows"),
        ("mte net.txt --r0 2 --schedule overlong.csv --cycle 40", "give a longer --cycle"),
        ("mte net.txt --r0 2 --timed --period-days 3", "no column of times"),
        ("mte contacts.csv --r0 2 --timed --period-days 3", "Give --time-unit"),
        ("mte contacts.csv --r0 2 --timed --time-unit days", "such as --period-days"),
        ("mte net.txt --r0 2 --latent 1 --method guided", "Use one of: auto"),
        ("mte net.txt --prevalence 0.9 --immunity 1", "the nearest is about 0.5"),
        ("mte net.txt --prevalence 0.1", "at most one case"),
        ("mte net.txt --prevalence 31/30", "the cases over the people examined"),
        ("mte net.txt --r0 2 --vaccinate 0.5 --efficacy 1.2", "--efficacy: a chance is from 0"),
        (f"mte net.txt --r0 2 {TREAT} --node-table people.txt --eligible '2 = C'", "holds 'A'"),
        ("survival net.txt --r0 2 --rounds 3", "such as --treat 0.8"),
        ("eliminate net.txt --r0 2 --within 5 --probability 1e-300", "--probability: give a"),
        ("mte net.txt --r0 1e-300", "--r0: give a number"),
        ("mte net.txt --r0 2 --treat 1 --treat-every 2", "in its first round"),
        ("nodes net.txt --r0 2 --treat 100% --treat-every 2", "in its first round"),
    ],
)
def test_refusals_name_the_fix(line, message):
    result = run(line)
    assert result.exit_code != 0 and message in result.stderr and not result.stdout


def test_the_most_extreme_times_can_be_drawn():
    said("survival net.txt --r0 2 --times 1e-12,1e250 --plot curve.svg")
    assert Path("curve.svg").exists()


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("mte", "the endemic state"),
        ("nodes", "the endemic state"),
        ("survival", "everyone"),
        ("survival --start Endemic", "the endemic state"),
        ("eliminate --within 9 --strategy degree --start random", "one first case"),
    ],
)
def test_every_answer_says_what_it_starts_from(line, start):
    assert f"start {start}" in said(f"{line} net.txt --r0 2")


def test_a_time_of_dying_that_spans_the_end_of_the_cycle():
    assert said(f"mte {K60} --r0 3 --season 0.5 --cycle 365 --period-days 20").count("between") == 1
    Path("terms.csv").write_text("start,factor\n0,1\n36.5,0.2\n")
    assert "into the next" in said(f"mte {K60} --r0 3 --schedule terms.csv --cycle 40")


def test_what_a_run_had_no_time_to_find_is_left_out(monkeypatch):
    def out_of_time():
        raise clock.OutOfTimeError

    monkeypatch.setattr(clock, "check", out_of_time)
    for line in ("mte", "survival", "nodes --plot risk.svg", "eliminate --within 9 --plot e.svg"):
        text = said(f"{line} {K60} --prevalence 0.3")
        assert text.startswith("NOT CONVERGED") and "nan" not in text.split()
        assert "method none gave a value" in text and text.count("--max-time") == 1


def test_the_doubtful_end_of_a_survey_is_named():
    sure = ScenarioEstimate(method="we", beta=1, r0=2, converged=True, ln_mte=3.0)
    unsure = replace(sure, converged=False)
    whole = replace(unsure, survey_interval=(0.1, 0.3), survey_ends=(sure, unsure))
    low, high = answers.survey_rows(whole, lambda _: "")[1:]
    assert "NOT CONVERGED" not in low[1] and "NOT CONVERGED" in high[1]


def test_passes_draws_the_lifetime_against_r0(drawn):
    line = f"mte {K60} --beta 0.05 --error 0.3 --plot tau.png"
    said(f"{line} --method passes")
    r0, ln_mte = drawn[0].axes[0].lines[0].get_data()
    for point in (len(r0) // 2, -1):
        exact = said(f"mte {K60} --r0 {r0[point]}").split("ln τ ")[1].split()[0]
        assert ln_mte[point] == pytest.approx(float(exact), abs=0.9)
    assert r0[-1] == pytest.approx(0.05 * 59) and (np.diff(r0) > 0).all()


def test_a_second_run_for_the_plot_shares_the_time_limit(monkeypatch, drawn):
    limits, solve, wall = [], lifetime.lifetime, clock.wall

    def slow(request, *rest):
        limits.append(request.max_time)
        found = solve(request, *rest)
        monkeypatch.setattr(clock, "wall", lambda: wall() + 70)
        return found

    monkeypatch.setattr(lifetime, "lifetime", slow)
    said(f"mte {K60} --beta 0.05 --error 0.5 --method guided --max-time 100 --plot qsd.png")
    assert limits[0] == 100 and limits[1] < 30 and len(drawn) == 1


def test_nodes_are_drawn_by_risk_or_summed_up_by_a_column(drawn):
    line = "nodes net.txt --r0 2 --node-table people.txt --plot risk.png"
    assert "'A', 2 nodes" in said(f"{line} --by 2")
    assert [tick.get_text() for tick in drawn[0].axes[0].get_yticklabels()] == ["A (2)", "B (2)"]
    highest = float(said(line).split("highest '2' ")[1].split()[0])
    assert drawn[1].axes[0].collections[-1].get_array()[-1] == pytest.approx(highest, abs=1e-4)


def test_the_chance_is_drawn_against_rounds(drawn):
    said(f"eliminate net.txt --r0 4 --within 8 --probability 0.9 {TREAT} --plot rounds.png")
    rounds, chances = drawn[0].axes[0].containers[0].lines[0].get_data()
    assert rounds[0] == 0 and (np.diff(chances) > 0).all() and chances[0] < 0.9 < chances[-1]
