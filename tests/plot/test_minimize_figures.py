"""The figures of a run of `minimize` show what really happened, and never take long."""

from itertools import pairwise
from math import inf, log10
from random import Random

import matplotlib.pyplot as plt
import numpy as np
import pytest
from helpers import ROOT, Counted, bowl, record, sphere
from matplotlib.text import Text

import swarmlab as s
from swarmlab import Choice, History, Integer, Log, Permutation, functions, plot, presets
from swarmlab.plot.best_point.gains import is_drawn_as_best_path
from swarmlab.plot.common.landscape_heights import heights
from swarmlab.plot.common.time_limit import is_too_slow_to_sample
from swarmlab.plot.common.view import View
from swarmlab.record.history import recording_of
from swarmlab.record.landscape import sampler

BOX = {"x": (-10, 10), "y": (-5, 5)}


def valley(x, y):
    return (x - 3) ** 2 + 10 * (y - 1) ** 2


def run(objective, bounds, evaluations=300, every=1, **options):
    history = History(every)
    s.minimize(objective, bounds, evaluations=evaluations, observers=[history], seed=0, **options)
    return history


def words(picture):
    return " ".join(" ".join(text.get_text().split()) for text in picture.figure.findobj(Text))


def points(ax, *gids):
    return [xy for line in ax.lines if line.get_gid() in gids for xy in line.get_xydata().tolist()]


def gain_marks(ax):
    return sorted(points(ax, "trial", "gain of a particle"))


@pytest.fixture(scope="module")
def quick():
    return run(valley, BOX, 1500)


@pytest.fixture(scope="module")
def noisy():
    rng = Random(0)
    return run(lambda x, y: valley(x, y) + rng.gauss(0, 3), BOX, 1500, noisy=True)


def test_convergence_has_each_gain_at_its_evaluation(quick):
    expected = []
    for row in quick.evaluated():
        if not expected or row["cost"] < expected[-1][1]:
            expected.append([row["evaluation"], row["cost"]])
    ax = plot.convergence(quick)
    later = [new for old, new in pairwise(expected) if f"{old[1]:.6g}" != f"{new[1]:.6g}"]
    marked = [expected[0], *later]
    assert gain_marks(ax) == marked
    assert points(ax, "curve") == [*expected, [1500, expected[-1][1]]]
    assert ax.get_xscale() == "log" and "quasi-Newton search" in words(ax)
    assert gain_marks(plot.convergence(run(valley, BOX, 1500, every=5))) == marked


def test_a_cost_that_crosses_zero_has_a_linear_axis(quick):
    history = run(lambda x, y: valley(x, y) ** 3 - 5, BOX, 150, x0={"x": -10, "y": -5})
    ax = plot.convergence(history)
    assert (ax.get_yscale(), ax.get_ylabel()) == ("linear", "best cost")
    assert ax.get_ylim()[0] < history[-1].best_cost < ax.get_ylim()[1] < 1e8
    assert "cut off" in words(ax)
    assert "best cost (log scale, linear near 0)" in words(plot.convergence(history, log=True))
    assert "evaluations (log scale)" in words(plot.convergence(quick))


def test_the_star_has_the_number_of_the_last_gain_beyond_rounding():
    history = run(lambda x: 1 + s.functions.rosenbrock(x), [(-5, 5)] * 2, 400)
    final = f"{history[-1].best_cost:.6g}"
    first = next(row["evaluation"] for row in history.evaluated() if f"{row['cost']:.6g}" == final)
    ax = plot.trajectories(history, landscape=False)
    ax.figure.draw_without_rendering()
    assert ax.texts[0].get_text() == str(first) and ax.texts[0].arrow_patch.get_visible()
    ax = plot.convergence(history)
    assert gain_marks(ax)[-1][0] < points(ax, "curve")[-2][0]


def test_the_options_of_convergence(quick):
    assert [line.get_gid() for line in plot.convergence(quick, marks=False).lines] == ["curve"]
    assert plot.convergence(quick, log_x=False).get_xscale() == "linear"
    ax = plot.convergence(quick, against="iterations")
    assert [cost for _, cost in points(ax, "curve")] == quick.best_costs
    assert plot.convergence(quick, ax=plot.convergence(record())).get_xlabel() == "iteration"


