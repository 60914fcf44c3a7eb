"""The plot of a study that no paper's figure draws."""

import re
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from fadeout.figures.elements import legend_entries, points
from fadeout.figures.series import LINE_STYLES, log_scale
from fadeout.figures.style import MARKERS, new_figure, note, palette, plain

_LABELS = {
    "action": "action $S$",
    "assortativity": r"assortativity $\alpha$",
    "beta": r"infection rate $\beta$",
    "cv": r"degree CV $\epsilon$",
    "extinct": "chance to be gone",
    "fraction": "fraction vaccinated",
    "ln_mte": r"$\ln\tau$",
    "ln_mte_days": r"$\ln\tau$, with $\tau$ in days",
    "mean_time": "mean time to extinction",
    "nodes": "nodes $N$",
    "r0": "$R_0$",
    "target_prevalence": "prevalence before any intervention",
    "vaccinate": "fraction vaccinated",
}
#: How columns are written within a formula or a legend.
_SYMBOLS = {
    "action": "$S$",
    "beta": r"$\beta$",
    "ln_mte": r"$\ln\tau$",
    "nodes": "$N$",
    "r0": "$R_0$",
    "realized_nodes": "$N$",
}
_ENTRIES_INSIDE = 4
_PARTS = ("series", "hue", "style", "col", "row")


def draw(table: pd.DataFrame, x: str, y: str, logx: bool = False, logy: bool = False) -> Figure:
    """Equal names in `hue` share a colour and those in `style` a marker, in every panel."""
    table = table.assign(**{part: table[part].fillna("") for part in _PARTS})
    rows, columns = (list(table[part].unique()) for part in ("row", "col"))
    height = 2.6 if len(rows) == 1 and len(columns) < 3 else 2.1
    figure, axes = new_figure(len(rows), len(columns), height, sharex=True, sharey=True)
    numeric = pd.api.types.is_numeric_dtype(table[x])
    if not numeric:
        places, names = pd.factorize(table[x].fillna("none").astype(str))
        table = table.assign(**{x: places})
        for ax in axes:
            ax.set_xticks(range(len(names)), [plain(name) for name in names], rotation=20)
            ax.set_xlim(-0.5, len(names) - 0.5)
    looks = _Looks(table, lines=numeric and "sample" not in table)
    for (row, column), panel in table.groupby(["row", "col"], sort=False):
        ax = axes[rows.index(row) * len(columns) + columns.index(column)]
        ax.set_title(_entry(", ".join(filter(None, [row, column]))), loc="left")
        for (hue, style), series in panel.groupby(["hue", "style"], sort=False):
            _draw_series(ax, series, x, y, looks.of(hue, style), looks.is_split)
    for ax in axes:
        ax.set(xlabel=_label(x), ylabel=_label(y))
        log_scale(ax, "x" * (logx and numeric) + "y" * logy)
        ax.label_outer()
    if y == "extinct" and not logy:
        axes[0].set_ylim(-0.03, 1.03)
    if f"{y}_low" in table and len(axes) == 1:
        note(axes[0], "medians and 95% ranges")
    _add_legend(figure, looks.entries() | legend_entries(axes))
    return figure


class _Looks:
    """If colours and styles both vary, the legend explains each once, and not every pair."""

    def __init__(self, table: pd.DataFrame, lines: bool) -> None:
        self._hues, self._styles = (list(table[part].unique()) for part in ("hue", "style"))
        self._colours, self._lines = palette(len(self._hues)), lines
        self.is_split = len(self._hues) > 1 and len(self._styles) > 1

    def of(self, hue: str, style: str) -> dict[str, Any]:
        colour, stroke = self._hues.index(hue), self._styles.index(style)
        # With no styles, markers follow the colours, which then also print in grey.
        marker = stroke if len(self._styles) > 1 else colour
        return {
            "color": self._colours[colour],
            "marker": MARKERS[marker % len(MARKERS)],
            "line": LINE_STYLES[stroke % len(LINE_STYLES)] if self._lines else None,
        }

    def entries(self) -> dict[str, Line2D]:
        if not self.is_split:
            return {}
        found = {}
        for hue, colour in zip(self._hues, self._colours, strict=True):
            found[_entry(hue or "others")] = Line2D([], [], color=colour, linewidth=3)
        for style in self._styles:
            look = self.of(self._hues[0], style)
            stroke = {"marker": look["marker"], "linestyle": look["line"] or "none"}
            found[_entry(style or "the rest")] = Line2D([], [], lw=0.8, color="0.3", **stroke)
        return found


def _draw_series(
    ax: Axes, series: pd.DataFrame, x: str, y: str, look: dict[str, Any], is_split: bool
) -> None:
    name = _entry(series["series"].iloc[0])
    if f"{y}_exponent" in series:
        series = series.assign(**{y: series[y].fillna(series[f"{y}_exponent"])})
    if series[y].isna().all() and (series["status"] == "ok").all():
        ax.plot([], [], " ", label=f"{name}: no such value" if name else "no such value")
    else:
        points(ax, series, x, y, label=None if is_split else name or None, **look)


def _add_legend(figure: Figure, entries: dict[str, Any]) -> None:
    if len(figure.axes) == 1 and 0 < len(entries) <= _ENTRIES_INSIDE:
        figure.axes[0].legend(entries.values(), entries)
    elif entries:
        width, height = figure.get_size_inches()
        figure.set_size_inches(max(width, 5.2), max(height, 0.16 * len(entries)))
        figure.legend(entries.values(), entries, loc="outside right upper")


def _entry(name: str) -> str:
    # A label that starts with an underscore would be left out of the legend.
    text = plain(f" {name}" if name.startswith("_") else name)
    return re.sub(r"\b\w+(?= = )", lambda word: _SYMBOLS.get(word[0], word[0]), text)


def _label(column: str) -> str:
    if (name := column.removeprefix("realized_")) in _LABELS:
        return _LABELS[name]
    return re.sub(
        r"\w+", lambda word: _SYMBOLS.get(word[0], word[0].replace("_", " ")), plain(name)
    )
