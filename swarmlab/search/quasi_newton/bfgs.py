"""The limited-memory BFGS method estimates H^-1, the inverse of the Hessian.

The Hessian H is the matrix of second derivatives. If a step s changes the gradient by y, then H s
is about y. BFGS builds its estimate from such pairs (s, y). The dot product s . y is positive if
the objective curves upwards along s.
"""

from __future__ import annotations

from attrs import Factory, define

from swarmlab.vector import Vector

_FIRST_STEP_LENGTH = 0.03  # In scaled coordinates.
_SMALLEST_COSINE = 1e-9  # Of the angle between s and y.
_SMALLEST_CURVATURE = 1e-290  # Dividing by a smaller s . y could overflow.


@define
class InverseHessian:
    """This class estimates H^-1. It stores a list of pairs (s, y), and never a matrix."""

    # In a direction that no step has explored, steps are this many times longer than the curvature
    # along the first step suggests.
    stretch: float
    pairs: list[tuple[Vector, Vector]] = Factory(list)

    def update(self, s: Vector, y: Vector) -> None:
        """Store the step s and the gradient's change y, but only if s . y is clearly positive."""
        # Any other pair would spoil the estimate, which must stay positive definite.
        if s @ y > _SMALLEST_COSINE * s.norm() * y.norm() + _SMALLEST_CURVATURE:
            self.pairs.append((s, y))

    def keep_latest(self, count: int) -> None:
        """Forget all pairs except the latest `count`."""
        del self.pairs[:-count]

    def times(self, vector: Vector, gradient_norm: float) -> Vector:
        """Return the estimate of H^-1 multiplied by `vector`.

        The product is computed from the stored pairs, by a method called the two-loop recursion. If
        there are no pairs yet, the result is a constant times vector / gradient_norm. That gives
        the first step a fixed length.
        """
        if not self.pairs:
            return _FIRST_STEP_LENGTH * (vector / (gradient_norm or 1.0))

        alphas = []
        for s, y in reversed(self.pairs):
            alpha = (s @ vector) / (s @ y)
            vector -= alpha * y
            alphas.append(alpha)

        s, y = self.pairs[0]
        vector *= self.stretch * (s @ s) / (s @ y)

        for (s, y), alpha in zip(self.pairs, reversed(alphas)):
            beta = (y @ vector) / (s @ y)
            vector += (alpha - beta) * s
        return vector
