"""Turns a recorded run into the lists and dicts that the viewer draws.

The viewer (page/viewer.js) is the program that shows a run in a web browser. A frame is the
recorded state of the swarm after one iteration. A move is the change of one particle's position in
one iteration. NaN ("not a number") stands for a missing value.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import isfinite, isnan, sqrt
from typing import Any

from ...fronts import ParetoProblem
from ...fronts.problem import first_cost
from ...problem import Choice, Log, Trial
from ...record.attractors import attractors_of
from ...record.explanation import explain
from ...record.frames import Frame
from ...record.history import History
from ...record.landscape import Landscape
from ...record.packing import positions_and_costs
from ...vector import Vector
from ..common.inputs import checked_history, is_restart, skipped_iteration_notes
from ..common.landscape_heights import LARGEST_DRAWABLE, heights
from ..common.palette import force_palette
from ..common.view import Coordinates, View, choice_text
from ..common.wording import (
    cost_label,
    display_sentences,
    display_text,
    label_text,
    objective_label,
)

Point = list[float] | None  # None stands for a point that cannot be drawn.

_MAX_PRINTED_COORDINATES = 4  # With more, an equation prints only the coordinates that are shown.
_LARGEST_CONSTRAINT_VALUE = 1e30


class Scene(View):
    """Converts one recorded run into the data that the viewer needs."""

    def __init__(self, history: History, coordinates: Coordinates = None) -> None:
        super().__init__(checked_history(history).problem, coordinates)
        self.history = history

    def data(self, label: str = "", landscape: bool = True, moves: bool = True) -> dict[str, Any]:
        """Return a dict with everything that the viewer needs, ready to be written as JSON.

        The explanations of the moves take most of the time. With `moves=False` they are left out,
        and the viewer calls the method `move` for each one that it needs.
        """
        sampled = self.landscape_of_run(self.history, landscape)
        frames = [self._frame_data(frame, moves) for frame in self.history]

        axis_labels = [self.names[d] for d in self.coordinates]
        if self.is_line:
            axis_labels.append(self.cost_label)
            vertical_limits = self._cost_limits(frames, sampled)
        else:
            vertical_limits = self.limits(1)

        notes = self.landscape_notes(sampled, colorbar=False)
        notes += skipped_iteration_notes(self.history)
        variables = [self.problem.kinds[d] for d in self.coordinates]
        colors = force_palette(self.history)
        return {
            "label": label,
            "title": display_text(self.title()),
            "notes": display_sentences(notes),
            "measures": [display_text(text) for text in self._chart_labels()],
            "stretch": self.units[0] / self.units[-1],
            "axes": [display_text(text) for text in axis_labels],
            "choices": [_choice_texts(variable) for variable in variables],
            "logs": [isinstance(variable, Log) for variable in variables],
            "box": [*self.limits(0), *vertical_limits],
            "line": self.is_line,
            "ground": _landscape_data(sampled, self.maximize) if sampled else None,
            "colors": [[label_text(name), color] for name, color in colors.items()],
            "frames": frames,
        }

    def move(self, index: int, iteration: int) -> dict[str, Any]:
        """Return a dict that explains the move of particle `index` in one iteration.

        The dict holds, among other things, the terms of the velocity equation and a text about
        them.
        """
        frame = self.history[iteration]
        state = frame.particles[index]
        forces = []
        for name, force in state.forces.items():
            forces.append([label_text(name), self._project(force, digits=6)])
        data: dict[str, Any] = {
            "text": f"Particle {index} starts here. Step forward to see it move.",
            "cost": f"{state.cost:.6g}",
            "forces": forces,
            "informants": _informants(frame, index),
        }
        if iteration == 0:
            return data

        move = self.history.move(index, iteration)
        attractors = dict(attractors_of(self.history, move))
        data["from"] = self._project(move.origin)
        if "personal best" in attractors:
            data["p"] = self._project(attractors["personal best"])
        if "guide" in attractors:
            data["g"] = self._project(attractors["guide"])
        too_many = self.problem.dimensions > _MAX_PRINTED_COORDINATES
        printed = self.coordinates if too_many else None
        data["text"] = explain(move, state.velocity, printed)
        return data

    def _frame_data(self, frame: Frame, moves: bool) -> dict[str, Any]:
        candidates = frame.front or [Trial(frame.best_position, frame.best_cost)]
        bests: list[Any] = [best for best in candidates if isfinite(first_cost(best.cost))]
        data: dict[str, Any] = {
            "iteration": frame.iteration,
            "cost": frame.best_cost if abs(frame.best_cost) <= LARGEST_DRAWABLE else None,
            "feasible": not frame.best_violation,
            "restart": is_restart(frame),
            "particles": [
                self._point(position, cost) for position, cost in positions_and_costs(frame)
            ],
            "bests": self._drawable_points(bests),
            "trials": self._drawable_points(frame.trials),
        }
        if frame.front:
            cost_pairs = [_rounded_point(best.cost[:2], digits=7) for best in bests]
            data["front"] = [pair for pair in cost_pairs if pair]
        if moves:
            data["moves"] = [self.move(i, frame.iteration) for i in range(len(frame.particles))]
        return data

    def _chart_labels(self) -> list[str]:
        """Return the labels for the chart beside the swarm.

        With one objective the only label is "best cost". With several, each objective has a label.
        """
        if not isinstance(self.problem, ParetoProblem):
            return [cost_label("best cost", self.maximize)]
        front = self.history.front()
        objectives = zip(front.objectives, front.maximize)
        return [objective_label(name, maximize) for name, maximize in objectives]

    def _cost_limits(
        self, frames: list[dict[str, Any]], landscape: Landscape | None
    ) -> tuple[float, float]:
        """Return the bottom and top of the vertical axis, for a picture where it shows the cost."""
        costs = []
        for frame in frames:
            costs += [point[1] for point in frame["particles"] if point]
        if landscape:
            curve = heights(landscape, self.maximize)[0]
            costs += [cost for cost in curve if isfinite(cost)]
        low = min(costs, default=0.0)
        high = max(costs, default=1.0)
        margin = 0.05 * (high - low) or abs(high) or 1.0
        return low - margin, high + margin

    def _drawable_points(self, trials: Iterable[Trial]) -> list[list[float]]:
        points = [self._point(trial.position, trial.cost) for trial in trials]
        return [point for point in points if point]

    def _point(self, position: Sequence[float], cost: float) -> Point:
        x = position[self.coordinates[0]]
        y = first_cost(cost) if self.is_line else position[self.coordinates[1]]
        if abs(x) <= LARGEST_DRAWABLE and abs(y) <= LARGEST_DRAWABLE:
            return [x, y]
        return None

    def _project(self, vector: Vector, digits: int = 17) -> Point:
        """Return the coordinates of `vector` that are shown, rounded to `digits` digits.

        With 17 digits, nothing is lost. Return None if a coordinate is NaN or too large to draw.
        """
        return _rounded_point([vector[d] for d in self.coordinates], digits)


def _informants(frame: Frame, index: int) -> list[int] | str:
    if frame.front:  # The guide came from the archive, and not from a neighbour.
        return []
    informants = frame.particles[index].informants
    if len(informants) == len(frame.particles):
        return "all"
    return [int(informant) for informant in informants]


def _choice_texts(variable: object) -> list[str] | None:
    if not isinstance(variable, Choice):
        return None
    return [choice_text(value) for value in variable.values]


def _rounded_point(values: Iterable[float], digits: int) -> Point:
    rounded = [float(f"{value:.{digits}g}") for value in values]
    if all(abs(value) <= LARGEST_DRAWABLE for value in rounded):
        return rounded
    return None


@lru_cache(maxsize=2)
def _landscape_data(landscape: Landscape, maximize: bool) -> dict[str, Any]:
    values: list[float] = []
    for row in heights(landscape, maximize):
        values.extend(row)
    if len(landscape.grid) == 2:
        values = _relative_ranks(values, maximize)
    return {
        "size": [len(line) for line in landscape.grid],
        "heights": [None if isnan(value) else value for value in values],
        "violations": _constraint_values(landscape.violations) if landscape.violations else None,
        "equalities": [_constraint_values(equality) for equality in landscape.equalities],
    }


def _relative_ranks(costs: list[float], maximize: bool) -> list[float]:
    """Replace each cost by a number from 0 (best) to 1 (worst) that depends on its rank.

    The number is the square root of the share of costs that are better. NaN stays NaN.
    """
    if maximize:
        costs = [-cost for cost in costs]
    ordered = sorted(cost for cost in costs if not isnan(cost))
    ranks = []
    for cost in costs:
        if isnan(cost):
            ranks.append(cost)
        else:
            share_better = bisect_left(ordered, cost) / len(ordered)
            # The square root gives more shades to the best costs, so that narrow valleys show.
            ranks.append(round(sqrt(share_better), 3))
    return ranks


def _constraint_values(values: Iterable[float]) -> list[float | None]:
    """Return the values rounded to three digits, in a form that JSON can hold.

    NaN becomes None, and each other value is limited to the range from -1e30 to 1e30.
    """
    result: list[float | None] = []
    for value in values:
        if isnan(value):
            result.append(None)
        else:
            limited = min(max(value, -_LARGEST_CONSTRAINT_VALUE), _LARGEST_CONSTRAINT_VALUE)
            result.append(float(f"{limited:.3g}"))
    return result