@pytest.mark.parametrize("draw", [plot.convergence, plot.diversity, plot.force_sizes])
def test_many_restarts_are_triangles(draw, quick):
    (marks,) = (line for line in draw(quick).lines if line.get_gid() == "restart")
    assert marks.get_linestyle() == "None" and len(marks.get_xdata()) > 4
    assert marks.get_marker() == "^"


def test_only_a_run_with_searches_follows_the_best_point(quick, plain_run):
    assert is_drawn_as_best_path(quick) and not is_drawn_as_best_path(plain_run)
    assert not is_drawn_as_best_path(record(preset=presets.adaptive))
    assert not is_drawn_as_best_path(record(functions.zdt1.problem(), 3, presets.recommended))


@pytest.mark.parametrize("draw", [plot.trajectories, plot.surface, plot.snapshots, plot.coordinate])
def test_no_leader_is_claimed(draw, quick):
    text = words(draw(quick))
    assert "leader" not in text and "swarm best" not in text and "quasi-Newton search" in text


def test_the_path_and_the_moments_are_those_of_the_best_point(quick):
    path = points(plot.trajectories(quick), "best path")
    assert path[0] == quick[0].best_position and path[-1] == quick[-1].best_position
    stars = [points(ax, "swarm best") for ax in plot.snapshots(quick).axes]
    assert 2 <= len(stars) <= 4 and all(before != after for before, after in pairwise(stars))


@pytest.mark.parametrize("path", sorted((ROOT / "tests/data").glob("history-v*.json")), ids=str)
def test_an_old_file_can_be_drawn(path):
    history = History.load(path)
    for draw in (plot.trajectories, plot.coordinate):
        assert draw(history).has_data()


def test_a_noisy_run_has_a_mark_for_each_change(noisy):
    changes = sum(a.best_position != b.best_position for a, b in pairwise(noisy))
    ax = plot.convergence(noisy)
    assert len(gain_marks(ax)) == 1 + changes
    assert "noisy" in words(ax) and "mean" in ax.get_ylabel()
    assert "too good by luck" in words(ax) and "fewer than 5 samples" in words(ax)
    assert np.isnan(points(ax, "curve")[0][1]) and points(ax, "curve")[-1][1] == noisy[-1].best_cost


def test_a_noisy_landscape_shows_means(noisy):
    assert "The noise is smoothed" in words(plot.trajectories(noisy))
    landscape = View(noisy.problem).landscape_of_run(noisy, wanted=True)
    assert np.min(heights(landscape, False)) > -1 > -5 > min(landscape.costs)


def test_a_thin_feasible_region_is_drawn_and_noted():
    def strip(x):
        return abs(x[1] - 2 * x[0] - 1.03) - 0.01

    ax = plot.trajectories(run(sum, [(0, 10)] * 2, constraints=strip))
    dots = points(ax, "thin feasible region")
    assert len(dots) > 100 and all(strip(dot) <= 0 for dot in dots)
    assert "The best point is feasible" in words(ax)
    (rings,) = (line for line in ax.lines if line.get_gid() == "thin feasible region")
    assert rings.get_markerfacecolor() == "none"
    assert "thin" not in words(plot.trajectories(record(bowl(constraints=lambda x: 1 - x[0]))))
    nearly = plot.landscape(bowl(constraints=lambda x: strip(x) + 0.02))
    assert not points(nearly, "thin feasible region")


def test_parallel_coordinates_show_the_users_values():
    ax = plot.parallel_coordinates(run(sum, [Integer(0, 1)] * 6), 0)
    assert {y for line in ax.collections[0].get_segments() for _, y in line} == {0, 1}
    history = run(lambda tour: tour.index("c") - tour.index("a"), {"tour": Permutation([*"abc"])})
    ax = plot.parallel_coordinates(history)
    names = [label.get_text() for label in ax.get_yticklabels()]
    assert [names[int(y)] for _, y in points(ax, "swarm best")] == ["c", "b", "a"]


def test_a_wide_box_fills_its_figure(quick):
    figure = plot.trajectories(quick).figure
    figure.draw_without_rendering()
    assert figure.get_tightbbox().height > 0.85 * figure.get_figheight()


