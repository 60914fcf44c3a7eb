"""Annealed models and graphs are told apart in tables, means, legends and the summary."""

import pytest

from fadeout.figures.study_plot import draw
from fadeout.studies.analysis.average import average
from fadeout.studies.analysis.series import named
from fadeout.studies.engine.jobs.study_summary import summarise
from fadeout.studies.results import Results
from tests.studies.support import run_jobs

REGULAR = "network: {family: regular, nodes: 8, mean_degree: 4}"


@pytest.mark.parametrize(
    ("study", "annealed"),
    [
        (f"{REGULAR}, r0: 2, methods: [auto, master, hamiltonian]", [False, True, True]),
        (f"{REGULAR}, r0: 2, methods: master, vaccinate: [null, 0.3]", [True, False]),
        (f"{REGULAR}, r0: 2, methods: master, model: survival, times: 1", [False]),
        ("network: {family: complete, nodes: 8}, r0: 2, methods: master", [False]),
        ("network: {file: ring.txt}, r0: 2, methods: master", [False]),
        (f"{REGULAR}, model: network", [False]),
    ],
)
def test_each_row_says_which_it_is(plan_of, study, annealed):
    plan = plan_of(study)
    assert ("annealed" in plan.summary()) == any(annealed)
    run_jobs(plan)
    column = Results().table("s")["annealed"]
    assert column.dtype == bool and column.tolist() == annealed


def test_the_two_kinds_are_never_averaged_together(table_of):
    table = table_of(f"{REGULAR}, r0: 2, methods: [auto, master]")
    assert average(table, ["r0"])["ln_mte"].tolist() == table["ln_mte"].tolist()
    assert named(table, along=["method"])["series"].tolist() == ["", "annealed model"]


@pytest.mark.parametrize(
    ("keys", "entries"),
    [
        ("r0: [2, 3], methods: [auto, master]", ["auto", "master, annealed model"]),
        ("r0: 2, methods: [auto, master]", ["graph", "annealed model"]),
        ("r0: [2, 3], methods: master", ["annealed model"]),
    ],
)
def test_the_legend_says_so(plan_of, keys, entries):
    plan = plan_of(f"{REGULAR}, {keys}")
    run_jobs(plan)
    (ax,) = draw(*summarise(plan.plotted["s"])).axes
    assert [text.get_text() for text in ax.get_legend().get_texts()] == entries
