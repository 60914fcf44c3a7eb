"""A study's own plot: its panels, colours, scales and formulas."""

import numpy as np
import pytest

from fadeout.errors import InputError
from fadeout.figures.study_plot import draw
from fadeout.studies.config.formula import Formula
from fadeout.studies.engine.jobs.study_summary import summarise
from fadeout.studies.results import Results
from tests.studies.support import run_jobs

GRID = "network: {family: bimodal, nodes: [20, 40], cv: [0, 0.5]}, r0: [1.5, 2, 3]"


@pytest.fixture
def drawn(plan_of):
    def summary_and_figure(study):
        run_jobs(plan := plan_of(study))
        plot, found = plan.plotted["s"].plot, summarise(plan.plotted["s"])
        return found[0], draw(*found, plot.logx, plot.logy)

    return summary_and_figure


def looks(ax):
    return [(each.lines[0].get_color(), each.lines[0].get_marker()) for each in ax.containers]


def entries(figure):
    (legend,) = figure.legends or [figure.axes[0].get_legend()]
    return [text.get_text() for text in legend.get_texts()]


@pytest.mark.parametrize("plot", ["{x: nodes, hue: r0, style: cv}", "{x: nodes, hue: r0}"])
def test_equal_values_share_a_colour_or_a_marker(drawn, plot):
    _, figure = drawn(f"{GRID}, methods: master, plot: {plot}")
    colours, markers = np.reshape(looks(figure.axes[0]), (2, 3, 2)).T
    assert (colours[:, 0] == colours[:, 1]).all() and len(set(colours[:, 0])) == 3
    assert (markers == markers[0]).all() and len(set(markers[0])) == 2
    assert len(entries(figure)) == 5


@pytest.mark.parametrize("key", ["col", "row"])
def test_panels_keep_the_colours_even_where_one_lacks_a_series(drawn, key):
    cases = "cases: [{network: {cv: 0}}, {network: {cv: 0.5}, r0: 3}]"
    plot = f"{{x: nodes, hue: r0, {key}: cv, logx: true, logy: true}}"
    first, second = drawn(f"{GRID}, methods: master, {cases}, plot: {plot}")[1].axes
    assert looks(second) == looks(first)[2:] and second.get_title("left") == "cv = 0.5"
    assert second.get_xscale() == second.get_yscale() == "log"
    assert second.get_gridspec().get_geometry() == ((1, 2) if key == "col" else (2, 1))


def test_the_optimal_path_is_drawn_as_an_exponent_and_never_as_ln_mte(drawn):
    summary, figure = drawn(f"{GRID}, methods: [master, hamiltonian], plot: {{y: ln_mte / nodes}}")
    table, by_path = Results().table("s"), summary["method"] == "hamiltonian"
    assert np.allclose(summary["ln_mte / nodes"], table["ln_mte"] / table["nodes"], equal_nan=True)
    assert np.allclose(summary.loc[by_path, "ln_mte / nodes_exponent"], table["action"].dropna())
    assert not any("unreachable" in entry for entry in entries(figure))
    assert all(("exponent" in entry) == ("hamiltonian" in entry) for entry in entries(figure))


def test_a_method_that_lacks_the_result_is_not_called_unreachable(drawn):
    study = "network: {family: complete, nodes: 30}, r0: [2, 3], methods: [master, hamiltonian]"
    _, figure = drawn(f"{study}, plot: {{y: prevalence_sd}}")
    assert set(entries(figure)) == {"master", "hamiltonian: no such value"}


def test_the_optimal_path_alone_shows_its_action(drawn):
    assert "action" in drawn(f"{GRID}, methods: hamiltonian")[0]


def test_a_formulas_error_is_the_scatter_that_its_columns_cause():
    formula, rng = Formula("-log10(a)^2 + sqrt(b) / 4"), np.random.default_rng(0)
    values = {"a": np.array([3.0]), "b": np.array([4.0])}
    assert formula.at(values) == pytest.approx(0.5 - np.log10(3) ** 2)
    scatter = formula.at(values | {"a": rng.normal(3, 0.03, 10**5)}).std()
    assert formula.error(values, {"a": 0.03}) == pytest.approx(scatter, rel=0.01)
    assert np.isnan(Formula("a * 9**9**9**9").at(values))


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os')",
        "ln_mte.real",
        "ln_mte[0]",
        "open(r0)",
        "(lambda: r0)()",
        "'a' * r0",
        "2",
        "r0 +",
        "log(r0, 2)",
        "-" * 500 + "r0",
    ],
)
def test_a_formula_is_only_arithmetic(text):
    with pytest.raises(InputError, match="is not understood"):
        Formula(text)


@pytest.mark.parametrize(
    ("plot", "message"),
    [
        ("y: ln_mte / node", "plot.y: unknown column 'node'. Did you mean 'nodes'"),
        ("y: ln_mte / family", "plot.y: unknown column 'family'"),
        ("style: r1", "plot.style: unknown column 'r1'"),
        ("col: r0", "plot.col: r0 has 9 values"),
    ],
)
def test_a_plot_is_checked_before_any_work(plan_of, plot, message):
    with pytest.raises(InputError, match=message):
        plan_of(
            f"network: {{family: complete, nodes: 9}}, r0: {list(range(1, 10))}, plot: {{{plot}}}"
        )
