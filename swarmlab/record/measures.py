"""Numbers that sum up a frame."""

from __future__ import annotations

from collections import defaultdict
from math import dist

from ..vector import Vector
from .frames import Frame

# Forces that adjust a move now and then, as opposed to the terms of a rule.
MODIFIERS = frozenset({"wall", "speed limit", "step size", "craziness", "coin toss", "mutation"})


def diversity(frame: Frame, units: Vector) -> float:
    """The mean distance of the particles from their centre."""
    positions = [tuple(state.position / units) for state in frame.particles]
    # From the first of them, or rounding would set a floor under a swarm that is in one place.
    offsets = [tuple(Vector(position) - positions[0]) for position in positions]
    centre = tuple(Vector(map(sum, zip(*offsets))) / len(offsets))
    return sum(dist(offset, centre) for offset in offsets) / len(offsets)


def force_sizes(frame: Frame, units: Vector) -> dict[str, float]:
    """The mean length of each force over the particles that moved."""
    moves = [state.forces for state in frame.particles if state.forces]
    totals: dict[str, float] = defaultdict(float)
    for forces in moves:
        for name, force in forces.items():
            totals[name] += (force / units).norm()
    return {name: total / len(moves) for name, total in totals.items()}
