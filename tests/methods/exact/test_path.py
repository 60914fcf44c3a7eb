"""The stored path to extinction, judged by its action and by Hamilton's equations."""

import json

import networkx as nx
import numpy as np
import pytest
from click.testing import CliRunner

import fadeout
from fadeout.cli import main


def run(line):
    return CliRunner().invoke(main, f"mte --method hamiltonian {line}".split())


@pytest.mark.parametrize(
    "model",
    [
        "--family bimodal --cv 0.5 --assortativity 0.3 --r0 1.5",
        "--family bimodal --cv-out 0.9 --cv-in -0.9 --r0 1.5",
        "--family bimodal --cv 0.7 --r0 8",
        "--family gamma --mean-degree 10 --cv 1 --r0 1.05",
    ],
)
def test_the_path_integrates_to_the_action(model):
    answer = json.loads(run(f"--nodes 400 --json {model}").stdout)
    path = {name: np.array(values) for name, values in answer["path"].items()}
    action = path["share"] @ np.trapezoid(path["momentum"], path["prevalence"])
    assert action == pytest.approx(answer["action"], rel=2e-4)
    assert path["share"] @ path["prevalence"][:, 0] == pytest.approx(answer["prevalence"], rel=1e-4)
    assert path["prevalence"][:, -1].max() < 1e-4 and (np.diff(path["time"]) > 0).all()


@pytest.mark.parametrize("recovery", [1, 4])
def test_an_even_population_falls_as_it_would_have_risen(recovery):
    graph = nx.complete_graph(30)
    nx.set_node_attributes(graph, recovery, "recovery")
    path = fadeout.mte(graph, r0=3, method="hamiltonian", recovery_column="recovery").path
    (infected,), (momentum,) = path.prevalence, path.momentum
    assert np.allclose(infected, (2 / 3) / (1 + np.exp(2 * recovery * path.time)), atol=1e-5)
    assert np.allclose(momentum, -np.log(3 * (1 - infected)), atol=1e-5)


def test_the_shares_leave_out_the_vaccinated_and_the_parts_that_die_first():
    graph = nx.disjoint_union(nx.complete_graph(40), nx.complete_graph(10))
    answer = fadeout.mte(graph, r0=3, vaccinate=0.2, strategy="degree", method="hamiltonian")
    assert answer.path.share.tolist() == pytest.approx([30 / 50])
    action = answer.path.share @ np.trapezoid(answer.path.momentum, answer.path.prevalence)
    assert action == pytest.approx(answer.action, rel=2e-4)


def test_it_is_drawn_if_there_is_one(tmp_path):
    line = f"--family bimodal --nodes 100 --cv 0.5 --plot {tmp_path / 'path.svg'} --r0"
    assert "no single path" in run(f"{line} 0.5").stderr and not list(tmp_path.iterdir())
    assert run(f"{line} 2").exit_code == 0 and "momentum" in (tmp_path / "path.svg").read_text()
