"""One SIS estimate as a user asks for it. Light to import, because the config check uses it."""

from pydantic import field_validator

from fadeout.errors import InputError
from fadeout.infection.request import InfectionRate, LongRun
from fadeout.infection.traits import Trait
from fadeout.methods.refusal import refusal
from fadeout.methods.registry import METHODS, require_traits
from fadeout.networks.spec import NetworkSpec
from fadeout.support.options import option
from fadeout.support.validation import not_one_of
from fadeout.verdict.settings import Settings


class SisRequest(InfectionRate, Settings):
    """The infection rate, the method and its settings. Each field is also a key of a study."""

    method: str = option(
        "auto",
        "how to find τ",
        alias="methods",
        choices=tuple(METHODS),
        more='"auto"; a sampler ("kmc", "we", "we_published", "guided", "learned", '
        '"passes"); the reduced model ("communities"); or an exact method ("master", '
        '"master_window", "hamiltonian").',
    )

    @field_validator("method")
    @classmethod
    def _known_method(cls, method: str) -> str:
        if method not in METHODS:
            raise ValueError(not_one_of("method", method, METHODS))
        return method

    @property
    def settings(self) -> Settings:
        return Settings(**self.model_dump(include=set(Settings.model_fields)))

    def needs_graph(self, spec: NetworkSpec) -> bool:
        """False when the method solves the class model of the spec's family instead."""
        return spec.family is None or not METHODS[self.method].annealed

    def check(self, spec: NetworkSpec) -> None:
        """Raise InputError if the method can never take that network."""
        check_model(self, self.method, spec)
        if reason := refusal(self.method, spec):
            raise InputError(reason)
        if self.needs_graph(spec):
            spec.require_graph()


class MteRequest(LongRun, SisRequest):
    """The same with any model, and with interventions."""

    def needs_graph(self, spec: NetworkSpec) -> bool:
        return self.vaccinates or bool(self.eligible) or super().needs_graph(spec)


def check_model(asked: InfectionRate, method: str, spec: NetworkSpec) -> None:
    asked.check_network(bool(spec.timed))
    require_traits(method, asked.traits - {Trait.CONSTANT_RATES} if spec.timed else asked.traits)
