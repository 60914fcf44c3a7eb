"""What a user may set for a run. Light to import, because the config check uses it."""

from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

DAYS_PER_YEAR = 365
MOST_FIXED_STEPS = 2_000_000


class Travel(BaseModel):
    """How a network becomes a flux matrix. The paper does not say; `random` is our assumption."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    flux: Literal["random", "equal", "stay_home", "fractions", "commuters"] = Field(
        default="random", description="how travel is shared among a node's edges"
    )
    stay_home: float | None = Field(
        default=None, ge=0, le=1, description="fraction who do not travel"
    )
    populations: str | None = Field(default=None, description="table of each node's population")

    @model_validator(mode="after")
    def _rule_has_its_inputs(self) -> Self:
        if (self.flux == "stay_home") != (self.stay_home is not None):
            raise ValueError("give `flux: stay_home` and a `stay_home` fraction together")
        if self.flux == "commuters" and self.populations is None:
            raise ValueError("`flux: commuters` divides by populations; give a `populations` file")
        return self


class ImitationScenario(BaseModel):
    """Rates are per day. The defaults are the paper's measles scenario."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    beta: float = Field(default=1.5, ge=0, le=100, description="transmission rate")
    gamma: float = Field(default=0.1, gt=0, le=10, description="recovery rate")
    mu: float = Field(default=5.5e-5, ge=0, le=1, description="birth and death rate")
    kappa: float = Field(default=0.001, ge=0, le=1, description="imitation rate")
    omega: float = Field(default=3500.0, ge=0, le=1e7, description="responsiveness to prevalence")
    theta: Literal["ramp", "sign"] = Field(
        default="ramp", description="how a payoff gain drives imitation"
    )
    susceptible: float = Field(default=0.05, ge=0, lt=1, description="starting S")
    infected: float = Field(default=0.001, gt=0, le=1, description="starting I")
    coverage: float = Field(
        default=0.95, ge=0, le=1, description="starting x, the share who vaccinate"
    )
    years: float = Field(default=100.0, ge=0.1, le=1000, description="simulated time")
    tolerance: float = Field(
        default=1e-6, ge=1e-12, le=1e-4, description="relative error of one step"
    )
    step: float | None = Field(default=None, gt=0, description="a fixed step in days, for checks")

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if self.susceptible + self.infected > 1:
            raise ValueError("susceptible and infected add up to more than 1; lower one of them")
        if self.step is not None and self.days / self.step > MOST_FIXED_STEPS:
            raise ValueError(f"that is over {MOST_FIXED_STEPS:,} steps; lengthen step or cut years")
        return self

    @property
    def days(self) -> float:
        return self.years * DAYS_PER_YEAR
