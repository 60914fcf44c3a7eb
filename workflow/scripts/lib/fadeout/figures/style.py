"""The look that every figure shares: colour-blind safe, and legible at column width."""

from collections.abc import Sequence
from string import ascii_lowercase
from typing import Any

import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure

_PALETTE = sns.color_palette("colorblind").as_hex()
#: Ordered by contrast on white.
COLOURS = (*(_PALETTE[index] for index in (0, 3, 2, 4, 1, 9)), "#000000", "#888888")
MARKERS = ("o", "s", "^", "D", "v", "P", "h", "<", ">")
SEQUENTIAL = "viridis"

_COLUMN_INCHES = 3.4
_PAGE_INCHES = 7.0
_SMALL = 6.5

STYLE: dict[Any, Any] = {
    "axes.formatter.limits": (-3, 5),
    "axes.formatter.use_mathtext": True,
    "axes.labelsize": 9,
    "axes.linewidth": 0.7,
    "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
    "axes.titlesize": 8.5,
    "figure.constrained_layout.use": True,
    "figure.figsize": (_COLUMN_INCHES, 2.6),
    "font.size": 8,
    "image.cmap": SEQUENTIAL,
    "legend.fontsize": 7,
    "legend.frameon": False,
    "legend.handlelength": 1.8,
    "legend.labelspacing": 0.35,
    "legend.title_fontsize": 7,
    "lines.linewidth": 1.2,
    "lines.markeredgewidth": 0.8,
    "lines.markersize": 4,
    "pdf.fonttype": 42,
    "savefig.dpi": 200,
    "xtick.direction": "in",
    "xtick.top": True,
    "ytick.direction": "in",
    "ytick.right": True,
}


def new_figure(
    rows: int = 1, columns: int = 1, height: float = 2.6, **options: Any
) -> tuple[Figure, list[Axes]]:
    """A column-wide figure for one column of panels, else page-wide. `height` is per row."""
    width = _COLUMN_INCHES if columns == 1 else _PAGE_INCHES
    figure = Figure(figsize=(width, rows * height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **options).flat)


def palette(count: int, ordered: bool = False) -> list[str]:
    """Distinct colours. They run from dark to light if they are many, or stand for an order."""
    if count <= (3 if ordered else len(COLOURS)):
        return list(COLOURS[:count])
    return sns.color_palette(SEQUENTIAL, count).as_hex()


def panel_letters(axes: Sequence[Axes]) -> None:
    for ax, letter in zip(axes, ascii_lowercase, strict=False):
        ax.set_title(f"({letter})", loc="left", fontweight="bold")


def note(ax: Axes, text: str) -> None:
    """A small remark above the axes."""
    ax.set_title(text, loc="right", fontsize=_SMALL, style="italic")


def plain(text: object) -> str:
    """A user's text, which matplotlib must not read as mathematics."""
    return str(text).replace("$", r"\$")
