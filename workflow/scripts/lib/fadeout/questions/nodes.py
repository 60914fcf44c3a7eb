"""Each node's endemic prevalence, its take-off chance as a first case, and its community."""

from dataclasses import replace

import numpy as np

from fadeout.infection.baseline import Baseline
from fadeout.infection.building import require_a_long_run
from fadeout.infection.communities.detection import find_communities
from fadeout.infection.vaccinating.campaign import Campaign, mean_over_draws
from fadeout.methods.problem import Execution
from fadeout.networks.network import Network
from fadeout.questions.answering import Answering, answered
from fadeout.questions.chance_request import NodesRequest
from fadeout.questions.chances.effort import Chances, Effort
from fadeout.questions.chances.endemic import node_chances
from fadeout.questions.results import NodeValues
from fadeout.readers.attributes import column
from fadeout.support.interrupts import safe_interrupts
from fadeout.verdict.reasons import Note, Reason, Remarks

#: The draws that measure how often each node is left out, and the most cells in a batch of them.
_COUNTING_DRAWS, _MOST_CELLS = 2**14, 2**22


@safe_interrupts()
def node_values(request: NodesRequest, network: Network, execution: Execution) -> NodeValues:
    return answered(_node_values, request, network, execution)


def _node_values(request: NodesRequest, answering: Answering) -> NodeValues:
    network = answering.baseline.network
    require_a_long_run(request, answering.baseline.eligible)
    cells = column(network, request.by) if request.by else None
    #: Under a random strategy: each draw's own error, since their scatter is no fault.
    reached: list[float] = []

    def at(baseline: Baseline, effort: Effort) -> Chances:
        campaign = Campaign.of(baseline, request, effort.execution.seed)
        found, error = _after(campaign, effort)
        if baseline is answering.baseline and campaign.weights is not None:
            reached.append(error)
        return replace(found, notes=(*found.notes, *campaign.notes))

    found, community = answering.chances(at, (2, network.nodes)), np.zeros(network.nodes, int)
    error = found.errors.max()
    known = not np.isnan(error)
    doubts = answering.effort.judge(reached[0] if reached and known else error, found.doubts)
    vaccination, notes = answering.vaccination()
    if found.communities is not None:
        community = found.communities
    elif known:
        unlabelled: Remarks = (Reason.MAX_TIME(),)
        with answering.in_time():
            community, unlabelled = find_communities(answering.baseline.process), ()
        doubts += unlabelled
    return NodeValues(
        node=tuple(answering.baseline.names.labels),
        prevalence=found.values[0],
        prevalence_se=found.errors[0],
        takeoff=found.values[1],
        takeoff_se=found.errors[1],
        community=community,
        groups=_group_means(cells, found) if cells else None,
        **vaccination,
        **answering.fields(found.method, (*doubts, *found.notes, *notes)),
    )


def _group_means(cells: tuple[str, ...], found: Chances) -> dict[str, dict[str, float]]:
    """The nodes' errors are not independent, but their mean bounds the error of the mean."""
    names, groups, sizes = np.unique(np.array(cells), return_inverse=True, return_counts=True)
    keys = ("prevalence", "takeoff", "prevalence_se", "takeoff_se")
    rows = (*found.values, *found.errors)
    means = np.array([np.bincount(groups, row) / sizes for row in rows]).T
    return {
        str(name): {"nodes": int(size), **dict(zip(keys, row.tolist(), strict=True))}
        for name, size, row in zip(names, sizes, means, strict=True)
    }


def _after(campaign: Campaign, effort: Effort) -> tuple[Chances, float]:
    """The chances over all nodes, and the largest error of one draw beside what it was allowed."""
    (draws, nodes), each = campaign.outcomes.shape, []
    # Scatter between draws outweighs a sampling error of twice the one asked for.
    looser = 1 if campaign.weights is None else 2
    values, errors = np.full((2, draws, 2, nodes), np.nan)
    for draw, outcome in enumerate(campaign.outcomes):
        own = effort.with_error(looser * effort.error).with_share(1 / (draws - draw))
        each.append(found := node_chances(campaign.among(outcome), own))
        members = campaign.members(outcome)
        values[draw][:, members], errors[draw][:, members] = found.values, found.errors
    doubts = tuple(doubt for found in each for doubt in found.doubts)
    reached = float(np.nanmax(errors)) / looser
    if campaign.weights is not None:
        mean = _over_draws(campaign, values, errors, effort.rng())
        notes = (Note.MEAN_OVER_DRAWS(draws=draws), *found.notes)
        return Chances(*mean, found.method, doubts, notes), reached
    communities = None
    if found.communities is not None:
        # The vaccinated are in no community of the model, and are given one of their own.
        communities = np.full(nodes, found.communities.max() + 1)
        communities[members] = found.communities
    known = np.nan_to_num(values[0]), np.nan_to_num(errors[0])
    return Chances(*known, found.method, doubts, found.notes, communities), reached


def _over_draws(
    campaign: Campaign, values: np.ndarray, errors: np.ndarray, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """The chance to be left out, which costs little, times the mean in the draws that leave out."""
    nodes, efficacy = campaign.outcomes.shape[1], campaign.baseline.efficacy
    batch = min(max(_MOST_CELLS // nodes, 1), _COUNTING_DRAWS)
    batches = min(_COUNTING_DRAWS // batch, 64)
    exposed = np.mean([campaign.fresh_outcomes(batch, rng).mean(axis=0) for _ in range(batches)], 0)
    if efficacy < 1:
        # The draws may all have spared a node, and then agree. Its own vaccination takes at most
        # the efficacy's share off its value, which bounds that miss; a bound counts as two errors.
        mean, error = mean_over_draws(values, errors)
        spared = campaign.outcomes.mean(axis=0)
        effect = efficacy * np.minimum(mean / (1 - efficacy * (1 - spared)), 1)
        return mean, np.hypot(error, (spared - exposed) * effect / 2)
    # A node that was left out too seldom to tell may have any value.
    seen = campaign.outcomes.sum(axis=0) > 1
    mean, error = np.full((2, 2, nodes), 0.5)
    mean[:, seen], error[:, seen] = mean_over_draws(values[..., seen], errors[..., seen])
    counting = np.sqrt(exposed * (1 - exposed) / (batch * batches))
    return exposed * mean, np.hypot(exposed * error, counting * mean)
