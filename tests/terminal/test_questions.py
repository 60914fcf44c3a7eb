"""`survival`, `nodes`, `eliminate` and the new options of `mte`, as a user types them."""

import json
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import fadeout
from fadeout.cli import main
from fadeout.support.tables import read_table
from tests.questions.brute_force import BruteForce

NAMES = ["=1+1", "$x$", "Lee, Ann", "007", "Zoë", "#5"]
RATES = [0.5, 1, 2, 1, 0.7, 1.5]
TOWN = "town.csv --node-table people.csv --recovery-column gamma --directed"


@pytest.fixture(autouse=True)
def town(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    arcs = [(u, (u + 1) % 6) for u in range(6)] + [(0, 2), (0, 3), (4, 0), (2, 1)]
    edges = pd.DataFrame([(NAMES[u], NAMES[v]) for u, v in arcs], columns=["source", "target"])
    edges.to_csv("town.csv", index=False, quoting=1)
    pd.DataFrame({"node": NAMES, "gamma": RATES}).to_csv("people.csv", index=False, quoting=1)


def run(line, status=0):
    result = CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def answer(line):
    return json.loads(run(f"{line} --json").stdout)


def brute_force(vaccinated=()):
    options = {"node_table": "people.csv", "recovery_column": "gamma", "directed": True}
    network = fadeout.read_network("town.csv", **options)[0]
    assert dict(zip(network.labels, network.recovery, strict=True)) == dict(
        zip(NAMES, RATES, strict=True)
    )
    return BruteForce(network, 3, [network.labels.index(n) for n in vaccinated]), list(
        network.labels
    )


def test_survival_in_days_from_named_cases():
    line = f"""survival {TOWN} --beta 3 --start '"Lee, Ann",007' --times 7,70 --period-days 7"""
    solved, labels = brute_force()
    found = answer(f"{line} --plot curve.svg")
    expected = solved.extinct([labels.index("Lee, Ann"), labels.index("007")], [1, 10])
    assert (found["times"], found["extinct_se"]) == ([7, 70], [0, 0])
    assert found["extinct"] == pytest.approx(expected) and Path("curve.svg").exists()
    assert f"70 days  {expected[1]:.5g} (exact)" in run(line).stdout


def test_the_table_of_nodes_keeps_names_as_text():
    assert "take-off" in run(f"nodes {TOWN} --beta 3 --out nodes.csv").stdout
    solved, labels = brute_force()
    table = read_table(Path("nodes.csv"))
    assert table["node"].tolist() == labels and "\n'=1+1," in Path("nodes.csv").read_text("utf-8")
    assert np.allclose(table[["prevalence", "takeoff"]].T, solved.endemic()[1:])
    assert {"prevalence_se", "takeoff_se", "community"} < set(table)


@pytest.mark.parametrize("out", ["plan.txt", "plan.csv"])
@pytest.mark.parametrize("within", [3, 1000])
def test_a_written_plan_reads_back_and_keeps_its_promise(out, within):
    line = f"eliminate {TOWN} --beta 3 --within {within} --strategy degree --out {out}"
    found = answer(line)
    plan = found["strategies"]["degree"]
    assert plan["vaccinated"] == len(found["nodes"]) == round(6 * plan["fraction"])
    again = answer(f"survival {TOWN} --beta 3 --times {within} --vaccinate-list {out}")
    expected = brute_force(found["nodes"])[0].extinct(range(6), [within])[0]
    assert again["extinct"][0] == pytest.approx(expected) == plan["extinct"] and expected >= 0.95


def test_eliminate_lists_and_draws_every_strategy():
    text = run(f"eliminate {TOWN} --beta 3 --within 5 --error 0.05 --plot plans.png").stdout
    assert text.count("vaccinate ") == 4 and Path("plans.png").exists()


def test_mte_gives_years_and_r0_after_only_when_asked():
    line = "mte --family complete --nodes 200 --beta 0.01"
    text = run(f"{line} --vaccinate 0.2 --period-days 7").stdout
    assert (
        f"{np.exp(15.135496) * 7 / 365.25:,.1f} years" in text and "after which R0 is 1.59" in text
    )
    assert {"r0_after", "ln_mte_days"}.isdisjoint(answer(line))


@pytest.mark.parametrize(
    "content",
    [
        "Zoë\r\n007\r\n",
        "\ufeffnode\nZoë\n\n007\n007\n",
        "Zoë, 007\n",
        "# Monday\n 007 \nZoë\n",
        "Plan A;\nage;Name\n7;Zoë\n8;007\n",
    ],
)
def test_lists_as_people_write_them(content):
    Path("list.txt").write_bytes(content.encode())
    found = answer(f"mte {TOWN} --beta 3 --vaccinate-list list.txt")
    assert found["ln_mte"] == pytest.approx(brute_force(["Zoë", "007"])[0].endemic()[0])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("007\nzoe\n", "list.txt: line 2: the network has no node 'zoe'"),
        ("7\n", "line 1: the network has no node '7'"),
        ("node,vaccinated\n007,yes\nZoë,no\n", "every node in this file would be vaccinated"),
        ("007,Zoë\n$x$,007\n", "unclear which column"),
        ("\n".join(NAMES), "vaccinates all 6 nodes"),
        ("", "is empty"),
    ],
)
def test_lists_that_are_refused(content, message):
    Path("list.txt").write_text(content, encoding="utf-8")
    assert message in run(f"mte {TOWN} --beta 3 --vaccinate-list list.txt", 1).stderr


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        (
            "survival --r0 2 --start Zoë,zoë",
            1,
            "start: the network has no node 'zoë'. Did you mean",
        ),
        ("survival --r0 2 --times 0", 2, "--times: a time must be above 0"),
        ("survival --r0 2 --times 2,soon", 2, "--times: should be a valid number"),
        ("survival --r0 2 --period-days -7", 2, "--period-days"),
        ("survival --r0 -2", 2, "--r0: should be greater than 0"),
        ("survival --r0 2 --strategy degree", 2, "such as --vaccinate 0.2"),
        ("mte --r0 2 --vaccinate 20", 2, "--vaccinate: give a fraction below 1"),
        ("mte --r0 2 --vaccinate 0.2 --vaccinate-list people.csv", 2, "not both"),
        ("nodes --r0 2 --out people.csv", 1, "already in use"),
        ("nodes --r0 2 --out nodes.xlsx", 2, "must end in .csv"),
        ("eliminate --r0 2 --within 5 --probability 1", 2, "1 is impossible"),
        ("eliminate --r0 2 --within 5 --probability 95", 2, "such as 0.95"),
        ("eliminate --r0 2 --within 5 --probability 0.9999999999", 1, "would take"),
        ("nodes --r0 0.8", 0, "R0 is already below 1"),
        ("survival --r0 1.2 --vaccinate 0.5 --strategy degree", 0, "takes R0 below 1"),
    ],
)
def test_clear_answers(line, status, message):
    assert message in run(f"{line} {TOWN}", status).output


@pytest.mark.parametrize("rate", ["0", "-1"])
def test_a_recovery_rate_that_is_not_positive(rate):
    table = Path("people.csv")
    table.write_text(table.read_text("utf-8").replace('"0.7"', rate), "utf-8")
    assert "people.csv: line 6" in run(f"survival {TOWN} --r0 2", 1).stderr
