"""One particle: where it is, how it is moving, and the best place that it has been."""

from __future__ import annotations

from collections.abc import Callable
from math import nan
from typing import TYPE_CHECKING

from attrs import Factory, define, field, setters

from ..vector import Vector, as_vector, named_vectors, total

if TYPE_CHECKING:
    from .context import Context


@define(eq=False, on_setattr=setters.NO_OP, getstate_setstate=False)
class Particle:
    """A candidate solution that flies through the box.

    Each iteration calls `update_velocity`, `update_position` and `evaluate`, in that order.
    `forces` explains the last move: its vectors add up to the change in position.
    """

    position: Vector = field(converter=as_vector)  # x
    velocity: Vector = field(converter=as_vector)  # v
    index: int = 0  # its place in the swarm
    cost: float = nan  # f(x), which is NaN until it has been evaluated
    best_position: Vector = field(  # p, the personal best
        default=Factory(lambda self: self.position, takes_self=True), converter=as_vector
    )
    best_cost: float = nan  # f(p)
    violation: float = field(default=0.0, repr=False)  # of the constraints, if there are any
    best_violation: float = field(default=0.0, repr=False)
    forces: dict[str, Vector] = field(factory=dict, init=False, repr=False)
    _context: Context | None = field(default=None, init=False, repr=False)  # of its last turn

    @velocity.validator
    def _check_length(self, _: object, velocity: Vector) -> None:
        if len(velocity) != len(self.position):
            raise ValueError("velocity needs one number for each coordinate of position.")

    def update_velocity(self, context: Context) -> None:
        """v <- the sum of the rule's forces. With none the particle rests, and keeps its v."""
        forces = context.rule.forces(self, context)
        self.forces = named_vectors(forces, context.swarm.problem.dimensions, context.rule)
        context._rests = not self.forces
        if self.forces:
            self.velocity = total(self.forces.values())
            for modifier in context.modifiers:  # a speed limit, for example
                adjusted = modifier.adjust_velocity(self.velocity, self, context)
                self.velocity = self.explain_change(modifier.name, self.velocity, adjusted)

    def update_position(self, context: Context) -> None:
        """x <- x + v."""
        step = self.velocity
        for modifier in context.modifiers:  # a step size, for example
            adjusted = modifier.adjust_step(step, self, context)
            step = self.explain_change(modifier.name, step, adjusted)
        self.position = self.position + step

    def evaluate(self, objective: Callable[[Vector], float]) -> None:
        """Find f(x). The swarm then decides whether x is a new best."""
        self.cost = objective(self.position)

    def remember(self) -> None:
        """p <- x."""
        self.best_position = self.position
        self.best_cost, self.best_violation = self.cost, self.violation

    def explain_change(self, name: str, old: Vector, new: Vector) -> Vector:
        """Record `new - old` as one more force, so that the forces still add up. Returns `new`."""
        if new is not old and (new := as_vector(new))._differs(as_vector(old)):
            self.forces = {**self.forces, name: self.forces.get(name, 0.0) + (new - old)}
        return new
