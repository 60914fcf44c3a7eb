"""The Python interface. Every function takes a file, a graph, a table or a matrix."""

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
from fadeout.questions.mte_request import MteRequest
from fadeout.questions.results import Answer, Elimination, NodeValues, Survival
from fadeout.questions.run_options import RunOptions
from fadeout.readers.read import read_network
from fadeout.support.interrupts import safe_interrupts
from fadeout.support.validation import check_keys, validate

#: A number such as 0.3, or text such as "30%".
Share = float | str
Request = TypeVar("Request", bound=BaseModel)
Result = TypeVar("Result", bound=Estimate | Answer)


def mte(
    network: Any,
    *,
    r0: float | None = None,
    beta: float | None = None,
    prevalence: Share | None = None,
    method: str = "auto",
    convention: str = "spectral",
    error: float | str = 0.1,
    max_time: float = 600.0,
    max_events: float | None = None,
    walkers: int | None = None,
    step: float | None = None,
    steps: int | None = None,
    duration: float | None = None,
    qsd: bool = False,
    period_days: float | None = None,
    latent: float | None = None,
    stages: int = 1,
    immunity: float | None = None,
    season: Share | None = None,
    schedule: Any = None,
    cycle: float | None = None,
    efficacy: Share | None = None,
    treat: Share | None = None,
    treat_every: float | None = None,
    eligible: str | None = None,
    vaccinate: Share | None = None,
    strategy: str | None = None,
    vaccinate_list: str | Path | Iterable[Any] | None = None,
    draws: int = 10,
    seed: int = 0,
    threads: int = 1,
    checkpoint: str | Path | None = None,
    progress: Callable[[float, str], None] | None = None,
    **options: Any,
) -> Estimate:
    """Estimate the mean time to extinction τ from the endemic state, in infectious periods.

    Args:
        network: A `Network`, or a file, graph, table or matrix that `read_network` takes.
        r0: The basic reproduction number. Give one of this, `beta` and `prevalence`.
        beta: The infection rate per edge, over the recovery rate.
        prevalence: The endemic prevalence before any intervention, to which β is fitted. A
            survey's count, such as "30/150", also gives the answers at both ends of its interval.
        method: "auto"; a sampler ("kmc", "we", "we_published", "guided", "learned", "passes");
            the reduced model ("communities"); or an exact method ("master", "master_window",
            "hamiltonian").
        convention: How `r0` sets the infection rate. "spectral" puts the threshold at R0 = 1.
        error: The target standard error of ln τ, or a share of ln τ such as "1%".
        max_time: A limit in seconds.
        max_events: A limit on simulated events, which unlike `max_time` reproduces exactly.
        walkers: Copies of the epidemic in each bin or run. By default the method chooses.
        step: The time between WE resamplings.
        steps: The steps in one WE run.
        duration: The time for which `kmc` simulates each copy of the epidemic.
        qsd: Whether "auto" must choose a method that gives the quasi-stationary distribution.
        period_days: The mean infectious period in days. The times below are then in days.
        latent: The mean time from infection to being infectious.
        stages: How many stages make up the infectious period. More make it less variable.
        immunity: The mean time that immunity lasts after recovery.
        season: A, where transmission is multiplied by 1 + A cos(2πt / cycle).
        schedule: Starts and factors on transmission: a file, a DataFrame or pairs.
        cycle: The time after which a season, a schedule or timed contacts repeat.
        efficacy: The share of infections that vaccination prevents. By default the vaccinated
            neither catch nor pass on the infection.
        treat: The chance that a round of treatment cures a case. The first round is at time 0.
        treat_every: The time between rounds.
        eligible: A filter on the node table, such as "class = 5B". Only those who pass it can be
            vaccinated or treated.
        vaccinate: The share of the nodes, or of the eligible ones, that is vaccinated. The
            infection rate is that before they are.
        strategy: Who they are: "random" (the default), "acquaintance", "degree" or "eigenvector".
        vaccinate_list: In place of `vaccinate`, the nodes' names, or the path of a file of them.
        draws: How many draws of a random strategy to average over.
        seed: The seed of all random numbers.
        threads: How many threads sample. They change no number.
        checkpoint: A file to save progress in, and to resume from.
        progress: Called now and then with the fraction done and a line of text.
        **options: How to read the network, as in `read_network`.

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
    arguments = dict(locals())
    from fadeout.questions.mte.answer import lifetime

    return _answer("mte", MteRequest, lambda *asked: lifetime(*asked)[0], arguments)


def survival(
    network: Any,
    *,
    r0: float | None = None,
    beta: float | None = None,
    prevalence: Share | None = None,
    start: Any = None,
    times: float | Iterable[float] = (1, 10, 100, 1000),
    method: str = "auto",
    convention: str = "spectral",
    error: float = 0.005,
    max_time: float = 600.0,
    period_days: float | None = None,
    latent: float | None = None,
    stages: int = 1,
    immunity: float | None = None,
    season: Share | None = None,
    schedule: Any = None,
    cycle: float | None = None,
    efficacy: Share | None = None,
    treat: Share | None = None,
    treat_every: float | None = None,
    rounds: int | None = None,
    eligible: str | None = None,
    vaccinate: Share | None = None,
    strategy: str | None = None,
    vaccinate_list: str | Path | Iterable[Any] | None = None,
    draws: int = 10,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[float, str], None] | None = None,
    **options: Any,
) -> Survival:
    """The chance that the infection is gone by each of the given times.

    Args:
        network: A `Network`, or a file, graph, table or matrix that `read_network` takes.
        start: "all"; "endemic", the state before any intervention; "random", for one first case;
            or one or more nodes' names. The default is "all". With immunity, latency or stages, a
            note then warns if the chances from the endemic state differ.
        rounds: The number of rounds of treatment. By default they go on for ever.
        times: In infectious periods, or in days if `period_days` is given.
        method: "auto", "master" for an exact solve, or a sampler such as "kmc" to simulate.
        error: The largest standard error of a chance.
        r0, beta, prevalence, convention, max_time, period_days, latent, stages, immunity, season,
            schedule, cycle, efficacy, treat, treat_every, eligible, vaccinate, strategy,
            vaccinate_list, draws, seed, threads, progress, **options: As in `mte`.

    Returns:
        A `Survival`: the arrays `times`, `extinct` and `extinct_se`, and a finer `curve` to plot.
        Check `converged` and read `notes` before using it.

    Raises:
        FadeoutError: An input is refused. The message names the fix.
    """
    arguments = dict(locals())
    from fadeout.questions.survival.answer import survival

    return _answer("survival", SurvivalRequest, survival, arguments)


def nodes(
    network: Any,
    *,
    r0: float | None = None,
    beta: float | None = None,
    prevalence: Share | None = None,
    by: str | None = None,
    method: str = "auto",
    convention: str = "spectral",
    error: float = 0.005,
    max_time: float = 600.0,
    period_days: float | None = None,
    latent: float | None = None,
    stages: int = 1,
    immunity: float | None = None,
    season: Share | None = None,
    schedule: Any = None,
    cycle: float | None = None,
    efficacy: Share | None = None,
    treat: Share | None = None,
    treat_every: float | None = None,
    eligible: str | None = None,
    vaccinate: Share | None = None,
    strategy: str | None = None,
    vaccinate_list: str | Path | Iterable[Any] | None = None,
    draws: int = 10,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[float, str], None] | None = None,
    **options: Any,
) -> NodeValues:
    """Each node's endemic prevalence, and its chance to start a lasting outbreak.

    Args:
        network: A `Network`, or a file, graph, table or matrix that `read_network` takes.
        method: "auto", "master" for an exact solve, or a sampler such as "kmc" to simulate.
        error: The largest standard error of a node's value.
        by: A column of the node table, for whose values `groups` gives the means.
        r0, beta, prevalence, convention, max_time, period_days, latent, stages, immunity, season,
            schedule, cycle, efficacy, treat, treat_every, eligible, vaccinate, strategy,
            vaccinate_list, draws, seed, threads, progress, **options: As in `mte`.

    Returns:
        A `NodeValues`: for each `node`, its `prevalence`, `takeoff`, `prevalence_se`, `takeoff_se`
        and `community`, which `table()` gathers in a DataFrame. Check `converged` and read `notes`
        before using it.

    Raises:
        FadeoutError: An input is refused. The message names the fix.
    """
    arguments = dict(locals())
    from fadeout.questions.nodes import node_values

    return _answer("nodes", NodesRequest, node_values, arguments)


def eliminate(
    network: Any,
    *,
    r0: float | None = None,
    beta: float | None = None,
    prevalence: Share | None = None,
    within: float,
    start: Any = None,
    probability: Share = 0.95,
    strategy: str | None = None,
    method: str = "auto",
    convention: str = "spectral",
    error: float = 0.005,
    max_time: float = 600.0,
    period_days: float | None = None,
    latent: float | None = None,
    stages: int = 1,
    immunity: float | None = None,
    season: Share | None = None,
    schedule: Any = None,
    cycle: float | None = None,
    efficacy: Share | None = None,
    treat: Share | None = None,
    treat_every: float | None = None,
    rounds: int | None = None,
    eligible: str | None = None,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[float, str], None] | None = None,
    **options: Any,
) -> Elimination:
    """The fewest nodes to vaccinate, or rounds to treat, for an infection to be gone in time.

    Args:
        network: A `Network`, or a file, graph, table or matrix that `read_network` takes.
        within: The time, in infectious periods, or in days if `period_days` is given.
        start: As in `survival`. By default the plan is for the worse of "all" and "endemic", and
            the answer's `start` says which that is.
        rounds: With `treat`, the most rounds that are possible.
        probability: The chance with which the infection must be gone by then.
        strategy: Only "degree", "eigenvector", "acquaintance" or "random". By default, all four.
        method: "auto", "master" for an exact solve, or a sampler such as "kmc" to simulate.
        error: The largest standard error of a chance.
        r0, beta, prevalence, convention, max_time, period_days, latent, stages, immunity, season,
            schedule, cycle, efficacy, treat, treat_every, eligible, seed, threads, progress,
            **options: As in `mte`.

    Returns:
        An `Elimination`. Each of its `strategies` has the count `vaccinated`, its `fraction`, and
        the chance `extinct` with `extinct_se`. `nodes` names those to vaccinate under the `best`
        strategy. With `treat` it has `rounds` and `extinct`. Check `converged` and read `notes`
        before using it.

    Raises:
        FadeoutError: An input is refused. The message names the fix.
    """
    arguments = dict(locals())
    from fadeout.questions.elimination.answer import eliminate

    return _answer("eliminate", EliminationRequest, eliminate, arguments)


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
    name: str,
    schema: type[Request],
    solve: Callable[[Request, Network, Execution], Result],
    arguments: dict[str, Any],
) -> Result:
    """Check the arguments of the function `name`, read its network, and answer."""
    options = dict(arguments["options"])
    aliases = {key: field.alias or key for key, field in schema.model_fields.items()}
    # A key that the signature lacks is among the options, and the request says what is wrong.
    keys = {key if key in arguments else alias: alias for key, alias in aliases.items()}
    named = arguments.keys() - {"network", "options"}
    check_keys(options, FileOptions.model_fields.keys() | keys.keys() | named, name)
    asked = {
        alias: _plain(key, options.pop(key, arguments.get(key))) for key, alias in keys.items()
    }
    request = validate(schema, asked, name)
    run = validate(RunOptions, {key: arguments.get(key) for key in RunOptions.model_fields}, name)
    model, notes = _network(arguments["network"], options)
    result = solve(request, model, run.execution(arguments["progress"]))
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
