"""A process made ready to simulate. Every method moves its replicas through this.

A replica is a row of bits (`layout.py`). Two exact kernels can move such rows: one pays for every
node, 64 replicas at a time, and the other pays only for those that are infected. Each call takes
the one that costs less for the rows at hand, judged by counts and never by a clock.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fadeout.errors import UnreachableError
from fadeout.infection.communities.structure import Structure
from fadeout.infection.durations import infectious_periods
from fadeout.infection.process import Process
from fadeout.kernels.ensemble import Binning, run_weighted
from fadeout.kernels.moving import TRACED, Tables, propagate
from fadeout.kernels.population import run_population, run_thinning
from fadeout.kernels.rules import Rules
from fadeout.kernels.sis import LANES, Marks, new_rows, round_cost
from fadeout.kernels.sparse import Neighbours
from fadeout.simulation.kernel_tables import marks_of, neighbours_of, packed_row, rules_of
from fadeout.simulation.layout import BitLayout, lay_out
from fadeout.support import clock
from fadeout.verdict.statistics import add_ln

#: Beyond this many marks per infectious period, even one step would outlast a time limit.
_MOST_MARKS = 1e9
#: Each cluster takes a column at least. The smaller communities beyond these share one cluster.
_MOST_CLUSTERS = 24
#: Nominal seconds, measured once on one machine. Only their ratios choose anything. For a word:
#: a mark, a column to transpose, and the rest. For one sparse replica: a try, a listed node, a
#: column to copy, and the rest.
_MARK, _WORD_COLUMN, _WORD = 2e-9, 6e-8, 1e-6
_TRY, _LISTED, _COLUMN, _REPLICA = 4e-8, 3e-9, 1.2e-9, 8e-8
#: A round of treatment draws for each case of a sparse replica, and then lists them again.
_LISTINGS_PER_ROUND = 3
#: Marks and tries cost more from about this many cells and arcs, which outgrow the caches.
_CACHED_PAIRS = 5e5
#: Replicas that share no random number are worth this many times those that share a word.
_INDEPENDENCE = 1.5
#: No kernel is called for longer than this many nominal seconds, so that limits hold.
_LONGEST_CALL = 0.15
#: Looks at a repeating process cover at least this many phases evenly.
_FEWEST_PHASES = 31
#: They cover this many between rounds of treatment, in a period of up to so many rounds.
_LOOKS_PER_ROUND, _MOST_ROUNDS = 5, 40
_SAMPLED_ROWS = 16


class TimeGrid(NamedTuple):
    """A step, and how many of them make a whole number of periods."""

    step: float
    steps: int

    def whole(self, time: float) -> int:
        """The steps in about this time, or in the fewest whole periods that hold it."""
        return self.steps * max(math.ceil(int(time / self.step) / self.steps), 1)


class Record(NamedTuple):
    #: ln of the weight that was found at each number of cases, summed over the steps.
    ln_counts: np.ndarray
    #: A row for each step, with the columns of `kernels/moving.py`.
    trace: np.ndarray
    events: int
    #: Nominal seconds.
    work: float


@dataclass(frozen=True, eq=False)
class Simulator(BitLayout):
    structure: Structure
    #: The structure's process in its natural time, in which the samplers count.
    process: Process
    rules: Rules

    @property
    def time_unit(self) -> float:
        return self.structure.process.natural_time

    @property
    def layout(self) -> BitLayout:
        return BitLayout(self.position, self.weights, self.unit, self.cluster_starts)

    @property
    def nodes(self) -> int:
        return len(self.position)

    @property
    def columns(self) -> int:
        return len(self.weights)

    @cached_property
    def marks(self) -> Marks:
        return marks_of(self.process, self, self.rules)

    @cached_property
    def _neighbours(self) -> Neighbours:
        return neighbours_of(self.process, self, self.rules)

    def grid(self, step: float) -> TimeGrid:
        """A step of at most this length, at which looks cover the period evenly."""
        period = self.process.period
        if period is None:
            return TimeGrid(step, 1)
        phases = max(_FEWEST_PHASES, math.ceil(period / step))
        rounds = round(period * self._rounds_rate) if self.rules.rounds == math.inf else 0
        if 1 < rounds <= max(_MOST_ROUNDS, phases):
            # Each round is a jump, which must fall halfway between two looks.
            phases = rounds * max(math.ceil(phases / rounds), _LOOKS_PER_ROUND)
        # With an even number, a look at mid-step would fall on the very jump that a round makes.
        periods = max(int(phases * step / period), 1)
        while math.gcd(periods, 2 * phases) > 1:
            periods -= 1
        return TimeGrid(periods * period / phases, phases)

    def column_means(self, values: np.ndarray) -> np.ndarray:
        """The mean of a value over the nodes of each column of cases; 0 in any other."""
        column = self.position // LANES
        members = np.bincount(column, minlength=self.columns)
        return np.bincount(column, values, self.columns) / np.maximum(members, 1)

    @cached_property
    def column_recovery(self) -> np.ndarray:
        """1 over the infectious time that an infection brings."""
        table, recovery = self.process.table, self.process.recovery
        return self.column_means(recovery / infectious_periods(table, recovery))

    def plane(self, number: int) -> np.ndarray:
        """For each node, the position of this one of its bits."""
        return self.position + LANES * (number - self.rules.case)

    def infected(self, rows: np.ndarray) -> np.ndarray:
        """For each replica, a row by node that is 1 for a case."""
        return np.unpackbits(rows.view(np.uint8), axis=1, bitorder="little")[:, self.position]

    def node_states(self, rows: np.ndarray) -> np.ndarray:
        """For each replica, the number of each node's state."""
        bits = np.unpackbits(rows.view(np.uint8), axis=1, bitorder="little")
        passed = [1 - bits[:, self.plane(state)] for state in range(self.rules.states)]
        return np.add.reduce(np.array(passed), dtype=np.uint8)

    def rows(self, states: np.ndarray, vaccinated: np.ndarray | None = None) -> np.ndarray:
        """The inverse of `node_states`."""
        bits = np.zeros((len(states), self.columns * LANES), bool)
        for state in range(self.rules.states):
            bits[:, self.plane(state)] = states <= state
        if vaccinated is not None:
            bits[:, self.plane(self.rules.planes - 1)] = vaccinated
        rows = new_rows(len(states), self.columns)
        rows[:] = np.packbits(bits, axis=1, bitorder="little").view(np.uint64)
        return rows

    def replicas(self, count: int, infected: np.ndarray) -> np.ndarray:
        """Rows in each of which the nodes of the mask `infected` have just become infectious."""
        planes = range(self.rules.first_infectious, self.rules.states)
        rows = new_rows(count, self.columns)
        rows[:] = packed_row(self, np.concatenate([self.plane(n)[infected] for n in planes]))
        return rows

    def first_replicas(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """Rows from which the endemic state is found: everyone infected, if that is safe.

        From everyone, the survivors find the longest-lived part of the network. But all might then
        be immune at once, so with such a state they are drawn from the mean field.
        """
        if not self.process.table.protects:
            return self.replicas(count, np.ones(self.nodes, bool))
        reached = np.cumsum(self.process.state_chances, axis=0)
        # Below the threshold the mean field is empty, and a few cases everywhere do no harm.
        reached = np.maximum(reached, max(0.5 - reached[-1].max(), 0))
        drawn = [(rng.random(self.nodes) > reached).sum(axis=0) for _ in range(_SAMPLED_ROWS)]
        states = np.array(drawn)
        states[:, self.process.dual_pressure.argmax()] = self.rules.first_infectious
        rows = new_rows(count, self.columns)
        rows[:] = self.rows(states)[np.arange(count) % _SAMPLED_ROWS]
        return rows

    def word_cost(self, step: float) -> float:
        """Nominal seconds for a step of one replica, of the 64 in a word."""
        return (self._word_rate * step + _WORD_COLUMN * self.columns + _WORD) / LANES

    def sparse_cost(self, rows: np.ndarray, step: float) -> float:
        """The same for a replica like these, moved by itself."""
        if self.process.is_timed:
            return math.inf
        held = np.bitwise_count(rows[:: max(len(rows) // _SAMPLED_ROWS, 1)]).mean(axis=0)
        tries, listed = self._column_loads @ held + [self._tries_from_susceptible, 0]
        return float(
            _TRY * self.cache_misses * tries * step
            + _LISTED * listed * (1 + _LISTINGS_PER_ROUND * self._rounds_rate * step)
            + _COLUMN * self.columns
            + _REPLICA
        )

    @cached_property
    def cache_misses(self) -> float:
        """How many times as long an event takes as on a small network."""
        return float(1 + np.log1p((self.nodes + self.process.rates.nnz) / _CACHED_PAIRS))

    @cached_property
    def _word_rate(self) -> float:
        process, rates = self.process, self.process.averaged.rates
        marks = process.move_rates.sum() + rates.data.sum()
        slices = len(process.cycle.factors) / process.cycle.length if process.cycle else 0
        marks = marks * self.cache_misses * (1 if self.rules.is_sis else 2) + 60 * min(
            slices, marks
        )
        return float(_MARK * (marks + self._rounds_rate * round_cost(self.rules)))

    @property
    def _rounds_rate(self) -> float:
        return 1 / self.rules.every if self.rules.rounds else 0.0

    @cached_property
    def _tries_from_susceptible(self) -> float:
        return float(self.process.leaving_rates[-1].sum())

    @cached_property
    def _column_loads(self) -> np.ndarray:
        """For each column, the tries per unit of time and the listed nodes that a set bit adds."""
        process, rules = self.process, self.rules
        loads, last = np.zeros((2, self.columns)), rules.states - 1 - rules.case
        leaving, outward = process.leaving_rates, process.averaged.rates.sum(axis=1)
        loads[0] = self.column_means(leaving[process.table.infectious_states].max(axis=0) + outward)
        loads[1] = np.roll(self.column_means(np.ones(self.nodes)), last)
        loads[0] += loads[1] * leaving[rules.case + 1 : -1].max(initial=0)
        return loads

    def overlap(self, rows: np.ndarray) -> float:
        """The share of one replica's cases that another has too."""
        cases = rows[:: max(len(rows) // _SAMPLED_ROWS, 1)][:, self.weights > 0]
        shared = np.bitwise_count(cases & np.roll(cases, 1, axis=0)).sum()
        return float(shared / max(np.bitwise_count(cases).sum(), 1))

    def _cheaper(self, rows: np.ndarray, step: float, independence: float) -> tuple[Tables, float]:
        """The kernel's tables, and its nominal seconds for a step of all the rows."""
        together = self.word_cost(step)
        worth_a_look = independence * together > _REPLICA + _COLUMN * self.columns
        alone = self.sparse_cost(rows, step) if worth_a_look else math.inf
        if alone < independence * together:
            return self._neighbours, alone * len(rows)
        return self.marks, together * len(rows)

    def weighted_cost(self, rows: np.ndarray, step: float) -> float:
        """Nominal seconds to resample and move one walker like these."""
        return self._cheaper(rows, step, _INDEPENDENCE)[1] / len(rows) + _REPLICA

    def calls(
        self, rows: np.ndarray, step: float, steps: int, independence: float
    ) -> Iterator[tuple[Tables, slice, float]]:
        """Cut the steps into calls. Yields each one's tables, steps and nominal seconds."""
        done = 0
        while done < steps:
            clock.check()
            tables, cost = self._cheaper(rows, step, independence)
            count = int(np.clip(_LONGEST_CALL / cost, 1, steps - done))
            yield tables, slice(done, done + count), cost * count
            done += count

    def move(
        self,
        before: np.ndarray,
        parents: np.ndarray,
        time: float,
        duration: float,
        rng: np.random.Generator,
        independence: float = _INDEPENDENCE,
    ) -> tuple[np.ndarray, np.ndarray, int, float]:
        """One step of copies of `before[parents]`: their rows and cases, events and work."""
        clock.check()
        tables, cost = self._cheaper(before, duration, independence)
        after, durations = new_rows(len(parents), self.columns), np.full(1, float(duration))
        cases, _, events = propagate(
            tables, self.weights, before, parents, after, float(time), durations, rng
        )
        return after, cases, events, cost * len(parents) / len(before)

    def restarting(
        self,
        rows: np.ndarray,
        time: float,
        step: float,
        steps: int,
        rng: np.random.Generator,
        independence: float = _INDEPENDENCE,
        infectious: np.ndarray | None = None,
    ) -> Record:
        """Advance a population in place. One that dies restarts from a living one.

        To `infectious`, if given, is added each node's infectious share after each step.
        """
        trace, seen = np.zeros((steps, TRACED)), np.zeros(self.nodes + 1, np.int64)
        counts = np.zeros((0 if infectious is None else self.columns, LANES), np.int64)
        events, work = 0, 0.0
        for tables, part, cost in self.calls(rows, step, steps, independence):
            times = float(time + part.start * step), float(step)
            events += run_population(
                tables, self.weights, rows, *times, trace[part], seen, counts, rng
            )
            work += cost
        if infectious is not None:
            first = self.rules.first_infectious
            latent = counts.ravel()[self.plane(first - 1)] if first else 0
            infectious += (counts.ravel()[self.position] - latent) / len(rows)
        with np.errstate(divide="ignore"):
            ln_counts = np.log(seen[: np.flatnonzero(seen).max(initial=0) + 1] / len(rows))
        return Record(ln_counts, trace, events, work)

    def thinning(
        self,
        rows: np.ndarray,
        names: np.ndarray,
        alive: int,
        time: float,
        step: float,
        steps: int,
        rng: np.random.Generator,
        independence: float,
    ) -> tuple[int, int, float]:
        """Advance the first `alive` rows in place, keeping the living and their names in front.

        Returns how many those are, the events and the work.
        """
        events, work = 0, 0.0
        for tables, part, cost in self.calls(rows[:alive], step, steps, independence):
            times = float(time + part.start * step), float(step), part.stop - part.start
            alive, count = run_thinning(tables, self.weights, rows, names, alive, *times, rng)
            events, work = events + count, work + cost
            if not alive:
                break
        return alive, events, work

    def weighted(
        self,
        rows: np.ndarray,
        ln_weights: np.ndarray,
        bins: tuple[Binning, np.ndarray],
        time: float,
        step: float,
        steps: int,
        rng: np.random.Generator,
        rules: Rules,
    ) -> Record:
        """Advance a weighted ensemble in place. `bins` also holds the array for their imbalance.

        The `rules` may differ from the process's own in their rounds of treatment.
        """
        trace, ln_counts, events, work = np.zeros((steps, TRACED)), np.full(1, -np.inf), 0, 0.0
        for tables, part, cost in self.calls(rows, step, steps, _INDEPENDENCE):
            times = float(time + part.start * step), float(step)
            tables = tables._replace(rules=rules)
            found, count = run_weighted(
                tables, self.weights, rows, ln_weights, *bins, *times, trace[part], rng
            )
            ln_counts, events, work = add_ln(ln_counts, found), events + count, work + cost
        return Record(ln_counts, trace, events, work + _REPLICA * len(rows) * steps)


def simulator_of(
    structure: Structure, layout: BitLayout | None = None, efficacy: float = 0.0
) -> Simulator:
    """Without a layout, each of the larger communities gets columns of its own.

    With an `efficacy`, each replica also says which of its nodes are vaccinated.
    """
    process = structure.process.in_units_of(structure.process.natural_time)
    plain = process.averaged
    total_rate = float(process.move_rates.sum() + plain.rates.data.sum())
    if total_rate > _MOST_MARKS:
        raise UnreachableError(
            f"The rates add up to {total_rate:.3g} per infectious period, which is too many events "
            "to simulate. Check beta or R0, the durations, and the units of the weights."
        )
    if layout is None:
        most = _MOST_CLUSTERS if structure.localised else 1
        layout = lay_out(process, np.minimum(structure.groups, most - 1), efficacy > 0)
    rules = rules_of(process, layout, efficacy)
    return Simulator(**vars(layout), structure=structure, process=process, rules=rules)
