"""The infection within one person: a table of states, and of the moves between them.

The kernels, the exact chain, the mean field and the traits all read this table, so a new model is a
new table and no new code. Transmission is the only event that depends on anyone else's state.

Light to import, because the config check uses it. `durations.py` does the arithmetic.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

SUSCEPTIBLE = "S"


@dataclass(frozen=True)
class Move:
    """It happens after an exponential wait, unless another move from its source comes first."""

    source: str
    target: str
    mean_time: float
    #: Whether the time is in the node's own infectious periods, which may differ between nodes.
    follows_recovery: bool = False


@dataclass(frozen=True)
class StateTable:
    """A move may go from any state to any other, but every state must lead back to S.

    States are numbered in the order of `names`, so that the cases and the infectious are ranges.
    """

    moves: tuple[Move, ...]
    #: The states that count as a case. Extinction is the first moment with nobody in them.
    cases: tuple[str, ...]
    #: The cases that transmit. An outbreak's first cases are in the first of these.
    infectious: tuple[str, ...]
    #: Where transmission takes a susceptible node, and where treatment takes a case.
    after_infection: str
    after_cure: str = SUSCEPTIBLE

    def __post_init__(self) -> None:
        # The kernels want each state's moves together.
        by_source = sorted(self.moves, key=lambda move: self.names.index(move.source))
        object.__setattr__(self, "moves", tuple(by_source))

    @cached_property
    def names(self) -> tuple[str, ...]:
        """First the cases that do not transmit, then those that do, any other states, and S."""
        latent = (name for name in self.cases if name not in self.infectious)
        others = (move.source for move in self.moves if move.source != SUSCEPTIBLE)
        return (*dict.fromkeys([*latent, *self.infectious, *others]), SUSCEPTIBLE)

    @property
    def count(self) -> int:
        """How many states there are besides S. This is also the number of S."""
        return len(self.names) - 1

    @property
    def case_states(self) -> range:
        return range(len(self.cases))

    @property
    def infectious_states(self) -> range:
        return range(len(self.cases) - len(self.infectious), len(self.cases))

    @property
    def infected_state(self) -> int:
        return self.names.index(self.after_infection)

    @property
    def cured_state(self) -> int:
        return self.names.index(self.after_cure)

    @property
    def move_ends(self) -> list[tuple[int, int]]:
        """The numbers of each move's source and target."""
        return [(self.names.index(m.source), self.names.index(m.target)) for m in self.moves]

    @property
    def is_sis(self) -> bool:
        return [(m.mean_time, m.follows_recovery) for m in self.moves] == [(1, True)]

    @property
    def protects(self) -> bool:
        """Whether someone who is not a case can be out of reach of the infection."""
        return self.count > len(self.cases)

    def in_units_of(self, time: float) -> "StateTable":
        """The moves that follow recovery change with the nodes' own rates."""
        moves = (
            move if move.follows_recovery else replace(move, mean_time=move.mean_time / time)
            for move in self.moves
        )
        return replace(self, moves=tuple(moves))


def standard_table(latent: float = 0.0, immunity: float = 0.0, stages: int = 1) -> StateTable:
    """SEIRS with these mean times. A state of no duration is left out, so the default is SIS.

    More `stages` make up the infectious period, which is then less variable.
    """
    infectious = tuple(f"I{number + 1}" for number in range(stages))
    recovered = "R" if immunity else SUSCEPTIBLE
    moves = [Move("E", infectious[0], latent)] if latent else []
    moves += [Move(*ends, 1 / stages, True) for ends in pairwise([*infectious, recovered])]
    moves += [Move("R", SUSCEPTIBLE, immunity)] if immunity else []
    cases = ("E", *infectious) if latent else infectious
    return StateTable(tuple(moves), cases, infectious, cases[0], recovered)


SIS = standard_table()