def test_large_costs_are_written_in_full_on_a_surface():
    ax = plot.surface(run(lambda x, y: 2e6 + valley(x, y), BOX))
    ax.figure.draw_without_rendering()
    assert not ax.zaxis.get_offset_text().get_text()
    assert [float(text.get_text()) for text in ax.get_zticklabels()] == list(ax.get_zticks())


def slow_run(monkeypatch, seconds):
    """Return a run and its objective, each call of which takes `seconds` on a pretended clock."""
    calls = Counted()
    history = run(calls, [(-5, 5)] * 2, 20)
    calls.points.clear()
    monkeypatch.setattr(sampler, "perf_counter", lambda: seconds * len(calls.points))
    return history, calls


@pytest.mark.parametrize(
    "draw", [plot.trajectories, plot.snapshots, plot.surface, plot.slices, plot.replay]
)
def test_a_very_slow_objective_is_not_called(draw, monkeypatch):
    history, calls = slow_run(monkeypatch, 2)
    recording_of(history).seconds_per_evaluation = 2
    with pytest.warns(UserWarning, match="sampling_time") as caught:
        picture = draw(history)
    assert not calls.points and is_too_slow_to_sample(history)
    assert [warning.filename for warning in caught] == [__file__]
    assert draw is plot.replay or "The objective is slow" in words(picture)
    assert draw is plot.replay or "sampling_time" not in words(picture)


@pytest.mark.parametrize(("seconds", "count"), [(0.005, 21**2), (0.02, 11**2), (0.2, 6), (9, 1)])
def test_sampling_is_timed_and_is_not_repeated(seconds, count, monkeypatch):
    history, calls = slow_run(monkeypatch, seconds)
    for _ in range(2):
        with pytest.warns(UserWarning, match="slow"):
            plot.trajectories(history)
    assert len(calls.points) == count
    with plot.sampling_time(inf):
        assert "slow" not in words(plot.trajectories(history))
    assert len(calls.points) == count + 121**2


@pytest.mark.parametrize("draw", [plot.trajectories, plot.slices])
def test_a_picture_that_is_fine_enough_has_no_note_or_warning(draw, monkeypatch, recwarn):
    history, _ = slow_run(monkeypatch, 0.002 if draw is plot.trajectories else 0.02)
    assert "slow" not in words(draw(history)) and not recwarn.list


def test_slices_are_in_the_users_units():
    def cost(rate, n, wood):
        return (log10(rate) + 3) ** 2 + (n - 4) ** 2 + len(wood)

    bounds = {"rate": Log(1e-6, 1), "n": Integer(1, 5), "wood": Choice(["birch", "oak"])}
    history = run(cost, bounds, 600, constraints=lambda rate, n, wood: n - 3)
    rate, n, wood = plot.slices(history).axes
    assert rate.get_xscale() == "log"
    assert all(y == pytest.approx(cost(x, 3, "oak")) for x, y in points(rate, "slice"))
    assert [x for x, _ in points(n, "slice")] == [1, 2, 3, 4, 5]
    assert points(n, "swarm best") == [[3, history[-1].best_cost]]
    assert [patch.get_x() for patch in n.patches if patch.get_gid() == "shade"] == [3.5]
    assert [label.get_text() for label in wood.get_xticklabels()] == ["birch", "oak"]
    ax = plt.figure().add_subplot()
    assert plot.slices(history, variables=["n"], ax=ax) is ax.figure


def test_the_slice_of_a_permutation_swaps_neighbours():
    history = run(lambda jobs: 2 * jobs[0] + jobs[1], {"jobs": Permutation([5, 1, 3])})
    assert points(plot.slices(history).axes[0], "slice") == [[0, 5], [1, 7], [2, 7]]


def test_slices_say_what_they_need(quick, tmp_path):
    with pytest.raises(ValueError, match="no variable 'z'"):
        plot.slices(quick, variables=["z"])
    run(sphere, [(0, 1)], 30).save(tmp_path / "run.json")
    with pytest.raises(ValueError, match="loaded from a file"):
        plot.slices(History.load(tmp_path / "run.json"))
    with pytest.raises(ValueError, match="above 0"), plot.sampling_time(0):
        pass
