import numpy as np
import pandas as pd
from PIL import Image

from fadeout.figures import study_plot
from fadeout.figures.elements import heat_map, legend, points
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
    table = TABLE.assign(file=names, series=names, hue=names, style="", col="", row="")
    figure = study_plot.draw(table, "file", "y")
    render(lambda: figure, [tmp_path / "plot.png"], smoke=True)
    assert len(figure.legends[0].get_texts()) == 5
    with Image.open(tmp_path / "plot.png") as picture:
        assert picture.info["Title"] == SMOKE_MARK


def test_a_heat_map_is_interpolated_only_where_its_grid_is_full():
    x, y = (axis.ravel() for axis in np.meshgrid([0, 1, 2, 4], [0, 1, 2]))
    cells = pd.DataFrame({"x": x, "y": y, "z": x**3 - y**2})
    _, (full, holed) = new_figure(columns=2)
    heat_map(full, cells, "x", "y", "z", "z")
    heat_map(holed, cells[1:], "x", "y", "z", "z")
    shown = full.collections[0].get_array()
    fine_x, fine_y = np.linspace(0, 4, shown.shape[1]), np.linspace(0, 2, shown.shape[0])
    assert min(shown.shape) > 100
    np.testing.assert_allclose(shown, fine_x**3 - fine_y[:, None] ** 2, atol=1e-9)
    assert holed.collections[0].get_array().count() == len(cells) - 1
