"""This file minimizes a quadratic function under linear constraints. There is no PSO here.

Such a problem is called a quadratic program. Its answer is a step s, which is a vector. H is the
Hessian, the matrix of second derivatives, and a . b is the dot product.

Each constraint requires a value to be at most 0. A constraint is active if the step is chosen to
make that value exactly 0. Its Lagrange multiplier tells how strongly it pushes the step back.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from swarmlab.search.linear_algebra import solve_linear_system
from swarmlab.vector import Vector

_TOLERANCE = 1e-12  # A violation below this fraction of the step's length is a rounding error.


def solve_quadratic_program(
    gradient: Vector,
    inverse_hessian: Callable[[Vector], Vector],
    rows: Sequence[Vector],
    values: Sequence[float],
    likely_active: Iterable[int] = (),
) -> tuple[Vector, dict[int, float]]:
    """Return the step s that solves this problem, and the Lagrange multipliers:

        minimize    gradient . s + s . H s / 2
        subject to  values[j] + rows[j] . s <= 0, for each constraint j

    This is an active set method, like that of Lawson and Hanson for least squares. In each round,
    the most violated constraint becomes active, and any constraint whose Lagrange multiplier would
    become negative is dropped.

    Args:
        gradient: The gradient of the quadratic function at s = 0.
        inverse_hessian: A function that multiplies a vector by the inverse of H.
        rows: The gradient of each constraint.
        values: The value of each constraint at s = 0.
        likely_active: The constraints to make active first. A good guess saves time. Default: none.

    Returns:
        The step, and a dict with the Lagrange multiplier of each active constraint.
    """
    active_set = _ActiveSet(gradient, inverse_hessian, rows, values)
    to_add = list(likely_active)
    most_rounds = 3 * len(gradient) + 10
    for _ in range(most_rounds):
        for j in to_add:
            active_set.add(j)
        active_set.update_multipliers()
        step = active_set.step()

        worst = active_set.most_violated(step)
        if worst is None:
            break
        if to_add == [worst]:  # It has just been added in vain, so another round would not help.
            break
        to_add = [worst]
    return step, active_set.multipliers


class _ActiveSet:
    """This class holds the active constraints and their Lagrange multipliers.

    They give the step as follows, where directions[j] is H^-1 times the gradient of constraint j:

        step = unconstrained step - (sum over the active j of multipliers[j] directions[j])
    """

    def __init__(
        self,
        gradient: Vector,
        inverse_hessian: Callable[[Vector], Vector],
        rows: Sequence[Vector],
        values: Sequence[float],
    ) -> None:
        self.inverse_hessian = inverse_hessian
        self.rows = rows
        self.values = values
        self.unconstrained_step = -inverse_hessian(gradient)
        self.multipliers: dict[int, float] = {}  # Its keys are the active constraints.
        self.directions: dict[int, Vector] = {}  # H^-1 rows[j], for each j that was ever added.

    def add(self, j: int) -> None:
        """Make constraint j active. Do nothing if the constraint's value does not depend on s."""
        if j not in self.directions:
            self.directions[j] = self.inverse_hessian(self.rows[j])
        if self.rows[j] @ self.directions[j] > 0:
            self.multipliers[j] = 0.0

    def update_multipliers(self) -> None:
        """Set the multipliers so that the value of each active constraint is exactly 0.

        If that needs a multiplier that is not positive, make one constraint inactive and try again.
        """
        while self.multipliers:
            targets = self._multipliers_for_equality()
            if not any(target <= 0 for target in targets.values()):
                self.multipliers = targets
                return
            self._drop_one_constraint(targets)

    def _multipliers_for_equality(self) -> dict[int, float]:
        """Return the multipliers with which each active constraint is exactly 0."""
        active = list(self.multipliers)
        matrix = []
        right_side = []
        for i in active:
            row = self.rows[i]
            matrix.append([row @ self.directions[j] for j in active])
            right_side.append(self.values[i] + row @ self.unconstrained_step)
        return dict(zip(active, solve_linear_system(matrix, right_side)))

    def _drop_one_constraint(self, targets: dict[int, float]) -> None:
        """Make one constraint inactive, because its multiplier would not stay positive.

        All multipliers move towards their values in `targets`, until the first one reaches 0. The
        constraint of that multiplier is the one that becomes inactive.
        """
        fractions = {}  # How much of the way each multiplier can go before it reaches 0.
        for j, target in targets.items():
            if target <= 0:
                decrease = self.multipliers[j] - target
                fractions[j] = self.multipliers[j] / (decrease or 1.0)
        dropped = min(fractions, key=lambda j: fractions[j])

        del self.multipliers[dropped]
        for j, multiplier in self.multipliers.items():
            self.multipliers[j] = multiplier + fractions[dropped] * (targets[j] - multiplier)

    def step(self) -> Vector:
        """Return the step that follows from the current multipliers."""
        correction = 0.0 * self.unconstrained_step
        for j, multiplier in self.multipliers.items():
            correction += multiplier * self.directions[j]
        return self.unconstrained_step - correction

    def most_violated(self, step: Vector) -> int | None:
        """Return the index of the inactive constraint that the step violates most.

        Return None if the step satisfies all inactive constraints.
        """
        distances = {}  # How far the step ends beyond the boundary of each constraint.
        for j, (row, value) in enumerate(zip(self.rows, self.values)):
            if j not in self.multipliers and any(row):
                distances[j] = (value + row @ step) / row.norm()
        if not distances:
            return None
        worst = max(distances, key=lambda j: distances[j])
        if distances[worst] > _TOLERANCE * step.norm():
            return worst
        return None
