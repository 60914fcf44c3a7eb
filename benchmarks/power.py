"""How often each of the samplers' checks notices a fault of a known size, in synthetic runs."""

from collections.abc import Callable

import numpy as np

from fadeout.kernels.moving import TRACED
from fadeout.methods.samplers.ancestry import is_uneven
from fadeout.methods.samplers.history import History
from fadeout.simulation.simulator import Record
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Reason
from fadeout.verdict.statistics import drifts_with_walkers

_TRIALS, _RUNS, _BLOCKS = 300, 16, 40
#: The scatter of a run's log rate that gives 16 runs a standard error of 0.1.
_SCATTER = 0.4

Rng = np.random.Generator


def _drift(gap: float, rng: Rng) -> bool:
    walkers = np.tile([1, 2], _RUNS // 2)
    return drifts_with_walkers(rng.normal(0, _SCATTER, _RUNS) + gap * (walkers == 2), walkers)


def verdict_on(ln_flux: np.ndarray, step: float = 1.0) -> Measurement:
    """For a made-up log flux, with a row for each step and a column for each run."""
    history = History(step, steps_per_block=1, effort=np.ones(ln_flux.shape[1]))
    for row in ln_flux:
        history.next_steps(1)
        history.record([Record(np.array([x, 0.0]), np.full((1, TRACED), x), 0, 0.0) for x in row])
    return history.verdict()


def _rise(gap: float, rng: Rng) -> bool:
    trend = np.linspace(0, gap, _BLOCKS)[:, None]
    return Reason.UNSETTLED() in verdict_on(rng.normal(-30, 1, (_BLOCKS, _RUNS)) + trend).doubts


def _bursts(index: float, rng: Rng) -> bool:
    return Reason.HEAVY_TAILED() in verdict_on(rng.exponential(index, (_BLOCKS, _RUNS)) - 30).doubts


def _ancestors(index: float, rng: Rng) -> bool:
    return is_uneven(rng.exponential(index, 500))


def _report(label: str, check: Callable[[float, Rng], bool], sizes: tuple[float, ...]) -> None:
    rng = np.random.default_rng(0)
    shares = [np.mean([check(size, rng) for _ in range(_TRIALS)]) for size in sizes]
    print(f"  {label:<44}", *(f"{x:g}: {y:4.0%}  " for x, y in zip(sizes, shares, strict=True)))


if __name__ == "__main__":
    _report("Drift with walkers, by the gap in ln τ", _drift, (0, 0.5, 1, 2))
    _report("Unsettled flux, by its rise in e-folds", _rise, (0, 0.5, 1, 2))
    _report("Heavy-tailed flux, by its tail index", _bursts, (0.3, 0.7, 1, 1.5))
    _report("Uneven ancestors, by their tail index", _ancestors, (0.3, 0.7, 1, 1.5))
