"""The extinction flux of independent runs over time, and the plateau on which it is averaged."""

from dataclasses import dataclass, field, replace
from functools import reduce

import numpy as np

from fadeout.infection.communities.structure import Structure
from fadeout.infection.timing import Treatment
from fadeout.kernels.moving import INFECTIOUS, INFECTIOUS_SQUARED, LN_DYING
from fadeout.methods.deaths_in_cycle import by_phase
from fadeout.methods.resumable import Findings
from fadeout.simulation.simulator import Record, Simulator, TimeGrid
from fadeout.verdict import calibration
from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Reason
from fadeout.verdict.statistics import (
    add_ln,
    disagree,
    effective_count,
    ln_mean,
    lognormal_error,
    mean_and_error,
    pooled,
    tail_index,
)

#: At this many blocks, neighbours merge.
_MOST_BLOCKS = 48
#: When all replicas die in one step, this share is taken to have died.
_MOST_DYING = 0.999
#: With fewer steps in a cycle, or from one round to the next, the time of death is smeared out.
_STEPS_PER_TURN = 6
#: A step is cut to show that time only if it stays this long, since shorter ones cost too much.
_SHORTEST_STEP = 0.1


def phase_step(simulator: Simulator) -> float:
    """The longest step that still shows when in a cycle, or between rounds, the deaths fall."""
    process = simulator.process
    turn = process.treatment.every if process.treatment else process.period
    return turn / _STEPS_PER_TURN if turn else np.inf


def showing_phases(step: float, simulator: Simulator) -> float:
    wanted = phase_step(simulator)
    return wanted if _SHORTEST_STEP <= wanted < step else step


def normalised(ln_counts: np.ndarray) -> np.ndarray:
    """The log QSD: the living part of a histogram, scaled to 1."""
    return np.r_[-np.inf, ln_counts[1:] - np.logaddexp.reduce(ln_counts[1:])]


def lifetime(ln_dying: float, error: float, step: float) -> tuple[float, float]:
    """ln τ and its error from the share that dies in a step, which is 1 − exp(−step/τ)."""
    dying = float(np.clip(np.exp(ln_dying), 1e-300, 1 - 1e-12))
    hazard_per_death = float(-np.log1p(-dying) / dying)
    ln_mte = float(np.log(step / hazard_per_death) - ln_dying)
    return ln_mte, error / ((1 - dying) * hazard_per_death)


