# `make docs` writes this file, for editors. Edit the options in their schemas, and not here.

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from fadeout.methods.result import Estimate
from fadeout.questions.results import Elimination, NodeValues, Survival

def mte(
    network: Any,
    *,
    r0: float | None = None,
    beta: float | None = None,
    convention: str = "spectral",
    prevalence: float | str | None = None,
    period_days: float | None = None,
    latent: float | None = None,
    stages: int = 1,
    immunity: float | None = None,
    season: float | str | None = None,
    schedule: Any = None,
    cycle: float | None = None,
    efficacy: float | str | None = None,
    treat: float | str | None = None,
    treat_every: float | None = None,
    eligible: str | None = None,
    vaccinate: float | str | None = None,
    strategy: str | None = None,
    vaccinate_list: str | Path | Iterable[Any] | None = None,
    draws: int = 10,
    error: float | str = 0.1,
    max_time: float = 600.0,
    max_events: float | None = None,
    walkers: int | None = None,
    step: float | None = None,
    steps: int | None = None,
    duration: float | None = None,
    qsd: bool = False,
    method: str = "auto",
    seed: int = 0,
    threads: int = 1,
    checkpoint: str | Path | None = None,
    progress: Callable[[float, str], None] | None = None,
    **options: Any,
) -> Estimate:
    """Estimate the mean time to extinction τ from the endemic state, in infectious periods.

    Args:
        network: A `Network`, or a file, graph, table or matrix that `read_network` takes.
        r0: Basic reproduction number. Give one of this, `beta` and `prevalence`.
        beta: Infection rate per edge, over the recovery rate.
        convention: How R0 sets the infection rate (spectral puts the threshold at 1).
        prevalence: Endemic prevalence, such as 0.2, 20% or a survey's 30/150. It is that before any
            intervention, and β is fitted to it. A survey's count also gives the answers at both
            ends of its interval.
        period_days: Mean infectious period in days; times are then in days.
        latent: Mean time from infection to being infectious.
        stages: Stages that make up the infectious period. More make it less variable.
        immunity: Mean time that immunity lasts after recovery.
        season: How far transmission swings up and down over a cycle, from 0 to 1. With this as A,
            transmission is multiplied by 1 + A cos(2πt / cycle).
        schedule: Table of start and factor, for terms and holidays. A file, a DataFrame or pairs.
        cycle: Time after which a season, schedule or contact list repeats.
        efficacy: Share of infections that vaccination prevents, by default all. The fully protected
            neither catch nor pass on the infection.
        treat: Chance that a round of treatment cures a case. The first round is at time 0.
        treat_every: Time between rounds of treatment.
        eligible: Who can be vaccinated or treated, such as "class = 5B". It is a filter on the node
            table.
        vaccinate: Share of the nodes, or of the eligible ones, to vaccinate. The infection rate is
            that before they are.
        strategy: Who to vaccinate, by default at random. One of "random", "acquaintance", "degree"
            and "eigenvector".
        vaccinate_list: Vaccinate the nodes that this file names. Or give the nodes' names.
        draws: Draws of a random strategy to average over.
        error: Target standard error of ln τ, or a share of ln τ such as 1%.
        max_time: Limit in seconds.
        max_events: Limit on simulated events, which reproduces exactly.
        walkers: Copies of the epidemic in each bin or run of a sampler. By default the method
            chooses.
        step: Time between WE resamplings.
        steps: WE steps in one run.
        duration: Time for which kmc simulates each copy of the epidemic.
        qsd: Whether auto must give the whole QSD. That is the quasi-stationary distribution.
        method: How to find τ. "auto"; a sampler ("kmc", "we", "we_published", "guided", "learned",
            "passes"); the reduced model ("communities"); or an exact method ("master",
            "master_window", "hamiltonian").
        seed: Seed of all random numbers.
        threads: Threads; they change no number.
        checkpoint: Save progress here, and resume.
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

def survival(
    network: Any,
    *,
    r0: float | None = None,
    beta: float | None = None,
    convention: str = "spectral",
    prevalence: float | str | None = None,
    period_days: float | None = None,
    latent: float | None = None,
    stages: int = 1,
    immunity: float | None = None,
    season: float | str | None = None,
    schedule: Any = None,
    cycle: float | None = None,
    efficacy: float | str | None = None,
    treat: float | str | None = None,
    treat_every: float | None = None,
    rounds: int | None = None,
    eligible: str | None = None,
    vaccinate: float | str | None = None,
    strategy: str | None = None,
    vaccinate_list: str | Path | Iterable[Any] | None = None,
    draws: int = 10,
    method: str = "auto",
    error: float = 0.005,
    max_time: float = 600.0,
    start: Any = None,
    times: float | Iterable[float] = (1.0, 10.0, 100.0, 1000.0),
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[float, str], None] | None = None,
    **options: Any,
) -> Survival:
    """The chance that the infection is gone by each of the given times.

    With immunity, latency or stages and no `start`, a note warns if the chances from the endemic
    state differ from those that it gives.

    Args:
        network: A `Network`, or a file, graph, table or matrix that `read_network` takes.
        r0: Basic reproduction number. Give one of this, `beta` and `prevalence`.
        beta: Infection rate per edge, over the recovery rate.
        convention: How R0 sets the infection rate (spectral puts the threshold at 1).
        prevalence: Endemic prevalence, such as 0.2, 20% or a survey's 30/150. It is that before any
            intervention, and β is fitted to it. A survey's count also gives the answers at both
            ends of its interval.
        period_days: Mean infectious period in days; times are then in days.
        latent: Mean time from infection to being infectious.
        stages: Stages that make up the infectious period. More make it less variable.
        immunity: Mean time that immunity lasts after recovery.
        season: How far transmission swings up and down over a cycle, from 0 to 1. With this as A,
            transmission is multiplied by 1 + A cos(2πt / cycle).
        schedule: Table of start and factor, for terms and holidays. A file, a DataFrame or pairs.
        cycle: Time after which a season, schedule or contact list repeats.
        efficacy: Share of infections that vaccination prevents, by default all. The fully protected
            neither catch nor pass on the infection.
        treat: Chance that a round of treatment cures a case. The first round is at time 0.
        treat_every: Time between rounds of treatment.
        rounds: Number of rounds, if they do not go on for ever.
        eligible: Who can be vaccinated or treated, such as "class = 5B". It is a filter on the node
            table.
        vaccinate: Share of the nodes, or of the eligible ones, to vaccinate. The infection rate is
            that before they are.
        strategy: Who to vaccinate, by default at random. One of "random", "acquaintance", "degree"
            and "eigenvector".
        vaccinate_list: Vaccinate the nodes that this file names. Or give the nodes' names.
        draws: Draws of a random strategy to average over.
        method: How to find the chances (master solves exactly, and the others simulate).
        error: Largest standard error of a chance.
        max_time: Limit in seconds.
        start: Who is infected at first: all, endemic, random for one first case, or names such as
            A,B,C; by default all, and for eliminate the worse of all and endemic. "endemic" is the
            state before any intervention. Names may also be given as a list.
        times: In infectious periods or days.
        seed: Seed of all random numbers.
        threads: Threads; they change no number.
        progress: Called now and then with the fraction done and a line of text.
        **options: How to read the network, as in `read_network`.

    Returns:
        A `Survival`: the arrays `times`, `extinct` and `extinct_se`, and a finer `curve` to plot.
        Check `converged` and read `notes` before using it.

    Raises:
        FadeoutError: An input is refused. The message names the fix.
    """

def nodes(
    network: Any,
    *,
    r0: float | None = None,
    beta: float | None = None,
    convention: str = "spectral",
    prevalence: float | str | None = None,
    period_days: float | None = None,
    latent: float | None = None,
    stages: int = 1,
    immunity: float | None = None,
    season: float | str | None = None,
    schedule: Any = None,
    cycle: float | None = None,
    efficacy: float | str | None = None,
    treat: float | str | None = None,
    treat_every: float | None = None,
    eligible: str | None = None,
    vaccinate: float | str | None = None,
    strategy: str | None = None,
    vaccinate_list: str | Path | Iterable[Any] | None = None,
    draws: int = 10,
    method: str = "auto",
    error: float = 0.005,
    max_time: float = 600.0,
    by: str | None = None,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[float, str], None] | None = None,
    **options: Any,
) -> NodeValues:
    """Each node's endemic prevalence, and its chance to start a lasting outbreak.

    Args:
        network: A `Network`, or a file, graph, table or matrix that `read_network` takes.
        r0: Basic reproduction number. Give one of this, `beta` and `prevalence`.
        beta: Infection rate per edge, over the recovery rate.
        convention: How R0 sets the infection rate (spectral puts the threshold at 1).
        prevalence: Endemic prevalence, such as 0.2, 20% or a survey's 30/150. It is that before any
            intervention, and β is fitted to it. A survey's count also gives the answers at both
            ends of its interval.
        period_days: Mean infectious period in days; times are then in days.
        latent: Mean time from infection to being infectious.
        stages: Stages that make up the infectious period. More make it less variable.
        immunity: Mean time that immunity lasts after recovery.
        season: How far transmission swings up and down over a cycle, from 0 to 1. With this as A,
            transmission is multiplied by 1 + A cos(2πt / cycle).
        schedule: Table of start and factor, for terms and holidays. A file, a DataFrame or pairs.
        cycle: Time after which a season, schedule or contact list repeats.
        efficacy: Share of infections that vaccination prevents, by default all. The fully protected
            neither catch nor pass on the infection.
        treat: Chance that a round of treatment cures a case. The first round is at time 0.
        treat_every: Time between rounds of treatment.
        eligible: Who can be vaccinated or treated, such as "class = 5B". It is a filter on the node
            table.
        vaccinate: Share of the nodes, or of the eligible ones, to vaccinate. The infection rate is
            that before they are.
        strategy: Who to vaccinate, by default at random. One of "random", "acquaintance", "degree"
            and "eigenvector".
        vaccinate_list: Vaccinate the nodes that this file names. Or give the nodes' names.
        draws: Draws of a random strategy to average over.
        method: How to find the chances (master solves exactly, and the others simulate).
        error: Largest standard error of a chance.
        max_time: Limit in seconds.
        by: Sum up by this column of the node table. The answer's `groups` then has the means for
            each of its values.
        seed: Seed of all random numbers.
        threads: Threads; they change no number.
        progress: Called now and then with the fraction done and a line of text.
        **options: How to read the network, as in `read_network`.

    Returns:
        A `NodeValues`: for each `node`, its `prevalence`, `takeoff`, `prevalence_se`, `takeoff_se`
        and `community`, which `table()` gathers in a DataFrame. Check `converged` and read `notes`
        before using it.

    Raises:
        FadeoutError: An input is refused. The message names the fix.
    """

def eliminate(
    network: Any,
    *,
    r0: float | None = None,
    beta: float | None = None,
    convention: str = "spectral",
    prevalence: float | str | None = None,
    period_days: float | None = None,
    latent: float | None = None,
    stages: int = 1,
    immunity: float | None = None,
    season: float | str | None = None,
    schedule: Any = None,
    cycle: float | None = None,
    efficacy: float | str | None = None,
    treat: float | str | None = None,
    treat_every: float | None = None,
    rounds: int | None = None,
    eligible: str | None = None,
    strategy: str | None = None,
    method: str = "auto",
    error: float = 0.005,
    max_time: float = 600.0,
    start: Any = None,
    within: float,
    probability: float | str = 0.95,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[float, str], None] | None = None,
    **options: Any,
) -> Elimination:
    """The fewest nodes to vaccinate, or rounds to treat, for an infection to be gone in time.

    With `treat`, `rounds` is the most that are possible. The answer's `start` says which start the
    plan is for.

    Args:
        network: A `Network`, or a file, graph, table or matrix that `read_network` takes.
        r0: Basic reproduction number. Give one of this, `beta` and `prevalence`.
        beta: Infection rate per edge, over the recovery rate.
        convention: How R0 sets the infection rate (spectral puts the threshold at 1).
        prevalence: Endemic prevalence, such as 0.2, 20% or a survey's 30/150. It is that before any
            intervention, and β is fitted to it. A survey's count also gives the answers at both
            ends of its interval.
        period_days: Mean infectious period in days; times are then in days.
        latent: Mean time from infection to being infectious.
        stages: Stages that make up the infectious period. More make it less variable.
        immunity: Mean time that immunity lasts after recovery.
        season: How far transmission swings up and down over a cycle, from 0 to 1. With this as A,
            transmission is multiplied by 1 + A cos(2πt / cycle).
        schedule: Table of start and factor, for terms and holidays. A file, a DataFrame or pairs.
        cycle: Time after which a season, schedule or contact list repeats.
        efficacy: Share of infections that vaccination prevents, by default all. The fully protected
            neither catch nor pass on the infection.
        treat: Chance that a round of treatment cures a case. The first round is at time 0.
        treat_every: Time between rounds of treatment.
        rounds: Number of rounds, if they do not go on for ever.
        eligible: Who can be vaccinated or treated, such as "class = 5B". It is a filter on the node
            table.
        strategy: Try only this one. By default all of "degree", "eigenvector", "acquaintance" and
            "random" are tried.
        method: How to find the chances (master solves exactly, and the others simulate).
        error: Largest standard error of a chance.
        max_time: Limit in seconds.
        start: Who is infected at first: all, endemic, random for one first case, or names such as
            A,B,C; by default all, and for eliminate the worse of all and endemic. "endemic" is the
            state before any intervention. Names may also be given as a list.
        within: Time by which the infection must be gone, in infectious periods or days.
        probability: The chance with which it must be gone.
        seed: Seed of all random numbers.
        threads: Threads; they change no number.
        progress: Called now and then with the fraction done and a line of text.
        **options: How to read the network, as in `read_network`.

    Returns:
        An `Elimination`. Each of its `strategies` has the count `vaccinated`, its `fraction`, and
        the chance `extinct` with `extinct_se`. `nodes` names those to vaccinate under the `best`
        strategy. With `treat` it has `rounds` and `extinct`. Check `converged` and read `notes`
        before using it.

    Raises:
        FadeoutError: An input is refused. The message names the fix.
    """
