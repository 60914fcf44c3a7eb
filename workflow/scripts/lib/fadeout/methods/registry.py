"""The registry of extinction methods. Light to import: a method loads when it first runs."""

from dataclasses import dataclass, replace
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from fadeout.errors import InputError, UnreachableError
from fadeout.infection.traits import Trait
from fadeout.support import clock
from fadeout.verdict.budget import Budget
from fadeout.verdict.reasons import Reason
from fadeout.verdict.settings import Settings

if TYPE_CHECKING:
    from fadeout.methods.problem import Execution, Model
    from fadeout.methods.result import Estimate

#: `auto` solves exactly if that should need no more processor seconds than this.
AUTO_EXACT_SECONDS = 3.0


@dataclass(frozen=True)
class Method:
    """`module` has `estimate(model, settings, execution) -> Estimate`."""

    module: str
    label: str
    #: What must hold of the model.
    needs: frozenset[Trait] = frozenset()
    #: Whether, given a degree family, it solves the family's class model instead of a graph.
    annealed: bool = False
    gives_qsd: bool = True
    #: Whether its QSD comes from weighted walkers, which leave strays far above the peak.
    weighted: bool = False
    #: The methods whose kernels it may need besides its own.
    delegates: tuple[str, ...] = ()


_SAMPLERS, _EXACT = "fadeout.methods.samplers", "fadeout.methods.exact"
_SIS = frozenset({Trait.CONSTANT_RATES, Trait.DUALITY})

METHODS = {
    "auto": Method(
        "fadeout.methods.auto.auto", "auto", delegates=("kmc", "guided", "learned", "we", "passes")
    ),
    "communities": Method(
        "fadeout.methods.auto.by_communities", "reduced model", gives_qsd=False, delegates=("auto",)
    ),
    "learned": Method(f"{_SAMPLERS}.learned.splitting", "learned guide", _SIS, gives_qsd=False),
    "we": Method(f"{_SAMPLERS}.weighted_ensemble", "WE", weighted=True),
    "we_published": Method(
        f"{_SAMPLERS}.published_ensemble", "WE, published scheme", _SIS, weighted=True
    ),
    "guided": Method(f"{_SAMPLERS}.guided.splitting", "guided", _SIS, gives_qsd=False),
    "passes": Method(
        "fadeout.methods.auto.by_passes", "passes", _SIS, gives_qsd=False, delegates=("auto",)
    ),
    "kmc": Method(f"{_SAMPLERS}.kmc", "KMC"),
    "master": Method(f"{_EXACT}.master", "master equation", annealed=True),
    "master_window": Method(f"{_EXACT}.master_window", "master equation", _SIS, annealed=True),
    "hamiltonian": Method(
        f"{_EXACT}.hamiltonian", "optimal path", _SIS, annealed=True, gives_qsd=False
    ),
}


def require_traits(method: str, traits: frozenset[Trait]) -> None:
    """Refuse a model that lacks what the method needs, and name the methods that take it."""
    if missing := [trait for trait in Trait if trait in METHODS[method].needs - traits]:
        others = [name for name, other in METHODS.items() if other.needs <= traits]
        raise UnreachableError(
            f"The method {method} cannot take {missing[0].value}. Use one of: {', '.join(others)}."
        )


def load(method: str) -> ModuleType:
    """Import a method. Each of its kernels compiles, or loads from the cache, on first use."""
    if method not in METHODS:
        raise InputError(f"Unknown method {method!r}. Choose one of: {', '.join(METHODS)}.")
    return import_module(METHODS[method].module)


def prepare(method: str) -> ModuleType:
    """Compile every kernel that a method may need, so that later processes find it cached."""
    module, needed = load(method), [method]
    for name in needed:
        needed += [other for other in METHODS[name].delegates if other not in needed]
    for name in reversed(needed):
        _warm_up(name)
    return module


@cache
def _warm_up(method: str) -> None:
    from fadeout.methods.warm_up import run_on_tiny_problems

    run_on_tiny_problems(load(method), any_model=not METHODS[method].needs)


def apply(method: str, model: "Model", settings: Settings, execution: "Execution") -> "Estimate":
    """Run one method within its time limit, and record its processor time, apart from compiling."""
    from fadeout.methods.exact.class_model import ClassModel
    from fadeout.methods.result import judged

    module = load(method)
    require_traits(method, model.traits)
    if isinstance(model, ClassModel) and not (METHODS[method].annealed or method == "auto"):
        raise UnreachableError(
            "Sampling needs a network, not a class model. Use method master or hamiltonian."
        )
    started = clock.cpu()
    try:
        with Budget(settings).enforced():
            result = module.estimate(model, settings, execution)
    except clock.OutOfTimeError:
        result = judged(method, (Reason.MAX_TIME(), Reason.NO_ESTIMATE()))
    return replace(result, cpu_seconds=result.cpu_seconds + clock.cpu() - started)
