"""Random options: the course of the infection, what repeats, and the intervention."""

import math
from typing import Any

import numpy as np

from benchmarks.trial.drawn.draws import Rng, between, pick, rounded
from benchmarks.trial.drawn.populations import CLASSES, Needs
from benchmarks.trial.population import Population

Options = dict[str, Any]

_COURSES = {(): 9, ("immunity",): 4, ("latent",): 2.5, ("stages",): 1.5}
#: Only a single class can afford three stages.
_LONG_COURSES = {("latent", "immunity"): 2, ("stages", "immunity"): 1, ("latent", "stages"): 1}
_CYCLES = {(): 14, ("season",): 4, ("schedule",): 2}
_INTERVENTIONS = {(): 10, ("treat",): 4, ("vaccinate",): 2.5, ("vaccinate", "efficacy"): 2}
_TIMES = ("latent", "immunity", "cycle", "treat_every", "within")


def draw_features(rng: Rng, question: str, family: str) -> set[str]:
    """The options that a case has. Their values may be drawn again, and these stay."""
    course = pick(rng, _COURSES | (_LONG_COURSES if family == "clique" else {}))
    if family == "timed":
        return set(course)
    interventions = _INTERVENTIONS | {("treat", "vaccinate"): 0.5}
    if question == "eliminate":
        interventions = {key: weight for key, weight in _INTERVENTIONS.items() if key}
    features = {*course, *pick(rng, _CYCLES), *pick(rng, interventions)}
    # A partial vaccine doubles the classes.
    if len(course) + CLASSES[family] > 2:
        features.discard("efficacy")
    return features


def draw_options(rng: Rng, question: str, features: set[str]) -> Options:
    """With times in periods. Who is vaccinated is left for `aim_intervention`."""
    values = {
        "immunity": between(rng, 0.1, 4),
        "latent": between(rng, 0.1, 3),
        "stages": 2,
        "season": between(rng, 0.15, 1),
        "treat": between(rng, 0.6, 0.95) if question == "eliminate" else between(rng, 0.2, 0.85),
        "vaccinate": between(rng, 0.15, 0.45),
        "efficacy": between(rng, 0.5, 0.95),
    }
    options: Options = {key: value for key, value in values.items() if key in features}
    if features & {"season", "schedule"}:
        options["cycle"] = cycle = between(rng, 1.5, 40)
    if "schedule" in features:
        holiday = rounded(cycle * rng.uniform(0.5, 0.9))
        options["schedule"] = [[0, 1], [holiday, round(rng.uniform(0, 0.7), 2)]]
    if "treat" in features:
        options["treat_every"] = between(rng, 0.5, 2 if question == "eliminate" else 6)
        if "cycle" in options:
            options["treat_every"] = cycle / pick(rng, {1: 1, 2: 1, 4: 2})
        if question == "survival" and rng.random() < 0.6:
            options["rounds"] = int(rng.integers(1, 6))
    if question == "eliminate":
        options.pop("vaccinate", None)
    return options


def needs_of(rng: Rng, question: str, family: str, options: Options) -> Needs:
    stages = options.get("stages", 1) + ("latent" in options) + ("immunity" in options)
    # For about a second of the judge's time. Steady rates need one solve, and others many steps.
    stepped = question in ("survival", "eliminate") or options.keys() & {"cycle", "treat"}
    most_states = 3200 if stepped else 13_000 if stages * CLASSES[family] <= 2 else 6500
    # A partial vaccine splits a class, which multiplies the states.
    if "efficacy" in options:
        most_states = 1.7 * most_states ** (0.5 if family in ("clique", "star") else 0.7)
    lowering = 1 / (1 - options.get("vaccinate", 0) * options.get("efficacy", 1))
    if "treat" in options and question != "eliminate" and "rounds" not in options:
        lowering *= 1 - math.log1p(-options["treat"]) / options["treat_every"]
    # `auto` leaves plain simulation at a ln τ of about 10, and chances are dull far beyond that.
    barrier = between(rng, 6, 40) if question == "mte" else between(rng, 4, 16)
    # On K200 at R0 = 2, an immunity of 1 period divides ln τ by 2.6, and one of 5 by 9.
    return Needs(stages, most_states, barrier, 1 + 1.6 * options.get("immunity", 0), lowering)


def aim_intervention(rng: Rng, question: str, population: Population, options: Options) -> Options:
    """Say who is eligible, and how the vaccinated are chosen."""
    options, sizes = dict(options), population.sizes
    vaccinates = "vaccinate" in options or (question == "eliminate" and "treat" not in options)
    if not (vaccinates or "treat" in options):
        return options
    # A list of timed contacts has no node table, by which to be eligible.
    if population.meetings:
        return options | {"strategy": "random"}
    # The judge knows a strategy's choice only within one class, and otherwise needs it random.
    one_class = vaccinates and (question == "nodes" or len(sizes) > 2 or "efficacy" in options)
    largest = int(np.argmax(sizes))
    if len(sizes) > 1 and (one_class or rng.random() < 0.35):
        options["eligible"] = f"group = g{largest}"
    alike = len(sizes) == 1 or "eligible" in options
    if not vaccinates:
        return options
    if question != "eliminate" and rng.random() < 0.55:
        members = np.flatnonzero(population.class_of == largest)
        count = max(round(options.pop("vaccinate") * len(members)), 1)
        if "treat" not in options:
            options.pop("eligible", None)
        return options | {"vaccinate_list": [str(node) for node in members[-count:]]}
    strategies = {"random": 3, "acquaintance": 1, "degree": 2, "eigenvector": 1}
    options["strategy"] = pick(rng, strategies) if alike and question != "nodes" else "random"
    # Each draw is a whole run, so take the fewest that fadeout allows.
    return options if question == "eliminate" else options | {"draws": 4}


def in_days(options: Options, period_days: int) -> Options:
    scaled = {key: rounded(options[key] * period_days, 12) for key in _TIMES if key in options}
    if "schedule" in options:
        scaled["schedule"] = [[rounded(t * period_days, 12), by] for t, by in options["schedule"]]
    return options | scaled | {"period_days": period_days}
