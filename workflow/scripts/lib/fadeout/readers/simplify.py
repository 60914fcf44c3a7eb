"""From listed edges to a simple graph, with a report of every change."""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions, Repeats
from fadeout.networks.network import Network
from fadeout.readers.listing import Listing, invalid_rates, missing_as_asked
from fadeout.readers.timing import timed_contacts
from fadeout.support import limits
from fadeout.support.wording import counted


def simplify(listing: Listing, options: FileOptions, notes: list[str]) -> Network:
    nodes = len(listing.labels)
    limits.check_network_size(nodes, len(listing.sources), "it")
    directed = _direction(listing.directed, options.directed, notes)
    weights = _weights(listing, options, notes)
    kept = listing.sources != listing.targets
    if not kept.all():
        notes.append(f"Dropped {counted((~kept).sum(), 'loop')} from a node to itself.")
    if weights is not None and (zero := kept & (weights == 0)).any():
        notes.append(f"Dropped {counted(zero.sum(), 'edge')} of weight 0.")
        kept &= ~zero
    if not kept.any():
        raise InputError("has no edge between two different nodes. Check that it is the right one.")

    contacts = None
    if options.timed:
        assert weights is not None
        contacts = timed_contacts(listing, kept, weights, notes)
    edges, starts = _group(listing, np.flatnonzero(kept), directed, options.repeats)
    if len(starts) < len(edges):
        notes.append(_merge_note(listing, edges, starts, weights is not None, options.repeats))
    if weights is not None:
        weights = _merge(listing, weights[edges], edges, starts, options.repeats)
        if (weights == 1).all():
            weights = None
    notes.append(
        "Unweighted: every edge has weight 1."
        if weights is None
        else f"Weighted: weights from {weights.min():.4g} to {weights.max():.4g} multiply β."
    )
    ends = listing.sources[edges[starts]], listing.targets[edges[starts]]
    network = Network.from_edges(nodes, *ends, directed=directed, weights=weights)
    notes += [f"Used each node's {name}." for name in listing.rates]
    network = replace(network, attributes=listing.attributes, contacts=contacts)
    return replace(network, labels=listing.labels, **listing.rates)  # type: ignore[arg-type]


def components_note(network: Network) -> str:
    links = np.ones(len(network.indices))
    graph = sparse.csr_array((links, network.indices, network.indptr), (network.nodes,) * 2)
    # An undirected edge is stored both ways, so its strong components are its components.
    count, component = csgraph.connected_components(graph, connection="strong")
    kind = "strongly connected component" if network.directed else "connected component"
    if count == 1:
        return f"Found 1 {kind}."
    isolated = np.count_nonzero(network.in_degrees + network.out_degrees == 0)
    found = counted(count, kind) + (f" ({counted(isolated, 'isolated node')})" if isolated else "")
    largest = np.bincount(component).max()
    return f"Found {found}, all kept; the largest has {largest:,} of {network.nodes:,} nodes."


def _direction(declared: bool | None, asked: bool | None, notes: list[str]) -> bool:
    if asked and declared is False:
        raise InputError("is undirected by its own account. Leave out --directed.")
    directed = bool(declared) if asked is None else asked
    kind = "Directed (sources infect targets)" if directed else "Undirected"
    if declared is None and asked is None:
        notes.append("Undirected. Give --directed if infection passes one way only.")
    elif declared in (None, directed):
        notes.append(f"{kind}, as {'asked' if declared is None else 'the input declares'}.")
    else:
        notes.append("Undirected, as asked, although the input declares directions.")
    return directed


def _weights(listing: Listing, options: FileOptions, notes: list[str]) -> np.ndarray | None:
    if listing.weights is None or options.weighted is False:
        if listing.weights is not None:
            notes.append("Ignored the weights, as asked.")
        if options.repeats == "sum":
            return np.ones(len(listing.sources))
        if options.weighted:
            raise InputError("has no weights. Leave out --weighted.")
        return None
    weights = missing_as_asked(listing.weights, options, notes)
    for edge in invalid_rates(weights)[:1]:
        fix = "--missing-as-zero if it means no edge" if np.isnan(weights[edge]) else "--unweighted"
        raise listing.edge_error(
            edge,
            f"has the weight {weights[edge]:g}. A weight multiplies a rate, so it must "
            f"be 0 or more. Correct it, or give {fix}.",
        )
    return weights


def _group(
    listing: Listing, edges: np.ndarray, directed: bool, repeats: Repeats | None
) -> tuple[np.ndarray, np.ndarray]:
    """The edges sorted so that repeats are neighbours, and where each group of them starts."""
    first, second = listing.sources[edges], listing.targets[edges]
    if not directed:
        first, second = np.minimum(first, second), np.maximum(first, second)
    pairs = first.astype(np.int64) * len(listing.labels) + second
    bits = len(listing.sources).bit_length()
    # Sorting numbers is several times as fast as sorting by them. But it would add up repeated
    # weights in another order, and so change the last digit of networks that users have stored.
    if repeats is None and len(listing.labels) ** 2 << bits <= 2**63:
        packed = np.sort(pairs << bits | edges)
        edges, pairs = packed & (2**bits - 1), packed >> bits
    else:
        order = np.argsort(pairs)
        edges, pairs = edges[order], pairs[order]
    return edges, np.flatnonzero(np.diff(pairs, prepend=-1))


def _merge(
    listing: Listing,
    weights: np.ndarray,
    edges: np.ndarray,
    starts: np.ndarray,
    repeats: Repeats | None,
) -> np.ndarray:
    sizes = np.diff(starts, append=len(edges))
    if repeats == "max":
        return np.maximum.reduceat(weights, starts)
    if repeats is not None:
        return np.add.reduceat(weights, starts) / (sizes if repeats == "mean" else 1)
    earliest = np.repeat(np.minimum.reduceat(edges, starts), sizes)
    firsts = np.repeat(weights[edges == earliest], sizes)
    for place in np.flatnonzero(weights != firsts)[:1]:
        raise listing.edge_error(
            edges[place],
            f"has the weight {weights[place]:g}, but {firsts[place]:g} earlier. Give --repeats "
            "sum, mean or max to merge them, or --directed if they are opposite directions.",
        )
    return weights[starts]


def _merge_note(
    listing: Listing, edges: np.ndarray, starts: np.ndarray, weighted: bool, repeats: Repeats | None
) -> str:
    sources = listing.sources[edges]
    mirrored = np.count_nonzero(
        np.minimum.reduceat(sources, starts) != np.maximum.reduceat(sources, starts)
    )
    note = f"Merged {counted(len(edges) - len(starts), 'duplicate edge')}"
    if mirrored:
        note += f" ({counted(mirrored, 'pair')} listed both ways)"
    if weighted and repeats:
        return f"{note}, taking the {repeats} of their weights."
    return f"{note}. Each edge counts once; --repeats sum would add them up."
