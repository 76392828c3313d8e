"""Saving an animation."""

import shutil
from types import SimpleNamespace

import pytest
from helpers import record
from PIL import Image

from swarmlab import plot
from swarmlab.plot.drawing import animation_writer

needs_ffmpeg = pytest.mark.skipif(not shutil.which("ffmpeg"), reason="ffmpeg is not installed")


@pytest.fixture(scope="module")
def animation():
    return plot.animate(record(iterations=1, particles=3), landscape=False)


def test_a_path_may_start_with_the_home_folder(tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    plot.animate(record(iterations=1), "~/films/a.gif", landscape=False)
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert files == [tmp_path / "home/films/a.gif"]


def test_an_interrupted_gif_leaves_the_old_file(animation, tmp_path, monkeypatch):
    def write_half(image, path, **options):
        path.write_bytes(b"GIF89a")
        raise KeyboardInterrupt

    path = tmp_path / "a.gif"
    path.write_bytes(b"old")
    monkeypatch.setattr(Image.Image, "save", write_half)
    with pytest.raises(KeyboardInterrupt):
        animation.save(path, dpi=20)
    assert path.read_bytes() == b"old" and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("name", ["a.gif", pytest.param("a.mp4", marks=needs_ffmpeg)])
def test_a_failure_in_matplotlibs_writer_leaves_the_old_file(name, animation, tmp_path):
    def fail_at_second_frame(frame, total):
        if frame == 1:
            raise OSError("The disk is full.")

    path = tmp_path / name
    path.write_bytes(b"old")
    with pytest.raises(OSError, match="disk is full"):
        animation.save(path, dpi=20, progress_callback=fail_at_second_frame)
    assert path.read_bytes() == b"old" and list(tmp_path.iterdir()) == [path]


def test_a_replaced_file_keeps_its_permissions(animation, tmp_path):
    path = tmp_path / "a.gif"
    path.write_bytes(b"old")
    path.chmod(0o600)
    mode = path.stat().st_mode
    animation.save(path, dpi=20)
    assert path.read_bytes().startswith(b"GIF") and path.stat().st_mode == mode


def test_a_gif_needs_only_what_pillow_9_0_has(animation, tmp_path, monkeypatch):
    old_module = SimpleNamespace(new=Image.new, fromarray=Image.fromarray)  # It has no Dither.
    monkeypatch.setattr(animation_writer, "Image", old_module)
    animation.save(tmp_path / "a.gif", dpi=20)
    assert (tmp_path / "a.gif").read_bytes().startswith(b"GIF")
