from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pytest
from helpers import bowl, record
from matplotlib.colors import to_hex
from matplotlib.text import Text

from swarmlab import plot, presets


def arrows(ax):
    return {patch.get_gid(): patch for patch in ax.patches}


def test_arrows_are_the_recorded_forces(plain_run):
    star, chain = plot.forces(plain_run, particle=12, iteration=15).axes
    origin = tail = plain_run[14].particles[12].position
    state = plain_run[15].particles[12]
    for name, force in state.forces.items():
        assert arrows(star)[name].ends.tolist() == [origin, origin + force]
        assert arrows(chain)[name].ends.tolist() == [tail, tail + force]
        assert to_hex(arrows(chain)[name].get_edgecolor()) == plot.COLORS[name].lower()
        tail += force
    assert arrows(chain)["move"].ends.tolist() == [origin, state.position]
    marks = {line.get_gid(): line.get_xydata().tolist() for line in star.lines}
    assert marks["personal best"] == [plain_run[14].particles[12].best_position]
    assert marks["guide"] == [state.guide]
    assert star.get_aspect() == chain.get_aspect() == 1


def test_zero_forces_are_noted():
    ax = plot.forces(record(start=(5, 5)), 0, 1, ax=plt.subplot())
    (note,) = (text.get_text() for text in ax.texts if text.get_gid() == "note")
    assert "cognitive = 0" in note and "social = 0" in note


def test_picking():
    history = record(iterations=29, start=(5, 5))

    def social_share(kind):
        sizes = {name: f.norm() for name, f in plot.pick_move(history, kind).forces.items()}
        assert min(sizes.values()) > 0.1 * max(sizes.values())
        return sizes["social"] / sum(sizes.values())

    assert social_share("exploring") < 0.25 < 0.5 < social_share("converging")
    assert 0 < social_share("instructive") < 1
    assert plot.pick_move(history, particle=3).particle == 3
    with pytest.raises(IndexError, match="from 0 to 14"):
        plot.forces(history, 15, 1)


@pytest.mark.parametrize("name", [name for name in presets.ALL if name != "binary"])
def test_labels_neither_overlap_nor_leave_the_axes_for_any_preset(name):
    history = record(bowl(1 if name == "asynchronous" else 2), 8, presets.get(name))
    figure = plot.forces(history)
    figure.draw_without_rendering()
    forces = plot.pick_move(history).forces
    for ax in figure.axes:
        words = " ".join(text.get_text() for text in (*ax.texts, *figure.texts))
        assert all(force in words for force in forces)
        boxes = [Text.get_window_extent(text) for text in ax.texts]
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
        assert all(ax.bbox.contains(*corner) for box in boxes for corner in box.corners())


def test_the_whole_swarms_arrows(plain_run):
    (social,) = (c for c in plot.swarm_forces(plain_run, 4).collections if c.get_gid() == "social")
    assert social.get_offsets().tolist() == [p.position for p in plain_run[3].particles]
    assert np.transpose([social.U, social.V]).tolist() == [
        p.forces["social"] for p in plain_run[4].particles
    ]


def test_forces_differ_without_colour():
    history = record(preset=presets.informants, delta=0.6, epsilon=0.8)
    ax = plot.swarm_forces(history, 4, landscape=False)
    symbols = ax.get_legend().get_lines()[: len(history[4].particles[0].forces)]
    looks = {
        (str(line.get_marker()), line.get_markerfacecolor() == line.get_color()) for line in symbols
    }
    assert len(looks) == len(symbols) > 3
    assert len({line.get_linestyle() for line in symbols[:2]}) == 2
    star = plot.forces(history, 3, 4).axes[0]
    assert len({str(patch.get_linestyle()) for patch in star.patches}) == len(star.patches)
