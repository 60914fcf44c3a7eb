"""Pack networks and points into jobs that are long beside a job's start-up, and about equal.

Batches follow from the studies that are asked for, never from the number of cores,
because every cluster job works them out again for itself.
"""

import heapq
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, TypeVar

from fadeout.studies.engine.layout import RECEIPTS
from fadeout.studies.engine.points import Point, Realization
from fadeout.studies.engine.store import digest

Item = TypeVar("Item", Realization, Point)

#: What drawing, mixing and measuring a network take, roughly.
_SECONDS_PER_EDGE = 6e-6
_BYTES_PER_EDGE = 300
#: Below this, a second job costs more to start than it saves.
_SECONDS_WORTH_SPLITTING = 10


@dataclass(frozen=True)
class Batch(Generic[Item]):
    #: "networks", or the method or model of its points.
    rule: str
    group: str
    items: tuple[Item, ...] = field(repr=False)
    seconds: float
    megabytes: float
    threads: int = 1

    @cached_property
    def name(self) -> str:
        return f"{self.group}-{digest(sorted(str(item.key) for item in self.items))[:12]}"

    @property
    def receipt(self) -> str:
        """The job's declared output. Results lie elsewhere, where a rerun does not delete them."""
        return (RECEIPTS / self.rule / f"{self.name}.json").as_posix()


def network_batches(
    group: str, graphs: Iterable[Realization], target: float
) -> list[Batch[Realization]]:
    def cost(graph: Realization) -> float:
        return 0.05 + _SECONDS_PER_EDGE * graph.spec.size()[1]

    batches = []
    for members, seconds in _balance([([graph], cost(graph)) for graph in graphs], target):
        edges = max(graph.spec.size()[1] for graph in members)
        megabytes = _BYTES_PER_EDGE * edges / 2**20
        batches.append(Batch("networks", group, members, seconds, megabytes))
    return batches


def point_batches(
    group: str, points: Iterable[Point], target: float, most_threads: int
) -> list[Batch[Point]]:
    """Each batch runs one method, so that its rule and its resources can be that method's."""
    by_solver: dict[str, list[Point]] = {}
    for point in points:
        by_solver.setdefault(point.variant.solver, []).append(point)
    return [
        batch
        for solver, members in by_solver.items()
        for batch in _solver_batches(solver, group, members, target, most_threads)
    ]


def _solver_batches(
    solver: str, group: str, points: list[Point], target: float, most_threads: int
) -> list[Batch[Point]]:
    """A network's cheap points stay together, so that it is loaded once."""
    by_network: dict[str | None, list[Point]] = {}
    for point in points:
        by_network.setdefault(point.graph.key if point.graph else point.key, []).append(point)
    limit = min(target, sum(_seconds(members) for members in by_network.values()) / 2)
    units = [unit for members in by_network.values() for unit in _split(members, limit)]

    batches = []
    for members, seconds in _balance([(unit, _seconds(unit)) for unit in units], target):
        longest = max(members, key=lambda point: point.seconds)
        useful = int(longest.seconds / target) if longest.parameters.can_use_threads() else 1
        threads = max(1, min(useful, most_threads))
        megabytes = max(p.parameters.megabytes(p.spec) for p in members)
        batches.append(Batch(solver, group, members, seconds, megabytes, threads))
    return batches


def _seconds(points: Sequence[Point]) -> float:
    return sum(point.seconds for point in points)


def _split(points: list[Point], limit: float) -> list[list[Point]]:
    units: list[list[Point]] = []
    load = math.inf
    for point in points:
        if load + point.seconds > limit:
            units.append([])
            load = 0.0
        units[-1].append(point)
        load += point.seconds
    return units


def _balance(
    units: list[tuple[list[Item], float]], target: float
) -> list[tuple[tuple[Item, ...], float]]:
    """Give the longest unit left to the least loaded batch."""
    total = sum(seconds for _, seconds in units)
    count = max(math.ceil(total / target), 2 if total > _SECONDS_WORTH_SPLITTING else 1)
    loads = [(0.0, index) for index in range(min(count, len(units)))]
    members: list[list[Item]] = [[] for _ in loads]
    for items, seconds in sorted(units, key=lambda unit: -unit[1]):
        load, index = loads[0]
        members[index] += items
        heapq.heapreplace(loads, (load + seconds, index))
    return [(tuple(members[index]), load) for load, index in sorted(loads, reverse=True)]
