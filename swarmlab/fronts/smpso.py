"""This file holds the parts of SMPSO, the speed-constrained PSO for several objectives.

SMPSO is from Nebro, Durillo, García-Nieto, Coello Coello, Luna and Alba 2009. `presets.smpso` puts
the parts together.

A mutation is a random change of a position. U(a, b) is a uniform random number between a and b.
"""

from __future__ import annotations

from math import sqrt
from random import Random

from attrs import define, field

from swarmlab.checks import number, whole
from swarmlab.core import Clamp, Coefficient, Context, Particle, VelocityRule, coefficient
from swarmlab.problem import Problem
from swarmlab.vector import Vector

_LOWEST_C = 1.5
_HIGHEST_C = 2.5
_DISTRIBUTION_INDEX = 20  # Of the mutation. The higher it is, the shorter are most steps.


@define
class SpeedConstrained(VelocityRule):
    """This is the velocity rule of SMPSO (Nebro et al. 2009).

        v <- chi [w v + c1 r1 (p - x) + c2 r2 (g - x)]
        chi = 2 / (2 - phi - sqrt(phi^2 - 4 phi)) if phi = c1 + c2 > 4, and otherwise 1

    For each move, c1 and c2 are drawn from U(1.5, 2.5), and r1 and r2 are single random numbers.
    If phi > 4, then chi is negative, so half of all moves lead away from p and g. This looks like a
    mistake in the paper, but the published results depend on it.

    Args:
        w: The inertia weight. Default: 0.1.
    """

    w: Coefficient = field(default=0.1, validator=coefficient)

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        r1, r2 = context.random_vectors(2, per_coordinate=False)
        c1 = context.rng.uniform(_LOWEST_C, _HIGHEST_C)
        c2 = context.rng.uniform(_LOWEST_C, _HIGHEST_C)
        w = context.value(self.w)
        phi = c1 + c2
        chi = 2 / (2 - phi - sqrt(phi * phi - 4 * phi)) if phi > 4 else 1.0
        x = particle.position
        v = particle.velocity
        p = particle.best_position
        g = context.guide
        return {
            "inertia": chi * w * v,
            "cognitive": chi * c1 * r1 * (p - x),
            "social": chi * c2 * r2 * (g - x),
        }


@define
class Turbulence(Clamp):
    """Keep the particles within the bounds, and mutate some of them, as SMPSO does.

    A particle that leaves the bounds is put on the bound, and its velocity is reversed. After that,
    some particles are mutated. The mutation is done here because it needs a position that is within
    the bounds.

    Args:
        velocity_factor: The number by which the velocity is multiplied at a bound. Default: -1.0.
        every: One particle in this many is mutated, starting with particle 0. Default: 6.
    """

    velocity_factor: float = field(default=-1.0, validator=number())
    every: int = field(default=6, validator=whole(1))

    def confine(self, particle: Particle, context: Context) -> bool:
        super().confine(particle, context)
        if particle.index % self.every == 0:
            x = particle.position
            mutated = polynomial_mutation(x, context.problem, context.rng)
            particle.position = particle.explain_change("mutation", x, mutated)
        return True


def polynomial_mutation(x: Vector, problem: Problem, rng: Random) -> Vector:
    """Return a copy of x in which each of the D coordinates is mutated with probability 1 / D.

    A mutation is a random step that is usually short, and that never leaves the bounds. This is the
    polynomial mutation of Deb and Goyal 1996.
    """
    changes = {}
    for d in range(len(x)):
        if rng.random() >= 1 / len(x):
            continue
        low = problem.low[d]
        high = problem.high[d]
        width = high - low
        if width > 0:
            step = _polynomial_step((x[d] - low) / width, rng)
            changes[d] = min(max(x[d] + step * width, low), high)
    return x.replaced(changes)


def _polynomial_step(place: float, rng: Random) -> float:
    """Return a random step such that place + step is between 0 and 1, as `place` itself is.

    The step is usually short. It is negative or positive with equal probability.
    """
    n = _DISTRIBUTION_INDEX + 1
    u = rng.random()
    if u <= 0.5:
        return float((2 * u + (1 - 2 * u) * (1 - place) ** n) ** (1 / n) - 1)
    return float(1 - (2 * (1 - u) + (2 * u - 1) * place**n) ** (1 / n))
