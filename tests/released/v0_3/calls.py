"""A user's program, written for release 0.3.0. It must run unchanged on every later one.

Run on that release, in the folder of its store, it gave answers.json. It leaves out what that
release got wrong: `eliminate` with immunity and no start, and `dies_between` where τ is short.
"""

import dataclasses
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

import fadeout
from fadeout import Results, eliminate, mte, nodes, read_network, survival
from fadeout.cli import main
from tests.released.v0_1.calls import command, steady
from tests.released.v0_2.calls import FREE, sampled

WARD = "ward.csv --node-table people.csv"
#: The solvers of models with stages or a cycle stop at about this share of a value.
SOLVED_TO = 1e-5
#: Times within a cycle lie on a grid.
ROUGHER = {"dies_between": 5e-3}


def solved(value, share=SOLVED_TO):
    """Every field of a result in Python, or of a JSON answer, however deep it lies."""
    if dataclasses.is_dataclass(value):
        value = vars(value) | {"reasons": list(getattr(value, "reasons", ()))}
    if isinstance(value, dict):
        free = value.keys() & {*FREE, "remarks"}
        return {
            key: "any" if key in free else solved(item, ROUGHER.get(key, share))
            for key, item in steady(value).items()
        }
    if (array := np.asarray(value)).dtype == float:
        return {"±": [array.tolist(), (share * (1 + abs(array))).tolist()]}
    if array.dtype == object and array.ndim:
        return dict(enumerate(map(solved, value)))
    return array.tolist()


def exact_calls():
    ward, _ = read_network("ward.csv", node_table="people.csv")
    visits, _ = read_network("visits.csv", timed=True, time_column="time", date_order="ymd")
    asked = {"r0": 5, "method": "master"}
    rounds = {"treat": "60%", "treat_every": 1}
    terms = {"schedule": [(0, 1), (0.3, 0.5)], "cycle": 0.5}
    protecting = {"vaccinate": 0.5, "strategy": "degree", "efficacy": 0.8}
    results = {
        "course": mte(nx.complete_graph(8), latent=0.5, stages=2, immunity=0.3, **asked),
        "season": mte(ward, season="30%", cycle=0.5, **asked),
        "schedule": mte(ward, **terms, **asked),
        "timed": mte(visits, period_days=10, **asked),
        "treated": mte(ward, treat=0.2, treat_every=0.5, eligible="role = patient", **asked),
        "efficacy": mte(ward, **protecting, **asked),
        "prevalence": mte(ward, prevalence=0.5, method="master"),
        "survey": mte(ward, prevalence="30/60", method="master"),
        "endemic": survival(ward, start="endemic", times=[2, 20], rounds=3, **rounds, **asked),
        "random": survival(ward, start="random", times=[2, 20], immunity=1, **asked),
        "nodes": nodes(ward, by="role", latent=0.5, **asked),
        "rounds": eliminate(ward, within=10, probability=0.8, **rounds, **asked),
        "plan": eliminate(ward, within=8, start="endemic", immunity=1, strategy="degree", **asked),
    }
    edges = {
        "view": nx.cycle_graph(5).edges,
        "arrows": pd.DataFrame({"tail": ["a", "b", "c"], "head": ["b", "c", "a"]}),
    }
    return solved(results) | {
        "edges": {
            name: read_network(each, directed=False)[0].edges for name, each in edges.items()
        },
        "exports": dict.fromkeys(fadeout.__all__, True),
    }


def sampled_calls():
    club, both = nx.complete_graph(30), ("ln_mte", "prevalence")
    cut = mte(club, r0=3, method="we", max_events=1)
    return {
        "passes": sampled(mte(club, r0=4, method="passes", error=0.5), *both),
        "immune": sampled(mte(club, r0=3, immunity=1, method="kmc", error=0.05), *both),
        "fitted": sampled(mte(club, prevalence=0.4, method="kmc", error=0.2), *both),
        "reasons": list(cut.reasons),
    }


def command_line():
    def ask(line):
        return solved(command(f"{line} --method master --json"))

    ward, rounds = f"{WARD} --r0 5", "--treat 60% --treat-every 1"
    timed = "visits.csv --timed --time-column time --date-order ymd --period-days 10 --r0 5"
    return {
        "course": ask(f"mte {ward} --latent 0.5 --immunity 1"),
        "schedule": ask(f"mte {ward} --schedule terms.csv --cycle 0.5"),
        "timed": ask(f"mte {timed}"),
        "survey": ask(f"mte {WARD} --prevalence 30/60 --stages 2"),
        "survival": ask(f"survival {ward} --start endemic --times 2,20 {rounds} --rounds 3"),
        "nodes": ask(f"nodes {ward} --by role --season 0.3 --cycle 0.5 --plot risks.svg"),
        "plotted": Path("risks.svg").exists(),
        "rounds": ask(f"eliminate {ward} --within 10 --probability 0.8 {rounds}"),
        "plan": ask(
            f"eliminate {ward} --within 20 --efficacy 90% --eligible role=patient --strategy degree"
        ),
        "reasons": command(f"mte {ward} --method kmc --max-events 1 --json")["reasons"],
        "flags": {
            name: dict.fromkeys((f for p in each.params for f in p.opts + p.secondary_opts), True)
            for name, each in main.commands.items()
        },
    }


def stored_results():
    """Reads the run in the working folder."""
    results = Results()
    studies = ("files", "timed", "seasonal", "surveyed", "fading", "risks", "plans")
    tables = {study: results.table(study) for study in studies}
    row = {study: next(table.itertuples()) for study, table in tables.items()}
    return {
        "columns": {study: dict.fromkeys(table.columns, True) for study, table in tables.items()},
        "attributes": results.network(row["files"]).attributes,
        "contacts": solved(vars(results.network(row["timed"]).contacts)),
        "ln_mte": [row[study].ln_mte for study in ("timed", "seasonal", "surveyed")],
        "extinct": tables["fading"]["extinct"].tolist(),
        "takeoff": results.arrays(row["risks"])["takeoff"].tolist(),
        "nodes": results.details(row["plans"])["nodes"],
    }


def answers():
    parts = (exact_calls, sampled_calls, command_line, stored_results)
    return {part.__name__: part() for part in parts}
