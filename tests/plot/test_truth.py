"""Every label and marker is true of the run that it is drawn from."""

from io import BytesIO
from itertools import islice
from math import log10

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest
from helpers import NASTY, Counted, bowl, record, sphere
from matplotlib.colors import to_hex, to_rgb
from matplotlib.text import Text
from PIL import Image, ImageSequence

import swarmlab as s
from swarmlab import History, Problem, functions, plot, presets


def words(picture):
    picture.figure.draw_without_rendering()
    return " ".join(" ".join(text.get_text().split()) for text in picture.figure.findobj(Text))


def marks(ax, gid):
    return [xy for line in ax.lines if line.get_gid() == gid for xy in line.get_xydata().tolist()]


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_only_what_pulls_is_marked():
    history = record(preset=presets.fully_informed, particles=6)
    ax = plot.forces(history, 2, 1, ax=plt.subplot())
    assert not marks(ax, "guide") and not marks(ax, "personal best")
    assert len(marks(ax, "neighbour's best")) == 2
    assert "guide" not in words(plot.swarm_forces(history))
    assert "guide" in words(plot.forces(record(preset=presets.bare_bones)))


@pytest.mark.parametrize("seed", range(3))
def test_the_move_picked_from_minimize_points_at_its_guide(seed):
    move = plot.pick_move(
        record(functions.rosenbrock.problem(), 60, presets.recommended, seed=seed)
    )
    force, way = move.forces["social"], move.guide - move.origin
    assert force @ way > 0.95 * force.norm() * way.norm()


def test_a_kind_of_move_that_never_happens_is_not_claimed(plain_run):
    text = words(plot.forces(record(preset=presets.bare_bones), pick="converging"))
    assert "(converging)" not in text and "No converging move" in text
    assert "(converging)" in words(plot.forces(plain_run, pick="converging"))


def test_symbols_only_where_the_numbers_bear_them_out(plain_run):
    text = words(plot.forces(plain_run, symbols=True))
    assert r"c_{2}\,r_{2}\,(g - x)" in text and "personal best p" in text
    assert "(g - x)" not in words(plot.forces(record(preset=presets.fully_informed), symbols=True))


def test_only_the_leaders_path_is_called_so(plain_run):
    leader = min(range(15), key=lambda i: plain_run[-1].particles[i].best_cost)
    assert "leader's path" in legend(plot.trajectories(plain_run, particles=[leader]))
    other = (leader + 1) % 15
    assert legend(plot.trajectories(plain_run, particles=[other]))[0] == f"particle {other}"


def test_restarts_and_trials_are_shown_for_what_they_are():
    history = record(functions.rosenbrock.problem(), 100, presets.recommended)
    (restart,) = (f.iteration for f in history if "restart" in f.particles[0].forces)
    ax = plot.trajectories(history, particles=range(len(history[0].particles)))
    assert {"restart", "trial"} <= set(legend(ax)) and np.isnan(marks(ax, "path 0")[restart]).all()
    ax = plot.convergence(history, against="iterations")
    assert marks(ax, "restart")[0][0] == restart
    assert all(history[int(t)].trials for t, _ in marks(ax, "trial")) and marks(ax, "trial")
    assert "particles rest" in words(plot.force_sizes(history))


def test_unlike_ranges_are_measured_in_box_widths():
    history = record(
        Problem(lambda x: log10(x[0]), [(1e3, 1e6), (1e-12, 1e-7)]), 3, presets.textbook
    )
    points = np.array([p.position for p in history[0].particles]) / [1e6 - 1e3, 1e-7 - 1e-12]
    ax = plot.diversity(history)
    expected = np.linalg.norm(points - points.mean(axis=0), axis=1).mean()
    assert ax.lines[0].get_ydata()[0] == pytest.approx(expected) and "box widths" in words(ax)


class Odd(s.VelocityRule):
    def forces(self, particle, context):
        early = {"early": -0.1 * particle.position} if context.iteration < 3 else {}
        return {
            **early,
            "late": 0.5 * (context.guide - particle.position),
            "dust": 1e-17 * particle.position,
        }


