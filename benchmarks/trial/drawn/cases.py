"""A random case from a seed."""

import math
from itertools import count

import numpy as np

from benchmarks.modular import drawn as modular
from benchmarks.trial.case import Case
from benchmarks.trial.drawn import options as choose
from benchmarks.trial.drawn.draws import Rng, between, pick, rounded
from benchmarks.trial.drawn.options import Options
from benchmarks.trial.drawn.populations import draw_population
from benchmarks.trial.judge.krylov import UnsettledError
from benchmarks.trial.judge.truth import Truth
from benchmarks.trial.population import Population, clique

#: `mte` gets the most, since it reports the most kinds of number.
_QUESTIONS = {"mte": 50, "survival": 19, "nodes": 16, "eliminate": 15}
_FAMILIES = {"clique": 30, "star": 8, "bipartite": 12, "two": 22, "three": 7, "fed": 16, "timed": 5}
#: The share of `mte`'s cases that are households, chains and the like, judged on ln τ alone.
_MODULAR_SHARE = 0.15
#: The share that are long-lived under treatment, with a loose target. Extinction then takes several
#: lucky rounds in a row, which a short run may miss. Other draws are seldom so deep.
_DEEP_SHARE, _DEEP_LN_MTES = 0.1, (15.0, 80.0)
#: Below the first, an infection is hardly endemic. Above the second, runs only take longer.
_LN_MTES = (1.5, 45.0)
#: With a cycle and communities, the judge's rate of extinction is good only to about 10⁻¹⁵.
_MOST_LN_MTE_IF_SLOW = 23.0
#: Some options go ill together, so after so many attempts at their values they are drawn again.
_ATTEMPTS = 6
#: Rounding adds up over the judge's powers, and stays below its precision until this time.
_LATEST_TIME = 1e6


def question_of(seed: int) -> str:
    return pick(np.random.default_rng([seed, 3]), _QUESTIONS)


def drawn_case(seed: int) -> Case:
    """Only the judge is asked whether a draw will do, and never fadeout."""
    question, rng = question_of(seed), np.random.default_rng([seed, 4])
    if question == "mte" and rng.random() < _MODULAR_SHARE:
        return Case.of_known(modular.drawn_case(seed), error=pick(rng, {0.1: 3, 0.3: 1}))
    if question == "mte" and (own := np.random.default_rng([seed, 6])).random() < _DEEP_SHARE:
        return _deep_under_treatment(own, seed)
    family, features = pick(rng, _FAMILIES), set()
    for attempt in count():
        if attempt % _ATTEMPTS == 0:
            features = choose.draw_features(rng, question, family)
        try:
            own = np.random.default_rng([seed, 5, attempt])
            if case := _attempt(own, seed, question, family, features):
                return case
        except UnsettledError:
            continue
    raise AssertionError


def _deep_under_treatment(rng: Rng, seed: int) -> Case:
    while True:
        size, r0 = int(rng.integers(100, 301)), between(rng, 2.5, 4)
        population = clique(size, rounded(r0 / (size - 1)))
        options = {
            "beta": 1.0,
            "treat": between(rng, 0.3, 0.8),
            "treat_every": between(rng, 1.5, 4),
        }
        if _DEEP_LN_MTES[0] < Truth(population, options).long_run()["ln_mte"] < _DEEP_LN_MTES[1]:
            options["error"] = pick(rng, {"1%": 1, 0.3: 1})
            return _named(seed, f"K{size}", "mte", population, options)


def _named(seed: int, name: str, question: str, population: Population, options: Options) -> Case:
    shown = (f"{key} {_brief(value)}" for key, value in options.items() if key != "beta")
    return Case.judged(seed, ", ".join([name, *shown]), question, population, **options)


