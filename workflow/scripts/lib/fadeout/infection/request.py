"""An infection as a user describes it. Light to import, because the config check uses it."""

import math
import re
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    ValidationInfo,
    field_validator,
    model_validator,
)

from fadeout.errors import InputError
from fadeout.infection.states import SIS, StateTable, standard_table
from fadeout.infection.traits import Trait, traits_of
from fadeout.networks.conditions import parse_conditions
from fadeout.networks.spec import Convention
from fadeout.support.options import option

Strategy = Literal["degree", "eigenvector", "acquaintance", "random"]
STRATEGIES: tuple[str, ...] = get_args(Strategy)
#: Headings in a command's help.
_INFECTION, INTERVENTIONS = "The infection", "Vaccination and treatment"
_COUNT = re.compile(r"\s*(\d{1,9})\s*/\s*(\d{1,9})\s*")
#: In infectious periods. Beyond these, one stage or cycle would take all the time of a simulation.
_SHORTEST, _LONGEST = 1e-4, 1e6


def _without_percent(value: Any) -> Any:
    if isinstance(value, str) and re.fullmatch(r"\s*[-+\d.eE]+\s*%\s*", value):
        return float(f"{float(value.strip()[:-1]) / 100:.15g}")
    return value


#: For a number that may be written 0.3 or 30%.
SHARE = BeforeValidator(_without_percent)


def checked_share(share: float | None, what: str) -> float | None:
    if share is not None and not 0 <= share <= 1:
        raise ValueError(f"{what} is from 0 to 1, such as 0.3 or 30%, not {share:g}.")
    return share


