import sys

import numpy as np
import pytest
import trilattice as tl
from matplotlib.figure import Figure
from trilattice import plots


@pytest.fixture
def ax():
    return Figure().add_subplot()


def labels(ax):
    return [int(label.get_text().replace("−", "-")) for label in ax.get_yticklabels()]


@pytest.mark.parametrize("start", [0, 10**17])
def test_the_lattice_shows_each_path_and_the_profile(ax, start):
    classes = tl.profiles(6, start + 1, start=start, floor=start - 1)
    members = list(classes.members((1, 3, 3, 0, 0)))
    assert plots.lattice(members, levels=classes.levels, ax=ax) is ax
    strands = [line.get_ydata() for line in ax.lines if line.get_marker() == "None"]
    assert [tuple(start + round(y) for y in strand) for strand in strands] == members
    assert [text.get_text() for text in ax.texts] == ["1", "3", "3", "visits"]
    assert labels(ax) == list(classes.levels)


def test_a_huge_class_is_cut_short_and_says_so(ax):
    classes, profile = tl.profiles(40, 0), (0,) * 19 + (13, 15, 13) + (0,) * 19
    plots.lattice(classes.members(profile), ax=ax)
    assert ax.get_title(loc="left") == "The first 200 paths, one profile"
    plots.lattice(classes.members(profile), total=5000, ax=ax)
    assert ax.get_title(loc="left") == "200 of 5,000 paths, one profile"


def test_the_heat_map_shows_the_counts_and_the_moves(ax):
    classes = tl.profiles(7, 2)
    assert plots.heatmap(classes, ax=ax) is ax
    assert np.array_equal(ax.images[0].get_array().T, classes.to_numpy())
    assert labels(ax) == list(classes.levels)
    moves = [(arrow.xyann[1] - 2, arrow.xy[1] - 2) for arrow in ax.texts]
    assert moves == list(classes.moves())


def test_the_heat_map_of_a_huge_sequence_takes_its_head(ax):
    plots.heatmap(tl.paths(100, 0, steps=True), limit=7, ax=ax)
    assert ax.images[0].get_array().shape == (100, 7)
    assert ax.get_xlabel() == "rank (the first 7)"


def test_few_values_get_a_bar_each(ax):
    assert tl.Distribution([1, 2, 5], [0.5, 0.3, 0.2]).plot(ax) is ax
    bars = [(bar.get_center()[0], bar.get_height()) for bar in ax.patches]
    assert np.allclose(bars, [(1, 0.5), (2, 0.3), (5, 0.2)])
    assert ax.lines[0].get_xdata()[0] == pytest.approx(2.1)


def test_bins_of_a_grid_are_even_and_lose_nothing(ax):
    plots.distribution(np.arange(1001) * 0.1, np.full(1001, 1 / 1001), ax)
    heights = [bar.get_height() for bar in ax.patches]
    assert len(heights) <= 120
    assert sum(heights) == pytest.approx(1)
    assert np.allclose(heights[:-1], heights[0])


@pytest.mark.parametrize(
    "draw",
    [
        lambda ax: plots.lattice([(3,)], ax=ax),
        lambda ax: plots.heatmap(tl.profiles(0, 0), ax=ax),
        lambda ax: plots.heatmap(tl.flips((10**18, 10**18 + 1, 10**18)), ax=ax),
        lambda ax: plots.distribution([7], [1], ax),
        lambda ax: plots.distribution([1e300], [1], ax),
        lambda ax: plots.distribution([0, 5e-324, *range(1, 199)], [0.005] * 200, ax),
    ],
)
def test_edge_cases_render_without_a_warning(ax, draw):
    draw(ax).figure.draw_without_rendering()
    assert ax.has_data()


@pytest.mark.parametrize(
    ("draw", "error", "message"),
    [
        (lambda: plots.lattice(3), TypeError, "paths must be"),
        (lambda: plots.lattice([]), ValueError, "paths must not be empty"),
        (lambda: plots.lattice((0, 1, 0)), TypeError, "rows of integers"),
        (lambda: plots.lattice([(0, 1), (0,)]), ValueError, "equally long"),
        (lambda: plots.lattice([(0, 2)]), ValueError, "must move by"),
        (lambda: plots.lattice(tl.paths(2, 0)), ValueError, "of one class"),
        (lambda: plots.lattice([(0, 1)], levels=range(1)), ValueError, "levels must be"),
        (lambda: plots.lattice([(0,) * 999]), ValueError, "depth must be at most"),
        (lambda: plots.heatmap(None), TypeError, "items must be"),
        (lambda: plots.heatmap(tl.profiles(0, 1)), ValueError, "must not be empty"),
        (lambda: plots.heatmap([(1, 2)], levels=range(3)), ValueError, "levels must be"),
        (lambda: plots.heatmap([(1, 2)], limit=10**9), ValueError, "limit must be"),
        (lambda: plots.distribution([1], [1, 0]), ValueError, "equally long"),
        (lambda: plots.distribution([np.nan], [1]), ValueError, "values must not be NaN"),
        (lambda: plots.distribution([np.inf], [1]), ValueError, "finite"),
        (lambda: plots.distribution([1], [1], ax=3), TypeError, "ax must be"),
    ],
)
def test_bad_arguments(draw, error, message):
    with pytest.raises(error, match=message):
        draw()


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.axes", None)
    with pytest.raises(ImportError, match=r"trilattice\[plot\]"):
        plots.distribution([1], [1])


def test_the_lattice_of_other_jumps_has_the_edges_of_its_paths(ax):
    tree = {"jumps": (-1, 0, 3), "floor": -1}
    classes = tl.profiles(6, 1, **tree)
    plots.lattice(classes.members(classes[3]), jumps=classes.jumps, levels=classes.levels, ax=ax)
    drawn = {tuple(edge.flat) for edge in ax.collections[0].get_segments()}
    paths = tl.paths(6, 1, **tree)
    assert drawn == {(t, path[t], t + 1, path[t + 1]) for path in paths for t in range(6)}
