from io import BytesIO
from math import nan

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest
from helpers import NASTY, Counted, bowl, record, sphere

from swarmlab import Choice, History, Integer, Problem, Ring, functions, plot, presets, stability
from swarmlab.plot import stability_regions

PLOTS = [
    *(plot.trajectories, plot.forces, plot.convergence, plot.swarm_forces, plot.force_sizes),
    *(plot.diversity, plot.snapshots, plot.surface, plot.topology, plot.parallel_coordinates),
]
RUNS = {
    "1-D": lambda: record(functions.wave.problem()),
    "6-D, thinned": lambda: record(bowl(6), every=4),
    "one particle": lambda: record(particles=1),
    "constant": lambda: record(bowl(objective=lambda x: 3), 3, start=(1, 1), w=0),
    "half NaN": lambda: record(bowl(objective=lambda x: nan if x[0] < 0 else sphere(x))),
    "all NaN": lambda: record(bowl(objective=lambda x: nan), 3),
    "exploding": lambda: record(iterations=50, w=3),
    "local searches": lambda: record(iterations=40, preset=presets.recommended),
    "ohms and farads": lambda: record(
        Problem(sphere, [(1e3, 1e5), (1e-9, 1e-7)]), preset=presets.textbook
    ),
    "fixed variable": lambda: record(Problem(sphere, [(1, 1), (0, 5)])),
    "labels": lambda: record(
        Problem(
            lambda **x: x["$n^$"], {"$n^$": Integer(0, 3), NASTY: Choice(["$^$", "_b"])}, name=NASTY
        )
    ),
}


def named(artists, gid):
    (artist,) = (artist for artist in artists if artist.get_gid() == gid)
    return artist


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
@pytest.mark.parametrize("run", RUNS)
def test_every_plot_draws_every_kind_of_run_after_loading(run, tmp_path, monkeypatch):
    monkeypatch.setattr(plt, "show", pytest.fail)
    RUNS[run]().save(tmp_path / "run.json", landscape=True)
    history, settings = History.load(tmp_path / "run.json"), dict(mpl.rcParams)
    for draw in PLOTS:
        figure = draw(history).figure
        figure.set_dpi(40)
        figure.canvas.draw()  # savefig would draw it twice.
        assert all(ax.has_data() for ax in figure.axes)
    assert "data:" in plot.replay(history).html
    assert dict(mpl.rcParams) == settings


@pytest.mark.parametrize(
    "draw", [draw for draw in PLOTS if draw not in (plot.snapshots, plot.surface)]
)
def test_a_given_axes_is_used_and_returned(draw, plain_run):
    ax = plt.subplot()
    assert draw(plain_run, ax=ax) is ax and len(plt.get_fignums()) == 1


def test_paths_and_marks_are_the_history():
    history = record(bowl(6))
    lines = plot.trajectories(history, coordinates=(4, "x2")).lines
    expected = [[frame.particles[3].position[d] for d in (4, 1)] for frame in history]
    assert named(lines, "path 3").get_xydata().tolist() == expected
    assert named(lines, "start").get_xydata()[3].tolist() == expected[0]
    assert named(lines, "swarm best").get_xydata().tolist() == [
        [history[-1].best_position[d] for d in (4, 1)]
    ]
    heights = named(plot.surface(history).lines, "path 3").get_data_3d()[2]
    assert list(heights) == [frame.particles[3].cost for frame in history]
    second = plot.snapshots(history, [0, 7]).axes[1]
    assert named(second.lines, "particle").get_xydata().tolist() == [
        p.position[:2] for p in history[7].particles
    ]
    assert (
        list(named(plot.parallel_coordinates(history).lines, "swarm best").get_ydata())
        == history[-1].best_position
    )


def test_the_landscape_is_a_slice_through_the_best_sampled_once_and_not_counted():
    calls = Counted()
    history = record(bowl(3, calls), 1)
    plot.trajectories(history, landscape=False)
    assert len(calls.points) == 30
    for draw in (plot.trajectories, plot.snapshots, plot.surface, plot.replay):
        draw(history)
    assert (len(calls.points), history[-1].evaluations) == (30 + 121**2, 30)
    assert {x[2] for x in calls.points[30:]} == {history[-1].best_position[2]}


def test_contours_show_rosenbrocks_valley():
    levels = named(
        plot.trajectories(record(functions.rosenbrock.problem())).collections, "landscape"
    ).levels
    assert sum(levels < 10) >= 4 and levels[-1] > 3000


