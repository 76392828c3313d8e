"""A window in which to turn the knobs of a running swarm."""

from __future__ import annotations

from collections import deque
from typing import Any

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
from .common.wording import say
from .drawing.colors import color_of
from .drawing.layout import letters, set_text
from .drawing.plane import Plane, mark
from .stability_regions import draw_regions

_TOPOLOGIES = {
    "star": Star(),
    "ring": Ring(),
    "von Neumann": VonNeumann(),
    "wheel": Wheel(),
    "random": RandomInformants(),
}
_KNOBS = {"w": (-0.5, 1.25, "inertia"), "c1": (0, 4, "cognitive"), "c2": (0, 4, "social")}


def explore(problem: Problem, *, particles: int = 20, seed: int = 0, landscape: bool = True) -> Lab:
    """Build the live lab. Keep what it returns, and open it with `matplotlib.pyplot.show()`."""
    if getattr(problem, "_several", False):
        raise ValueError("explore takes one objective. For several, use pareto and plot.animate.")
    return Lab(problem, particles, seed, landscape)


class Lab:
    """The knobs act on `optimizer` from its next step. `reset` starts again from the same seed."""

    def __init__(self, problem: Problem, particles: int, seed: int, landscape: bool) -> None:
        self._problem, self._particles, self._seed = problem, particles, seed
        self.playing = False
        self.figure = figure = plt.figure("swarmlab explore", figsize=(11, 6.6), clear=True)
        self._field = figure.add_axes((0.07, 0.09, 0.47, 0.8))
        self._map = figure.add_axes((0.64, 0.58, 0.33, 0.35))
        self._build_controls()

        start = History()
        Optimizer(problem, particles=particles, seed=seed, observers=[start]).run(0)
        self._plane = Plane(start)
        self._plane.background(self._field, landscape, colorbar=False)
        self._tails = LineCollection([], colors=color_of("particle"), alpha=0.3, linewidths=0.9)
        self._field.add_collection(self._tails, autolim=False)
        self._dots = mark(self._field, "particle", self._plane.positions(start[0]), ms=7)
        self._star = mark(self._field, "swarm best", [])
        draw_regions(self._map)
        self._map.set_title("Stability (drawn for c1 = c2)", fontsize="medium")
        self._setting = mark(self._map, "particle", [], ms=10, gid="setting")
        self._verdict = figure.text(0.61, 0.49, "", va="top", fontsize="small")
        self._timer = figure.canvas.new_timer(interval=120)
        self._timer.add_callback(self.step)
        figure.canvas.mpl_connect("close_event", lambda _: self._timer.stop())
        self.reset()

    def _build_controls(self) -> None:
        figure, textbook = self.figure, Inertia()
        self.sliders: dict[str, Slider] = {}
        for row, (name, (low, high, force)) in enumerate(_KNOBS.items()):
            place = figure.add_axes((0.64, 0.35 - 0.055 * row, 0.29, 0.04))
            look: dict[str, Any] = {"valfmt": "%.2f", "color": COLORS[force], "initcolor": "none"}
            self.sliders[name] = Slider(
                place, name, low, high, valinit=getattr(textbook, name), **look
            )
            self.sliders[name].on_changed(lambda _: self._apply())
        self.topologies = RadioButtons(
            figure.add_axes((0.61, 0.03, 0.15, 0.19), frame_on=False), list(_TOPOLOGIES)
        )
        self.topologies.on_clicked(lambda _: self._apply())
        self.buttons: dict[str, Button] = {}
        for row, (name, action) in enumerate(
            {"Step": self.step, "Play": self.toggle, "Reset": self.reset}.items()
        ):
            self.buttons[name] = Button(figure.add_axes((0.8, 0.16 - 0.06 * row, 0.15, 0.05)), name)
            self.buttons[name].on_clicked(lambda _, action=action: action())  # type: ignore[misc]

    def reset(self) -> None:
        """Go back to iteration 0, with the knobs as they are."""
        self.optimizer = Optimizer(self._problem, particles=self._particles, seed=self._seed)
        self._trail: deque[Any] = deque(maxlen=4)
        self._apply()
        self.step()

    def step(self) -> None:
        """Make one iteration."""
        self.optimizer.step()
        swarm, point = self.optimizer.swarm, self._plane.point
        self._trail.append(np.array([point(p.position, p.cost) for p in swarm]))
        self._dots.set_data(*self._trail[-1].T)
        self._star.set_data(*point(swarm.best_position, swarm.best_cost)[:, None])
        self._tails.set_segments(list(np.transpose(self._trail, (1, 0, 2))))
        status = f"iteration {swarm.iteration}, best {swarm.best_cost:.4g}"
        set_text(self._field, f"{self._problem.name}\n{status}".strip())
        self.figure.canvas.draw_idle()

    def toggle(self) -> None:
        """Play or pause."""
        self.playing = not self.playing
        self._timer.start() if self.playing else self._timer.stop()
        self.buttons["Play"].label.set_text("Pause" if self.playing else "Play")
        self.figure.canvas.draw_idle()

    def _apply(self) -> None:
        w, c1, c2 = (float(slider.val) for slider in self.sliders.values())
        self.optimizer.rule = Inertia(w, c1, c2)
        self.optimizer.topology = _TOPOLOGIES[self.topologies.value_selected]
        self._setting.set_data([w], [c1 + c2])
        self._verdict.set_text(
            say(stability.explain(*(round(x, 2) for x in (w, c1, c2))), letters(self._map))
        )
        self.figure.canvas.draw_idle()