def test_a_force_has_one_colour_in_every_figure(tmp_path):
    history = record(rule=Odd(), iterations=6)
    (line,) = (line for line in plot.force_sizes(history).lines if line.get_gid() == "late")
    (arrows,) = (c for c in plot.swarm_forces(history, 5).collections if c.get_gid() == "late")
    assert to_hex(arrows.get_facecolor()[0]) == to_hex(line.get_color())
    plot.animate(history, tmp_path / "a.gif", forces=True)
    exact, nearest = 255 * np.array(to_rgb(line.get_color())), set()
    with Image.open(tmp_path / "a.gif") as gif:
        for frame in islice(ImageSequence.Iterator(gif), 3):
            colors = [color for _, color in frame.convert("RGB").getcolors()]
            nearest.add(min(colors, key=lambda color: np.abs(color - exact).max()))
    (color,) = nearest
    assert np.abs(color - exact).max() < 4


def test_a_speck_of_a_force_does_not_flatten_the_rest():
    assert plot.force_sizes(record(rule=Odd(), iterations=6), log=True).get_ylim()[0] > 1e-6


@pytest.fixture(scope="module")
def maximizing_run():
    return record(bowl(10, maximize=True))


@pytest.fixture(scope="module")
def thinned_run():
    return record(every=5)


@pytest.mark.parametrize(
    "draw", [plot.trajectories, plot.snapshots, plot.surface, plot.swarm_forces]
)
def test_slices_and_maximizing_are_said(draw, maximizing_run):
    text = words(draw(maximizing_run))
    assert "2 of 10 variables" in text and ("higher is better" in text or "maximized" in text)


@pytest.mark.parametrize(
    "draw", [plot.trajectories, plot.convergence, plot.force_sizes, plot.coordinate]
)
def test_thinning_is_said(draw, thinned_run):
    assert "One iteration in 5" in words(draw(thinned_run))


def test_a_landscape_too_fine_for_the_grid_says_so():
    assert "too fine" in words(plot.landscape(functions.schaffer_f6))
    assert "too fine" not in words(plot.landscape(functions.rastrigin))


def test_the_edge_of_a_constraint_is_straight_and_hatched_in_svg():
    ax = plot.landscape(bowl(constraints=lambda x: x[0] - 0.7 * x[1]))
    (region,) = (c for c in ax.collections if c.get_gid() == "shade")
    x, y = region.get_paths()[0].vertices.T
    inner = (abs(x) < 10) & (abs(y) < 10)
    assert inner.sum() > 50 and x[inner] == pytest.approx(0.7 * y[inner], abs=1e-9)
    ax.get_legend().remove()
    ax.figure.savefig(svg := BytesIO(), format="svg")
    assert b"fill: url(#h" in svg.getvalue()


def test_an_equality_is_a_line_also_after_loading(tmp_path):
    record(bowl(equalities=lambda x: x @ x - 9)).save(tmp_path / "h", landscape=True)
    ax = plot.trajectories(History.load(tmp_path / "h"))
    assert "equality" in legend(ax) and "infeasible" not in legend(ax)


def test_a_landscape_needs_no_run():
    calls = Counted()
    ax = plot.landscape(bowl(3, calls), coordinates=(0, 2), through=[0, 4, 0])
    assert len(calls.points) == 121**2 and {x[1] for x in calls.points} == {4}
    assert "through the given point" in words(ax)
    assert marks(plot.landscape(functions.himmelblau), "optimum") == [[3, 2]]


def test_a_coordinate_and_the_violation_over_time():
    history = record(bowl(constraints=lambda x: 9 - x[1]))
    ax = plot.coordinate(history, "y")
    assert [y for _, y in marks(ax, "swarm best")] == [f.best_position[1] for f in history]
    assert list(ax.lines[3].get_ydata()) == [f.particles[3].position[1] for f in history]
    middle, best = plot.violation(history).lines
    assert list(best.get_ydata()) == [frame.best_violation for frame in history]
    assert middle.get_ydata()[0] == np.median([p.violation for p in history[0].particles])


