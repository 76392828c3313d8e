"""Picks the move, or the iteration, whose forces make the clearest picture.

A move is the change of one particle's position in one iteration. A force is one named part of a
move, such as the inertia, cognitive or social term of the velocity equation. Each force is drawn as
an arrow. The guide g is the best personal best among the particle's neighbours.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations
from math import hypot, isfinite
from typing import NamedTuple

import numpy as np

from ..advice import suggest
from ..record.attractors import attractors_of
from ..record.frames import Move
from ..record.history import History
from ..record.measures import MODIFIERS
from ..vector import Vector
from .common.view import Coordinates
from .drawing import Array
from .drawing.plane import RunPlane

_KINDS = ("instructive", "exploring", "converging")
_MAX_SOCIAL_SHARE_EXPLORING = 0.25
_MIN_SOCIAL_SHARE_CONVERGING = 0.55

# Only the start of a long run is searched, because the moves are largest there.
_MAX_MOVES = 4000
_MAX_ITERATIONS = 40
_SHORTLIST_LENGTH = 150


class _Score(NamedTuple):
    """Says how good a picture a move would make. Higher is better.

    Scores are compared like tuples: a later field matters only when the earlier ones are equal.
    """

    is_right_kind: bool
    force_count: int
    clarity: float


_UNDRAWABLE = _Score(is_right_kind=False, force_count=-1, clarity=0.0)


def pick_move(
    history: History,
    kind: str = "instructive",
    *,
    particle: int | None = None,
    iteration: int | None = None,
    coordinates: Coordinates = None,
) -> Move:
    """Find the move of a given kind whose forces make the clearest picture.

    If the run has no move of that kind, the result is the clearest move of any kind.

    Args:
        history: The recorded run.
        kind: An "instructive" move has all its forces visible. In an "exploring" move, the social
            force is small compared with the others. In a "converging" move, it is larger than the
            others together. Default: "instructive".
        particle: The index of the only particle to consider. Default: all particles.
        iteration: The only iteration to consider. Default: all iterations.
        coordinates: The two variables in which the move will be drawn, by index or name.
            Default: the first two whose bounds are not equal.

    Returns:
        The move, with its `particle`, its `iteration` and its `forces`.
    """
    if kind not in _KINDS:
        raise ValueError(f"There is no kind of move {kind!r}. {suggest(kind, _KINDS)}")
    plane = RunPlane(history, coordinates)
    particles = range(len(history[-1].particles)) if particle is None else [particle]
    iterations = _iterations_with_moves(history) if iteration is None else [iteration]
    iteration_count = max(5, _MAX_MOVES // len(particles))

    moves = []
    for t in iterations[:iteration_count]:
        moves += [history.move(i, t) for i in particles]
    moves.sort(key=lambda move: _score(move, kind, plane))

    def final_score(move: Move) -> _Score:
        score = _score(move, kind, plane)
        clarity = score.clarity * _alignment(move, plane)
        return _Score(score.is_right_kind, score.force_count, clarity)

    # The alignment is slow to compute, so it is used only for the best moves.
    return max(moves[-_SHORTLIST_LENGTH:], key=final_score)


def is_of_kind(move: Move, kind: str, plane: RunPlane) -> bool:
    """Return whether a move is of this `kind`. Every move counts as "instructive".

    A move is "exploring" if the social force is less than 25% of the total length of the forces,
    and "converging" if it is more than 55%.
    """
    if kind == "instructive":
        return True
    lengths = {name: _length(force, plane) for name, force in move.forces.items()}
    total = sum(lengths.values())
    if "social" not in lengths or total == 0:
        return False
    social_share = lengths["social"] / total
    if kind == "exploring":
        return social_share < _MAX_SOCIAL_SHARE_EXPLORING
    return social_share > _MIN_SOCIAL_SHARE_CONVERGING


def clearest_iteration(plane: RunPlane) -> int:
    """Return the number of the iteration that gives the clearest picture of the forces.

    In a clear picture, the particles are far apart and the arrows have a medium length.
    """
    iterations = _iterations_with_moves(plane.history)[:_MAX_ITERATIONS]
    return max(iterations, key=lambda iteration: _iteration_score(iteration, plane))


def _iteration_score(iteration: int, plane: RunPlane) -> tuple[int, float]:
    """Return a pair that says how good a picture an iteration would make. Higher is better.

    The first item counts the terms of the velocity equation that are not zero. The second measures
    how clear their arrows are.
    """
    states = plane.history[iteration].particles
    acting = set()
    lengths = []
    for state in states:
        for name, force in state.forces.items():
            lengths.append(_length(force, plane))
            if any(force):
                acting.add(name)
    longest = max(lengths, default=0.0)

    points = np.array([_on_page(state.position, plane) for state in states])
    distances = np.linalg.norm(points - np.median(points, axis=0), axis=1)
    spread = float(np.median(distances))

    # The longest arrow should be between 10% and 30% of the diagonal of the search space.
    diagonal = _diagonal(plane)
    fit = 0.0
    if longest and diagonal:
        fit = min(1.0, 0.3 * diagonal / longest, 10 * longest / diagonal)
    return _count_rule_forces(acting), fit * spread / (longest or 1.0)


def _score(move: Move, kind: str, plane: RunPlane) -> _Score:
    arrows = {name: _on_page(force, plane).tolist() for name, force in move.forces.items()}
    lengths = {name: hypot(*arrow) for name, arrow in arrows.items()}
    visible = [name for name, length in lengths.items() if length > 0]
    if not visible or not isfinite(sum(lengths.values())):
        return _UNDRAWABLE

    # The shortest arrow should be long, compared with the size of the whole picture.
    picture_size = max(*lengths.values(), _length(move.personal_best - move.origin, plane))
    if move.guide:
        picture_size = max(picture_size, _length(move.guide - move.origin, plane))
    step = _length(move.position - move.origin, plane)
    shortest = min(step, *(lengths[name] for name in visible))
    clarity = shortest / picture_size

    if not plane.is_line:  # Arrows are easier to tell apart if no two of them are parallel.
        clarity *= 0.1 + _smallest_sine([arrows[name] for name in visible])
    diagonal = _diagonal(plane)
    if diagonal:  # The picture of a tiny move would need long tick labels.
        clarity *= min(1.0, 200 * picture_size / diagonal)
    if "wall" in visible:
        clarity *= 0.5
    return _Score(is_of_kind(move, kind, plane), _count_rule_forces(visible), clarity)


def _smallest_sine(arrows: list[list[float]]) -> float:
    """Return the smallest sine of the angle between any two arrows. It is 0 if two are parallel."""
    directions = []
    for x, y in arrows:
        length = hypot(x, y)
        directions.append((x / length, y / length))
    sines = [abs(x1 * y2 - y1 * x2) for (x1, y1), (x2, y2) in combinations(directions, 2)]
    return min(sines, default=1.0)


def _alignment(move: Move, plane: RunPlane) -> float:
    """Return a number from 0 to 1 that says how directly the arrows point at p and g.

    The number is 1 if the cognitive arrow points exactly at the personal best p, and the social
    arrow at the guide g. It is usually less, because each coordinate has its own random factor.
    """
    attractors = dict(attractors_of(plane.history, move))
    has_other_attractors = attractors.keys() - {"personal best", "guide"}
    alignment = 1.0
    for force_name, attractor_name in (("cognitive", "personal best"), ("social", "guide")):
        if force_name not in move.forces:
            continue
        if attractor_name in attractors:
            arrow = _on_page(move.forces[force_name], plane)
            direction = _on_page(attractors[attractor_name] - move.origin, plane)
            cosine = float(arrow @ direction) / (hypot(*arrow) * hypot(*direction) or 1.0)
            alignment *= max(0.05, cosine) ** 4
        elif not has_other_attractors:  # The picture would not show what this force pulls towards.
            alignment *= 0.1
    return alignment


def _iterations_with_moves(history: History) -> list[int]:
    if history[-1].iteration == 0:
        raise ValueError("This history has no moves: run for at least one iteration.")
    return [iteration for iteration in history.iterations if iteration > 0]


def _count_rule_forces(names: Iterable[str]) -> int:
    """Count the forces in `names` that are terms of the velocity equation.

    Other changes to a move, such as "wall", "speed limit" and "restart", are not counted.
    """
    return len(set(names) - MODIFIERS - {"restart"})


def _on_page(vector: Vector, plane: RunPlane) -> Array:
    return plane.on_page(plane.project(vector))


def _length(vector: Vector, plane: RunPlane) -> float:
    """Return the length of a vector as it looks in the picture, in the shown coordinates."""
    return hypot(*_on_page(vector, plane))


def _diagonal(plane: RunPlane) -> float:
    return _length(plane.problem.high - plane.problem.low, plane)
