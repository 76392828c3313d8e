"""Learned axes: PSO for slanted valleys.

Drawing r for each coordinate makes a swarm search along the coordinate axes, so it crawls down
any valley that runs between them. The good personal bests lie along the valley and show its
direction. Draw r along those directions instead, and the slant no longer matters.
"""

from __future__ import annotations

from math import fsum
from operator import mul

from attrs import define, field

from swarmlab.checks import number, whole
from swarmlab.core import Coefficient, Context, Particle, Swarm, VelocityRule, coefficient
from swarmlab.vector import Vector

Matrix = list[Vector]  # its rows


@define
class LearnedAxes(VelocityRule):
    """The textbook rule, with r drawn along the axes Q of the better half of the swarm.

        v <- w v + c1 Q (r1 Q'(p - x)) + c2 Q (r2 Q'(l - x))

    Q holds the eigenvectors of C <- (1 - rate) C + rate S, where S is the scatter matrix of
    the better half of the personal bests. Use it when variables depend on each other. Its time
    grows with the square of the dimensions, so above `max_dimensions` it keeps the plain axes.
    The rule and its constants are our own; the running average is borrowed from CMA-ES.
    """

    w: Coefficient = field(default=0.6, validator=coefficient)
    c1: Coefficient = field(default=1.2, validator=coefficient)
    c2: Coefficient = field(default=2.0, validator=coefficient)
    rate: float = field(default=0.08, validator=number(0, 1))
    max_dimensions: int = field(default=30, validator=whole(0))

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        w, c1, c2 = context.values(self.w, self.c1, self.c2)
        r1, r2 = context.random_vectors(2)
        x, p, guide = particle.position, particle.best_position, context.guide
        scale = self._axes(context.swarm).scale if len(x) <= self.max_dimensions else mul
        return {
            "inertia": w * particle.velocity,
            "cognitive": c1 * scale(r1, p - x),
            "social": c2 * scale(r2, guide - x),
        }

    def prepare(self, swarm: Swarm) -> None:
        swarm.memory(self)["lesson due"] = True

    def _axes(self, swarm: Swarm) -> _Axes:
        memory = swarm.prepared(self)
        if "axes" not in memory:
            memory["axes"] = _Axes(Vector(w or 1.0 for w in swarm.problem.high - swarm.problem.low))
        axes: _Axes = memory["axes"]
        if memory.pop("lesson due", False):  # from the bests as they are when first needed
            better_half = sorted(swarm, key=swarm.rank)[: len(swarm) // 2 + 1]
            axes.learn([particle.best_position for particle in better_half], self.rate)
        return axes


class _Axes:
    """Works in units of the box's widths, so that metres and microns can mix."""

    def __init__(self, widths: Vector) -> None:
        identity = [Vector(i == j for j in range(len(widths))) for i in range(len(widths))]
        self.widths = widths
        self.covariance = self.axes = self.transposed = identity

    def scale(self, r: Vector, pull: Vector) -> Vector:
        """Q (r Q' pull): turn the pull to the axes, shorten it along each, and turn it back."""
        if not any(pull):
            return pull
        return self.widths * _times(self.transposed, r * _times(self.axes, pull / self.widths))

    def learn(self, points: list[Vector], rate: float) -> None:
        coordinates = _transpose([point / self.widths for point in points])
        centred = [values - fsum(values) / len(values) for values in coordinates]
        trace = fsum(values @ values for values in centred)
        if trace < 1e-290:  # all in one place, which has no direction
            return
        weight = rate * len(centred) / trace
        self.covariance = [
            (1 - rate) * row + weight * _times(centred, values)
            for row, values in zip(self.covariance, centred)
        ]
        # One round of orthogonal iteration: C stretches each axis towards an eigenvector, and
        # Gram-Schmidt squares them up again. C changes slowly, so one round at a time keeps up.
        axes: Matrix = []
        for old in self.axes:
            axis = _times(self.covariance, old) + 1e-13 * old  # C itself may be singular
            for earlier in axes:
                axis -= (axis @ earlier) * earlier
            axes.append(axis / axis.norm() if any(axis) else old)
        self.axes, self.transposed = axes, _transpose(axes)


def _times(matrix: Matrix, vector: Vector) -> Vector:
    return Vector([row @ vector for row in matrix])


def _transpose(matrix: Matrix) -> Matrix:
    return [Vector(column) for column in zip(*matrix)]
