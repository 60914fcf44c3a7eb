"""Points, curves and maps drawn from a table, with doubtful and absent results shown as such."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from scipy.interpolate import RectBivariateSpline

from fadeout.figures.style import COLOURS, MARKERS, SEQUENTIAL

#: Along each side of a heat map: too many to tell apart at column width.
_MAP_PIXELS = 300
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
    line: str | None = None,
    **options: Any,
) -> None:
    """Markers with bars of one standard error, or of the range in `<y>_low` and `<y>_high`.

    An unconverged point is hollow, and one with no value is a cross on the bottom axis.
    """
    frame = frame.sort_values(x)
    look: dict[str, Any] = {"color": _colour(index), "marker": MARKERS[index % len(MARKERS)]}
    look |= {"linestyle": "none", "elinewidth": 0.8, "capsize": 1.5} | options
    measured = np.isfinite(frame[y].astype(float))
    doubtful = frame["status"] == _UNCONVERGED if "status" in frame else False

    def draw(rows: pd.DataFrame, **more: Any) -> Any:
        values = rows[y].to_numpy(float)
        return ax.errorbar(rows[x].to_numpy(), values, _bars(rows, y), **look | more)

    if line:
        stroke = {"color": look["color"], "linewidth": 0.8, "linestyle": line}
        ax.plot(frame[x].to_numpy(), frame[y].to_numpy(float), **stroke)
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


def heat_map(ax: Axes, frame: pd.DataFrame, x: str, y: str, z: str, label: str) -> None:
    """Colour a grid given as one row per cell, with contours. Where it has no value it is grey."""
    grid = frame.pivot(index=y, columns=x, values=z).astype(float)
    xs, ys, values = grid.columns.to_numpy(float), grid.index.to_numpy(float), grid.to_numpy()
    # Only a full grid is interpolated, so that no colour is made up beside a missing cell.
    is_smooth = min(grid.shape) > 1 and np.isfinite(values).all()
    if is_smooth:
        spline = RectBivariateSpline(ys, xs, values, kx=min(3, len(ys) - 1), ky=min(3, len(xs) - 1))
        xs, ys = (np.linspace(axis[0], axis[-1], _MAP_PIXELS) for axis in (xs, ys))
        values = spline(ys, xs)
    colours = colormaps[SEQUENTIAL].with_extremes(bad="0.85")
    mesh = ax.pcolormesh(xs, ys, values, shading="nearest", cmap=colours, rasterized=True)
    bar = ax.figure.colorbar(mesh, ax=ax, label=label, pad=0.02)
    if is_smooth:
        ax.contour(xs, ys, values, bar.get_ticks(), colors="white", linewidths=0.4)


def legend(ax: Axes, **options: Any) -> Legend:
    """The legend of `ax`, which also explains hollow markers and crosses if there are any."""
    entries = legend_entries([ax])
    return ax.legend(entries.values(), entries, **options)


def legend_entries(axes: Sequence[Axes]) -> dict[str, Any]:
    """A handle for each label in these panels."""
    entries: dict[str, Any] = {}
    for ax in axes:
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
    used = {line.get_gid() for ax in axes for line in ax.get_lines()}
    keys = (key for key in _KEYS if key in used)
    return entries | {key: Line2D([], [], color="0.3", ls="none", **_KEYS[key]) for key in keys}


def _bars(rows: pd.DataFrame, y: str) -> np.ndarray | None:
    """How far each bar reaches down and up."""
    ends = rows.reindex(columns=[y, f"{y}_se", f"{y}_low", f"{y}_high"]).astype(float)
    value, error, low, high = (ends[column] for column in ends)
    bars = np.array([reach.fillna(error).fillna(0) for reach in (value - low, high - value)])
    return bars if bars.any() else None


def _colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]
