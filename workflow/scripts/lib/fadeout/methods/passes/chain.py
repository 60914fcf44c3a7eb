"""A Markov chain of passes at one β, or a plain run on the same kernel."""

from dataclasses import dataclass, field, replace

import numpy as np

from fadeout.kernels.infected_lists import Spread
from fadeout.kernels.passes import CURSOR, FLIP, PASS, run_passes
from fadeout.methods.passes.tally import WIDTH, PassSums

#: The first burn-in lasts twice as long as the fall from everyone being infected to the endemic
#: level, and this long in natural time at least.
_FIRST_BURN_IN = 8.0
#: The fall is over when this many events for each node leave this share of the infected.
_LOOK, _LEVEL = 2, 0.95
#: An endemic run keeps this many flips for each event of a pass, and no fewer than the second
#: number in all. That doubles whenever a pass outlives them.
_HISTORY, _LEAST_HISTORY = 0.4, 2**18
#: The first passes outlive the record, however much is kept, since the endemic runs are young.
_YOUNG = 8
_MOST_PASSES_PER_CALL = 2**14


@dataclass
class PassChain:
    #: ln of this chain's β over the β that was asked for.
    ln_ratio: float
    #: The kernel's state.
    endemic_runs: np.ndarray
    status: np.ndarray
    records: list[np.ndarray]
    cursor: np.ndarray
    tally: PassSums = field(default_factory=PassSums)
    #: The passes that it is to have made.
    quota: int = 0
    #: The slowest wait among the communities at this β, in infectious periods.
    longest_wait: float = 0.0
    #: While the fall from everyone is timed: the number infected at the last look, and its event.
    falling_from: int = 0
    looked_at: int = 0
    #: Passes to leave out of the tally, after the records were dropped.
    skipped: int = 0

    @classmethod
    def start(cls, ln_ratio: float, infected: np.ndarray, natural_time: float) -> "PassChain":
        cursor = np.zeros(1, CURSOR)
        cursor["due"], cursor["burn_in"] = np.inf, _FIRST_BURN_IN * natural_time
        cursor["kept"] = _LEAST_HISTORY + 4 * len(infected)
        endemic_runs, status = (
            np.array([infected] * 2, np.uint8),
            np.append(infected, 1).astype(np.uint8),
        )
        return cls(
            ln_ratio,
            endemic_runs,
            status,
            [np.empty(0, FLIP), np.empty(0, FLIP)],
            cursor,
            falling_from=len(infected),
        )

    @property
    def events(self) -> int:
        return int(self.cursor["events"][0])

    @property
    def deaths(self) -> int:
        """Of its endemic runs."""
        return int(self.cursor["deaths"][0])

    @property
    def cost(self) -> float:
        """Events for each pass."""
        return self.events / max(self.tally.passes, 1)

    @property
    def bytes(self) -> int:
        return int(self.cursor["written"].sum()) * FLIP.itemsize

    @property
    def is_due(self) -> bool:
        return self.tally.passes < self.quota

    def advance(
        self,
        sides: tuple[Spread, Spread],
        burn_in_share: float,
        events: int,
        rng: np.random.Generator,
    ) -> None:
        """Make passes until the quota is met or about `events` are spent."""
        tally, last_event = self.tally, self.events + events
        while self.falling_from and self.events < last_event:
            self._time_the_fall(sides, last_event - self.events, rng)
        while self.is_due and self.events < last_event:
            # The burn-ins follow the width, so they are set often while it is little known.
            count = min(tally.passes // 4 + 1, self.quota - tally.passes, _MOST_PASSES_PER_CALL)
            passes = self._run(sides, count, last_event - self.events, rng)
            left_out = min(self.skipped, len(passes))
            self.skipped -= left_out
            tally.add(passes := passes[left_out:])
            if tally.passes > _YOUNG and passes["outlived"].any():
                self.cursor["kept"] *= 2
            if tally.passes > 2:
                self.cursor["kept"] = max(self.cursor["kept"][0], _HISTORY * self.cost)
                burn_in = burn_in_share * max(tally.average(WIDTH), self.longest_wait)
                # A burn-in that is under way may already be past a shorter one's end.
                under_way = 0.0 if self.cursor["branching"][0] else self.cursor["now"][0]
                self.cursor["burn_in"] = max(burn_in, under_way)

    def _time_the_fall(
        self, sides: tuple[Spread, Spread], events: int, rng: np.random.Generator
    ) -> None:
        """Near the threshold it is slow, and passes are far too short until it is over."""
        burn_in, look = self.cursor["burn_in"][0], self.looked_at + _LOOK * len(self.status)
        time = self.run_plainly(sides, min(events, look - self.events), rng)
        self.cursor["burn_in"], infected = burn_in, int(self.status.sum()) - 1
        if self.deaths or (self.events >= look and infected > _LEVEL * self.falling_from):
            self.cursor["burn_in"], self.falling_from = (
                max(burn_in, 0 if self.deaths else 2 * time),
                0,
            )
            self.rest()
        elif self.events >= look:
            self.falling_from, self.looked_at = infected, self.events

    def run_plainly(
        self, sides: tuple[Spread, Spread], events: int, rng: np.random.Generator
    ) -> float:
        """Run the forward endemic run alone, up to its death. Returns how long it has lived."""
        self.cursor["burn_in"], deaths = np.inf, self.deaths
        self._run(sides, 1, events, rng)
        self.cursor["written"] = 0
        return float(self.cursor["lifetime" if self.deaths > deaths else "now"][0])

    def rest(self) -> None:
        """Free the records. The chain then needs another burn-in."""
        fresh = PassChain.start(self.ln_ratio, self.endemic_runs[0], 1.0)
        for kept in ("events", "deaths", "burn_in", "kept"):
            fresh.cursor[kept] = self.cursor[kept]
        self.status, self.records, self.cursor = fresh.status, fresh.records, fresh.cursor
        self.skipped = 2 * _YOUNG if self.tally.passes else 0

    def trimmed(self) -> "PassChain":
        """The same chain without its records' spare room, for a checkpoint."""
        lengths = self.cursor["written"][0]
        return replace(self, records=[self.records[side][: lengths[side]] for side in (0, 1)])

    def _run(
        self, sides: tuple[Spread, Spread], count: int, events: int, rng: np.random.Generator
    ) -> np.ndarray:
        for side, written in enumerate(self.cursor["written"][0]):
            if len(self.records[side]) < (needed := written + events + len(self.status)):
                larger = np.empty(needed + needed // 2, FLIP)
                larger[:written] = self.records[side][:written]
                self.records[side] = larger
        passes, records = np.empty(count, PASS), (self.records[0], self.records[1])
        done = run_passes(
            sides, self.endemic_runs, self.status, records, self.cursor, passes, events, rng
        )
        return passes[:done]