def test_errors_and_a_negative_optimum():
    history = record(bowl(objective=lambda x: 1e3 * sphere(x) - 450), 40)
    ax = plot.convergence(history, optimum=-450)
    assert list(ax.lines[0].get_ydata()) == [cost + 450 for cost in history.best_costs]
    ax = plot.convergence(history, log=True)
    assert 0.02 < ax.transLimits.transform(ax.transScale.transform([(0, -450)]))[0, 1] < 0.2
    with pytest.raises(ValueError, match="optimum="):
        plot.convergence(history, error=True)
    wave = plot.convergence(record(functions.wave.problem()), error=True).lines[0].get_ydata()
    assert wave[0] > wave[-1] >= 0


def test_in_a_plain_axes_the_legend_is_whole_and_on_the_page(plain_run):
    figure, ax = plt.subplots()
    ax.axhline(1, label="mine")
    plot.convergence({"a": plain_run, NASTY: record(seed=1)}, ax=ax)
    plot.convergence({"_c": record(bowl(objective=lambda x: 1e9 * sphere(x)))}, ax=ax)
    assert [text.replace("\n", " ") for text in legend(ax)] == ["mine", "a", NASTY, "_c"]
    figure.draw_without_rendering()
    assert all(
        figure.bbox.contains(*corner) for corner in ax.get_legend().get_window_extent().corners()
    )
    assert len({line.get_color() for line in ax.lines[1:]}) == 3
    assert ax.get_ylim()[1] > 1e9 and len(ax.legend().get_texts()) == 4
    figure.draw_without_rendering()


def test_a_style_leaves_a_notebook_able_to_show_figures():
    with mpl.rc_context({"interactive": False}):
        with plot.style("paper"):
            mpl.interactive(True)  # as the inline backend does at its first figure
        assert mpl.is_interactive()


def test_a_dark_style_gets_light_ink(plain_run):
    with plt.style.context("dark_background"):
        lines = [*plot.convergence(plain_run).lines, *plot.coordinate(plain_run).lines]
    assert all(max(to_rgb(line.get_color())) > 0.6 for line in lines)


def test_a_von_neumann_topology_is_a_grid():
    x, y = plot.topology(s.VonNeumann()).lines[0].get_xydata().T
    assert (len(set(x)), len(set(y))) == (4, 3)


def test_your_own_words_and_mathematics():
    history = record(bowl(name="$a$"))
    russian = {"iteration": "итерация", "iteration {}": "итерация {}", "best cost": "$f(g)$"}
    with plot.labels(russian, math=True):
        ax = plot.convergence(history)
        assert "Particle 3, итерация 2" in words(plot.forces(history, 3, 2))
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("итерация", "$f(g)$ (log scale)")
    assert ax.yaxis.label.get_parse_math() and not plot.convergence(history).title.get_parse_math()


@pytest.mark.filterwarnings("error")
def test_a_letter_that_the_font_lacks_comes_from_another(plain_run):
    with plot.style("paper"), plot.labels({"iteration": "ნაბიჯი"}):
        ax = plot.convergence(plain_run)
        ax.figure.savefig(BytesIO())
    assert ax.xaxis.label.get_fontfamily() == ["STIXGeneral", "DejaVu Sans"]


def test_a_colorbar_gives_its_levels_in_full():
    ax = plot.landscape(Problem(lambda x: 90 - x @ x, [(-3, 4)] * 2, maximize=True))
    bar = ax.child_axes[0]
    assert [float(text.get_text()) for text in bar.get_yticklabels()] == list(bar.get_yticks())


def test_snapshots_catch_a_swarm_before_it_has_gathered():
    history = History()
    presets.textbook(functions.sphere.problem(), w=0.5, seed=3, observers=[history]).run(400)
    *early, last = plot.snapshots(history, landscape=False).axes
    assert all(np.ptp(marks(ax, "particle")) > 6 for ax in early)
    assert last.get_title().startswith("iteration 400")


def test_a_funnel_is_seen_from_the_side_and_a_bowl_from_above():
    funnel, dish = (
        plot.surface(record(function.problem(), 3))
        for function in (functions.ackley, functions.sphere)
    )
    assert funnel.elev < 20 < dish.elev
