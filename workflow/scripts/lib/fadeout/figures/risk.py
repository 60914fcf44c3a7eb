"""The nodes' risks: on a drawing of the network, or summed up by group where it is too large."""

from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from scipy import sparse

from fadeout.figures.style import COLOURS, new_figure, note, plain
from fadeout.networks.network import Network
from fadeout.questions.results import NodeValues

#: Beyond these, a drawing is a hairball, and takes long to lay out.
_MOST_NODES, _MOST_EDGES = 1000, 30_000
_MOST_GROUPS = 25
_RISKS = {"prevalence": "Chance to be infectious", "takeoff": "Chance that a first case takes off"}


def draw_risk(answer: NodeValues, network: Network, groups: tuple[str, ...] | None) -> Figure:
    """`groups` holds each node's cell in a column of the node table, if one was asked for."""
    if groups is not None:
        figure = _by_group(answer, np.array(groups), "")
    elif network.nodes <= _MOST_NODES and network.edges <= _MOST_EDGES:
        figure = _on_the_network(answer, network)
    else:
        figure = _by_group(answer, answer.community, "community ")
    remark = f"$R_0$ = {answer.r0:.3g}{'' if answer.converged else ', NOT CONVERGED'}"
    note(figure.axes[0], remark)
    return figure


def _on_the_network(answer: NodeValues, network: Network) -> Figure:
    import networkx as nx

    ties = sparse.triu(network.rate_matrix() + network.rate_matrix().T).tocoo()
    graph = nx.empty_graph(network.nodes)
    strengths = np.sqrt(ties.data / ties.data.mean())
    graph.add_weighted_edges_from(zip(ties.row, ties.col, strengths, strict=True))
    places = np.array(list(nx.spring_layout(graph, seed=0).values()))
    # Stray nodes would squeeze all the others into a dot.
    places -= np.median(places, axis=0)
    distances = np.hypot(*places.T)[:, None] + 1e-12
    places *= np.minimum(1, 1.2 * np.quantile(distances, 0.9) / distances)
    figure, axes = new_figure(columns=2, height=3.4)
    for ax, (name, label) in zip(axes, _RISKS.items(), strict=True):
        lines = np.stack([places[ties.row], places[ties.col]], axis=1)
        faint = float(np.clip(15 / np.sqrt(len(lines) + 1), 0.05, 0.6))
        ax.add_collection(LineCollection(list(lines), colors="0.4", linewidths=0.3, alpha=faint))
        size = float(np.clip(3000 / network.nodes, 6, 60))
        risks = getattr(answer, name)
        # The few nodes at high risk must not be lost among the many others, or on the white.
        order = np.argsort(risks, kind="stable")
        sizes = size * (0.7 + 1.8 * np.nan_to_num(risks / max(risks.max(), 1e-300)) ** 2)
        look: dict[str, Any] = {"edgecolors": "0.2", "linewidths": 0.2, "zorder": 2}
        x, y = places[order].T
        dots = ax.scatter(x, y, s=sizes[order], c=risks[order], vmin=0, **look)
        figure.colorbar(dots, ax=ax, location="bottom", label=label, shrink=0.8)
        ax.set_axis_off()
    return figure


def _by_group(answer: NodeValues, cells: np.ndarray, prefix: str) -> Figure:
    """The largest groups: each one's mean, and the range of the middle 80% of its nodes."""
    names, sizes = np.unique(cells, return_counts=True)
    shown = np.sort(np.argsort(-sizes, kind="stable")[:_MOST_GROUPS])
    figure, axes = new_figure(columns=2, height=1.1 + 0.17 * len(shown), sharey=True)
    for ax, (name, label), colour in zip(axes, _RISKS.items(), COLOURS, strict=False):
        values = [getattr(answer, name)[cells == names[group]] for group in shown]
        low, high = np.transpose([np.quantile(own, [0.1, 0.9]) for own in values])
        ax.hlines(range(len(shown)), low, high, colour)
        face = colour if answer.converged else "white"
        ax.plot([v.mean() for v in values], range(len(shown)), "o", color=colour, mfc=face)
        ax.set(xlabel=label, xlim=(0, None))
    labels = [plain(f"{prefix}{str(names[g])[:30] or '(none)'} ({sizes[g]:,})") for g in shown]
    axes[0].set_yticks(range(len(shown)), labels)
    axes[0].set_ylim(len(shown) - 0.5, -0.5)
    some = f"; {len(shown)} largest of {len(names):,}" if len(shown) < len(names) else ""
    note(axes[1], f"mean and middle 80% of each group{some}")
    return figure
