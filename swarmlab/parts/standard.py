"""This file holds the velocity rules of Standard PSO, with which new variants are often compared.

In the equations, x is the position, v the velocity, and p the personal best. The guide g is the
best personal best among the particle's neighbours. r, r1 and r2 are random numbers in [0, 1).
"""

from __future__ import annotations

from math import log

from attrs import define, field

from swarmlab.core import Coefficient, Context, Particle, VelocityRule, coefficient
from swarmlab.parts.draws import random_direction
from swarmlab.vector import Vector


@define
class _StandardRule(VelocityRule):
    """This base class holds the coefficients w and c, which both versions of Standard PSO share."""

    w: Coefficient = field(default=1 / (2 * log(2)), validator=coefficient)
    c: Coefficient = field(default=0.5 + log(2), validator=coefficient)


@define
class Standard2007(_StandardRule):
    """This is the rule of Standard PSO 2007 (Clerc 2012). Use it through `presets.spso2007`.

        v <- w v + c r1 (p - x) + c r2 (g - x)

    If g is the particle's own personal best, the last term is left out, so that p does not count
    twice.

    Args:
        w: The inertia weight. Default: 1 / (2 ln 2), which is about 0.721.
        c: The acceleration coefficient of both terms. Default: 0.5 + ln 2, which is about 1.193.
    """

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        w, c = context.values(self.w, self.c)
        r1, r2 = context.random_vectors(2)
        x = particle.position
        v = particle.velocity
        p = particle.best_position
        g = context.guide
        zero = 0.0 * x
        return {
            "inertia": w * v,
            "cognitive": c * r1 * (p - x),
            "social": zero if g == p else c * r2 * (g - x),
        }


@define
class Standard2011(_StandardRule):
    """This is the rule of Standard PSO 2011 (Clerc 2012). Use it through `presets.spso2011`.

        centre = x + c (p - x) / 3 + c (g - x) / 3
        v <- w v + (centre - x) + r |centre - x| (a random vector of length 1)

    Here r is a single random number. If g = p, the centre is x + c (p - x) / 2. The last two terms
    lead to a random point in a ball around the centre. A ball looks the same from every direction,
    so the rule works equally well if the problem is rotated. This is called rotation invariance.

    Args:
        w: The inertia weight. Default: 1 / (2 ln 2), which is about 0.721.
        c: The acceleration coefficient of both terms. Default: 0.5 + ln 2, which is about 1.193.
    """

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        w, c = context.values(self.w, self.c)
        x = particle.position
        v = particle.velocity
        p = particle.best_position
        g = context.guide
        if g == p:
            cognitive = c * (p - x) / 2
            social = 0.0 * x
        else:
            cognitive = c * (p - x) / 3
            social = c * (g - x) / 3
        # The radius is uniform. If the points were uniform in the volume of the ball instead, the
        # swarm would diverge in three or more dimensions.
        radius = context.rng.random() * (cognitive + social).norm()
        return {
            "inertia": w * v,
            "cognitive": cognitive,
            "social": social,
            "noise": radius * random_direction(len(x), context.rng),
        }
