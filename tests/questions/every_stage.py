"""The master equation over every node's stage, with a smooth season. It imports no fadeout."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise, product

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp


@dataclass(frozen=True)
class EveryStage:
    """A state spells each node's stage: S, E, I, J (also infectious) or R."""

    #: Rows of start, end, source, target and the rate meanwhile.
    contacts: list
    infectious_for: list
    cycle: float
    latent: float = 0.0
    immunity: float = 0.0
    stages: int = 1
    season: float = 0.0
    #: Rows of start and factor, from time 0.
    schedule: tuple = ((0.0, 1.0),)
    #: By node, what vaccination leaves of its rate of infection, and its chance of a cure.
    readiness: dict = field(default_factory=dict)
    cure: dict = field(default_factory=dict)
    every: float = np.inf
    rounds: float = np.inf

    @cached_property
    def _order(self):
        return "S" + "E" * bool(self.latent) + "IJ"[: self.stages] + "R" * bool(self.immunity)

    @cached_property
    def states(self):
        return ["".join(s) for s in product(self._order, repeat=len(self.infectious_for))]

    @cached_property
    def _alive(self):
        return np.array([bool(set(state) & set("EIJ")) for state in self.states])

    def _flows(self, node, moves):
        """`moves(state)` gives the node's next stage and the rate. Columns are the states left."""
        number = {state: place for place, state in enumerate(self.states)}
        matrix = np.zeros((len(number),) * 2)
        for state, place in number.items():
            stage, rate = moves(state)
            matrix[number[state[:node] + stage + state[node + 1 :]], place] += rate
            matrix[place, place] -= rate
        return sparse.csr_array(matrix)

    @cached_property
    def _progress(self):
        def of(node, time):
            waits = {"S": np.inf, "E": self.latent, "R": self.immunity}
            following = dict(pairwise(self._order + "S"))
            return self._flows(
                node, lambda s: (following[s[node]], 1 / waits.get(s[node], time / self.stages))
            )

        return sum(of(node, time) for node, time in enumerate(self.infectious_for))

    @cached_property
    def _stretches(self):
        """The start and end of each part of the cycle, and its infections before the season."""

        def arc(u, v):
            flows = self._flows(v, lambda s: (self._order[1], s[u] in "IJ" and s[v] == "S"))
            return flows * self.readiness.get(v, 1)

        arcs = {(u, v): arc(u, v) for _, _, u, v, _ in self.contacts}
        edges = {0, self.cycle, *dict(self.schedule), *(t for c in self.contacts for t in c[:2])}
        found = []
        for start, end in pairwise(sorted(edges)):
            factor = [factor for time, factor in self.schedule if time <= start][-1]
            now = [r * arcs[u, v] for a, b, u, v, r in self.contacts if a <= start < b]
            found.append((start, end, factor * sum(now, 0 * self._progress)))
        return found

    @cached_property
    def _round(self):
        after, matrix = "R" if self.immunity else "S", sparse.eye_array(len(self.states))
        for u, chance in self.cure.items():
            cured = self._flows(u, lambda s, u=u, p=chance: (after, p * (s[u] in "EIJ")))
            matrix = matrix + cured @ matrix
        return matrix

    def moved(self, chances, start, end):
        """A round at `start` is given, and one at `end` is not."""
        turns = np.arange(start // self.cycle, end / self.cycle) * self.cycle
        count = min(self.rounds, end / self.every + 1) if self.cure else 0
        rounds = [number * self.every for number in range(int(count))]
        cuts = {start, end, *rounds, *(turn + s[0] for turn in turns for s in self._stretches)}
        for a, b in pairwise(sorted(t for t in cuts if start <= t <= end)):
            chances = self._round @ chances if a in rounds else chances
            arrows = next(m for _, last, m in self._stretches if (a + b) / 2 % self.cycle < last)

            def slope(time, p, arrows=arrows):
                wave = 1 + self.season * np.cos(2 * np.pi * time / self.cycle)
                return self._progress @ p + wave * (arrows @ p)

            chances = solve_ivp(slope, (a, b), chances, "DOP853", rtol=1e-7, atol=1e-10).y[:, -1]
        return chances * self._alive

    def first_cases(self, nodes):
        spelled = "".join("I" if n in nodes else "S" for n in range(len(self.infectious_for)))
        return np.array([state == spelled for state in self.states], float)

    def extinct(self, chances, times):
        found = []
        for start, end in pairwise([0, *times]):
            chances = self.moved(chances, start, end)
            found.append(1 - chances.sum())
        return np.array(found)

    def _lasting(self, chances, cycles):
        """The survivors' states after these cycles, and the share that outlives each cycle."""
        shares = []
        for _ in range(cycles):
            chances = self.moved(chances, 0, self.cycle)
            shares.append(chances.sum())
            chances = chances / shares[-1]
        return chances, np.array(shares)

    @cached_property
    def _settled(self):
        chances, before = self._alive / self._alive.sum(), 0
        while np.abs(chances - before).sum() > 1e-7:
            before, (chances, shares) = chances, self._lasting(chances, 1)
        return chances, shares[0]

    @property
    def qsd(self):
        """At the start of a cycle. From here on, rounds must come back into step every cycle."""
        return self._settled[0]

    @property
    def ln_mte(self):
        return np.log(-self.cycle / np.log(self._settled[1]))

    def through_the_cycle(self, parts=48):
        """Each node's mean prevalence, and each part's share of the hazard of extinction."""
        infectious = np.array([[stage in "IJ" for stage in state] for state in self.states])
        times = np.linspace(0, self.cycle, 2 * parts + 1)
        path = [self.qsd]
        for start, end in pairwise(times):
            path.append(self.moved(path[-1], start, end))
        alive = np.sum(path, axis=1)
        hazards = -np.diff(np.log(alive[::2]))
        return (path / alive[:, None])[1::2].mean(axis=0) @ infectious, hazards / hazards.sum()

    def takeoff(self, cycles=12):
        starts = (self.first_cases([node]) for node in range(len(self.infectious_for)))
        ratios = [np.prod(self._lasting(s, cycles)[1] / self._settled[1]) for s in starts]
        return np.minimum(ratios, 1)