def test_the_infeasible_side_is_shaded():
    ax = plot.trajectories(record(bowl(constraints=lambda x: x[0] - x[1])))
    (region,) = named(ax.collections, "shade").get_paths()
    assert region.contains_point((5, -5)) and not region.contains_point((-5, 5))


def test_axes_show_the_users_values():
    ax = plot.trajectories(RUNS["labels"]())
    assert (ax.get_xlabel(), ax.get_ylabel().replace("\n", " ")) == ("$n^$", NASTY)
    assert [label.get_text() for label in ax.get_yticklabels()] == ["$^$", "_b"]


def test_curves_are_the_history(plain_run):
    runs = {NASTY: plain_run, "_ring": record(topology=Ring())}
    ax = plot.convergence(runs, against="evaluations")
    assert [list(line.get_ydata()) for line in ax.lines] == [
        run.best_costs for run in runs.values()
    ]
    assert (ax.get_yscale(), ax.lines[0].get_xdata()[-1]) == ("log", 240)
    assert [text.get_text() for text in ax.get_legend().get_texts()] == list(runs)
    assert ax.lines[0].get_linestyle() != ax.lines[1].get_linestyle()
    frame = runs[NASTY][5]
    points = np.array([p.position for p in frame.particles])
    spread = np.linalg.norm(points - points.mean(axis=0), axis=1).mean()
    assert plot.diversity(runs[NASTY]).lines[0].get_ydata()[5] == pytest.approx(spread)
    social = named(plot.force_sizes(runs[NASTY]).lines, "social").get_xydata()[4]
    assert list(social) == pytest.approx(
        [5, np.mean([p.forces["social"].norm() for p in frame.particles])]
    )


def test_negative_costs_and_exact_zeros_stay_on_the_chart():
    ax = plot.convergence(record(bowl(objective=lambda x: 5 - sphere(x), maximize=True)))
    assert ax.get_yscale() == "linear" and ax.lines[0].get_ydata()[-1] == pytest.approx(5, abs=0.1)
    ax = plot.convergence(record(bowl(objective=lambda x: round(sphere(x), 6)), 60))
    assert ax.get_yscale() == "symlog" and ax.get_ylim()[0] < ax.lines[0].get_ydata()[-1] == 0


def test_the_graph_has_the_recorded_links():
    ax = plot.topology(record(particles=4, topology=Ring()))
    assert {patch.get_gid() for patch in ax.patches} == {
        "0 with 1",
        "1 with 2",
        "2 with 3",
        "0 with 3",
    }


def test_the_stability_map(monkeypatch):
    measure = stability.measured_growth

    def measure_one_column(w, c1, c2, **options):
        return measure(w, c1, c2, **options) if w == pytest.approx(0.35) else nan

    # Only column 14 is looked at. The cache is bypassed, so that no other test gets this grid.
    monkeypatch.setattr(stability, "measured_growth", measure_one_column)
    uncached = stability_regions._measure_growth.__wrapped__
    monkeypatch.setattr(stability_regions, "_measure_growth", uncached)
    theory, measured = plot.stability_map().axes
    words = " ".join(text.get_text() for text in theory.texts)
    assert all(word in words for word in ("stable", "erratic", "unstable", "tutorial", "classic"))
    growth = measured.collections[0].get_array()
    assert growth[5, 14] < 1 < growth[-1, 14]


def test_styles_embed_fonts_and_are_undone(plain_run):
    settings = dict(mpl.rcParams)
    with plot.style("paper"):
        figure = plot.convergence(plain_run).figure
        figure.savefig(pdf := BytesIO(), format="pdf")
        figure.savefig(svg := BytesIO(), format="svg")
    assert figure.get_figwidth() == 3.4 and dict(mpl.rcParams) == settings
    assert b"/FontFile2" in pdf.getvalue() and b"/Type3" not in pdf.getvalue()
    assert b"<text" not in svg.getvalue()


@pytest.mark.parametrize(
    ("draw", "fix"),
    [
        (lambda: plot.trajectories(History()), "observers="),
        (lambda: plot.convergence(presets.tutorial(bowl()).run()), "History"),
        (lambda: plot.trajectories(record(), coordinates=(0, 2)), "from 0 to 1"),
        (lambda: plot.forces(record(iterations=0)), "at least one iteration"),
        (lambda: plot.style("papers").__enter__(), "Did you mean 'paper'"),
        (lambda: plot.animate(record(), "film.avi"), ".gif or .mp4"),
    ],
)
def test_an_error_message_names_the_fix(draw, fix):
    with pytest.raises((TypeError, ValueError), match=fix):
        draw()
