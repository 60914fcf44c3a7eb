"""The directed paper's analyses, on small sweeps solved here."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from fadeout.errors import InputError
from fadeout.methods.exact import theory
from fadeout.papers.directed import fig01, fig03, fig04, fig05, fig07


@pytest.fixture
def sweep(table_of):
    """Results in which every study is this one sweep of bimodal networks."""

    def results(network, rest):
        table = table_of(f"network: {{family: bimodal, {network}}}, {rest}")
        return SimpleNamespace(table=lambda study: table)

    return results


def verdicts(figure, table):
    return [claim.verdict for claim in figure.judge(table, None)]


def test_the_maximum_of_figure_3_matches_an_independent_value(sweep):
    network = "nodes: 200, cv_in: 0.8, cv_out: {from: -0.35, to: -0.1, count: 6}"
    table = fig03.analyse(sweep(network, "r0: 1.5, methods: master"))
    assert table.x[table.series == "peak"].item() == pytest.approx(-0.226, abs=1e-3)
    assert verdicts(fig03, table) == ["fails"]


def test_the_mirrored_half_of_the_map_is_what_a_solve_gives(sweep):
    network, rest = "nodes: 60, cv_in: [-0.4, -0.2, 0, 0.2, 0.4]", "r0: 2, methods: master"
    half = fig04.analyse(sweep(f"{network}, cv_out: [0, 0.2, 0.4]", rest))
    whole = fig04.analyse(sweep(f"{network}, cv_out: [-0.4, -0.2, 0, 0.2, 0.4]", rest))
    grids = [
        t[t.series == "cell"].pivot(index="y", columns="x", values="ln_mte") for t in (half, whole)
    ]
    pd.testing.assert_frame_equal(*grids, atol=1e-9)
    assert verdicts(fig04, half)[0] == "holds"
    half.loc[(half.x == 0.2) & (half.y == 0.4), "ln_mte"] += 1e-4
    assert verdicts(fig04, half)[0] == "fails"


@pytest.mark.parametrize(("r0", "verdict"), [(1.6, "holds"), (8, "fails")])
def test_equation_14_is_judged_from_the_path(sweep, r0, verdict):
    results = sweep(
        "nodes: 100, cv_out: 0.05, cv_in: [-0.03, 0.05]", f"r0: {r0}, methods: hamiltonian"
    )
    assert verdicts(fig05, fig05.analyse(results)) == [verdict]


def test_the_prefactor_cancels_in_figure_7(sweep):
    results = sweep("nodes: 200, cv_out: [0.95, 1], cv_in: 0", "r0: 2.5, methods: master")
    table = fig07.analyse(results).set_index("series").y
    action = theory.one_sided_action(2.5, np.full(2, 0.5), np.array([0.05, 1.95]))
    expected = (action - theory.homogeneous_action(2.5) / 2) / 0.05
    assert table["master"] == pytest.approx(expected, rel=0.03)
    assert table["captioned"] != pytest.approx(expected, rel=0.3)


@pytest.mark.parametrize(
    ("degrees", "status", "verdict"),
    [(10.1, "ok", "holds"), (11, "ok", "fails"), (10.1, "unconverged", "inconclusive")],
)
def test_rates_are_compared_with_degrees_of_the_same_distribution(degrees, status, verdict):
    labels = ["bimodal rates", "bimodal degrees", "gamma degrees"]
    columns = {"label": labels, "x": 0.2, "y": [10, degrees, 20], "y_se": 0.05, "status": status}
    assert verdicts(fig01, pd.DataFrame({"series": "graph", **columns})) == [verdict]


def test_a_sweep_that_a_figure_cannot_show_is_refused(sweep):
    results = sweep("nodes: 20, cv_out: 0.2, cv_in: 0.2", "r0: [1.5, 2], methods: master")
    with pytest.raises(InputError, match="one value of r0"):
        fig04.analyse(results)
