"""A process as the tables that the two event kernels read."""

import math
from itertools import pairwise

import numpy as np
from scipy import sparse

from fadeout.infection import durations
from fadeout.infection.process import Process
from fadeout.kernels.draws import alias_tables
from fadeout.kernels.rules import Rules
from fadeout.kernels.sis import LANES, Marks
from fadeout.kernels.sparse import ALWAYS, Neighbours
from fadeout.simulation.layout import BitLayout

#: The total rates within one of the sparse kernel's groups differ by up to this factor. Narrower
#: groups would reject less, and take longer to choose among.
_GROUP_RATIO, _MOST_GROUPS = 1.5, 24
#: Each band adds a pass over the marks, so with more rates than this an alias table is faster.
_MOST_BANDS = 8
_NO_ALIASES = np.empty(0, np.float32), np.empty(0, np.uint32)


def packed_row(layout: BitLayout, positions: np.ndarray) -> np.ndarray:
    bits = np.zeros(len(layout.weights) * LANES, bool)
    bits[positions] = True
    return np.packbits(bits, bitorder="little").view(np.uint64)


def rules_of(process: Process, layout: BitLayout, efficacy: float) -> Rules:
    table, cycle, treatment = process.table, process.cycle, process.treatment
    chances = treatment.chances if treatment else np.zeros(process.nodes)
    rounds = 0 if treatment is None else math.inf if treatment.rounds is None else treatment.rounds
    return Rules(
        is_sis=table.is_sis and not efficacy,
        planes=table.count + (efficacy > 0),
        states=table.count,
        first_infectious=table.infectious_states[0],
        case=table.case_states[-1],
        moves=np.array([(table.count, table.infected_state), *table.move_ends], np.uint64),
        in_order=table.move_ends == list(pairwise(range(table.count + 1))),
        cured=table.cured_state,
        efficacy=float(efficacy),
        edges=cycle.edges if cycle else np.empty(0),
        factors=cycle.factors if cycle else np.empty(0),
        every=float(treatment.every) if treatment else 1.0,
        rounds=float(rounds),
        cure=float(chances.max()),
        treatable=packed_row(layout, layout.position[chances > 0]),
    )


def marks_of(process: Process, layout: BitLayout, rules: Rules) -> Marks:
    columns, leaving = len(layout.weights), process.move_rates.ravel()
    cell = layout.position % LANES * columns + layout.position // LANES - rules.case
    cell = cell.astype(np.uint32)
    sources, targets, rates, starts = _arcs(process)
    numbers = LANES * columns + np.arange(len(process.table.moves), dtype=np.uint32)
    moves = np.c_[np.repeat(numbers, len(cell)), np.tile(cell, len(numbers))]
    arcs = np.c_[cell[sources], cell[targets]]
    keep, alias, bands, stride = *_NO_ALIASES, np.empty((0, 3)), 2
    if process.is_timed or max(_kinds(leaving), _kinds(rates)) > _MOST_BANDS:
        keep, alias = alias_tables(
            np.r_[leaving, rates], np.unique(np.r_[0, len(leaving) + starts])
        )
    else:
        own = rates
        if process.symmetric:
            arcs, own, stride = arcs[sources < targets], rates[sources < targets], 1
        if max(_kinds(leaving), _kinds(rates)) > 1:
            moves, arcs = moves[leaving.argsort(kind="stable")], arcs[own.argsort(kind="stable")]
            bands = np.r_[_bands(leaving, 0), _bands(own, 1)]
    factors = process.cycle.factors if process.cycle else np.ones(1)
    owners = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    arc_rates = factors * np.bincount(owners, rates, len(starts) - 1)
    durations = np.diff(rules.edges) if process.cycle else np.ones(1)
    expected = np.r_[0, np.cumsum((leaving.sum() + arc_rates) * durations)]
    return Marks(
        cells=np.r_[moves, arcs].ravel(),
        moves=len(leaving),
        arc_stride=stride,
        move_rate=float(leaving.sum()),
        total_rate=float(expected[-1] / durations.sum()),
        bands=bands,
        keep=keep,
        alias=alias,
        first_arcs=np.resize(starts[:-1], len(factors)),
        arcs=np.resize(np.diff(starts), len(factors)),
        arc_rates=arc_rates,
        expected=expected,
        rules=rules,
    )


