"""Networks drawn as rings of k-shells."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.collections import LineCollection
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure

from fadeout.figures.style import SEQUENTIAL, new_figure, panel_letters
from fadeout.figures.vaccination.panels import r_label


def draw(table: pd.DataFrame) -> Figure:
    figure, axes = new_figure(2, 3, height=2.45)
    shells = np.arange(table["coreness"].min(), table["coreness"].max() + 1)
    colours = colormaps[SEQUENTIAL]
    scale = BoundaryNorm(np.append(shells, shells[-1] + 1) - 0.5, colours.N)
    for ax, (name, panel) in zip(axes, table.groupby("panel", sort=False), strict=False):
        edges, nodes = panel.dropna(subset="x_end"), panel.dropna(subset="coreness")
        ends = edges[["x", "y", "x_end", "y_end"]].to_numpy().reshape(-1, 2, 2)
        # The fewer the nodes, the more ink each can have.
        ink = min(20.0, 60 / np.sqrt(len(nodes)))
        lines = LineCollection(
            list(ends), colors="0.4", linewidths=0.12 * ink**0.5, alpha=min(0.5, 0.2 * ink)
        )
        ax.add_collection(lines).set(zorder=0, rasterized=True)
        dots = ax.scatter(
            nodes["x"],
            nodes["y"],
            0.45 * ink * nodes["degree"],
            nodes["coreness"],
            cmap=colours,
            norm=scale,
            edgecolors="0.15",
            linewidths=0.1,
        )
        whole = name not in ("core", "innermost")
        size = (
            r_label(panel["r"].iloc[0]) if whole else f"{nodes['coreness'].min():.0f}-core of (c)"
        )
        ax.set_title(
            f"{name}, {size}" if whole else f"{size}, {len(nodes)} nodes", fontsize=7.5, loc="right"
        )
        ax.set(aspect="equal", xlim=(-1.1, 1.1), ylim=(-1.1, 1.1))
    for ax in axes:
        ax.set_axis_off()
    bar = figure.colorbar(
        dots, cax=axes[-1].inset_axes((0.3, 0.08, 0.07, 0.84)), ticks=shells, label="coreness"
    )
    bar.minorticks_off()
    panel_letters(axes[:-1])
    return figure
