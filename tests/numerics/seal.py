"""`make numerics`: check that the code gives each version's numbers, and then record its syntax.

Code whose syntax is recorded reuses the stored points of its version. Any other counts as edited.
"""

import argparse
import json
import math
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
import yaml

from fadeout.methods.problem import Execution
from fadeout.methods.registry import METHODS
from fadeout.readers.load import network_of
from fadeout.studies.config.study import expand_study
from fadeout.studies.engine import editions
from fadeout.studies.models.outbreak import QuestionParameters
from fadeout.studies.models.sis import SisParameters
from fadeout.studies.models.vaccination import VaccinationParameters
from fadeout.support.fingerprint import imported

CASES = Path(__file__).with_name("cases.yaml")
GOLDEN = Path(__file__).with_name("golden.json")
#: Above the iterative solvers' tolerances, and far below the effect of one other random number.
TOLERANCE = 1e-7
#: Another processor rounds otherwise, and an adaptive solver may then choose other steps.
PORTABLE_TOLERANCE = 1e-4


def modules_by_name():
    methods = {name: SisParameters(r0=2, methods=name).modules() for name in METHODS}
    others = {
        "vaccination": VaccinationParameters().modules(),
        "outbreak": QuestionParameters(r0=2).modules(),
    }
    return methods | others | {"networks": editions.NETWORK_MODULES}


def numbers(name, case):
    """What one case gives today, without timings."""
    models = {
        "networks": {"model": "network"},
        "vaccination": {"model": "vaccination"},
        "outbreak": {},
    }
    (point,) = expand_study(name, case | models.get(name, {"methods": name}), 1, []).points
    network = point.graph and network_of(point.spec, point.graph.seed)
    if name == "networks":
        # A sum in which each entry has its own weight, so that no edge can move unseen.
        left, right = np.random.default_rng(0).random((2, network.nodes))
        return {"edges": network.edges, "checksum": float(left @ network.rate_matrix() @ right)}
    model = import_module(point.parameters.modules()[0])
    values = model.compute(point.parameters, point.spec, network, Execution(point.seed)).values
    return {
        key: float(value)
        for key, value in values.items()
        if isinstance(value, int | float) and math.isfinite(value) and key != "cpu_seconds"
    }


def differences(old, new):
    """A new case or column is no difference."""
    return [
        f"{case}.{key} was {value:.10g} and is {new[case].get(key, math.nan):.10g}"
        for case in sorted(old.keys() & new.keys())
        for key, value in old[case].items()
        if not math.isclose(value, new[case].get(key, math.nan), rel_tol=TOLERANCE, abs_tol=1e-12)
    ]


def leeway(old, new):
    """By how much each of a case's numbers may differ on another processor, if it is compared.

    One rounding can send a seeded run down another path, which makes it an independent run.
    """
    exact = {key: PORTABLE_TOLERANCE * abs(value) + 1e-12 for key, value in old.items()}
    errors = {key[:-3]: value for key, value in old.items() if key.endswith("_se") and value}
    if not errors and "events" not in old:
        return exact | {"steps": 0.05 * old.get("steps", 0)}
    allowed = {key: exact[key] for key in ("beta", "r0")}
    if "prevalence_sd" in old:
        allowed["prevalence"] = old["prevalence_sd"]
    for key, error in errors.items():
        allowed[key] = 4 * math.hypot(error, new.get(f"{key}_se", error))
    if "vaccinated_at_least" in old:
        # The chance is that at the count, which sampling only brackets.
        undecided = sum(run["vaccinated"] - run["vaccinated_at_least"] for run in (old, new))
        allowed["vaccinated"] = undecided
        if old["vaccinated"] != new["vaccinated"]:
            del allowed["extinct"]
    return allowed


def surprises(golden, found):
    """The recorded numbers that differ by more than another processor can explain."""
    for name in sorted(golden.keys() & found.keys()):
        for case in sorted(golden[name]["numbers"].keys() & found[name].keys()):
            old, new = golden[name]["numbers"][case], found[name][case]
            for key, allowed in leeway(old, new).items():
                value = new.get(key, math.nan)
                if key in old and not abs(value - old[key]) <= allowed:
                    yield f"{name}.{case}.{key} was {old[key]:.10g} and is {value:.10g}."


def objections(golden, found, amended=()):
    """Why the numbers that were found cannot be recorded."""
    bumped = {name for name in golden if editions.version(name) != golden[name]["version"]}
    for name in sorted(found.keys() & golden.keys() - bumped - set(amended)):
        if changed := differences(golden[name]["numbers"], found[name]):
            yield f"The numbers of {name} have changed: {changed[0]}."
        elif name == "outbreak" or (name in METHODS and METHODS[name].delegates):
            used = imported(modules_by_name()[name])
            for other in sorted(bumped & METHODS.keys()):
                if METHODS[other].module in used:
                    yield f"{name} can choose {other}, which has a new version."


def stale(golden):
    return [
        name
        for name, modules in modules_by_name().items()
        if editions.is_edited(name, modules)
        or golden.get(name, {}).get("version") != editions.version(name)
    ]


def compute():
    cases = yaml.safe_load(CASES.read_text(encoding="utf-8"))
    if lacking := modules_by_name().keys() - cases.keys():
        sys.exit(f"Give {', '.join(lacking)} some cases in {CASES}.")
    return {
        name: {label: numbers(name, case) for label, case in cases[name].items()}
        for name in modules_by_name()
    }


def seal(golden, amended):
    found = compute()
    if problems := list(objections(golden, found, amended)):
        advice = (
            "If that is meant, add a line for it to fadeout/numerics.py. To redefine a version "
            'that was never released, run: make numerics ARGS="--amend NAME"'
        )
        sys.exit("\n".join([*problems, advice]))
    methods = {name: {"version": editions.version(name), "numbers": found[name]} for name in found}
    syntax = {name: editions.syntax(name, modules) for name, modules in modules_by_name().items()}
    for path, content in ((GOLDEN, {"golden": methods}), (editions.SEAL, {"syntax": syntax})):
        path.write_text(json.dumps({"format": 1, **content}, indent=1) + "\n", encoding="utf-8")
    print(f"Recorded the numbers and the syntax. Commit {GOLDEN.name} and {editions.SEAL.name}.")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if the record is stale or wrong")
    parser.add_argument("--amend", nargs="+", default=[], metavar="NAME", help="accept new numbers")
    arguments = parser.parse_args()
    golden = json.loads(GOLDEN.read_text(encoding="utf-8"))["golden"]
    if not arguments.check:
        seal(golden, arguments.amend)
    elif names := stale(golden):
        sys.exit(
            f"The code of {', '.join(names)} has changed since `make numerics`. Run that and "
            "commit its two files, or every user's stored points will be computed again."
        )
    elif problems := list(surprises(golden, compute())):
        advice = "The code is as recorded, so look at what else changed, such as a library's pin."
        sys.exit("\n".join([*problems, advice]))


if __name__ == "__main__":
    main()
