"""The reduced model's prevalence: each community's own, times its chance to be alive."""

from collections.abc import Sequence

import numpy as np

from fadeout.infection.communities.metapopulation import Communities
from fadeout.methods.reduced.census import MOST_EXACT_NODES, WORDS, solve_small
from fadeout.methods.reduced.links import Links
from fadeout.methods.reduced.rates import Reduced
from fadeout.methods.result import Estimate
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.statistics import mean_and_error


def endemic_prevalence(
    links: Links,
    communities: Communities,
    circle: np.ndarray,
    parts: Sequence[Estimate],
    alive: np.ndarray,
    ln_mte_error: float,
) -> Measurement:
    """`circle` numbers the communities that count, and `parts` has each of them solved alone."""
    labels, nodes = communities.labels, communities.process.nodes
    samples = links.by_node("prevalence").mean(axis=1)
    shares = np.array([np.bincount(labels, sample)[circle] for sample in samples]) / nodes
    ln_lifetimes = np.array([part.ln_mte for part in parts])
    # The census reads low where a community dies often, by up to two of these errors.
    biases = np.exp(-np.maximum(ln_lifetimes, 0)) / WORDS / 2
    for number, (part, size) in enumerate(zip(parts, np.bincount(labels)[circle], strict=True)):
        if part.method == "master" and part.prevalence:
            shares[:, number], biases[number] = part.prevalence * size / nodes, 0.0
    mean, scatter = mean_and_error(shares @ alive, np.ones(len(shares)))
    levels, lifetime_errors = shares.mean(axis=0), np.array([p.ln_mte_se or 0.0 for p in parts])
    errors = {
        "census": scatter,
        "restarts": (biases * alive) @ levels,
        # A community that is alive only at times is as uncertain as the rates that decide it.
        "rates": ln_mte_error * (alive * (1 - alive)) @ levels,
    }
    rivalry = _rivalry(links.imports[np.ix_(circle, circle)], ln_lifetimes, lifetime_errors, levels)
    return Measurement(mean, errors).at_least("rivals", rivalry)


def _rivalry(
    imports: np.ndarray, ln_lifetimes: np.ndarray, errors: np.ndarray, levels: np.ndarray
) -> float:
    """The error from not knowing which of like communities lasts longest."""
    if len(imports) > MOST_EXACT_NODES or not errors.any():
        return 0.0

    def prevalence(moved: np.ndarray) -> float:
        model = Reduced.of(imports, ln_lifetimes + moved)
        solution = solve_small(model.imports, model.death_rates)
        return float(solution.chances @ solution.infectious @ levels)

    # The change is a jump, so it is looked for as far as two errors of a difference away.
    moves = np.diag(2 * np.hypot(errors, errors.max()))
    usual = prevalence(np.zeros(len(errors)))
    return max(abs(prevalence(side * move) - usual) for move in moves for side in (1, -1)) / 2
