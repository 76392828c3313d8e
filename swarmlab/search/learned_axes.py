"""This PSO rule learns in which directions to search, when the variables depend on each other.

The usual velocity equation draws a random number for each coordinate, which makes the swarm search
mainly along the coordinate axes. So the swarm is slow in a narrow valley that runs diagonally. But
the good personal bests lie along such a valley, and so they show its direction.

The covariance matrix C describes how those points are spread. Its eigenvectors, which are called
the principal axes, are perpendicular directions that include the one with the widest spread. They
are the columns of the matrix Q. This rule draws a random number for each of these axes instead.
"""

from __future__ import annotations

from math import fsum

from attrs import define, field

from swarmlab.checks import number, whole
from swarmlab.core import Coefficient, Context, Particle, Swarm, VelocityRule, coefficient
from swarmlab.search.linear_algebra import Matrix, identity, multiply, orthogonal_part, transpose
from swarmlab.vector import Vector

_SMALLEST_SPREAD = 1e-290  # With less, the points are all in one place and show no direction.
_REGULARIZATION = 1e-13  # It is added to the diagonal of the covariance, which may be singular.


@define
class LearnedAxes(VelocityRule):
    """This rule is the usual one, but it applies r1 and r2 along the principal axes.

        v <- w v + c1 Q (r1 Q^T (p - x)) + c2 Q (r2 Q^T (g - x))
        C <- (1 - rate) C + rate S

    S is the covariance matrix of the better half of the personal bests, scaled to a fixed size. C
    is a running average of S, and the columns of Q are the eigenvectors of C. Q^T is the transpose
    of Q. Use the rule if the variables cannot be improved one by one. The rule and its constants
    are our own, and the running average is taken from CMA-ES, an evolution strategy.

    Args:
        w: The inertia weight. Default: 0.6.
        c1: The cognitive coefficient. Default: 1.2.
        c2: The social coefficient. Default: 2.0.
        rate: The learning rate of the covariance matrix, from 0 to 1. Default: 0.08.
        max_dimensions: With more dimensions than this, the rule keeps the coordinate axes. The time
            of a move grows with the square of the number of dimensions. Default: 30.
    """

    w: Coefficient = field(default=0.6, validator=coefficient)
    c1: Coefficient = field(default=1.2, validator=coefficient)
    c2: Coefficient = field(default=2.0, validator=coefficient)
    rate: float = field(default=0.08, validator=number(0, 1))
    max_dimensions: int = field(default=30, validator=whole(0))

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        w, c1, c2 = context.values(self.w, self.c1, self.c2)
        r1, r2 = context.random_vectors(2)
        x = particle.position
        v = particle.velocity
        p = particle.best_position
        g = context.guide
        if len(x) <= self.max_dimensions:
            axes = self._current_axes(context.swarm)
            cognitive = axes.scale(r1, p - x)
            social = axes.scale(r2, g - x)
        else:
            cognitive = r1 * (p - x)
            social = r2 * (g - x)
        return {
            "inertia": w * v,
            "cognitive": c1 * cognitive,
            "social": c2 * social,
        }

    def prepare(self, swarm: Swarm) -> None:
        swarm.memory(self)["needs update"] = True

    def _current_axes(self, swarm: Swarm) -> _Axes:
        """Return the principal axes. The first call in an iteration updates them from the swarm."""
        memory = swarm.prepared(self)
        if "axes" not in memory:
            widths = swarm.problem.high - swarm.problem.low
            memory["axes"] = _Axes(Vector(width or 1.0 for width in widths))  # Never divide by 0.
        axes: _Axes = memory["axes"]
        if memory.pop("needs update", False):
            better_half = sorted(swarm, key=swarm.rank)[: len(swarm) // 2 + 1]
            axes.update([particle.best_position for particle in better_half], self.rate)
        return axes


class _Axes:
    """This class stores and updates the covariance matrix C and its eigenvectors Q.

    Each variable is divided by the width of its bounds, so that its unit does not matter.
    """

    def __init__(self, widths: Vector) -> None:
        self.widths = widths
        self.covariance = identity(len(widths))
        self.q = identity(len(widths))
        self.q_transposed = identity(len(widths))  # Its rows are the axes.

    def scale(self, r: Vector, vector: Vector) -> Vector:
        """Split `vector` into its components along the axes, multiply component i by r[i], and add.

        As an equation, the result is Q (r Q^T vector).
        """
        if not any(vector):
            return vector
        components = multiply(self.q_transposed, vector / self.widths)
        return self.widths * multiply(self.q, r * components)

    def update(self, points: list[Vector], rate: float) -> None:
        """Mix the covariance matrix of the points into C, with the weight `rate`. Then update Q."""
        coordinates = transpose([point / self.widths for point in points])
        centred = [values - fsum(values) / len(values) for values in coordinates]
        trace = fsum(values @ values for values in centred)
        if trace < _SMALLEST_SPREAD:
            return
        # S is scaled to the trace of the identity matrix, so it still counts as the swarm shrinks.
        weight = rate * len(centred) / trace
        self.covariance = [
            (1 - rate) * row + weight * multiply(centred, values)
            for row, values in zip(self.covariance, centred)
        ]
        self._update_eigenvectors()

    def _update_eigenvectors(self) -> None:
        """Turn the axes in Q a little closer to the eigenvectors of C.

        Multiplying an axis by C turns it towards the direction in which the points are most spread
        out. Each axis is then made perpendicular to the earlier axes, and given the length 1.
        Repeating this would give the exact eigenvectors, but once is enough, as C changes slowly.
        """
        axes: Matrix = []
        for old_axis in self.q_transposed:
            axis = multiply(self.covariance, old_axis) + _REGULARIZATION * old_axis
            axis = orthogonal_part(axis, axes)
            if any(axis):
                axes.append(axis / axis.norm())
            else:
                axes.append(old_axis)
        self.q_transposed = axes
        self.q = transpose(axes)
