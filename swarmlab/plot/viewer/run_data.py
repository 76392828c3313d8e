"""A recorded run as the plain data that page/viewer.js draws."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import isfinite, isnan, sqrt
from typing import Any

from ...problem import Choice, Log, Trial
from ...problem.encoding import plain_value
from ...problem.pareto import first_cost
from ...record.explanation import explain
from ...record.frames import Frame
from ...record.history import History
from ...record.landscape import Landscape, landscape_of
from ...vector import Vector
from ..common.inputs import recorded, thinning
from ..common.landscape_heights import LARGEST, heights
from ..common.palette import force_palette
from ..common.view import Coordinates, View, with_extent
from ..common.wording import cost_label, say

Point = list[float] | None


class Scene(View):
    def __init__(self, history: History, coordinates: Coordinates = None) -> None:
        super().__init__(recorded(history).problem, coordinates)
        self.history = history

    def data(self, label: str = "", landscape: bool = True, moves: bool = True) -> dict[str, Any]:
        """Without `moves`, which take most of the time, the viewer asks for each `move`."""
        history, variables = self.history, [self.problem.kinds[d] for d in self.coordinates]
        ground = with_extent(landscape_of(history, self.coordinates)) if landscape else None
        frames = [self._frame(frame) for frame in history]
        for entry, frame in zip(frames, history if moves else ()):
            entry["moves"] = [self.move(i, frame.iteration) for i in range(len(frame.particles))]
        axes, box = [self.names[d] for d in self.coordinates], list(self.limits(0))
        if self.is_line:
            costs = [point[1] for entry in frames for point in entry["particles"] if point]
            costs += [c for c in heights(ground, self.maximize)[0] if isfinite(c)] if ground else []
            low, high = min(costs, default=0.0), max(costs, default=1.0)
            margin = 0.05 * (high - low) or abs(high) or 1.0
            axes.append(cost_label(self.cost_name, self.maximize))
            box += [low - margin, high + margin]
        else:
            box += self.limits(1)
        measures = [cost_label("best cost", self.maximize)]
        if self.problem._several:
            front = history.front()
            measures = list(map(cost_label, front.objectives, front.maximize))
        return {
            "label": label,
            "title": say(self.title()),
            "notes": say(" ".join([*self.remarks(ground, colorbar=False), *thinning(history)])),
            "measures": list(map(say, measures)),
            "stretch": self.shape[0] / self.shape[-1],
            "axes": list(map(say, axes)),
            "choices": [
                [str(plain_value(x)) for x in v.values] if isinstance(v, Choice) else None
                for v in variables
            ],
            "logs": [isinstance(variable, Log) for variable in variables],
            "box": box,
            "line": self.is_line,
            "ground": ground and _ground(ground, self.maximize),
            "colors": [[str(name), color] for name, color in force_palette(history).items()],
            "frames": frames,
        }

    def move(self, index: int, iteration: int) -> dict[str, Any]:
        """Why one particle moved."""
        frame = self.history[iteration]
        state = frame.particles[index]
        everyone = len(state.informants) == len(frame.particles)
        entry: dict[str, Any] = {
            "text": f"Particle {index} starts here. Step forward to see it move.",
            "cost": f"{state.cost:.6g}",
            "forces": [[str(name), self._seen(force, 6)] for name, force in state.forces.items()],
            "informants": "all" if everyone else list(map(int, state.informants)),
        }
        if frame.front:  # the guide came from the archive
            entry["informants"] = []
        if iteration:
            move = self.history.move(index, iteration)
            shown = self.coordinates if self.problem.dimensions > 4 else None
            goals = dict(self.history._pulls(move))
            points = {"from": move.origin, "p": goals.get("personal best"), "g": goals.get("guide")}
            entry |= {name: self._seen(x) for name, x in points.items() if x is not None}
            entry["text"] = explain(move, state.velocity, shown)
        return entry

    def _frame(self, frame: Frame) -> dict[str, Any]:
        bests = frame.front or [Trial(frame.best_position, frame.best_cost)]
        found: list[Any] = [trial for trial in bests if isfinite(first_cost(trial.cost))]
        entry = {
            "iteration": frame.iteration,
            "cost": frame.best_cost if abs(frame.best_cost) <= LARGEST else None,
            "feasible": not frame.best_violation,
            "restart": "restart" in frame._force_names(),
            "particles": [self._point(*spot) for spot in frame._spots()],
            "bests": [x for trial in found if (x := self._point(trial.position, trial.cost))],
            "trials": [
                x for trial in frame.trials if (x := self._point(trial.position, trial.cost))
            ],
        }
        if frame.front:
            entry["front"] = [x for trial in found if (x := _plain(trial.cost[:2], 7))]
        return entry

    def _point(self, position: Sequence[float], cost: float) -> Point:
        x = position[self.coordinates[0]]
        y = first_cost(cost) if self.is_line else position[self.coordinates[1]]
        return [x, y] if abs(x) <= LARGEST >= abs(y) else None

    def _seen(self, vector: Vector, digits: int = 17) -> Point:
        return _plain([vector[d] for d in self.coordinates], digits)


def _plain(values: Iterable[float], digits: int) -> Point:
    rounded = [float(f"{value:.{digits}g}") for value in values]
    return rounded if all(abs(value) <= LARGEST for value in rounded) else None


@lru_cache(maxsize=2)
def _ground(landscape: Landscape, maximize: bool) -> dict[str, Any]:
    """On a plane a height is a rank from 0 (best) to 1, stretched so that narrow valleys show."""
    costs = [cost for row in heights(landscape, maximize) for cost in row]
    if len(landscape.grid) == 2:
        signed = [-cost if maximize else cost for cost in costs]
        order = sorted(cost for cost in signed if not isnan(cost))
        costs = [
            c if isnan(c) else round(sqrt(bisect_left(order, c) / len(order)), 3) for c in signed
        ]

    def numbers(values: Iterable[float], digits: int) -> list[float | None]:
        return [
            None if isnan(x) else float(f"{min(max(x, -1e30), 1e30):.{digits}g}") for x in values
        ]

    return {
        "size": [len(line) for line in landscape.grid],
        "heights": [None if isnan(cost) else cost for cost in costs],
        "violations": landscape.violations and numbers(landscape.violations, 3),
        "equalities": [numbers(values, 3) for values in landscape.equalities],
    }
