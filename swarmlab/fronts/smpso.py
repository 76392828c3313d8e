"""The parts of SMPSO (Nebro, Durillo, García-Nieto, Coello Coello, Luna and Alba 2009)."""

from __future__ import annotations

from math import sqrt
from random import Random

from attrs import define, field

from swarmlab.checks import number, whole
from swarmlab.core import Clamp, Coefficient, Context, Particle, VelocityRule, coefficient
from swarmlab.problem import Problem
from swarmlab.vector import Vector


@define
class SpeedConstrained(VelocityRule):
    """v <- chi [w v + c1 r1 (p - x) + c2 r2 (l - x)], with c1 and c2 drawn from 1.5 to 2.5.

    r1 and r2 are one number each. With phi = c1 + c2, chi is 1 up to phi = 4, and after that
    2 / (2 - phi - sqrt(phi^2 - 4 phi)). That is negative, so half of all moves lead away from
    the bests. It looks like a slip, but the published results depend on it.
    """

    w: Coefficient = field(default=0.1, validator=coefficient)

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        r1, r2 = context.random_vectors(2, per_coordinate=False)
        c1, c2 = context.rng.uniform(1.5, 2.5), context.rng.uniform(1.5, 2.5)
        phi = c1 + c2
        chi = 1.0 if phi <= 4 else 2 / (2 - phi - sqrt(phi * phi - 4 * phi))
        x, v, p, g = particle.position, particle.velocity, particle.best_position, context.guide
        return {
            "inertia": chi * context.value(self.w) * v,
            "cognitive": chi * c1 * r1 * (p - x),
            "social": chi * c2 * r2 * (g - x),
        }


@define
class Turbulence(Clamp):
    """Clamp and reverse v at the walls. Then mutate one particle in `every`.

    Mutation needs a position inside the box, and so it comes with the walls.
    """

    velocity_factor: float = field(default=-1.0, validator=number())
    every: int = field(default=6, validator=whole(1))

    def confine(self, particle: Particle, context: Context) -> bool:
        super().confine(particle, context)
        if particle.index % self.every == 0:
            x = particle.position
            shaken = mutated(x, context.problem, context.rng)
            particle.position = particle.explain_change("mutation", x, shaken)
        return True


def mutated(x: Vector, problem: Problem, rng: Random) -> Vector:
    """Polynomial mutation (Deb and Goyal 1996): each coordinate, with odds of 1 in D, takes a step
    that is mostly small and never leaves the box.
    """
    changes = {}
    for d in range(len(x)):
        if rng.random() < 1 / len(x) and (width := problem.high[d] - problem.low[d]):
            u, place = rng.random(), (x[d] - problem.low[d]) / width
            if u <= 0.5:
                share = (2 * u + (1 - 2 * u) * (1 - place) ** 21) ** (1 / 21) - 1
            else:
                share = 1 - (2 * (1 - u) + (2 * u - 1) * place**21) ** (1 / 21)
            changes[d] = min(max(x[d] + share * width, problem.low[d]), problem.high[d])
    return x.replaced(changes)
