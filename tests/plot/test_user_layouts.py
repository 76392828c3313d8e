"""Plots in figures whose layout belongs to the user."""

import pickle
from io import BytesIO
from itertools import combinations

import matplotlib.pyplot as plt
import pytest
from helpers import bowl, record

from swarmlab import plot


@pytest.fixture(scope="module")
def run_with_notes():
    return record(bowl(5), every=2)


def assert_clean(figure):
    figure.draw_without_rendering()
    boxes = [ax.get_tightbbox().padded(-1) for ax in figure.axes]
    boxes += [text.get_window_extent() for text in figure.texts]
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))


@pytest.mark.parametrize("layout", ["none", "tight_layout", "tight", "constrained"])
@pytest.mark.parametrize(
    ("rows", "columns", "size"), [(1, 1, (3.15, 3.15)), (2, 2, (8, 7)), (1, 3, (10, 3.5))]
)
def test_text_stays_on_the_page_and_apart(run_with_notes, rows, columns, size, layout):
    engine = layout if layout in ("tight", "constrained") else None
    figure, axes = plt.subplots(rows, columns, figsize=size, layout=engine, squeeze=False)
    engine_before = figure.get_layout_engine()
    plots = [plot.trajectories, plot.force_sizes, plot.swarm_forces, plot.parallel_coordinates]
    for draw, ax in zip(plots, axes.flat):
        draw(run_with_notes, ax=ax)
    assert figure.get_layout_engine() is engine_before
    if layout == "tight_layout":
        figure.tight_layout()
    assert_clean(figure)


def test_other_axes_stay_and_drawing_again_changes_nothing(run_with_notes):
    figure, (ours, theirs) = plt.subplots(2, figsize=(6, 8))
    theirs.set_title("mine")
    before = theirs.get_position().bounds
    plot.trajectories(run_with_notes, ax=ours)
    ours.set_xlabel("a label\nthat was\nadded later")
    figure.suptitle("a heading")
    assert_clean(figure)
    first = ours.get_position().bounds
    figure.savefig(BytesIO(), bbox_inches="tight", dpi=40)
    assert_clean(figure)
    assert ours.get_position().bounds == pytest.approx(first, abs=0.003)
    assert theirs.get_position().bounds == before
    assert_clean(pickle.loads(pickle.dumps(figure)))


def test_a_legend_that_the_user_moved_stays_there(plain_run):
    figure, ax = plt.subplots()
    legend = plot.trajectories(plain_run, ax=ax).get_legend()
    legend.set_bbox_to_anchor((0.5, 0.9))
    figure.draw_without_rendering()
    assert legend.get_window_extent().y0 > ax.bbox.y0


def test_an_animation_keeps_the_users_layout_engine(tmp_path):
    figure, ax = plt.subplots(layout="constrained")
    engine = figure.get_layout_engine()
    plot.animate(record(iterations=1), tmp_path / "a.gif", landscape=False, ax=ax)
    assert figure.get_layout_engine() is engine
