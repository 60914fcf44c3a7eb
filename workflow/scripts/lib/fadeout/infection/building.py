"""From a user's scenario to the cycle and the treatment that are simulated."""

import numpy as np
from scipy import sparse

from fadeout.errors import InputError, UnreachableError
from fadeout.infection.request import Scenario
from fadeout.infection.timing import Cycle, Treatment
from fadeout.networks.network import Network


def cycle_of(asked: Scenario, network: Network | None) -> Cycle | None:
    contacts = network.contacts if network else None
    asked.check_network(contacts is not None)
    if not (contacts or asked.season or asked.schedule):
        return None
    length = asked.cycle or (contacts.days if contacts else 0)
    cycle = Cycle.steady(length / asked.period)
    if asked.schedule:
        from fadeout.readers.schedule import read_schedule

        rows = read_schedule(asked.schedule, length)
        cycle = cycle.with_schedule([(start / asked.period, factor) for start, factor in rows])
    if asked.season:
        cycle = cycle.with_season(asked.season)
    return _with_contacts(cycle, network, asked.period) if network and contacts else cycle


def eligible_nodes(asked: Scenario, network: Network) -> np.ndarray:
    if not asked.eligible:
        return np.ones(network.nodes, bool)
    from fadeout.readers.attributes import matching

    return matching(network, asked.eligible)


def treatment_of(asked: Scenario, eligible: np.ndarray) -> Treatment | None:
    if not asked.treat or asked.rounds == 0:
        return None
    assert asked.treat_every
    return Treatment(asked.treat * eligible, asked.treat_every / asked.period, asked.rounds)


def require_a_long_run(asked: Scenario, eligible: np.ndarray) -> None:
    if asked.treat == 1 and eligible.all():
        raise UnreachableError(
            "A treatment that cures every case ends the infection in its first round, so there is "
            "no long run to describe. Give a chance of a cure below 1, such as 0.9."
        )


def _with_contacts(cycle: Cycle, network: Network, period_days: float) -> Cycle:
    contacts = network.contacts
    assert contacts
    last = contacts.starts[-1] + contacts.step
    if last > cycle.length * period_days * (1 + 1e-9):
        raise InputError(
            f"The contact list lasts until day {last:.6g}, which is after the end of the cycle, "
            f"{cycle.length * period_days:g}. Give a longer cycle, or leave it out."
        )
    starts, weights = contacts.starts, contacts.weights
    ends = np.array([contacts.sources, contacts.targets])
    if not network.directed:
        starts, weights, ends = (
            np.tile(starts, 2),
            np.tile(weights, 2),
            np.hstack([ends, ends[::-1]]),
        )
    totals = sparse.csr_array((weights, ends), shape=(network.nodes,) * 2)[*ends]
    shares = weights / np.where(totals > 0, totals, 1)
    return cycle.with_contacts(starts / period_days, contacts.step / period_days, ends, shares)
