"""Draw a figure in the shared style, and save it."""

from collections.abc import Callable, Iterable
from pathlib import Path

from matplotlib import style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from fadeout.figures.style import STYLE
from fadeout.support.storage import atomic_path

SMOKE_MARK = "SMOKE TEST: tiny inputs"


def render(draw: Callable[[], Figure], paths: Iterable[Path], smoke: bool = False) -> None:
    """Save one file for each path, in the format that its ending names."""
    # Embedding the TrueType fonts that journals ask for takes a third of the time.
    fonts = {"pdf.fonttype": 3} if smoke else {}
    with style.context(["default", STYLE, fonts]):
        figure = draw()
        FigureCanvasAgg(figure)
        if smoke:
            figure.text(
                0.5, 0.5, SMOKE_MARK, ha="center", va="center", rotation=25, size=16, alpha=0.25
            )
        for path in paths:
            described = smoke and path.suffix in (".png", ".pdf")
            with atomic_path(path) as scratch:
                figure.savefig(scratch, metadata={"Title": SMOKE_MARK} if described else None)
            # The first save has placed everything, and the layout is most of its cost.
            figure.set_layout_engine("none")
