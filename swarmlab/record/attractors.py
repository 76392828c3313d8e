"""Finds the attractors of a move: the points that its forces pull the particle towards.

A force is one named term of a particle's move, such as "social". The rule is the code that computes
the forces. x is the position, p the personal best, and g the guide, which is the best personal best
among the particle's neighbours.

Every particle has a personal best and is given a guide, but not every rule uses them. A figure
should mark only the points that the recorded forces really point to.
"""

from __future__ import annotations

from math import inf

from ..vector import Vector
from .explanation import USUAL_DIRECTIONS, directions_of, guide_or_origin, terms
from .frames import Move
from .history import History

# The smallest cosines at which two vectors count as parallel, and as nearly parallel.
_PARALLEL = 1 - 1e-12
_NEARLY_PARALLEL = 0.95


def attractors_of(history: History, move: Move) -> list[tuple[str, Vector]]:
    """Return a label and a position for each point that pulled the particle in this move.

    For the standard PSO, the result is [("personal best", p), ("guide", g)].
    """
    neighbours_bests = _bests_if_fully_informed(history, move)
    if neighbours_bests:
        return [("neighbour's best", best) for best in neighbours_bests]

    x = move.origin
    p = move.personal_best
    g = guide_or_origin(move)
    towards_midpoint = ((p - x) + (g - x)) / 2
    if _has_force_along(move, towards_midpoint):
        return [("personal best", p), ("guide", g)]

    directions = _directions_followed(move)
    attractors = []
    if "(p - x)" in directions:
        attractors.append(("personal best", p))
    if "(g - x)" in directions:
        attractors.append(("guide", g))
    return attractors


def _bests_if_fully_informed(history: History, move: Move) -> list[Vector]:
    """Return the personal bests of the particle's neighbours, if they all pulled it in this move.

    That happens in the fully informed PSO, where one force is a sum of pulls towards every
    neighbour. If the move has no such force, return an empty list.
    """
    informants = history[move.iteration].particles[move.particle].informants
    neighbours = [index for index in informants if index != move.particle]
    if len(neighbours) != len(move.draws):  # Such a rule draws one r for each neighbour.
        return []
    bests = [history.move(index, move.iteration).personal_best for index in neighbours]
    x = move.origin
    pulls = [r * (p - x) for r, p in zip(move.draws, bests)]
    total_pull = sum(pulls, 0.0 * x)
    return bests if _has_force_along(move, total_pull) else []


def _has_force_along(move: Move, direction: Vector) -> bool:
    if len(direction) == 1:  # On a line all vectors are parallel, so it would prove nothing.
        return False
    return any(_cosine(force, direction) > _PARALLEL for force in move.forces.values())


def _directions_followed(move: Move) -> set[str]:
    """Return the names of the directions that the move's forces point in.

    The possible names are "v" (the old velocity), "(p - x)" and "(g - x)".
    """
    followed = set()
    for term in terms(move).values():
        if term.factor is None or term.factor > 0:
            followed.add(term.direction)
    # If a rule rotates its random vector, the force fits no term, but it still points that way.
    directions = directions_of(move)
    for name, usual in USUAL_DIRECTIONS.items():
        if name in move.forces and _cosine(move.forces[name], directions[usual]) > _NEARLY_PARALLEL:
            followed.add(usual)
    return followed


def _cosine(a: Vector, b: Vector) -> float:
    """Return the cosine of the angle between two vectors.

    Return 0 if the length of either vector is zero or is not finite.
    """
    if 0 < a.norm() < inf and 0 < b.norm() < inf:
        return (a / a.norm()) @ (b / b.norm())
    return 0.0