class InfectionRate(BaseModel):
    """How fast the infection spreads: R0 in one of its conventions, or β."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    r0: float | None = option(
        None,
        "basic reproduction number",
        gt=0,
        section=_INFECTION,
        more="Give one of this, `beta` and `prevalence`.",
    )
    beta: float | None = option(
        None, "infection rate per edge, over the recovery rate", gt=0, section=_INFECTION
    )
    convention: Convention = option(
        "spectral",
        "how R0 sets the infection rate (spectral puts the threshold at 1)",
        section=_INFECTION,
    )

    @field_validator("r0", "beta")
    @classmethod
    def _in_range(cls, rate: float | None) -> float | None:
        if rate is not None and not 1e-100 <= rate <= 1e100:
            raise ValueError(f"give a number from 1e-100 to 1e100, not {rate:g}.")
        return rate

    @model_validator(mode="after")
    def _one_infection_rate(self) -> Self:
        given = (self.r0, self.beta, getattr(self, "target_prevalence", None))
        if sum(rate is not None for rate in given) != 1:
            raise ValueError(
                "give either r0 or beta or prevalence (or `model: network` for the networks alone)"
            )
        return self

    @property
    def table(self) -> StateTable:
        return SIS

    @property
    def traits(self) -> frozenset[Trait]:
        return traits_of(self.table, varying=False)

    def check_network(self, timed: bool) -> None:
        """Raise InputError if this cannot go with a network whose contacts have times, or not."""
        if timed and not getattr(self, "period_days", None):
            raise InputError(
                "Timed contacts happen in days, so they need the mean infectious period too, such "
                "as period_days: 7."
            )


class Scenario(InfectionRate):
    """What every question may add to plain SIS. Times are in periods, or in days if it says so."""

    target_prevalence: Annotated[float | str | None, SHARE] = option(
        None,
        "endemic prevalence, such as 0.2, 20% or a survey's 30/150",
        alias="prevalence",
        section=_INFECTION,
        metavar="SHARE",
        keyword="prevalence",
        more="It is that before any intervention, and β is fitted to it. A survey's count "
        "also gives the answers at both ends of its interval.",
    )
    period_days: float | None = option(
        None,
        "mean infectious period in days; times are then in days",
        ge=1e-6,
        le=1e6,
        section=_INFECTION,
    )
    latent: float | None = option(
        None, "mean time from infection to being infectious", section=_INFECTION, metavar="TIME"
    )
    stages: int = option(
        1,
        "stages that make up the infectious period",
        ge=1,
        le=20,
        section=_INFECTION,
        more="More make it less variable.",
    )
    immunity: float | None = option(
        None, "mean time that immunity lasts after recovery", section=_INFECTION, metavar="TIME"
    )
    season: Annotated[float | None, SHARE] = option(
        None,
        "how far transmission swings up and down over a cycle, from 0 to 1",
        section=_INFECTION,
        metavar="SHARE",
        more="With this as A, transmission is multiplied by 1 + A cos(2πt / cycle).",
    )
    schedule: Path | tuple[tuple[float, float], ...] | None = option(
        None,
        "table of start and factor, for terms and holidays",
        section=_INFECTION,
        metavar="FILE",
        python_type="Any",
        more="A file, a DataFrame or pairs.",
    )
    cycle: float | None = option(
        None,
        "time after which a season, schedule or contact list repeats",
        gt=0,
        section=_INFECTION,
        metavar="TIME",
    )
    efficacy: Annotated[float | None, SHARE] = option(
        None,
        "share of infections that vaccination prevents, by default all",
        section=INTERVENTIONS,
        metavar="SHARE",
        more="The fully protected neither catch nor pass on the infection.",
    )
    treat: Annotated[float | None, SHARE] = option(
        None,
        "chance that a round of treatment cures a case",
        section=INTERVENTIONS,
        metavar="SHARE",
        more="The first round is at time 0.",
    )
    treat_every: float | None = option(
        None, "time between rounds of treatment", gt=0, section=INTERVENTIONS, metavar="TIME"
    )
    rounds: int | None = option(
        None,
        "number of rounds, if they do not go on for ever",
        ge=0,
        le=10**6,
        section=INTERVENTIONS,
    )
    eligible: str | None = option(
        None,
        'who can be vaccinated or treated, such as "class = 5B"',
        section=INTERVENTIONS,
        metavar="CONDITION",
        more="It is a filter on the node table.",
    )

    @property
    def period(self) -> float:
        """The user's units of time in one infectious period."""
        return self.period_days or 1.0

    @property
    def vaccinates(self) -> bool:
        return False

    @property
    def table(self) -> StateTable:
        latent, immunity = ((time or 0.0) / self.period for time in (self.latent, self.immunity))
        return standard_table(latent, immunity, self.stages)

    @property
    def traits(self) -> frozenset[Trait]:
        return traits_of(self.table, bool(self.season or self.schedule or self.treat))

    @property
    def survey(self) -> tuple[int, int] | None:
        """The cases found and the people examined, if the prevalence was given so."""
        found = _COUNT.fullmatch(str(self.target_prevalence))
        return (int(found[1]), int(found[2])) if found else None

    @property
    def surveyed_prevalence(self) -> float | None:
        survey, given = self.survey, self.target_prevalence
        return survey[0] / survey[1] if survey else None if given is None else float(given)

    @property
    def survey_interval(self) -> tuple[float, float] | None:
        """Wilson's 95% interval."""
        if not self.survey:
            return None
        (cases, people), z = self.survey, 1.959964
        half = z * math.sqrt(cases * (1 - cases / people) + z**2 / 4)
        low, high = ((cases + z**2 / 2 + side * half) / (people + z**2) for side in (-1, 1))
        return low, high

    def check_network(self, timed: bool) -> None:
        super().check_network(timed)
        if self.cycle and not (timed or self.season is not None or self.schedule):
            raise InputError("A cycle needs something that repeats: season, schedule or timed.")
        if not self.cycle and not timed and (self.season or self.schedule):
            raise InputError(
                "A season or a schedule needs the time after which it repeats, such as cycle: 365."
            )

    @field_validator("target_prevalence")
    @classmethod
    def _a_prevalence(cls, given: float | str | None) -> float | str | None:
        if count := _COUNT.fullmatch(str(given)):
            cases, people = map(int, count.groups())
            if not 0 < cases < people:
                raise ValueError(
                    f"{cases}/{people} must be the cases over the people examined, with at least "
                    "one case and one person who is not, such as 30/150."
                )
            return f"{cases}/{people}"
        try:
            share = float(str(given))
        except ValueError:
            share = math.nan
        if given is not None and not 0 < share < 1:
            raise ValueError(
                f"give a share between 0 and 1, such as 0.2 or 20%, or a count such as 30/150, "
                f"not {given}."
            )
        return None if given is None else share

    @field_validator("latent", "immunity")
    @classmethod
    def _a_duration(cls, duration: float | None) -> float | None:
        if duration is not None and duration < 0:
            raise ValueError(f"a duration cannot be negative. Give 0 or more, not {duration:g}.")
        return duration

    @field_validator("season")
    @classmethod
    def _a_swing(cls, season: float | None) -> float | None:
        return checked_share(season, "transmission cannot fall below 0, so a season")

    @field_validator("efficacy", "treat")
    @classmethod
    def _a_chance(cls, chance: float | None) -> float | None:
        return checked_share(chance, "a chance")

    @field_validator("eligible")
    @classmethod
    def _a_filter(cls, text: str | None) -> str | None:
        parse_conditions(text)
        return text

    @model_validator(mode="after")
    def _fit_together(self) -> Self:
        if self.treat is None and (self.rounds is not None or self.treat_every):
            raise ValueError("rounds of treatment need the chance of a cure, such as treat: 0.8")
        if self.treat is not None and not self.treat_every:
            raise ValueError("treatment needs the time between rounds, such as treat_every: 180")
        if self.efficacy is not None and not self.vaccinates:
            raise ValueError("an efficacy needs someone to be vaccinated, as by vaccinate: 0.5")
        if self.eligible and not self.vaccinates and self.treat is None:
            raise ValueError("eligible needs an intervention, such as vaccinate: 0.5 or treat: 0.8")
        for key in ("latent", "immunity", "cycle", "treat_every"):
            if (time := getattr(self, key)) and not _SHORTEST <= time / self.period <= _LONGEST:
                raise ValueError(
                    f"{key}: {time:g} is {time / self.period:g} infectious periods. Give from "
                    f"{_SHORTEST:g} to {_LONGEST:g} of them, and check period_days."
                )
        return self


