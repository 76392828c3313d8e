"""Computes numbers that summarize a frame or a move.

A frame is the stored state of the swarm at the end of one iteration. A force is one named term of a
particle's move, such as "inertia" or "social".
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from math import dist

from ..vector import Vector
from .frames import Frame

# The names of the forces that only adjust a move. They are not terms of the velocity equation.
MODIFIERS = frozenset({"wall", "speed limit", "step size", "craziness", "coin toss", "mutation"})

_RELATIVE_ROUNDING_ERROR = 1e-13


def diversity(frame: Frame, units: Vector) -> float:
    """Return the mean distance of the particles from their centre.

    Each coordinate is first divided by its entry in `units`.
    """
    positions = [state.position / units for state in frame.particles]
    # Measure from the first particle. Otherwise, the rounding error in the centre would give a
    # diversity above zero even when all particles are at the same point.
    offsets = [tuple(position - positions[0]) for position in positions]
    centre = [sum(coordinate) / len(offsets) for coordinate in zip(*offsets)]
    return sum(dist(offset, centre) for offset in offsets) / len(offsets)


def force_sizes(frame: Frame, units: Vector) -> dict[str, float]:
    """Return the mean length of each force, over the particles that moved.

    Each coordinate is first divided by its entry in `units`.
    """
    moved = [state for state in frame.particles if state.forces]
    totals: dict[str, float] = defaultdict(float)
    for state in moved:
        for name, force in state.forces.items():
            totals[name] += (force / units).norm()
    return {name: total / len(moved) for name, total in totals.items()}


def rounding_error(vectors: Iterable[Vector]) -> float:
    """Return how large an error floating-point rounding may cause when these vectors are added."""
    return _RELATIVE_ROUNDING_ERROR * sum(vector.norm() for vector in vectors)
