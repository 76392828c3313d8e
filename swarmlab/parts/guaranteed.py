"""In guaranteed convergence PSO, the best particle never stops searching."""

from __future__ import annotations

from attrs import define, field

from swarmlab.checks import number, whole
from swarmlab.core import Context, Inertia, Particle, Swarm
from swarmlab.vector import Vector


@define
class GuaranteedConvergence(Inertia):
    """This rule is guaranteed convergence PSO, or GCPSO (van den Bergh and Engelbrecht 2002).

    The leader is the particle with the best personal best. In the usual velocity equation (the
    textbook rule), nothing attracts the leader while x = p = g. So the whole swarm can stop at a
    point that is not even a local minimum. Here the leader searches at random around its personal
    best, which is the global best:

        v <- w v + (p - x) + rho (1 - 2 r)

    All other particles follow the textbook rule. Use GCPSO for very small swarms.

    Args:
        w: The inertia weight. Default: 0.7298.
        c1: The cognitive coefficient. Default: 1.49618.
        c2: The social coefficient. Default: 1.49618.
        per_coordinate: Whether r1 and r2 of the textbook rule are drawn for each coordinate. If
            not, each is a single number. Default: True.
        rho: The radius of the leader's search at the start. Default: 1.0.
        successes: rho is doubled after more than this many iterations in a row with a new global
            best. Default: 15.
        failures: rho is halved after more than this many iterations in a row without a new global
            best. Default: 5.
    """

    rho: float = field(default=1.0, validator=number(0), kw_only=True)
    successes: int = field(default=15, validator=whole(0), kw_only=True)
    failures: int = field(default=5, validator=whole(0), kw_only=True)

    def prepare(self, swarm: Swarm) -> None:
        memory = swarm.memory(self)
        rho = memory.get("rho", self.rho)
        # The successes in a row are counted from -1, because iteration 0 is not a success.
        streak = memory.get("streak", -1)
        if swarm.stalled > 0:
            streak = 0
        else:
            streak += 1

        if streak > self.successes:
            rho *= 2
        elif swarm.stalled > self.failures:
            rho /= 2
        memory["rho"] = rho
        memory["streak"] = streak

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        rho = context.swarm.prepared(self)["rho"]
        if particle is not context.swarm.leader:
            return super().forces(particle, context)
        (r,) = context.random_vectors(1)
        w = context.value(self.w)
        x = particle.position
        v = particle.velocity
        p = particle.best_position
        return {
            "inertia": w * v,
            "return": p - x,
            "search": rho * (1 - 2 * r),
        }
