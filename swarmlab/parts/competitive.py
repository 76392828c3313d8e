"""The competitive swarm optimizer uses neither personal bests nor a global best."""

from __future__ import annotations

from attrs import define, field

from swarmlab.core import Coefficient, Context, Particle, Swarm, VelocityRule, coefficient
from swarmlab.vector import Vector


@define
class Competitive(VelocityRule):
    """This rule is the competitive swarm optimizer, or CSO (Cheng and Jin 2015).

    In each iteration the particles are put into random pairs. In each pair, the particle with the
    better cost is the winner. The winner stays where it is, and the loser moves by this equation:

        v <- r1 v + r2 (winner - x) + phi r3 (mean - x)

    Here `winner` is the winner's position, and `mean` is the mean of all positions. Only the losers
    are evaluated, which is half of the swarm. Use the rule on problems with many variables.

    Args:
        phi: The weight of the mean position. The paper chooses it by the size of the swarm.
            Default: 0.1, which is our choice.
    """

    phi: Coefficient = field(default=0.1, validator=coefficient)

    def prepare(self, swarm: Swarm) -> None:
        shuffled = swarm.rng.sample(list(swarm), len(swarm))
        winners = {}  # For the index of each loser, the position of the particle that beat it.
        for pair in zip(shuffled[0::2], shuffled[1::2]):
            winner, loser = sorted(pair, key=swarm.rank_now)
            winners[loser.index] = winner.position

        positions = [particle.position for particle in swarm]
        total = Vector(sum(coordinates) for coordinates in zip(*positions))

        memory = swarm.memory(self)
        memory["winners"] = winners
        memory["mean"] = total / len(swarm)

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        memory = context.swarm.prepared(self)
        if particle.index not in memory["winners"]:
            return {}  # The particle did not lose. With no forces, it stays where it is.
        r1, r2, r3 = context.random_vectors(3)
        phi = context.value(self.phi)
        x = particle.position
        v = particle.velocity
        winner = memory["winners"][particle.index]
        mean = memory["mean"]
        return {
            "inertia": r1 * v,
            "winner": r2 * (winner - x),
            "cohesion": phi * r3 * (mean - x),
        }
