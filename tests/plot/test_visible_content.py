"""A figure explains what can be seen in it, and nothing else."""

from math import exp

import matplotlib.pyplot as plt
import numpy as np
import pytest
from helpers import Counted, bowl, record
from matplotlib.colors import to_rgb

import swarmlab as s
from swarmlab import Choice, History, Integer, Log, Problem, plot
from swarmlab.plot.best_point.best_path import BestPath
from swarmlab.plot.best_point.slice_scale import set_slice_scale
from swarmlab.plot.best_point.zoom import _is_on_a_slope, zoomed_to_path
from swarmlab.plot.common.landscape_heights import heights
from swarmlab.plot.common.user_values import value_text
from swarmlab.plot.common.wording import display_text
from swarmlab.plot.drawing.colors import line_style
from swarmlab.plot.drawing.label_placement import LabelPlacer
from swarmlab.plot.drawing.plane import RunPlane
from swarmlab.plot.drawing.rests import rests_of
from swarmlab.plot.drawing.ticks import in_one_format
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


def minimized(objective, bounds, evaluations=100, **options):
    history = History()
    s.minimize(objective, bounds, evaluations=evaluations, observers=[history], seed=0, **options)
    return history


def lines_named(ax, gid):
    return [line for line in ax.lines if line.get_gid() == gid]


def test_the_paths_of_a_pareto_run_give_way_to_its_front():
    history = History()
    settings = {"objectives": ["a", "b"], "maximize": [False, True], "evaluations": 200}
    s.pareto(lambda x: (x[0], x[0] - x[1]), [(0, 1)] * 2, observers=[history], seed=0, **settings)
    ax = plot.trajectories(history, landscape=False)
    assert ax.get_legend_handles_labels()[1] == ["front", "particle 0, first moves", "start"]
    assert not any(str(line.get_gid()).startswith("path") for line in ax.lines)
    ends = {text.get_text(): text.xy for text in ax.texts if text.get_text().startswith("best")}
    positions = history.front().positions
    assert ends["best a"] == tuple(min(positions, key=lambda x: x[0]))
    assert ends["best b"] == tuple(max(positions, key=lambda x: x[0] - x[1]))


@pytest.mark.parametrize(
    ("centre", "options", "is_zoomed"),
    [
        (0.3, {}, True),
        (0.3, {"constraints": lambda x: x[0] - 0.9}, False),
        (-0.05, {}, False),
    ],
)
def test_there_is_no_zoom_that_hides_a_constraint_or_a_bound(centre, options, is_zoomed):
    def cost(x):
        return (x[0] - centre) ** 2 + (x[1] - 0.5) ** 2

    start = [max(centre, 0) + 0.02, 0.52]
    plane = RunPlane(minimized(cost, [(0, 1)] * 2, x0=start, **options))
    assert (zoomed_to_path(plane, landscape=True) is not plane) == is_zoomed


def test_there_is_no_zoom_on_a_slope():
    history = record(bowl(), iterations=0, x0=[5, 5], particles=1)
    assert _is_on_a_slope(RunPlane(history), ((4, 6), (4, 6)))


def test_dots_that_are_out_of_view_or_under_a_mark_are_not_in_the_legend(mixed):
    _, ax = plt.subplots()
    path = BestPath(RunPlane(mixed))
    assert path.draw_evaluated_points(ax)
    path.plane.limits = lambda axis: (-9, -8)
    assert not path.draw_evaluated_points(ax)
    alone = RunPlane(record(iterations=0, particles=1))
    assert not BestPath(alone).draw_evaluated_points(ax)


def test_one_variable_has_no_lone_number_and_no_diagonal_of_dots():
    history = minimized(lambda x: 1 + (x[0] - 0.3) ** 2, [(0, 1)], 300, x0=[0.31])
    ax = plot.trajectories(history)
    (note,) = ax.texts
    assert "From evaluation" in note.get_text()
    (dots,) = lines_named(ax, "evaluated")
    assert len(set(to_rgb(dots.get_color()))) > 1  # It is not a grey.
    others = [row for row in history.evaluated() if row["proposed_by"] != "coordinate search"]
    (dots,) = lines_named(plot.coordinate(history), "evaluated")
    assert len(dots.get_xdata()) == len(others) < 300


def test_the_path_is_faint_until_the_choices_are_final():
    def cost(x, y, k):
        return (x - 1) ** 2 + (y + 2) ** 2 + 9 * k

    bounds = {"x": (-50, 50), "y": (-50, 50), "k": Choice([0, 1, 2])}
    history = minimized(cost, bounds, 400, x0={"x": 3, "y": 0, "k": 2})
    (earlier,) = lines_named(plot.trajectories(history), "earlier path")
    assert earlier.get_xydata()[0].tolist() == [3, 0] and earlier.get_linestyle() == "--"


def test_neighbouring_curves_differ_in_a_grey_print():
    greys = [np.dot(to_rgb(line_style(i)["color"]), [0.3, 0.59, 0.11]) for i in range(7)]
    assert np.abs(np.diff(greys)).min() > 0.2


def test_a_logarithmic_axis_is_named():
    history = minimized(lambda a, b: 1 + exp(9 * a) * a * a + b, {"a": (-1, 1), "b": Log(1, 9)})
    assert [ax.get_ylabel() for ax in plot.slices(history).axes] == ["cost (log scale)", "cost"]
    names = plot.parallel_coordinates(history).get_xticklabels()
    assert [name.get_text() for name in names] == ["a", "b (log scale)"]


def test_the_numbers_of_a_colorbar_have_one_format():
    assert in_one_format([1500.0, 180000.0]) == ["1500", "180000"]
    assert in_one_format([0.0, 1500.0, 1.8e9]) == ["0", "1.5e+03", "1.8e+09"]


def test_a_unit_stays_on_the_line_of_its_name():
    shown = display_text("productivity (mol/L/min) (higher is better)", width=35)
    assert shown == "productivity (mol/L/min)\n(higher is better)"
