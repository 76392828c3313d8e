"""Figures can be read, and do not mislead, whatever the scale or the layout."""

from itertools import combinations
from math import dist

import matplotlib.pyplot as plt
import pytest
from helpers import bowl, record
from matplotlib.text import Text

import swarmlab as s
from swarmlab import History, Integer, Log, plot, presets
from swarmlab.plot.common.wording import display_text
from swarmlab.plot.drawing.fitting.shared_captions import Caption, without_repeats


def run(objective, bounds, solve=s.minimize, evaluations=300, **options):
    history = History()
    solve(objective, bounds, evaluations=evaluations, observers=[history], seed=0, **options)
    return history


def words(picture):
    return " ".join(" ".join(text.get_text().split()) for text in picture.figure.findobj(Text))


def lines(ax, gid):
    return [line for line in ax.lines if line.get_gid() == gid]


@pytest.fixture(scope="module")
def short_path():
    """With so many particles, one of them starts near the answer."""
    return run(lambda x: dist(x, (0.3, 0.3)) ** 2 + 1, [(0, 1)] * 2, particles=100)


@pytest.fixture(scope="module")
def with_equality():
    return run(lambda x: x[0] * x[1], [(0, 1)] * 3, s.maximize, equalities=lambda x: sum(x) - 1)


def test_a_small_path_is_zoomed_and_the_star_has_its_arrival(short_path):
    ax = plot.trajectories(short_path)
    low, high = ax.get_xlim()
    assert low < 0.3 < high < low + 0.2 and "Only a part" in words(ax)
    near = [row for row in short_path.evaluated() if row["cost"] < 1 + 1e-8]
    assert int(ax.texts[0].get_text()) <= near[0]["evaluation"]
    assert plot.trajectories(short_path, zoom=False, landscape=False).get_xlim() == (0, 1)


def test_marks_do_not_overlap_and_keep_their_ends():
    history = run(s.functions.rosenbrock, [(-5, 5)] * 4, evaluations=600)
    ax = plot.convergence(history)
    ax.figure.draw_without_rendering()
    marks = max(lines(ax, "trial"), key=lambda line: len(line.get_xdata()))
    shown = marks.get_markevery()
    assert shown[0] == 0 and shown[-1] == len(marks.get_xdata()) - 1 > len(shown)
    pixels = ax.transData.transform(marks.get_xydata()[shown])
    assert all(dist(a, b) > marks.get_markersize() for a, b in combinations(pixels, 2))


def test_resting_particles_give_way_to_the_evaluated_points(short_path):
    panels = plot.snapshots(short_path, [0, 1, 2], landscape=False).axes
    assert not any(lines(panel, "particle") for panel in panels)
    dots = [len(lines(panel, "evaluated")[0].get_xdata()) for panel in panels]
    assert sum(dots) == short_path[2].evaluations


def test_a_projection_says_so_and_crosses_infeasible_points(with_equality):
    ax = plot.trajectories(with_equality)
    assert "2 of 3 variables" in words(ax) and lines(ax, "infeasible")
    assert "cost" not in words(ax) and "maximized" in words(ax)


def test_an_equality_is_not_shaded(with_equality):
    figure = plot.slices(with_equality)
    assert not [patch for ax in figure.axes for patch in ax.patches if patch.get_gid() == "shade"]
    assert "breaks an equality" in words(figure)


def test_two_valued_variables_share_one_panel():
    def value(x):
        return 5 * x[0] + 39 * x[1] + x[2]

    history = run(value, [Integer(0, 1)] * 3, s.maximize, 30, constraints=lambda x: sum(x) - 2)
    (ax,) = plot.slices(history).axes
    bars = [(bar.get_width(), bool(bar.get_hatch())) for bar in ax.patches if bar.get_gid()]
    assert bars == [(-5, False), (-39, False), (1, True)]
    assert ax.get_yticklabels()[2].get_text().endswith("0 → 1")
    _, axes = plt.subplots(3)
    plot.slices(history, ax=axes)
    assert all(lines(ax, "slice") for ax in axes)


def test_a_grid_has_one_legend_and_one_note(short_path):
    figure, axes = plt.subplots(3)
    for ax in axes:
        plot.convergence(short_path, ax=ax)
    assert [ax.get_legend() is not None for ax in axes] == [False, False, True]
    assert words(figure).count("Marks show") == 1


def test_a_note_about_some_panels_stays_under_each():
    captions = [Caption({}, ["all", "some"]), Caption({}, ["all"]), Caption({}, ["all", "some"])]
    assert [each.notes for each in without_repeats(captions)] == [["some"], [], ["all", "some"]]


def test_panels_have_legends_of_one_size(short_path, plain_run):
    _, axes = plt.subplots(1, 2, figsize=(6, 3))
    plot.force_sizes(plain_run, ax=axes[0])
    plot.trajectories(short_path, landscape=False, ax=axes[1])
    assert len({ax.get_legend().get_texts()[0].get_fontsize() for ax in axes}) == 1


def test_a_force_keeps_its_dashes(plain_run):
    arrows = plot.swarm_forces(plain_run, landscape=False).get_legend().get_lines()[:3]
    curves = plot.force_sizes(plain_run).get_legend().get_lines()[:3]
    for arrow, curve in zip(arrows, curves):
        assert arrow._unscaled_dash_pattern == curve._unscaled_dash_pattern


def test_a_bold_path_says_that_it_is_only_the_start():
    history = record(s.functions.rastrigin.problem(), 100, presets.textbook)
    ax = plot.trajectories(history, landscape=False)
    assert ax.get_legend().get_texts()[0].get_text() == "leader, first moves"


def test_lines_break_at_natural_places():
    assert display_text("stove (best: 1)", 13) == "stove\n(best: 1)"
    assert display_text("forces in iteration 3", 19) == "forces in\niteration 3"


def test_a_narrow_log_axis_has_round_values():
    problem = s.Problem(bowl().objective, [Log(7e-4, 1.3e-3), (0, 1)])
    ax = plot.landscape(problem)
    assert "0.001" in [label.get_text() for label in ax.get_xticklabels()]


@pytest.mark.parametrize("count", [2, 3])
def test_the_compromise_has_a_star(count):
    front = s.pareto(lambda x: (x[0], 1 - x[0], x[1])[:count], [(0, 1)] * 2, evaluations=60, seed=0)
    ax = plot.pareto(front, compromise=True)
    (star,) = lines(ax, "compromise")
    data = star.get_data_3d() if count == 3 else star.get_data()
    assert [values[0] for values in data] == list(front.compromise().costs)
    assert len(lines(ax, "drop line")) == ("A star is at" in words(ax)) == (count == 3)
    assert "compromise" in words(ax) and "compromise" not in words(plot.pareto(front))


def test_a_label_follows_the_scale_of_a_shared_axis(plain_run):
    figure, (left, right) = plt.subplots(1, 2, sharey=True)
    with plot.labels({"best cost": "loss (W)"}):
        plot.convergence(plain_run, log=False, ax=left)
    plot.convergence(plain_run, log=True, ax=right)
    assert left.get_ylabel() == "loss (W, log scale)"
    right.set_ylabel("mine")
    right.set_yscale("linear")
    figure.draw_without_rendering()
    assert (left.get_ylabel(), right.get_ylabel()) == ("loss (W)", "mine")