def _kinds(rates: np.ndarray) -> int:
    """How many different rates there are, counted to one more than there may be bands."""
    count = 0
    while len(rates) and count <= _MOST_BANDS:
        rates, count = rates[rates != rates[0]], count + 1
    return count


def _bands(rates: np.ndarray, start: float) -> np.ndarray:
    kinds, counts = np.unique(rates, return_counts=True)
    shares = kinds * counts / max(rates.sum(), 1e-300)
    return np.c_[start + shares.cumsum() - shares, 2 * counts / shares, 2 * counts]


def _arcs(process: Process) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Sources, targets and rates, and where those of each slice start, or of all at once."""
    rates, cycle = process.rates, process.cycle
    if cycle is None or cycle.meetings is None:
        return process.sources, rates.indices, rates.data, np.array([0, rates.nnz])
    slices, sources, targets, activity = cycle.meetings
    values = activity * (rates[sources, targets] if len(sources) else 0.0)
    kept = values > 0
    starts = np.searchsorted(slices[kept], np.arange(len(cycle.edges)))
    return sources[kept], targets[kept], values[kept], starts


def neighbours_of(process: Process, layout: BitLayout, rules: Rules) -> Neighbours:
    """Not for timed contacts, whose arcs come and go."""
    table, rates = process.table, process.rates
    names, outward = layout.position - LANES * rules.case, rates.sum(axis=1)
    nodes = np.zeros((len(layout.weights) * LANES, 4))
    columns = rates.indptr[:-1], np.diff(rates.indptr), outward, process.recovery
    nodes[names] = np.column_stack(columns)
    totals, peak = process.leaving_rates, process.cycle.factors.max() if process.cycle else 1.0
    totals[table.infectious_states] += outward * peak
    totals = totals if totals[-1].any() else totals[:-1]
    grades = np.log(totals.max(axis=1, keepdims=True) / totals) // np.log(_GROUP_RATIO)
    keys = np.minimum(grades, _MOST_GROUPS - 1) + _MOST_GROUPS * np.arange(len(totals))[:, None]
    kinds, group, sizes = np.unique(keys.astype(int), return_inverse=True, return_counts=True)
    ceilings, groups = np.zeros(len(kinds)), np.zeros((len(totals), len(nodes)), np.uint16)
    np.maximum.at(ceilings, group.ravel(), totals.ravel())
    groups[:, names] = group.reshape(keys.shape)
    targets, (keep, alias) = names[rates.indices], arc_aliases(rates, np.unique(rates.indptr))
    arcs = [targets, keep * ALWAYS, targets[alias]] if len(keep) else [targets]
    by_group = np.argsort(groups[table.count :, names].ravel(), kind="stable")
    # At recovery rates of 0 and 1, the two parts of a rate show.
    leaving, moves = (
        np.diff(of(table, np.arange(2.0)), prepend=0)
        for of in (durations.leaving_rates, durations.move_rates)
    )
    return Neighbours(
        nodes,
        np.column_stack(arcs).astype(np.int32),
        leaving=leaving,
        move_rates=np.r_[np.zeros((1, 2)), moves],
        first_moves=1 + np.searchsorted(rules.moves[1:, 0], np.arange(table.count + 2)),
        everyone=names[by_group].astype(np.int32),
        groups=groups,
        group_states=kinds // _MOST_GROUPS,
        ceilings=ceilings,
        starts=np.r_[0, np.cumsum(sizes)],
        rules=rules,
    )


def arc_aliases(rates: sparse.csr_array, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Alias tables for stretches of the arcs; empty if every arc has the same rate."""
    if rates.nnz == 0 or rates.data.min() == rates.data.max():
        return _NO_ALIASES
    return alias_tables(rates.data, starts.astype(np.int64))
