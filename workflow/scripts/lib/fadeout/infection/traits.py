"""What holds for plain SIS and may fail for another model. Light to import."""

from enum import Enum

from fadeout.infection.states import StateTable


class Trait(Enum):
    """The value says what a model has when it lacks the trait."""

    CONSTANT_RATES = "seasons, schedules, timed contacts or treatment"
    #: The reversed network has the same τ, and its prevalences are the take-off chances.
    DUALITY = "immunity, latency or stages"
    #: Under the same random events, one more case never shortens an outbreak.
    MONOTONE_COUPLING = "immunity, latency or several stages"


PLAIN_SIS = frozenset(Trait)


def traits_of(table: StateTable, varying: bool) -> frozenset[Trait]:
    lost = set() if table.is_sis else {Trait.DUALITY, Trait.MONOTONE_COUPLING}
    return PLAIN_SIS - lost - ({Trait.CONSTANT_RATES} if varying else set())
