"""The velocity equation."""

from __future__ import annotations

from attrs import define, field

from ..problem import TrialSteps
from ..settings import Part
from ..vector import Vector
from .context import Context
from .particle import Particle
from .schedule import Coefficient, coefficient
from .swarm import Swarm


@define(eq=False)
class VelocityRule(Part):
    """Says what pushes a particle. To write a variant of PSO, override `forces`."""

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        """Named vectors whose sum is the particle's new velocity.

        With no forces at all the particle rests: it stays put and costs no evaluation.
        """
        raise NotImplementedError(f"Give {type(self).__name__} a forces(self, particle, context).")

    def prepare(self, swarm: Swarm) -> None:
        """Called once an iteration, before any move: to pair particles, or to adapt."""

    def trials(self, swarm: Swarm) -> TrialSteps:
        """Run after the moves, to have other points evaluated: `scored = yield points`."""
        yield from ()


@define
class Inertia(VelocityRule):
    """The textbook rule (Shi and Eberhart 1998), and the one to try first.

        v <- w v + c1 r1 (p - x) + c2 r2 (g - x)

    Keep going, turn back to your own best p, and follow the best g of your neighbours.
    r1 and r2 are random in [0, 1): new for each coordinate, or with `per_coordinate=False`
    one number each for the whole particle.
    """

    w: Coefficient = field(default=0.7298, validator=coefficient)
    c1: Coefficient = field(default=1.49618, validator=coefficient)
    c2: Coefficient = field(default=1.49618, validator=coefficient)
    per_coordinate: bool = field(default=True, kw_only=True)

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        w, c1, c2 = context.values(self.w, self.c1, self.c2)
        r1, r2 = context.random_vectors(2, self.per_coordinate)
        x, v, p, g = particle.position, particle.velocity, particle.best_position, context.guide
        return {
            "inertia": w * v,
            "cognitive": c1 * r1 * (p - x),
            "social": c2 * r2 * (g - x),
        }
