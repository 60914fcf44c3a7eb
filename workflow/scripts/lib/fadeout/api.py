"""The Python interface. Every function takes a file, a graph, a table or a matrix."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel

from fadeout.errors import InputError
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate
from fadeout.networks import describe as statistics
from fadeout.networks.file_options import FileOptions
from fadeout.networks.network import Network
from fadeout.questions.chance_request import EliminationRequest, NodesRequest, SurvivalRequest
from fadeout.questions.keywords import keywords_of, takes
from fadeout.questions.mte_request import MteRequest
from fadeout.questions.results import Answer, Elimination, NodeValues, Survival
from fadeout.questions.run_options import RunOptions
from fadeout.readers.read import read_network
from fadeout.support.interrupts import safe_interrupts
from fadeout.support.validation import check_keys, validate

Request = TypeVar("Request", bound=BaseModel)
Result = TypeVar("Result", bound=Estimate | Answer)


@takes(MteRequest, "seed", "threads", "checkpoint")
def mte(network: Any, **options: Any) -> Estimate:
    """Estimate the mean time to extinction τ from the endemic state, in infectious periods.

    Returns:
        An `Estimate`: ln τ as `ln_mte`, with its standard error `ln_mte_se` and 95% `interval`,
        the `prevalence`, and `ln_qsd` if the method gives it. Check `converged` before using
        it; `reasons` and `notes` say why not. Vaccination adds `vaccinated`, `r0_after` and the
        scatter between draws `ln_mte_sd`; `period_days` adds `ln_mte_days`; a cycle adds
        `dies_between`, and `mean_time` if τ is under ten cycles; and a survey adds
        `survey_interval` and `survey_ends`.

    Raises:
        FadeoutError: An input is refused. The message names the fix.
    """
    from fadeout.questions.mte.answer import lifetime

    return _answer(mte, MteRequest, lambda *asked: lifetime(*asked)[0], network, options)


@takes(SurvivalRequest, "seed", "threads")
def survival(network: Any, **options: Any) -> Survival:
    """The chance that the infection is gone by each of the given times.

    With immunity, latency or stages and no `start`, a note warns if the chances from the endemic
    state differ from those that it gives.

    Returns:
        A `Survival`: the arrays `times`, `extinct` and `extinct_se`, and a finer `curve` to plot.
        Check `converged` and read `notes` before using it.

    Raises:
        FadeoutError: An input is refused. The message names the fix.
    """
    from fadeout.questions.survival.answer import survival as solve

    return _answer(survival, SurvivalRequest, solve, network, options)


@takes(NodesRequest, "seed", "threads")
def nodes(network: Any, **options: Any) -> NodeValues:
    """Each node's endemic prevalence, and its chance to start a lasting outbreak.

    Returns:
        A `NodeValues`: for each `node`, its `prevalence`, `takeoff`, `prevalence_se`, `takeoff_se`
        and `community`, which `table()` gathers in a DataFrame. Check `converged` and read `notes`
        before using it.

    Raises:
        FadeoutError: An input is refused. The message names the fix.
    """
    from fadeout.questions.nodes import node_values

    return _answer(nodes, NodesRequest, node_values, network, options)


@takes(EliminationRequest, "seed", "threads")
def eliminate(network: Any, **options: Any) -> Elimination:
    """The fewest nodes to vaccinate, or rounds to treat, for an infection to be gone in time.

    With `treat`, `rounds` is the most that are possible. The answer's `start` says which start the
    plan is for.

    Returns:
        An `Elimination`. Each of its `strategies` has the count `vaccinated`, its `fraction`, and
        the chance `extinct` with `extinct_se`. `nodes` names those to vaccinate under the `best`
        strategy. With `treat` it has `rounds` and `extinct`. Check `converged` and read `notes`
        before using it.

    Raises:
        FadeoutError: An input is refused. The message names the fix.
    """
    from fadeout.questions.elimination.answer import eliminate as solve

    return _answer(eliminate, EliminationRequest, solve, network, options)


def describe(network: Any, **options: Any) -> dict[str, Any]:
    """Measure a network.

    Args:
        network: A `Network`, or a file, graph, table or matrix that `read_network` takes.
        **options: How to read the network, as in `read_network`.

    Returns:
        Its size, degree statistics and spectral radius, and under `notes` how it was read.
    """
    model, notes = _network(network, options)
    return statistics.describe(model) | {"notes": notes}


@safe_interrupts()
def surrogate(network: Any, *, seed: int = 0) -> Network:
    """Draw a random network that matches another.

    Args:
        network: A `Network`, or a file, graph, table or matrix that `read_network` takes.
        seed: The seed of all random numbers.

    Returns:
        A `Network` with the same size, mean degree, CV of degree and assortativity.
    """
    from fadeout.networks.surrogate import matched_surrogate

    run = validate(RunOptions, {"seed": seed}, "surrogate")
    return matched_surrogate(_network(network, {})[0], run.seed)


def _answer(
    question: Callable[..., Result],
    schema: type[Request],
    solve: Callable[[Request, Network, Execution], Result],
    network: Any,
    options: dict[str, Any],
) -> Result:
    """Check the options that were given to `question`, read its network, and answer."""
    name, keywords = question.__name__, keywords_of(schema)
    named = inspect.signature(question).parameters.keys() - {"network", "options"}
    check_keys(options, {*FileOptions.model_fields, *keywords, *named}, name)
    asked = {key: _plain(word, options.pop(word, None)) for word, (key, _) in keywords.items()}
    request = validate(schema, asked, name)
    run = validate(
        RunOptions, {key: options.pop(key, None) for key in RunOptions.model_fields}, name
    )
    execution = run.execution(options.pop("progress", None))
    model, notes = _network(network, options)
    result = solve(request, model, execution)
    return replace(result, notes=(*result.notes, *notes))


def _plain(key: str, value: Any) -> Any:
    """Arrays and sets become tuples, and nodes become their names."""
    if key == "schedule" and not (value is None or isinstance(value, str | Path)):
        from fadeout.readers.schedule import read_schedule

        return read_schedule(value)
    if (
        value is None
        or isinstance(value, str | Path)
        or key not in ("start", "times", "vaccinate_list")
    ):
        return value
    items = tuple(value) if isinstance(value, Iterable) else (value,)
    return items if key == "times" else tuple(map(str, items))


def _network(source: Any, options: dict[str, Any]) -> tuple[Network, list[str]]:
    if not isinstance(source, Network):
        return read_network(source, **options)
    if options:
        raise InputError(f"The network is already read. Give {', '.join(options)} to read_network.")
    return source, []
