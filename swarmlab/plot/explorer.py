"""Builds a window in which you change the parameters of a swarm while it runs.

The controls are sliders for w, c1 and c2, buttons, and a choice of the topology. The topology says
which particles are neighbours, and so share their personal bests.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.widgets import Button, RadioButtons, Slider

from .. import stability
from ..core import Inertia, Optimizer, Ring, Star
from ..parts.topologies import RandomInformants, VonNeumann, Wheel
from ..problem import Problem
from ..record.history import History
from .common.palette import COLORS
from .common.wording import display_text
from .drawing import Array
from .drawing.colors import color_of
from .drawing.layout import characters_across, set_labels
from .drawing.markers import draw_markers
from .drawing.plane import RunPlane
from .stability_regions import draw_regions

_TOPOLOGIES = {
    "star": Star(),
    "ring": Ring(),
    "von Neumann": VonNeumann(),
    "wheel": Wheel(),
    "random": RandomInformants(),
}
_MILLISECONDS_PER_STEP = 120
_TRAIL_POINTS = 4


def explore(problem: Problem, *, particles: int = 20, seed: int = 0, landscape: bool = True) -> Lab:
    """Build a window with a running swarm, sliders for w, c1 and c2, and a choice of topologies.

    Keep the result in a variable, or the controls stop working. Then open the window with
    `matplotlib.pyplot.show()`.

    Args:
        problem: The problem to solve. It must have a single objective.
        particles: The number of particles. Default: 20.
        seed: The seed of the random numbers. Default: 0.
        landscape: Whether to draw the contours of the objective. Default: True.

    Returns:
        The object that holds the window and its optimizer.
    """
    if getattr(problem, "_several", False):
        raise ValueError("explore takes one objective. For several, use pareto and plot.animate.")
    return Lab(problem, particles, seed, landscape)


class Lab:
    """Holds the window, its controls and the running swarm.

    A change of a control takes effect in the next iteration.

    Attributes:
        optimizer: The optimizer that is running.
        playing: Whether the iterations run automatically, without a click on "Step".
        figure: The matplotlib figure.
        sliders: The sliders "w", "c1" and "c2".
        topologies: The radio buttons that choose the topology.
        buttons: The buttons "Step", "Play" and "Reset".
    """

    def __init__(self, problem: Problem, particles: int, seed: int, landscape: bool) -> None:
        self._problem = problem
        self._particle_count = particles
        self._seed = seed
        self.playing = False

        self.figure = plt.figure("swarmlab explore", figsize=(11, 6.6), clear=True)
        self._swarm_ax = self.figure.add_axes((0.07, 0.09, 0.47, 0.8))
        self._stability_ax = self.figure.add_axes((0.64, 0.58, 0.33, 0.35))
        self._build_controls()
        self._build_swarm_panel(landscape)
        self._build_stability_panel()

        self._timer = self.figure.canvas.new_timer(interval=_MILLISECONDS_PER_STEP)
        self._timer.add_callback(self.step)
        self.figure.canvas.mpl_connect("close_event", lambda event: self._timer.stop())
        self.reset()

    def reset(self) -> None:
        """Start the run again with the same random seed. The controls keep their values."""
        self.optimizer = Optimizer(self._problem, particles=self._particle_count, seed=self._seed)
        self._recent_points: deque[Array] = deque(maxlen=_TRAIL_POINTS)
        self._apply_controls()
        self.step()

    def step(self) -> None:
        """Run one iteration, and draw the result."""
        self.optimizer.step()
        swarm = self.optimizer.swarm
        points = np.array([self._plane.point(each.position, each.cost) for each in swarm])
        self._particle_markers.set_data(points[:, 0], points[:, 1])
        best_x, best_y = self._plane.point(swarm.best_position, swarm.best_cost)
        self._best_marker.set_data([best_x], [best_y])

        self._recent_points.append(points)
        by_particle = np.array(self._recent_points).swapaxes(0, 1)
        self._trails.set_segments(list(by_particle))

        status = f"iteration {swarm.iteration}, best {swarm.best_cost:.4g}"
        set_labels(self._swarm_ax, f"{self._problem.name}\n{status}".strip())
        self.figure.canvas.draw_idle()

    def toggle(self) -> None:
        """Pause the swarm if it is running, and let it run if it is paused."""
        self.playing = not self.playing
        if self.playing:
            self._timer.start()
        else:
            self._timer.stop()
        self.buttons["Play"].label.set_text("Pause" if self.playing else "Play")
        self.figure.canvas.draw_idle()

    def _build_controls(self) -> None:
        self.sliders: dict[str, Slider] = {}
        self._add_slider("w", -0.5, 1.25, COLORS["inertia"])
        self._add_slider("c1", 0, 4, COLORS["cognitive"])
        self._add_slider("c2", 0, 4, COLORS["social"])

        ax = self.figure.add_axes((0.61, 0.03, 0.15, 0.19), frame_on=False)
        self.topologies = RadioButtons(ax, list(_TOPOLOGIES))
        self.topologies.on_clicked(lambda label: self._apply_controls())

        self.buttons: dict[str, Button] = {}
        self._add_button("Step", self.step)
        self._add_button("Play", self.toggle)
        self._add_button("Reset", self.reset)

    def _add_slider(self, name: str, low: float, high: float, color: str) -> None:
        row = len(self.sliders)
        ax = self.figure.add_axes((0.64, 0.35 - 0.055 * row, 0.29, 0.04))
        default = getattr(Inertia(), name)
        slider = Slider(
            ax, name, low, high, valinit=default, valfmt="%.2f", color=color, initcolor="none"
        )
        slider.on_changed(lambda value: self._apply_controls())
        self.sliders[name] = slider

    def _add_button(self, name: str, action: Callable[[], None]) -> None:
        row = len(self.buttons)
        ax = self.figure.add_axes((0.8, 0.16 - 0.06 * row, 0.15, 0.05))
        button = Button(ax, name)
        button.on_clicked(lambda event: action())
        self.buttons[name] = button

    def _build_swarm_panel(self, landscape: bool) -> None:
        # The landscape is drawn from a history, so record the starting positions.
        start = History()
        optimizer = Optimizer(
            self._problem, particles=self._particle_count, seed=self._seed, observers=[start]
        )
        optimizer.run(0)

        ax = self._swarm_ax
        self._plane = RunPlane(start)
        self._plane.draw_background(ax, landscape, colorbar=False)
        notes = self._plane.grid_notes(self._plane.landscape_of_run(start, landscape))
        if notes:
            text = display_text(" ".join(notes), width=100)
            self.figure.text(0.01, 0.995, text, va="top", fontsize="x-small")
        self._trails = LineCollection([], colors=color_of("particle"), alpha=0.3, linewidths=0.9)
        ax.add_collection(self._trails, autolim=False)
        points = self._plane.positions(start[0])
        self._particle_markers = draw_markers(ax, "particle", points, markersize=7)
        self._best_marker = draw_markers(ax, "swarm best", [])

    def _build_stability_panel(self) -> None:
        ax = self._stability_ax
        draw_regions(ax)
        ax.set_title("Stability (drawn for c1 = c2)", fontsize="medium")
        self._setting_marker = draw_markers(ax, "particle", [], markersize=10, gid="setting")
        self._stability_text = self.figure.text(0.61, 0.49, "", va="top", fontsize="small")

    def _apply_controls(self) -> None:
        """Give the optimizer the w, c1, c2 and topology that the controls show.

        Also show whether, in theory, the particles converge with these values.
        """
        w = float(self.sliders["w"].val)
        c1 = float(self.sliders["c1"].val)
        c2 = float(self.sliders["c2"].val)
        self.optimizer.rule = Inertia(w, c1, c2)
        self.optimizer.topology = _TOPOLOGIES[self.topologies.value_selected]

        self._setting_marker.set_data([w], [c1 + c2])
        explanation = stability.explain(round(w, 2), round(c1, 2), round(c2, 2))
        width = characters_across(self._stability_ax)
        self._stability_text.set_text(display_text(explanation, width))
        self.figure.canvas.draw_idle()
