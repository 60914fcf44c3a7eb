"""Points, curves and maps drawn from a table, with doubtful and absent results shown as such."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.legend import Legend
from matplotlib.lines import Line2D

from fadeout.extinction.methods import METHODS
from fadeout.figures.style import COLOURS, MARKERS, SEQUENTIAL

_UNCONVERGED = "unconverged"
_NO_RESULT = "unreachable or no result"
_KEYS: dict[str, dict[str, Any]] = {
    _UNCONVERGED: {"marker": "o", "markerfacecolor": "white"},
    _NO_RESULT: {"marker": "x"},
}


def points(
    ax: Axes,
    frame: pd.DataFrame,
    x: str,
    y: str,
    index: int = 0,
    label: str | None = None,
    line: bool = False,
    **options: Any,
) -> None:
    """Markers with bars of one standard error.

    An unconverged point is hollow, and one with no value is a cross on the bottom axis.
    """
    frame = frame.sort_values(x)
    look: dict[str, Any] = {"color": _colour(index), "marker": MARKERS[index % len(MARKERS)]}
    look |= {"linestyle": "none", "elinewidth": 0.8, "capsize": 1.5} | options
    measured = np.isfinite(frame[y].astype(float))
    doubtful = frame["status"] == _UNCONVERGED if "status" in frame else False

    def draw(rows: pd.DataFrame, **more: Any) -> Any:
        errors = rows[f"{y}_se"].astype(float).fillna(0) if f"{y}_se" in rows else None
        if errors is not None and not errors.any():
            errors = None
        return ax.errorbar(rows[x].to_numpy(), rows[y].to_numpy(float), errors, **look | more)

    if line:
        ax.plot(frame[x].to_numpy(), frame[y].to_numpy(float), color=look["color"], linewidth=0.8)
    draw(frame[measured & np.logical_not(doubtful)], label=label)
    if len(hollow := frame[measured & doubtful]):
        draw(hollow, markerfacecolor="white").lines[0].set_gid(_UNCONVERGED)
    if len(absent := frame.loc[~measured, x].dropna()):
        ax.plot(
            absent.to_numpy(),
            np.full(len(absent), 0.025),
            "x",
            color=look["color"],
            transform=ax.get_xaxis_transform(),
            gid=_NO_RESULT,
        )


def curve(
    ax: Axes,
    frame: pd.DataFrame,
    x: str,
    y: str,
    index: int | None = None,
    label: str | None = None,
    **options: Any,
) -> None:
    """A line through the rows in the order of x; black, for theory, when it has no `index`."""
    frame = frame.sort_values(x, kind="stable")
    look: dict[str, Any] = {"color": "black" if index is None else _colour(index)} | options
    ax.plot(frame[x].to_numpy(float), frame[y].to_numpy(float), label=label, **look)


def heat_map(
    ax: Axes, frame: pd.DataFrame, x: str, y: str, z: str, label: str, **options: Any
) -> QuadMesh:
    """Colour a grid given as one row per cell. A cell with no value is grey."""
    grid = frame.pivot(index=y, columns=x, values=z).astype(float)
    colours = colormaps[options.pop("cmap", SEQUENTIAL)].with_extremes(bad="0.85")
    mesh = ax.pcolormesh(
        grid.columns, grid.index, grid, shading="nearest", cmap=colours, rasterized=True, **options
    )
    ax.figure.colorbar(mesh, ax=ax, label=label, pad=0.02)
    return mesh


def legend(ax: Axes, **options: Any) -> Legend:
    """The legend of `ax`, which also explains hollow markers and crosses if there are any."""
    handles, labels = ax.get_legend_handles_labels()
    used = {line.get_gid() for axes in (ax, *ax.child_axes) for line in axes.get_lines()}
    for key, look in _KEYS.items():
        if key in used:
            handles.append(Line2D([], [], color="0.3", linestyle="none", **look))
            labels.append(key)
    return ax.legend(handles, labels, **options)


def method_label(frame: pd.DataFrame) -> str:
    """The methods that gave these rows."""
    used = (name for cell in frame["method_used"].dropna() for name in cell.split("+"))
    return ", ".join(dict.fromkeys(METHODS[n].label if n in METHODS else n for n in used))


def _colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]
