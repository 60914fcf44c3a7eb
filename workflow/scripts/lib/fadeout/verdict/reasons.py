"""What an answer says besides its numbers, as types. `sentences.py` puts them into words.

The code decides on these and never on a sentence, so rewording a message changes no result.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum, auto
from typing import Any


class Kind(StrEnum):
    def __call__(self, **facts: Any) -> "Remark":
        """A remark of this kind, with the values that its sentence quotes."""
        return Remark(self, facts)


class Reason(Kind):
    """Why an answer is not converged. Users' scripts read these codes, so none may be renamed."""

    MAX_TIME = auto()
    MAX_EVENTS = auto()
    ERROR_TOO_LARGE = auto()
    NO_ESTIMATE = auto()
    NOT_RARE = auto()
    TOO_RARE = auto()
    UNSETTLED = auto()
    RUNS_TOO_SHORT = auto()
    HEAVY_TAILED = auto()
    UNEVEN_WEIGHTS = auto()
    DRIFT = auto()
    STALLED = auto()
    LOCALISED = auto()
    SLOW_COMMUNITIES = auto()
    CLOSE_COMMUNITIES = auto()
    START_NOT_FORGOTTEN = auto()
    NO_ONE_ENDEMIC_STATE = auto()
    SEARCH_UNFINISHED = auto()
    SOLVER_UNSETTLED = auto()
    NO_PATH = auto()
    PREVALENCE_NOT_FITTED = auto()


class Note(Kind):
    """What else a reader should know. None of these is a reason for doubt."""

    AS_READ = auto()
    LEANS_HIGH = auto()
    LOWER_BOUND = auto()
    LONGEST_LIVED_PART = auto()
    NO_QSD = auto()
    NO_MTE = auto()
    FEW_CYCLES = auto()
    NO_MEAN_TIME = auto()
    NO_QSD_DOWNSTREAM = auto()
    EXPONENT_ONLY = auto()
    NO_BARRIER = auto()
    NO_CORRELATIONS = auto()
    COMMUNITIES = auto()
    ROUGH_COMMUNITIES = auto()
    BELOW_THRESHOLD = auto()
    VACCINATED_BELOW_THRESHOLD = auto()
    FEW_CARRY_R0 = auto()
    FEWER_CASES_THAN_R0 = auto()
    FITTED = auto()
    MEAN_OVER_DRAWS = auto()
    SCATTER_OVER_DRAWS = auto()
    FRESH_DRAWS = auto()
    LATE_DRAWS = auto()
    VACCINATED_FIRST_CASES = auto()
    EXPONENTIAL_TAIL = auto()
    REDUCED_TAIL = auto()
    OUTLIVED = auto()
    MET_ALREADY = auto()
    MISSED_WITHOUT_TRANSMISSION = auto()
    EVERYONE_NEEDED = auto()
    NO_COVERAGE_ENOUGH = auto()
    NO_ROUNDS_ENOUGH = auto()
    NOT_MONOTONE = auto()
    ONE_DRAW = auto()
    WORSE_START = auto()
    ENDEMIC_START_DIFFERS = auto()
    ENDEMIC_START_UNCHECKED = auto()


class Choice(Kind):
    """Why `auto` took its method."""

    FEW_STATES = auto()
    RARE_IMPORTS = auto()
    FREQUENT_EXTINCTION = auto()
    QSD_WANTED = auto()
    ONLY_ONE_SUITS = auto()
    FASTEST = auto()
    OTHER_FAILED = auto()
    OTHER_SLOWER = auto()


class Place(StrEnum):
    """The piece of an answer that a remark is about, where it is not the whole."""

    OTHER_PART = auto()
    COMMUNITY = auto()
    REDUCED_MODEL = auto()
    ANCHOR = auto()
    DRAW = auto()
    LATE_TIMES = auto()
    STRATEGY = auto()
    LIST = auto()
    SURVEY = auto()


@dataclass(frozen=True)
class Remark:
    kind: Kind
    facts: dict[str, Any] = field(default_factory=dict)
    place: Place | None = None

    def about(self, place: Place, **facts: Any) -> "Remark":
        return replace(self, place=place, facts=self.facts | facts)


Remarks = tuple[Remark, ...]
LIMITS = frozenset({Reason.MAX_TIME, Reason.MAX_EVENTS})


def doubts_among(remarks: Iterable[Remark], place: Place | None = None, **facts: Any) -> Remarks:
    """The remarks that are reasons for doubt, as said of one piece of a larger answer."""
    doubts = (remark for remark in remarks if isinstance(remark.kind, Reason))
    return tuple(doubt.about(place, **facts) if place else doubt for doubt in doubts)


def reasons_among(remarks: Iterable[Remark]) -> tuple[Reason, ...]:
    return tuple(dict.fromkeys(Reason(doubt.kind) for doubt in doubts_among(remarks)))