class Vaccination(Scenario):
    """Who is vaccinated. R0 or the prevalence sets β on the whole network, before they are."""

    vaccinate: Annotated[float | None, SHARE] = option(
        None,
        "share of the nodes, or of the eligible ones, to vaccinate",
        ge=0,
        section=INTERVENTIONS,
        metavar="SHARE",
        more="The infection rate is that before they are.",
    )
    strategy: Strategy | None = option(
        None,
        "who to vaccinate, by default at random",
        section=INTERVENTIONS,
        more='One of "random", "acquaintance", "degree" and "eigenvector".',
    )
    vaccinate_list: Path | tuple[str, ...] | None = option(
        None,
        "vaccinate the nodes that this file names",
        section=INTERVENTIONS,
        metavar="FILE",
        python_type="str | Path | Iterable[Any] | None",
        more="Or give the nodes' names.",
    )
    draws: int = option(
        10, "draws of a random strategy to average over", ge=4, le=10**5, section=INTERVENTIONS
    )

    @property
    def vaccinates(self) -> bool:
        return self.vaccinate is not None or self.vaccinate_list is not None

    @field_validator("vaccinate")
    @classmethod
    def _a_fraction(cls, share: float | None, given: ValidationInfo) -> float | None:
        some_are_left = given.data.get("eligible") or given.data.get("efficacy") not in (None, 1)
        if share and (share > 1 or (share == 1 and not some_are_left)):
            raise ValueError(f"give a fraction below 1, such as 0.2 for 20%, not {share:g}.")
        return share

    @model_validator(mode="after")
    def _one_way_to_choose(self) -> Self:
        if self.vaccinate is not None and self.vaccinate_list is not None:
            raise ValueError("give a fraction to vaccinate or a vaccinate_list, and not both")
        if self.strategy and self.vaccinate is None:
            raise ValueError("a strategy needs a fraction of the nodes, such as vaccinate: 0.2")
        return self


class LongRun(Vaccination):
    """For questions about the endemic state, on which a few rounds of treatment leave no mark."""

    rounds: int | None = option(None, "only for survival and eliminate", refused=True)

    # A field's check comes before the model's, which would first ask for treat and treat_every.
    @field_validator("rounds")
    @classmethod
    def _for_ever(cls, rounds: int | None) -> None:
        if rounds is not None:
            raise ValueError(
                "a limited number of rounds does not change the long run. Leave out rounds, or ask "
                "survival for the chance that they end the infection."
            )
