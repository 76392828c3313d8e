"""Adaptive PSO sets its own coefficients from the way the particles are spread out.

The leader is the particle with the best personal best. The evolutionary factor f is a number from 0
to 1 that tells how far the leader is from the other particles.
"""

from __future__ import annotations

from math import dist, exp

from attrs import define

from swarmlab.core import Context, Particle, Swarm, VelocityRule
from swarmlab.problem import TrialSteps
from swarmlab.vector import Vector

# How (c1, c2) changes in each state. These numbers are multiplied by a small random rate.
_CHANGE_OF_C = {
    "converging": Vector([0.5, 0.5]),
    "exploiting": Vector([0.5, -0.5]),
    "exploring": Vector([1.0, -1.0]),
    "jumping out": Vector([-1.0, 1.0]),
}
_FIRST_C = Vector([2.0, 2.0])
_LOWEST_C = 1.5
_HIGHEST_C = 2.5
_HIGHEST_SUM_OF_C = 4.0


@define
class Adaptive(VelocityRule):
    """This rule is adaptive PSO, or APSO (Zhan, Zhang, Li and Chung 2009).

        v <- w v + c1 r1 (p - x) + c2 r2 (g - x)

    The equation is the usual one, but w, c1 and c2 are set in each iteration from the evolutionary
    factor f. With d as the mean distance from a particle to all the others,

        f = (d of the leader - min d) / (max d - min d)
        w = 1 / (1 + 1.5 exp(-2.6 f))

    So f is 0 if the leader is in the middle of the swarm, and 1 if it is far from the others. The
    value of f selects one of four states, and each state changes c1 and c2 in its own way. In the
    state "converging", the rule also evaluates the leader's personal best with a random change in
    one coordinate. The paper calls this elitist learning.

    Use the rule on problems that are multimodal (they have many local minima) and separable (the
    variables can be improved one by one). The run needs a limit on iterations or evaluations.
    """

    def prepare(self, swarm: Swarm) -> None:
        memory = swarm.memory(self)
        f = _evolutionary_factor(swarm)
        state = _state(f)

        rate = swarm.rng.uniform(0.05, 0.1)
        c = memory.get("c", _FIRST_C) + rate * _CHANGE_OF_C[state]
        c = Vector(min(max(value, _LOWEST_C), _HIGHEST_C) for value in c)
        if sum(c) > _HIGHEST_SUM_OF_C:
            c *= _HIGHEST_SUM_OF_C / sum(c)

        memory["state"] = state
        memory["w"] = 1 / (1 + 1.5 * exp(-2.6 * f))
        memory["c"] = c

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        memory = context.swarm.prepared(self)
        w = memory["w"]
        c1, c2 = memory["c"]
        r1, r2 = context.random_vectors(2)
        x = particle.position
        v = particle.velocity
        p = particle.best_position
        g = context.guide
        return {
            "inertia": w * v,
            "cognitive": c1 * r1 * (p - x),
            "social": c2 * r2 * (g - x),
        }

    def trials(self, swarm: Swarm) -> TrialSteps:
        if swarm.prepared(self)["state"] != "converging":
            return
        (trial,) = yield [_mutate_best(swarm)]

        # If the trial does not improve on the leader, it replaces the worst personal best.
        worst = max(swarm, key=swarm.rank)
        has_improved = swarm.offer(swarm.leader, trial)
        if not has_improved and worst is not swarm.leader:
            swarm.forget([worst])  # Now it accepts the trial, even if the trial is worse.
            swarm.offer(worst, trial)


def _evolutionary_factor(swarm: Swarm) -> float:
    """Return f, which is from 0 to 1 and tells how far the leader is from the other particles."""
    points = [tuple(particle.position) for particle in swarm]
    d = []  # Sums give the same f as means would.
    for point in points:
        d.append(sum(dist(point, other) for other in points))
    if max(d) == min(d):
        return 0.0
    return (d[swarm.leader.index] - min(d)) / (max(d) - min(d))


def _state(f: float) -> str:
    """Return the name of the state for this f. For example, f = 0.1 gives "converging".

    In the paper, the ranges of f for the four states overlap. The sharp limits here are our choice.
    """
    if f <= 0.23:
        return "converging"
    if f <= 0.5:
        return "exploiting"
    if f <= 0.77:
        return "exploring"
    return "jumping out"


def _mutate_best(swarm: Swarm) -> list[float]:
    """Return the leader's personal best, with a normal random number added to one coordinate."""
    point = list(swarm.leader.best_position)
    d = swarm.rng.randrange(len(point))
    width = swarm.problem.high[d] - swarm.problem.low[d]
    sigma = 1 - 0.9 * swarm.progress  # It falls from 1 to 0.1 during the run.
    point[d] += width * swarm.rng.gauss(0, sigma)
    return point
