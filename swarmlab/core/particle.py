"""One particle: where it is, how it is moving, and the best position that it has visited.

A *force* is one term of the velocity equation, such as c1 r1 (p - x). A later correction of the
move, for example at a bound, is stored as a force too. So the forces add up to the whole move.
"""

from __future__ import annotations

from collections.abc import Callable
from math import nan
from typing import TYPE_CHECKING

from attrs import Factory, define, field, setters

from ..vector import Vector, are_different, as_vector, checked_forces, total

if TYPE_CHECKING:
    from .context import Context


@define(eq=False, on_setattr=setters.NO_OP, getstate_setstate=False)
class Particle:
    """A candidate solution that moves through the search space.

    Each iteration calls `update_velocity`, `update_position` and `evaluate`, in that order. The
    dict `forces` has the forces of the last move, by name.

    Args:
        position: The position x.
        velocity: The velocity v.
        index: The place of the particle in its swarm. Default: 0.
        cost: The cost f(x). Default: NaN, which means that x has not been evaluated.
        best_position: The personal best p. Default: `position`.
        best_cost: The cost f(p). Default: NaN.
        violation: By how much x violates the constraints. Default: 0.
        best_violation: By how much p violates the constraints. Default: 0.

    Example:
        >>> from swarmlab import Particle
        >>> particle = Particle(position=(3, 4), velocity=(0, 0))
        >>> particle.evaluate(lambda x: x[0] ** 2 + x[1] ** 2)
        >>> particle.cost
        25.0
    """

    position: Vector = field(converter=as_vector)
    velocity: Vector = field(converter=as_vector)
    index: int = 0
    cost: float = nan
    best_position: Vector = field(  # At first, p = x.
        default=Factory(lambda self: self.position, takes_self=True), converter=as_vector
    )
    best_cost: float = nan
    violation: float = field(default=0.0, repr=False)
    best_violation: float = field(default=0.0, repr=False)
    forces: dict[str, Vector] = field(factory=dict, init=False, repr=False)
    _is_resting: bool = field(default=False, init=False, repr=False)

    @velocity.validator
    def _check_length(self, _: object, velocity: Vector) -> None:
        if len(velocity) != len(self.position):
            raise ValueError("velocity needs one number for each coordinate of position.")

    def update_velocity(self, context: Context) -> None:
        """Set the velocity v to the sum of the forces, which the velocity rule computes.

        You will find the usual equation in `Inertia.forces`, in rule.py. If the rule gives no
        forces, the particle skips this move, which is called resting.

        Args:
            context: The rule, the guide, and everything else that this move may depend on.
        """
        forces = context.rule.forces(self, context)
        self.forces = checked_forces(forces, context.swarm.problem.dimensions, context.rule)
        self._is_resting = not self.forces
        if self._is_resting:
            return
        self.velocity = total(self.forces.values())
        for modifier in context.modifiers:  # For example, a limit on the speed.
            adjusted = modifier.adjust_velocity(self.velocity, self, context)
            self.velocity = self.explain_change(modifier.name, self.velocity, adjusted)

    def update_position(self, context: Context) -> None:
        """Move the particle: x <- x + v.

        Args:
            context: The same context as in `update_velocity`.
        """
        step = self.velocity
        for modifier in context.modifiers:  # For example, a step size.
            adjusted = modifier.adjust_step(step, self, context)
            step = self.explain_change(modifier.name, step, adjusted)
        self.position = self.position + step

    def evaluate(self, objective: Callable[[Vector], float]) -> None:
        """Find the cost f(x). The swarm then decides whether x is a new personal best.

        Args:
            objective: The function f.
        """
        self.cost = objective(self.position)

    def remember(self) -> None:
        """Make the current position the personal best: p <- x."""
        self.best_position = self.position
        self.best_cost = self.cost
        self.best_violation = self.violation

    def explain_change(self, name: str, old: Vector, new: Vector) -> Vector:
        """Store `new - old` as one more force, so that the forces still add up to the move.

        Args:
            name: The name of the force, such as "wall".
            old: A velocity, step or position before the change.
            new: The same vector after the change.

        Returns:
            `new`, as a vector.
        """
        if new is old:
            return new
        new = as_vector(new)
        if are_different(new, as_vector(old)):
            force = self.forces.get(name, 0.0) + (new - old)
            self.forces = {**self.forces, name: force}
        return new
