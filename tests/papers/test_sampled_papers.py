"""Each claim must hold on results planted to obey it, and fail on results planted to break it."""

from importlib import import_module
from itertools import product

import numpy as np
import pandas as pd
import pytest

from fadeout.figures.render import render
from fadeout.methods.exact.theory import threshold_action, weak_action
from fadeout.support.tables import read_table, write_table

FAMILIES = ["gamma", "lognormal"]


def study(law, **axes):
    """A study's table, with one row for each combination and ln τ = law(row)."""
    defaults = {"family": "gamma", "nodes": 1e4, "mean_degree": 20, "cv": 1, "r0": 1.3}
    axes = defaults | {"method": "guided", "label": None, "realization": 0} | axes
    lists = [value if isinstance(value, list) else [value] for value in axes.values()]
    table = pd.DataFrame(list(product(*lists)), columns=list(axes))
    table = table.assign(status="ok", method_used=table["method"], ln_mte_se=0.01)
    return table.assign(ln_mte=law(table))


class Planted:
    def __init__(self, tables):
        self.tables = tables

    def table(self, name):
        return self.tables[name].copy()

    def arrays(self, row):
        return {"ln_qsd": row.ln_qsd} if hasattr(row, "ln_qsd") else {}

    def details(self, row):
        return {"events_per_run": getattr(row, "events", 0) / 6}


def analysed(name, *tables):
    module = import_module(f"fadeout.papers.{name}")
    results = Planted(dict(zip(module.STUDIES, tables, strict=True)))
    table = module.analyse(results)
    stored = table.replace("", np.nan)
    return table, [claim.verdict for claim in module.judge(stored, results)]


def qsd(broken):
    def bell(centre, lowest):
        infected = np.arange(200)
        return np.where(infected < lowest, -np.inf, -((infected - centre) ** 2) / 200 - 3.2215)

    table = study(lambda t: 30, method=["we", "kmc"])
    return [table.assign(ln_qsd=[bell(100 + 5 * broken, 1 + broken), bell(100, 60)])]


def run_time(broken):
    sizes = [1e3, 2e3, 4e3, 7e3, 1e4, 1e5]
    table = study(lambda t: t.nodes / 1e3, nodes=sizes, method=["kmc", "we", "we_published"])
    table["step"] = np.where(table.nodes < 1e5, 1, 0.5)
    is_kmc = table.method == "kmc"
    work = table.nodes**2 if broken else table.nodes * np.exp(table.ln_mte * is_kmc)
    return [table.assign(events=work, cpu_seconds=work, ln_mte=table.ln_mte + broken * is_kmc)]


def sizes(broken):
    def law(t):
        return 9 - np.log(t.nodes) / 2 + t.nodes / 1e3 + 3 * broken * np.sin(3 * np.log(t.nodes))

    return [study(law, family=FAMILIES, nodes=[1e3, 3e3, 1e4, 2e4, 5e4, 1e5])]


def heterogeneity(broken):
    def law(t):
        weak, other = t.cv < 1, t.family != "gamma"
        theory = t.nodes * weak_action(1.3, t.cv.to_numpy()) * (1 + broken) - 90
        return np.where(weak, theory, 20) + other * np.where(weak, 30 * broken, 5 - 5 * broken)

    return [study(law, family=FAMILIES, cv=[0.05, 0.1, 0.15, 0.2, 1, 2])]


def threshold(broken):
    def law(t):
        return 2 + (1 + broken) * t.nodes * threshold_action(t.r0.to_numpy(), 1300, 143000)

    moments = {"realized_second_moment": 1300, "realized_third_moment": 143000}
    return [study(law, r0=[1.1, 1.15, 1.2, 1.4], **moments)]


def skewness(broken):
    axis = {"skewness": [0, 1, 2]}
    fixed_mean = study(lambda t: 80 + (20 * broken - 10) * t.skewness, median=np.nan, **axis)
    fixed_median = study(
        lambda t: 80 - (2 + 7 * broken) * t.skewness, mean_degree=np.nan, median=50, **axis
    )
    return [fixed_mean, pd.concat([fixed_mean, fixed_median], ignore_index=True)]


def three_methods(broken):
    def law(t):
        return t.nodes / 100 + broken * (t.method == "master")

    return [
        *sizes(broken),
        study(law, nodes=[400, 800], assortativity=0.3, method=["we", "kmc", "master"]),
    ]


