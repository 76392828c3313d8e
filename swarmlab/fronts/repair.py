"""Moving trials onto equality constraints, which a random point never meets."""

from __future__ import annotations

from collections.abc import Generator
from math import isfinite

from swarmlab.problem import Problem, Trial, TrialSteps
from swarmlab.vector import Vector

Slopes = list[Vector]  # of each residual, for a step of one box width in each coordinate


def repairs(
    scored: list[Trial], problem: Problem, charts: list[tuple[Vector, Slopes]]
) -> TrialSteps:
    """Up to four steps of Broyden's method for each infeasible trial.

    Each begins with the slopes that were measured nearest to it. Every call measures them at one
    more point, and keeps them in `charts`.
    """
    widths = Vector(width or 1.0 for width in problem.high - problem.low)
    if not (broken := list(filter(_mendable, scored))):
        return
    measured = yield from _slopes(broken[0], problem)
    charts[:] = [*charts, (broken[0].position, measured)][-30:]
    cases = [
        (trial, min(charts, key=lambda chart: ((chart[0] - trial.position) / widths).norm())[1])
        for trial in broken
    ]
    for _ in range(4):
        moves = [
            (_mended(trial, slopes, widths, problem), trial, slopes) for trial, slopes in cases
        ]
        moves = [move for move in moves if move[0] != move[1].position]
        cases = [
            (new, _corrected(slopes, old, new, widths))
            for (_, old, slopes), new in zip(moves, (yield [x for x, *_ in moves]))
            if _mendable(new)
        ]


def _mendable(trial: Trial) -> bool:
    return trial.violation > 0 and all(map(isfinite, trial.residuals))


def _corrected(slopes: Slopes, old: Trial, new: Trial, widths: Vector) -> Slopes:
    """The least change to the slopes that would have foretold the last step."""
    step = (new.position - old.position) / widths
    return [
        slope + (after - before - slope @ step) / (step @ step or 1.0) * step
        for slope, before, after in zip(slopes, old.residuals, new.residuals)
    ]


def _slopes(trial: Trial, problem: Problem) -> Generator[list[Vector], list[Trial], Slopes]:
    x, widths, nudges = trial.position, problem.high - problem.low, {}
    for d, kind in enumerate(problem.kinds):
        if widths[d] and not kind.discrete:
            nudges[d] = 1e-7 if x[d] < problem.low[d] + widths[d] / 2 else -1e-7
    probes = yield [x.replaced({d: x[d] + nudge * widths[d]}) for d, nudge in nudges.items()]
    slopes = [[0.0] * len(x) for _ in trial.residuals]
    for (d, nudge), probe in zip(nudges.items(), probes):
        for slope, before, after in zip(slopes, trial.residuals, probe.residuals):
            slope[d] = (after - before) / nudge if abs(after) < 1e100 else 0.0
    return list(map(Vector, slopes))


def _mended(trial: Trial, slopes: Slopes, widths: Vector, problem: Problem) -> Vector:
    """Step onto each broken constraint and back into the box, in turn, as if all were straight."""
    x = trial.position
    for _ in range(20):
        start = x
        for residual, slope in zip(trial.residuals, slopes):
            excess = residual + slope @ ((x - trial.position) / widths)
            if excess > 0:
                # A coordinate that is pressed against a wall can do nothing to help.
                stuck = zip(slope, x, problem.low, problem.high)
                way = Vector(
                    0.0 if a == (low if s > 0 else high) else s for s, a, low, high in stuck
                )
                if steepness := way @ way:
                    x = problem.clip(x - (excess + problem.tolerance) / steepness * way * widths)
        if x is start:
            break
    return x
