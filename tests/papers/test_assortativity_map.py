"""The line of constant prevalence through the assortativity paper's Fig. 4."""

from types import SimpleNamespace

import numpy as np
import pytest
import yaml
from scipy.integrate import solve_ivp

from fadeout.methods.exact import theory
from fadeout.papers.assortativity import fig04
from fadeout.studies.config.prevalence_line import LINE, MAP, line_study

GRID = "network: {family: bimodal, nodes: 40, cv: [0, 0.3], assortativity: [-0.2, 0.5, 1]}"


@pytest.mark.parametrize("r0", [1.02, 1.5])
def test_the_line_keeps_the_prevalence_of_the_rate_equations(plan_of, table_of, r0):
    grid = f"{GRID}, r0: {r0}, methods: master"
    block = line_study(plan_of(grid).plotted["s"], 1).block
    tables = {
        MAP: table_of(grid),
        LINE: table_of(yaml.dump(block, default_flow_style=True).strip()[1:-1]),
    }
    line = fig04.analyse(SimpleNamespace(table=tables.get)).query("series == 'line'")
    assert list(line.status) == ["ok", "ok", "unreachable"]
    for point in line.head(2).itertuples():
        alpha, degrees = point.assortativity, 1 + np.array([-1, 1]) * point.cv
        rates = r0 * degrees / theory.bimodal_radius(1, point.cv, alpha)

        def change(_, x, alpha=alpha, degrees=degrees, rates=rates):
            return rates * ((1 - alpha) * degrees @ x / 2 + alpha * x) * (1 - x) - x

        steady = solve_ivp(change, (0, 1000), [1, 1], rtol=1e-9, atol=1e-12).y[:, -1]
        assert steady.mean() == pytest.approx(0.9 * (1 - 1 / r0), abs=1e-6)


def test_below_the_threshold_the_map_has_no_line(plan_of):
    assert line_study(plan_of(f"{GRID}, r0: 0.9, methods: master").plotted["s"], 1).points == ()