@dataclass
class History:
    """Blocks of equal length. Every run's weights sum to 1 at each step."""

    step: float
    steps_per_block: int
    #: The walkers in each run.
    effort: np.ndarray
    #: An early burst must not pass for the plateau.
    least_burn_in: float = 0.0
    #: For each block, the log of the summed weight: that died in each run, and at each count.
    ln_deaths: list[np.ndarray] = field(default_factory=list)
    ln_counts: list[np.ndarray] = field(default_factory=list)
    #: Steps still to be recorded in the last block.
    steps_left: int = 0
    #: If the rates repeat: their period, and the steps of the time grid, which divide a block.
    period: float = 0.0
    grid_steps: int = 1
    #: For each block: each run's sums of the infectious count to the powers 0 to 2, and the log of
    #: the deaths at each step of the grid.
    infectious: list[np.ndarray] = field(default_factory=list)
    ln_phases: list[np.ndarray] = field(default_factory=list)

    def __post_init__(self) -> None:
        # Checkpoints of formats 1 and 2 hold neither.
        missing = range(len(self.ln_deaths) - len(self.infectious))
        self.infectious += [np.zeros((len(self.effort), 3)) for _ in missing]
        self.ln_phases += [np.full(1, -np.inf) for _ in missing]

    @classmethod
    def on(
        cls, grid: TimeGrid, block_time: float, effort: np.ndarray, simulator: Simulator
    ) -> "History":
        period = simulator.process.period or 0.0
        return cls(grid.step, grid.whole(block_time), effort, period=period, grid_steps=grid.steps)

    @property
    def steps_done(self) -> int:
        return len(self.ln_deaths) * self.steps_per_block - self.steps_left

    @property
    def time(self) -> float:
        """Looks fall in the middle of their share of a cycle, so that their mean is the cycle's."""
        return (self.steps_done + 0.5) * self.step

    @property
    def blocks(self) -> int:
        """Complete ones."""
        return len(self.ln_deaths) - (self.steps_left > 0)

    @property
    def block_time(self) -> float:
        return self.step * self.steps_per_block

    def next_steps(self, most: int) -> int:
        """Open a block if need be, and say how many steps the next record may cover."""
        if self.steps_left == 0:
            if self.blocks == _MOST_BLOCKS:
                for blocks in (self.ln_deaths, self.ln_counts, self.ln_phases):
                    blocks[:] = map(add_ln, blocks[::2], blocks[1::2])
                self.infectious[:] = map(np.add, self.infectious[::2], self.infectious[1::2])
                self.steps_per_block *= 2
            self.ln_deaths.append(np.full(len(self.effort), -np.inf))
            self.ln_counts.append(np.full(1, -np.inf))
            self.infectious.append(np.zeros((len(self.effort), 3)))
            self.ln_phases.append(np.full(self.grid_steps, -np.inf))
            self.steps_left = self.steps_per_block
        return min(most, self.steps_left)

    def record(self, records: list[Record]) -> None:
        """Take each run's record of the same steps."""
        traces = np.array([record.trace for record in records])
        steps, ln_dying = traces.shape[1], traces[:, :, LN_DYING]
        shares = self.effort / self.effort.sum()
        if self.period:
            # The share that dies varies over the cycle, and it is the hazards that add up.
            dying = np.clip(np.exp(ln_dying), 1e-300, _MOST_DYING)
            ln_dying = ln_dying + np.log(-np.log1p(-dying) / dying)
            phases = (self.steps_done + np.arange(steps)) % self.grid_steps
            np.logaddexp.at(self.ln_phases[-1], phases, np.logaddexp.reduce(ln_dying, axis=0))
        self.ln_deaths[-1] = np.logaddexp(self.ln_deaths[-1], np.logaddexp.reduce(ln_dying, axis=1))
        ln_counts = np.full((len(records), max(len(r.ln_counts) for r in records)), -np.inf)
        for row, record, share in zip(ln_counts, records, shares, strict=True):
            row[: len(record.ln_counts)] = record.ln_counts + np.log(share)
        self.ln_counts[-1] = add_ln(self.ln_counts[-1], np.logaddexp.reduce(ln_counts, axis=0))
        moments = traces[:, :, [INFECTIOUS, INFECTIOUS_SQUARED]].sum(axis=1)
        self.infectious[-1] += shares[:, None] * np.column_stack([[steps] * len(shares), moments])
        self.steps_left -= steps

    def heed(self, descent_time: float, structure: Structure) -> None:
        """Make the burn-in outlast the slowest communities: until then, a flat flux is no proof.

        No state lasts longer than τ, which bounds a mean-field wait that is too long.
        """
        settling = structure.settling
        if structure.longest_wait and self.blocks:
            ln_mte = np.log(self.step) - ln_mean(self._cells(self.blocks // 2))
            settling *= np.exp(min(ln_mte - np.log(structure.longest_wait), 0))
            # What is left of the start is part of the error, so more of it goes as the run grows.
            settling = max(settling, self.blocks // 3 * self.block_time)
        self.least_burn_in = max(descent_time, float(settling))

    def plateau_start(self) -> int:
        """Half as long again as the flux took to come near the level of its later half."""
        ln_flux = np.logaddexp.reduce(self._cells(0) + np.log(self.effort), axis=1)
        late = ln_flux[self.blocks // 2 :]
        noise = min(late.std(), 0.2) if late.min() > -np.inf else 0.2
        arrival = int(np.argmax(ln_flux >= ln_mean(late) - noise - 1e-9)) + 1
        return int(
            np.ceil(
                max(
                    calibration.BURN_IN_FACTOR * arrival,
                    min(self.least_burn_in / self.block_time, 1e9),
                )
            )
        )

    def averaged_from(self) -> int:
        return min(self.plateau_start(), int(calibration.LONGEST_BURN_IN * self.blocks))

    def plateau(self) -> np.ndarray:
        """The log of the weight that died per step, for each averaged block and run."""
        return self._cells(self.averaged_from())

    def verdict(self, least_error: float = 0.0, structure: Structure | None = None) -> Measurement:
        if self.blocks < 2:
            return Measurement(doubts=(Reason.UNSETTLED(),))
        cells = self.plateau()
        ln_flux, error = pooled(ln_mean(cells, axis=0), self.effort)
        if ln_flux == -np.inf:
            return Measurement()
        ln_mte, scale = lifetime(ln_flux, 1.0, self.step)
        if self.period:
            ln_mte, scale = float(np.log(self.step) - ln_flux), 1.0
        found = Measurement(ln_mte, {"runs": scale * error})
        long_cycles = self.period and self.block_time >= self.least_burn_in
        fewest = calibration.FEWEST_CYCLES if long_cycles else calibration.FEWEST_BLOCKS
        settled = self.averaged_from() == self.plateau_start() and len(cells) >= fewest
        if settled:
            # The runs are few, so their quarters give a better view of bursts and of a trend.
            quarters = np.array([ln_mean(part, axis=0) for part in np.array_split(cells, 4)])
            ln_rates, effort = quarters.ravel(), np.tile(self.effort, 4)
            found = found.at_least("unseen bursts", scale * lognormal_error(ln_rates, effort))
            halves = (pooled(ln_mean(half, axis=0), self.effort) for half in np.split(quarters, 2))
            found = found.doubting(Reason.UNSETTLED(), disagree(*halves))
        else:
            found = replace(found, doubts=(Reason.UNSETTLED(),))
        shares = cells + np.log(self.effort)
        bursty = (
            effective_count(shares) < calibration.FEWEST_EFFECTIVE_BLOCKS
            or tail_index(shares) > calibration.HEAVIEST_FLUX_TAIL
        )
        if structure:
            times = (np.arange(self.averaged_from(), self.blocks) + 0.5) * self.block_time
            found = found.plus("start", structure.transient(times, ln_mte))
        return found.at_least("restarts", least_error).doubting(Reason.HEAVY_TAILED(), bursty)

    def findings(self, simulator: Simulator, **details: object) -> Findings:
        if self.blocks < 2:
            return Findings(details=details)
        start = self.averaged_from() if self.plateau().max() > -np.inf else self.blocks // 2
        ln_qsd = normalised(reduce(add_ln, self.ln_counts[start : self.blocks]))
        times = {"burn_in": start * self.block_time, "duration": self.blocks * self.block_time}
        details |= times | {"runs": len(self.effort), "step": self.step}
        ln_phases = reduce(add_ln, self.ln_phases[start : self.blocks])
        if self.period and ln_phases.max() > -np.inf and self.step <= phase_step(simulator):
            details["deaths_by_phase"] = self._by_phase(ln_phases, simulator.process.treatment)
        blocks = np.array(self.infectious[start : self.blocks])
        found = Findings.from_sums(blocks.sum(axis=0), simulator.nodes, ln_qsd, **details)
        if not (found.prevalence and found.prevalence_se):
            return found
        # A few runs can agree by luck, and their quarters seldom do.
        quarters = np.concatenate([part.sum(axis=0) for part in np.array_split(blocks, 4)])
        scatter = Findings.from_sums(quarters, simulator.nodes).prevalence_se or 0.0
        left = self.verdict(structure=simulator.structure).errors.get("start", 0.0)
        bias = calibration.START_EFFECT * left * found.prevalence
        return replace(
            found, prevalence_se=float(np.hypot(max(found.prevalence_se, scatter), bias))
        )

    def _by_phase(self, ln_phases: np.ndarray, treatment: Treatment | None) -> list[float]:
        """A round takes no time, so what its step has above its neighbours falls at one moment."""
        starts = (np.arange(self.grid_steps) + 0.5) * self.step
        deaths, stretches = np.exp(ln_phases - ln_phases.max()), []
        usual = np.minimum(deaths, (np.roll(deaths, 1) + np.roll(deaths, -1)) / 2)
        for start, whole, spread in zip(starts, deaths, usual, strict=True):
            rounds = treatment.times(start, start + self.step) if treatment else []
            stretches.append((start, start + self.step, spread if rounds else whole))
            stretches += [(time, time + 1e-6 * self.step, whole - spread) for time in rounds]
        starts, ends, deaths = np.array(stretches).T
        return by_phase(starts, ends, np.log(deaths + 1e-300), self.period)

    def is_level(self) -> bool:
        """Whether the burn-in is over and the number infected has stopped falling."""
        start = self.averaged_from()
        if start * self.block_time < self.least_burn_in or self.blocks - start < 2:
            return False
        halves = [
            np.sum(half, axis=0) for half in np.array_split(self.infectious[start : self.blocks], 2)
        ]
        if not all(half[:, 0].all() for half in halves):
            return False
        return not disagree(*(mean_and_error(h[:, 1] / h[:, 0], self.effort) for h in halves))

    def _cells(self, start: int) -> np.ndarray:
        return np.array(self.ln_deaths[start : self.blocks]) - np.log(self.steps_per_block)
