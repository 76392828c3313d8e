"""A figure explains what can be seen in it, and nothing else."""

from math import exp

import matplotlib.pyplot as plt
import numpy as np
import pytest
from helpers import Counted

import swarmlab as s
from swarmlab import Choice, History, Integer, Log, Problem, plot
from swarmlab.plot.best_point.slice_scale import set_slice_scale
from swarmlab.plot.common.landscape_heights import heights
from swarmlab.plot.common.user_values import value_text
from swarmlab.plot.drawing.label_placement import LabelPlacer
from swarmlab.plot.drawing.rests import rests_of
from swarmlab.plot.drawing.visibility import without_hidden
from swarmlab.record.landscape import Landscape


@pytest.fixture(scope="module")
def mixed():
    def cost(width, count, wood):
        return 1 + (width - 2) ** 2 + abs(count - 3) + len(wood)

    history = History()
    bounds = {"width": (0, 50), "count": Integer(1, 9), "wood": Choice(["oak", "pine", "birch"])}
    s.minimize(cost, bounds, evaluations=400, observers=[history], seed=0)
    return history


def test_a_mark_under_the_star_is_not_in_the_legend():
    _, ax = plt.subplots()
    (star,) = ax.plot(0, 0, "*", markersize=14)
    (near,) = ax.plot(0.001, 0, "o")
    (far,) = ax.plot([0, 1], [0, 1], "s")
    assert list(without_hidden(ax, {"star": star, "near": near, "far": far})) == ["star", "far"]


def test_a_number_in_a_crowd_of_marks_is_left_out():
    _, ax = plt.subplots()
    crowd = [(x, y) for x in np.linspace(0.4, 0.6, 11) for y in np.linspace(0.4, 0.6, 11)]
    labels = LabelPlacer(ax, ax.plot(*np.transpose([(0, 0), (1, 1), *crowd]), "o"))
    for point in [(0, 0), (0.5, 0.5), (1, 1)]:
        labels.add("12", "black", point)
    ax.figure.draw_without_rendering()
    assert [text.get_visible() for text in ax.texts] == [True, False, True]


def test_smoothing_keeps_a_slope_at_the_bounds():
    line = tuple(map(float, range(121)))
    landscape = Landscape((0,), (), (line,), line, None, is_noisy=True)
    assert heights(landscape, False)[0] == pytest.approx(line, abs=1e-9)


@pytest.mark.parametrize(
    ("cost", "scale", "is_cut"),
    [
        (lambda x: exp(9 * x) + 5 * x * x, "log", False),
        (lambda x: exp(19 * x) + x * x - 5, "linear", True),
        (lambda x: x * x + 1e-20, "linear", False),
    ],
)
def test_a_slice_is_not_flattened_by_huge_costs(cost, scale, is_cut):
    costs = np.array([cost(x) for x in np.linspace(-1, 1, 201)])
    _, ax = plt.subplots()
    ax.plot(costs)
    set_slice_scale(ax, costs, costs.min(), maximize=False)
    assert ax.get_yscale() == scale and (ax.get_ylim()[1] < costs.max()) == is_cut


@pytest.mark.parametrize(
    ("bounds", "value", "text"),
    [((0, 400), 5e-18, "0"), ((1000, 1001), 1000.531, "1000.53"), (Log(1e-20, 1), 5e-18, "5e-18")],
)
def test_a_value_has_the_digits_of_its_range(bounds, value, text):
    assert value_text(Problem(sum, [bounds]).variables[0], value) == text


def test_the_diversity_is_flat_where_it_is_shaded(mixed):
    ax = plot.diversity(mixed)
    values = ax.lines[0].get_ydata()
    assert rests_of(mixed) and "particles rest" in ax.get_legend_handles_labels()[1]
    assert all(len(set(values[first : last + 1])) == 1 for first, last in rests_of(mixed))


def test_each_parallel_axis_has_its_own_values(mixed):
    texts = {text.get_text() for text in plot.parallel_coordinates(mixed).texts}
    assert {"0", "50", "1", "9", "oak", "pine", "birch"} <= texts


def test_snapshots_do_not_repeat_a_picture(mixed):
    panels = plot.snapshots(mixed, landscape=False).axes
    stars = [line for ax in panels for line in ax.lines if line.get_gid() == "swarm best"]
    assert len({tuple(star.get_xydata()[0].round(1)) for star in stars}) == len(panels)


def test_the_path_of_the_best_point_is_not_drawn_over_a_slice_that_it_is_not_in():
    objective = Counted(lambda x: x @ x)
    history = History()
    s.minimize(objective, [(-5, 5)] * 4, evaluations=60, observers=[history], seed=0)
    ax = plot.trajectories(history)
    assert len(objective.points) == 60
    assert any("2 of 4 variables" in text.get_text().replace("\n", " ") for text in ax.texts)