def _attempt(rng: Rng, seed: int, question: str, family: str, features: set[str]) -> Case | None:
    options = choose.draw_options(rng, question, features)
    name, population = draw_population(rng, family, choose.needs_of(rng, question, family, options))
    options = choose.aim_intervention(rng, question, population, options)
    if family == "timed":
        options = choose.in_days(options, int(rng.integers(1, 5)))
        options |= {"cycle": int(rng.integers(1, 4)), "beta": between(rng, 0.8, 3)}
    elif rng.random() < 0.25:
        options = choose.in_days(options, int(rng.integers(2, 15)))
    truth = Truth(population, options)
    before = truth.without_intervention
    lasting = question in ("mte", "nodes")
    ln_mte = (truth if lasting else before).long_run()["ln_mte"]
    apart = family in ("two", "three", "fed")
    most = _MOST_LN_MTE_IF_SLOW if apart and truth.model.period else _LN_MTES[1]
    if not _LN_MTES[0] < ln_mte < most:
        return None
    # A fit is drawn where the prevalence rises steadily with β, so that its answer is β = 1.
    if family not in ("timed", "fed") and ln_mte > 4 and rng.random() < 0.15:
        options = options | {"prevalence": rounded(before.long_run()["prevalence"], 8)}
    else:
        options = {"beta": 1.0} | options
    if question == "mte":
        options |= _for_mte(rng, family, truth, ln_mte)
    else:
        options |= _for_chances(rng, question, truth, ln_mte)
        # Left to itself, `auto` would solve these exactly.
        options |= {"method": "kmc"} if family == "timed" else {}
    case = _named(seed, name, question, population, options)
    # Solved now, so that a case which the judge cannot settle is drawn again.
    assert case.truth
    if question == "survival":
        case.truth.extinct(options["times"])
    elif question == "nodes":
        case.truth.node_values()
    return case


def _for_mte(rng: Rng, family: str, truth: Truth, ln_mte: float) -> Options:
    """A method is named only where the documentation says that it suits."""
    whole, plain = family in ("clique", "bipartite"), truth.model.is_plain
    rare = whole and plain and ln_mte > 10
    methods = {
        "auto": 6.0 * (family != "timed"),
        "kmc": 3.0 * (ln_mte < 8 and family not in ("two", "three")),
        "we": 2.0 * (family == "timed" or (ln_mte > 5 and family not in ("two", "three"))),
        "guided": 4.0 * rare,
        "learned": 3.0 * (rare or (family == "star" and plain and ln_mte > 10)),
        "passes": 4.0 * rare,
    }
    method = pick(rng, methods)
    # 1% of a short ln τ is no loose target, and the passes are meant for loose ones.
    errors = {0.1: 5.0 * (method != "passes"), 0.3: 2.5, "1%": 5.0 * (ln_mte > 12)}
    options: Options = {"error": pick(rng, errors)}
    if method != "auto":
        return options | {"method": method}
    return options | ({"qsd": True} if rng.random() < 0.3 else {})


def _for_chances(rng: Rng, question: str, truth: Truth, ln_mte: float) -> Options:
    if question == "nodes":
        # Without duality, each node's take-off needs first cases of its own.
        return {"error": 0.01 if truth.model.is_plain else 0.02}
    period, starts = truth.options.get("period_days", 1), {"all": 3, "endemic": 4, "random": 2}
    # The judge does not follow whether a random campaign reaches the named first cases.
    if question == "survival" and "vaccinate" not in truth.options:
        starts["named"] = 3
    start = pick(rng, starts)
    if question == "eliminate":
        within = rounded(period * between(rng, 8, 30))
        probability = pick(rng, {0.8: 1, 0.9: 1, 0.95: 2})
        return {"start": start, "within": within, "probability": probability, "error": 0.01}
    if start == "named":
        vaccinated = truth.options.get("vaccinate_list", ())
        names = [str(n) for n in range(sum(truth.population.sizes)) if str(n) not in vaccinated]
        start = rng.choice(names, min(int(rng.integers(1, 4)), len(names)), False).tolist()
    times, error = [between(rng, 1, 6), between(rng, 8, 40)], pick(rng, {0.01: 3, 0.005: 1})
    late = min(math.exp(ln_mte) * between(rng, 0.05, 1), _LATEST_TIME)
    # A chance near τ needs ln τ to a small error, which takes long.
    if late > 2 * times[-1] and rng.random() < 0.6:
        times, error = [*times, late], 0.02
    return {"start": start, "times": [rounded(period * time) for time in times], "error": error}


def _brief(value: object) -> str:
    if isinstance(value, list) and len(value) > 3:
        return f"of {len(value)}"
    return f"{value:.4g}" if isinstance(value, float) else str(value)
