"""Turns runs and comparisons into curves, in the form that the viewer's curves.js draws."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from swarmlab import Comparison, Front, History, Vector
from swarmlab.plot.common.inputs import Histories, checked_history, histories_by_label
from swarmlab.plot.common.landscape_heights import LARGEST_DRAWABLE
from swarmlab.plot.common.palette import force_palette
from swarmlab.record import measures
from swarmlab.record.frames import Frame

Chart = dict[str, Any]


def drawable(points: Iterable[Sequence[float]]) -> list[list[float]]:
    """Return the points without those that have a NaN or a huge number."""
    return [list(point) for point in points if all(abs(x) <= LARGEST_DRAWABLE for x in point)]


def curve(label: object, points: Iterable[Sequence[float]], **style: Any) -> dict[str, Any]:
    return {"label": str(label), "points": drawable(points), **style}


def along_the_run(
    histories: Histories, name: str, measure: Callable[[Frame], float], against: str
) -> Chart:
    if against not in ("iterations", "evaluations"):
        raise ValueError(f"against must be 'iterations' or 'evaluations', not {against!r}.")
    curves = []
    for label, history in histories_by_label(histories).items():
        times = history.iterations
        if against == "evaluations":
            times = [frame.evaluations for frame in history]
        curves.append(curve(label, zip(times, map(measure, history))))
    return {"x": against, "y": name, "curves": curves}


def diversity(frame: Frame) -> float:
    return measures.diversity(frame, _ones(frame))


def force_sizes(history: History) -> Chart:
    frames = checked_history(history)[1:]
    sizes = {frame.iteration: measures.force_sizes(frame, _ones(frame)) for frame in frames}
    curves = []
    for name, color in force_palette(history).items():
        points = [(iteration, size_of.get(name, 0)) for iteration, size_of in sizes.items()]
        curves.append(curve(name, points, color=color))
    return {"x": "iterations", "y": "mean length of force", "curves": curves}


def median_curves(comparison: Comparison, problem: str) -> Chart:
    curves = []
    for label in comparison.labels:
        lower, median, upper = comparison.quartile_curves(label, problem)
        band = drawable(zip(comparison.checkpoints, lower, upper))
        curves.append(curve(label, zip(comparison.checkpoints, median), band=band))
    return {"x": "evaluations", "y": f"median best cost on {problem}", "curves": curves}


def front(source: Front) -> Chart:
    x, y = source.objectives
    return {"x": x, "y": y, "log": False, "curves": [curve("", source.costs, kind="dots")]}


def _ones(frame: Frame) -> Vector:
    return Vector(1.0 for _ in frame.best_position)
