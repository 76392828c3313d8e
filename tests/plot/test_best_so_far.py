"""The animation in which the user's function draws the best solution."""

import shutil
from random import Random

import matplotlib.pyplot as plt
import pytest
from helpers import bowl, record, sphere
from PIL import Image

from swarmlab import History, Integer, functions, minimize, plot, presets

needs_ffmpeg = pytest.mark.skipif(not shutil.which("ffmpeg"), reason="ffmpeg is not installed")
BOX = [(-5, 5)] * 2


def draw_point(ax, best):
    ax.plot(*best, "o")


def watch(history, path, max_frames=4):
    """Return the point, the axis limits and the title of each frame that is saved."""
    figure, (left, right) = plt.subplots(1, 2, figsize=(8, 3))
    points = []

    def draw(ax, best):
        assert not ax.has_data()
        points.append(best)
        ax.plot(list(best.values() if isinstance(best, dict) else best))

    animation = plot.animate(history, draw=draw, max_frames=max_frames, ax=[left, right])
    frames = []

    def note(_):
        if left.get_visible() and figure.get_visible():
            frames.append((points[-1], left.axis(), right.get_title()))

    figure.canvas.mpl_connect("draw_event", note)
    animation.save(path, dpi=30)
    return frames


@pytest.mark.parametrize("noisy", [False, True])
def test_a_loaded_thinned_run_ends_on_the_answer_within_fixed_limits(noisy, tmp_path):
    rng = Random(0)

    def cost(a, n):
        return a * a + n + noisy * rng.gauss(0, 1)

    history = History(every=5)
    bounds = {"a": (-5, 5), "n": Integer(0, 9)}
    result = minimize(cost, bounds, evaluations=600, seed=0, noisy=noisy, observers=[history])
    history.save(tmp_path / "run.json")
    frames = watch(History.load(tmp_path / "run.json"), tmp_path / "a.gif")
    points, limits, titles = zip(*frames)
    assert 2 <= len(frames) <= 4 and len(set(limits)) == 1
    assert points[-1] == result.best_position
    assert titles[-1].startswith(f"evaluation {result.evaluations}, cost {result.best_cost:.6g}")


def test_an_infeasible_point_is_called_so(tmp_path):
    history = History()
    minimize(
        sphere, BOX, constraints=lambda x: 4.9 - x[0], evaluations=300, seed=0, observers=[history]
    )
    first, last = watch(history, tmp_path / "a.gif", max_frames=2)
    assert "infeasible" in first[2] and "infeasible" not in last[2]


@pytest.mark.parametrize("name", ["a.gif", "a.html", pytest.param("a.mp4", marks=needs_ffmpeg)])
def test_an_error_in_the_function_leaves_the_old_file(name, plain_run, tmp_path):
    path = tmp_path / name
    failing_points = []

    def draw(ax, best):
        if best in failing_points:
            raise KeyError("my mistake")
        draw_point(ax, best)

    animation = plot.animate(plain_run, draw=draw, max_frames=2)
    animation.save(path, dpi=20)
    old = path.read_bytes()
    failing_points.append(plain_run[-1].best_position)
    with pytest.raises(KeyError, match="my mistake") as caught:
        animation.save(path, dpi=20)
    assert "draw(ax, best) for evaluation 240" in caught.value.__notes__[0]
    assert path.read_bytes() == old and list(tmp_path.iterdir()) == [path]


def test_a_colorbar_does_not_pile_up_or_move_the_picture(plain_run, tmp_path):
    places = []

    def draw(ax, best):
        ax.figure.colorbar(ax.imshow([list(best)], aspect="auto"))
        places.append((len(ax.figure.axes), ax.get_position().bounds))

    plot.animate(plain_run, tmp_path / "a.gif", draw=draw, max_frames=3)
    assert len(set(places[-3:])) == 1 and places[-1][0] == 3
    with Image.open(tmp_path / "a.gif") as gif:
        assert gif.n_frames == 3


def test_matplotlibs_html_writer_still_gets_its_folder_of_frames(tmp_path):
    animation = plot.animate(record(iterations=1), landscape=False)
    animation.save(tmp_path / "a.html", writer="html", dpi=20)
    assert "a_frames/frame" in (tmp_path / "a.html").read_text()
    assert len(list((tmp_path / "a_frames").iterdir())) == 2


def test_an_error_message_names_the_fix(plain_run):
    several = record(functions.zdt1.problem(), 1, presets.smpso)
    with pytest.raises(ValueError, match="several objectives"):
        plot.animate(several, draw=draw_point)
    with pytest.raises(ValueError, match="single History"):
        plot.animate([plain_run, record(bowl())], draw=draw_point)
    with pytest.raises(TypeError, match=r"\(ax, best\)"):
        plot.animate(plain_run, draw=True)