def mixing(broken):
    def law(t):
        alpha = t.assortativity.fillna(0).to_numpy()
        return (1 + broken) * t.nodes * weak_action(1.3, t.cv.to_numpy(), alpha) - 30

    by_cv = study(law, cv=[0.05, 0.1], assortativity=[0, 0.3])
    regular = study(law, cv=0, assortativity=np.nan)
    by_alpha = study(law, family=FAMILIES, cv=0.1, assortativity=[-0.3, 0, 0.3, 0.6])
    return [by_alpha, pd.concat([regular, by_cv], ignore_index=True)]


def fluctuations(broken):
    table = study(lambda t: 50, assortativity=[-0.5, 0, 0.25, 0.5])
    alpha = table.assortativity
    table = table.assign(
        realized_assortativity=alpha,
        prevalence=0.1 * np.exp(-alpha),
        prevalence_sd=0.01 * np.exp(-2 * broken * alpha),
    )
    return [table.head(1), table]


def collapse(broken):
    def law(t):
        return t.nodes * (t.r0 - 1) ** 2 * (1 + broken * (t.family == "gamma")) / 2

    table = study(law, family=FAMILIES, nodes=[3e3, 1e4], r0=[1.1, 1.2, 1.3])
    return [table.assign(prevalence=table.r0 - 1)]


PLANTED = {
    "weighted_ensemble.fig03": qsd,
    "weighted_ensemble.fig04": run_time,
    "weighted_ensemble.fig05": sizes,
    "weighted_ensemble.fig06": heterogeneity,
    "weighted_ensemble.fig07": threshold,
    "weighted_ensemble.fig08": skewness,
    "assortativity.fig01": three_methods,
    "assortativity.fig02": mixing,
    "assortativity.fig03": fluctuations,
    "assortativity.fig05": collapse,
}


@pytest.mark.parametrize("name", PLANTED)
def test_claims_hold_when_obeyed(name):
    assert set(analysed(name, *PLANTED[name](0))[1]) == {"holds"}


@pytest.mark.parametrize("name", PLANTED)
def test_claims_do_not_hold_when_broken(name):
    verdicts = analysed(name, *PLANTED[name](1))[1]
    assert "fails" in verdicts
    assert "holds" not in verdicts


@pytest.mark.parametrize("name", PLANTED)
def test_figure_survives_a_sweep_with_no_results(name, tmp_path):
    def emptied(table):
        lost = ["ln_mte", "ln_mte_se", "prevalence", "prevalence_sd", "events", "cpu_seconds"]
        table = table.drop(columns="ln_qsd", errors="ignore")
        return table.assign(**dict.fromkeys(lost, np.nan), status="unreachable", method_used=None)

    table, verdicts = analysed(name, *map(emptied, PLANTED[name](0)))
    assert set(verdicts) == {"inconclusive"}
    write_table(table, tmp_path / "figure.csv")
    draw = import_module(f"fadeout.papers.{name}").draw
    render(lambda: draw(read_table(tmp_path / "figure.csv")), [tmp_path / "figure.png"])
    assert (tmp_path / "figure.png").stat().st_size > 0


def test_an_axis_that_a_user_adds_makes_new_series_and_a_check_joins_its_own():
    sweep = study(
        lambda t: t.r0 * t.nodes / 1e3, nodes=[1e3, 1e4], r0=[1.2, 1.3], realization=[0, 1]
    )
    check = study(lambda t: 99, label="check", method="we")
    table, _ = analysed("weighted_ensemble.fig05", pd.concat([sweep, check], ignore_index=True))
    largest = table[(table.x == 1e4) & (table.role != "fit")]
    assert largest[["series", "role", "y", "realizations"]].to_numpy().tolist() == [
        ["gamma, R₀ = 1.2", "points", 12, 2],
        ["gamma, R₀ = 1.3", "points", 13, 2],
        ["gamma, R₀ = 1.3", "check", 99, 1],
    ]


@pytest.mark.parametrize("broken", [0, 1])
@pytest.mark.parametrize("change", [{"walkers": 32}, {"steps": 30}, {"step": 1}, {"nodes": 5e4}])
def test_the_published_scheme_is_judged_only_at_the_papers_settings(broken, change):
    (table,) = run_time(broken)
    table.loc[table.nodes == 1e5, list(change)] = list(change.values())
    assert analysed("weighted_ensemble.fig04", table)[1][1] == "inconclusive"
