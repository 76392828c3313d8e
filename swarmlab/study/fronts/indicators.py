"""Measures the fronts of a comparison by two indicators. The library moocore computes them.

An indicator is one number that says how good a front is:

- The hypervolume is the volume of the region that the front dominates, up to the reference point.
  Higher is better. A front without a feasible point has the hypervolume 0.
- The inverted generational distance (IGD) is the mean distance from a point of the reference front
  to the nearest point of this front. Lower is better. Without a feasible point, it is infinite.

Every objective is first scaled, so that the reference front runs from 0 (best) to 1 (worst).
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from importlib.util import find_spec
from math import inf

from attrs import evolve

from ...advice import suggest
from ...fronts import Front
from ...record.comparison_data import INDICATOR_NAMES
from ...vector import Vector
from ..outcome import Run
from .outcome import FrontRun
from .reference import GivenReference, Reference, choose_reference

Cells = dict[tuple[Hashable, str], list[Run]]  # The runs, by label and problem.


def check_can_measure() -> None:
    if find_spec("moocore") is None:
        raise ImportError(
            "To compare several objectives, you need the 'pareto' extra: pip install moocore."
        )


def read_indicator(given: object) -> str:
    """Return "hypervolume" or "igd". The user may write them with capital letters."""
    name = str(given).lower()
    if name not in INDICATOR_NAMES:
        raise ValueError(f"There is no indicator {given!r}. {suggest(name, INDICATOR_NAMES)}")
    return name


def front_runs(runs: Iterable[Run]) -> list[FrontRun]:
    """Return those of the runs that have several objectives."""
    return [run for run in runs if isinstance(run, FrontRun)]


def measure(
    cells: Cells, given: Mapping[str, GivenReference]
) -> tuple[Cells, dict[str, Reference]]:
    """Return the runs with the curves of both indicators, and the reference of each problem."""
    fronts: dict[str, list[Front]] = {name: [] for name in given}
    for (_, name), runs in cells.items():
        fronts[name] += [run.result for run in front_runs(runs)]
    references = {name: choose_reference(fronts[name], given[name]) for name in given}

    measured: Cells = {}
    for (label, name), runs in cells.items():
        measurer = _Measurer(references[name])
        measured[label, name] = [measurer.with_curves(run) for run in front_runs(runs)]
    return measured, references


class _Measurer:
    """Computes both indicators for the fronts of one problem."""

    def __init__(self, reference: Reference) -> None:
        self._reference = reference
        self._scaled_front = [list(self._scaled(costs)) for costs in reference.front]

    def with_curves(self, run: FrontRun) -> FrontRun:
        """Return the run with its curves, and without its earlier fronts, which are large."""
        hypervolumes = []
        distances = []
        for snapshot in run.snapshots:
            points = [self._scaled(costs) for costs in snapshot]
            hypervolumes.append(self._hypervolume(points, run.result))
            distances.append(self._igd(points))
        return evolve(run, snapshots=[], curves={"hypervolume": hypervolumes, "igd": distances})

    def _scaled(self, costs: Sequence[float]) -> Vector:
        """Return the scaled costs, in which lower is better, even for a maximized objective."""
        ends = zip(self._reference.best, self._reference.worst)
        return Vector([(f - best) / (worst - best) for f, (best, worst) in zip(costs, ends)])

    def _hypervolume(self, points: list[Vector], final_front: Front) -> float:
        corner = self._scaled(self._reference.point)
        inside = [point for point in points if all(f < end for f, end in zip(point, corner))]
        if not inside or not self._scaled_front:
            return 0.0
        # A `Front` knows when the exact volume would take too long.
        scaled_front = evolve(final_front, costs=inside, maximize=(False,) * len(corner))
        return scaled_front.hypervolume(list(corner))

    def _igd(self, points: list[Vector]) -> float:
        import moocore

        if not points or not self._scaled_front:
            return inf
        return float(moocore.igd([list(point) for point in points], self._scaled_front))


def judged_by(indicator: str, cells: Cells, checkpoints: list[int]) -> Cells:
    """Return the runs, with the values of this indicator as their `curve` and their `records`."""
    judged: Cells = {}
    for cell, runs in cells.items():
        judged[cell] = []
        for run in front_runs(runs):
            curve = run.curves[indicator]
            records = _records(curve, checkpoints, indicator)
            judged[cell].append(evolve(run, curve=curve, records=records))
    return judged


def _records(curve: list[float], checkpoints: list[int], indicator: str) -> list[tuple[int, float]]:
    """Return the checkpoints at which the indicator was better than ever before, with its value."""
    records = []
    best = 0.0 if indicator == "hypervolume" else inf
    for evaluations, value in zip(checkpoints, curve):
        is_better = value > best if indicator == "hypervolume" else value < best
        if is_better:
            best = value
            records.append((evaluations, value))
    return records
