import pandas as pd
from PIL import Image

from fadeout.figures import study_plot
from fadeout.figures.marks import legend, points
from fadeout.figures.render import SMOKE_MARK, render
from fadeout.figures.style import new_figure

TABLE = pd.DataFrame(
    {
        "x": [1, 2, 3],
        "y": [5, 6, None],
        "y_se": [0.5, 0.25, None],
        "status": ["ok", "unconverged", "unreachable"],
    }
)


def test_unconverged_and_unreachable_points_are_drawn_apart_and_explained():
    _, (ax,) = new_figure()
    points(ax, TABLE, "x", "y", label="WE")
    drawn = {
        line.get_xdata()[0]: (line.get_marker(), line.get_markerfacecolor() == "white")
        for line in ax.get_lines()
        if line.get_marker() != "_"
    }
    assert drawn == {1: ("o", False), 2: ("o", True), 3: ("x", False)}
    assert ax.collections[0].get_segments()[0].tolist() == [[1, 4.5], [1, 5.5]]
    keys = [text.get_text() for text in legend(ax).get_texts()]
    assert keys == ["WE", "unconverged", "unreachable or no result"]


def test_a_users_text_is_not_read_as_mathematics(tmp_path):
    names = [r"$\broken{$", "_b.csv", "c"]
    table = TABLE.assign(file=names, series=names)
    figure = study_plot.draw(table, "file", "y", "title")
    render(lambda: figure, [tmp_path / "plot.png"], smoke=True)
    assert len(figure.axes[0].get_legend().get_texts()) == 5
    with Image.open(tmp_path / "plot.png") as picture:
        assert picture.info["Title"] == SMOKE_MARK
