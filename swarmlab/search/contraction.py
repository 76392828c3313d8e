"""This rule makes the swarm contract slowly, so that it does not get stuck in a local minimum.

Many functions look like one large bowl with small ripples on it. A swarm that follows its best
points soon gathers in one ripple, because a single good point is mostly luck. The mean of many good
points is not luck. While the swarm is wider than the ripples, that mean moves down the large bowl.
"""

from __future__ import annotations

from math import ceil, fsum

from attrs import define, field

from swarmlab.checks import whole
from swarmlab.core import Context, Particle, Swarm, VelocityRule
from swarmlab.vector import Vector

# The standard deviation at the first move and at the last, as a fraction of a variable's range.
_FIRST_SPREAD = 0.2
_LAST_SPREAD = 0.005
_LEARNING_RATE = 0.6  # Of the centre. A rate below 1 averages over several iterations.


@define
class Contraction(VelocityRule):
    """Every particle jumps to a random point around one centre, and the jumps slowly get shorter.

        m <- m + 0.6 (the mean of the better half of the positions - m)
        v <- (m - x) + s n

    The centre is m, and n has a standard normal random number in each coordinate. The standard
    deviation s shrinks by the same factor in each iteration, from 20% to 0.5% of each variable's
    range. The forces are called "drift" and "noise". Use the rule on a function that has many local
    minima around one large valley, whether or not the variables depend on each other. It does not
    find a minimum precisely, so give it to `Restarts`, which continues with another rule.

    The update of m is that of an evolution strategy. The schedule and the constants are our own.

    Args:
        evaluations_per_variable: How long the contraction takes. A longer one is more reliable.
            Default: 400.
    """

    evaluations_per_variable: int = field(default=400, validator=whole(1))

    def prepare(self, swarm: Swarm) -> None:
        memory = swarm.memory(self)
        if "centre" in memory:
            better_half = sorted(swarm, key=swarm.rank_now)[: ceil(len(swarm) / 2)]
            memory["centre"] += _LEARNING_RATE * (_mean_position(better_half) - memory["centre"])
        else:
            memory["centre"] = _mean_position(list(swarm))
        memory["iterations"] = memory.get("iterations", 0) + 1

        progress = min(memory["iterations"] / self.iterations(swarm), 1.0)
        fraction = _FIRST_SPREAD * (_LAST_SPREAD / _FIRST_SPREAD) ** progress
        memory["spread"] = fraction * (swarm.problem.high - swarm.problem.low)

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        memory = context.swarm.prepared(self)
        n = Vector([context.rng.gauss(0, 1) for _ in particle.position])
        return {
            "drift": memory["centre"] - particle.position,
            "noise": memory["spread"] * n,
        }

    def iterations(self, swarm: Swarm) -> int:
        """Return the number of iterations that the contraction takes.

        Args:
            swarm: The swarm that contracts.
        """
        return ceil(self.evaluations_per_variable * swarm.problem.dimensions / len(swarm))


def _mean_position(particles: list[Particle]) -> Vector:
    coordinates = zip(*[particle.position for particle in particles])
    return Vector([fsum(values) / len(values) for values in coordinates])
