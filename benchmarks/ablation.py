"""What each widening, floor and check of a sampler is worth, judged by exact values.

Without one of them a run would stop sooner, on the same random numbers. So each run is made once,
and judged after every slice as if each were switched off in turn.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import click
import numpy as np

from benchmarks.coverage import rows, solved
from benchmarks.graphs import complete
from benchmarks.known import Case
from benchmarks.modular.drawn import drawn_case
from benchmarks.switches import without
from fadeout.infection.communities.structure import Structure
from fadeout.methods.samplers.guided.splitting import GuidedSplitting
from fadeout.methods.samplers.kmc import KineticMonteCarlo
from fadeout.methods.samplers.learned.splitting import LearnedSplitting
from fadeout.methods.samplers.sampler import Sampler
from fadeout.methods.samplers.weighted_ensemble import WeightedEnsemble
from fadeout.simulation.simulator import simulator_of
from fadeout.verdict.settings import Settings

_KINDS = {
    kind.method: kind
    for kind in (WeightedEnsemble, KineticMonteCarlo, GuidedSplitting, LearnedSplitting)
}
_FLUX = "unseen bursts", "start", "restarts", "unsettled", "heavy_tailed"
_SPLITTING = "ancestors", "tail", "uneven_weights"
SWITCHES = {
    "we": (*_FLUX, "early stop", "short runs", "drift"),
    "kmc": _FLUX,
    "guided": (*_SPLITTING, "early stop", "few runs", "drift"),
    "learned": _SPLITTING,
}
#: In nominal seconds. A run that would need more is left out.
_MOST_WORK = 1.0
#: Beyond this ln τ, plain simulation would only use up that work.
_DEEPEST_PLAIN = 12.0
_TARGETS = 0.1, 0.3
_DRAWN = 40


class Stop(NamedTuple):
    #: How many standard errors the value is too high, and the work that it took.
    miss: float
    work: float


def stops(sampler: Sampler, case: Case, variants: list[tuple[str, ...]]) -> dict[tuple, Stop]:
    """Where the run converges under each set of switches. The empty set ends it."""
    found: dict[tuple, Stop] = {}
    while () not in found and sampler.state.work < _MOST_WORK:
        sampler.advance()
        with without(SWITCHES[sampler.method]):
            if not sampler.measurement().is_finished:
                continue
        for names in (each for each in variants if each not in found):
            with without(names):
                now = sampler.measurement()
            if now.is_finished and now.doubts:
                return {}
            if now.is_finished:
                miss = (now.value - case.ln_mte) / np.hypot(now.error, case.ln_mte_se)
                found[names] = Stop(miss, sampler.state.work)
    return found


def cases() -> Iterator[Case]:
    yield from (case for case, _ in rows())
    for nodes, r0 in ((20, 2), (40, 2), (100, 1.4), (100, 2.5), (400, 1.5)):
        yield solved(f"K{nodes}", complete(nodes, r0 / nodes))
    yield from map(drawn_case, range(_DRAWN))


def runs_of(method: str, count: int, variants: list[tuple[str, ...]]) -> Iterator[dict]:
    """Cases take turns, and one that does not converge in the work allowed is not tried again."""
    within_reach = (case for case in cases() if method != "kmc" or case.ln_mte < _DEEPEST_PLAIN)
    waiting, seed = [(case, error) for case in within_reach for error in _TARGETS], 0
    while waiting and seed < count:
        case, error = waiting.pop(0)
        structure = Structure(case.problem.process)
        if structure.too_slow or not case.problem.process.is_strongly_connected:
            continue
        sampler = _KINDS[method](simulator_of(structure), Settings(error=error), seed)
        found, seed = stops(sampler, case, variants), seed + 1
        waiting += [(case, error)] if () in found else []
        yield found


@click.command(help=__doc__)
@click.argument("method", type=click.Choice(list(SWITCHES)))
@click.option("--runs", default=600, show_default=True)
@click.option("--together", multiple=True, help="names with commas, to switch off all at once")
def main(method: str, runs: int, together: tuple[str, ...]) -> None:
    singly = [(name,) for name in SWITCHES[method]]
    variants = [*singly, *(tuple(each.split(",")) for each in together), SWITCHES[method], ()]
    misses, savings = defaultdict(list), defaultdict(list)
    for found in runs_of(method, runs, variants):
        for names, stop in found.items():
            misses[names].append(stop.miss)
            savings[names] += [stop.work / found[()].work] if () in found else []
    print(f"{'without':<44}{'converged':>10}{'covered':>9}{'> 3':>5}{'> 4':>5}{'work':>6}")
    for names in reversed(variants):
        label = "all" if names == SWITCHES[method] else ", ".join(names) or "nothing"
        sizes = np.abs(misses[names])
        print(
            f"{label:<44}{len(sizes):>10}{np.mean(sizes <= 1.96):>9.1%}"
            f"{np.sum(sizes > 3):>5}{np.sum(sizes > 4):>5}{np.mean(savings[names]):>6.2f}"
        )


if __name__ == "__main__":
    main()
