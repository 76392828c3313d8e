"""The animation and the lab."""

import shutil

import matplotlib as mpl
import matplotlib.pyplot as plt
import pytest
from helpers import NASTY, bowl, record
from matplotlib.backend_bases import MouseEvent
from PIL import Image, ImageSequence

from swarmlab import Inertia, Optimizer, Ring, plot


def test_a_gif_needs_no_ffmpeg_and_its_frames_differ(tmp_path, plain_run):
    with mpl.rc_context({"animation.ffmpeg_path": "no-such-program"}):
        plot.animate(
            {NASTY: record(iterations=5), "1-D": record(bowl(1), 3)},
            tmp_path / "a.gif",
            forces=True,
        )
        with pytest.raises(RuntimeError, match="ffmpeg"):
            plot.animate(plain_run, tmp_path / "a.mp4")
    with Image.open(tmp_path / "a.gif") as gif:
        assert len({frame.convert("RGB").tobytes() for frame in ImageSequence.Iterator(gif)}) == 6


def test_it_shows_in_a_notebook_and_ends_on_the_last_frame():
    history, ax = record(iterations=3), plt.subplot()
    assert "data:image/gif" in plot.animate(history, ax=ax)._repr_html_()
    assert ax.lines[0].get_xydata().tolist() == [p.position for p in history[3].particles]


@pytest.mark.skipif(not shutil.which("ffmpeg"), reason="ffmpeg is not installed")
def test_mp4(tmp_path):
    plot.animate(record(iterations=2), tmp_path / "a.mp4")
    assert (tmp_path / "a.mp4").read_bytes()[4:8] == b"ftyp"


def click(widget):
    canvas, (x, y) = widget.ax.figure.canvas, widget.ax.transAxes.transform((0.5, 0.5))
    for name in ("button_press_event", "button_release_event"):
        canvas.callbacks.process(name, MouseEvent(name, canvas, x, y, button=1))


def test_the_lab_drives_a_real_optimizer():
    lab = plot.explore(bowl(), particles=8, seed=3, landscape=False)
    click(lab.sliders["c1"])
    lab.sliders["w"].set_val(0.4)
    lab.topologies.set_active(1)
    click(lab.buttons["Step"])
    click(lab.buttons["Step"])
    c1 = lab.sliders["c1"].val
    assert c1 == pytest.approx(2, abs=0.05)
    twin = Optimizer(bowl(), particles=8, seed=3, rule=Inertia(0.4, c1), topology=Ring())
    twin.run(2)
    field, stability = lab.figure.axes[:2]
    assert field.lines[0].get_xydata().tolist() == [p.position for p in twin.swarm]
    assert stability.lines[-1].get_xydata().tolist() == [[0.4, c1 + 1.49618]]
    click(lab.buttons["Play"])
    assert lab.playing
    click(lab.buttons["Reset"])
    assert (lab.optimizer.iteration, lab.optimizer.rule.w) == (0, 0.4)
