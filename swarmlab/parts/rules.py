"""Velocity rules that fit in a few lines."""

from __future__ import annotations

from math import log, sqrt

from attrs import define, field

from swarmlab.checks import as_tuple, instances
from swarmlab.core import (
    Coefficient,
    Context,
    Particle,
    Swarm,
    VelocityRule,
    coefficient,
    find_hook,
)
from swarmlab.parts.draws import normal_vector
from swarmlab.parts.schedules import Linear
from swarmlab.problem import TrialSteps
from swarmlab.vector import Vector


@define
class Informants(VelocityRule):
    """Four forces (Luke, Essentials of Metaheuristics).

        v <- alpha v + beta r1 (p - x) + gamma r2 (l - x) + delta r3 (g - x)

    Use it to blend a local and a global guide. delta = 0 is Luke's advice; the other defaults
    are our choice.
    """

    alpha: Coefficient = field(default=0.7298, validator=coefficient)
    beta: Coefficient = field(default=1.49618, validator=coefficient)
    gamma: Coefficient = field(default=1.49618, validator=coefficient)
    delta: Coefficient = field(default=0.0, validator=coefficient)
    per_coordinate: bool = field(default=True, kw_only=True)

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        alpha, beta, gamma, delta = context.values(self.alpha, self.beta, self.gamma, self.delta)
        r1, r2, r3 = context.random_vectors(3, self.per_coordinate)
        x = particle.position
        return {
            "inertia": alpha * particle.velocity,
            "cognitive": beta * r1 * (particle.best_position - x),
            "social": gamma * r2 * (context.guide - x),
            "global": delta * r3 * (context.swarm.best_position - x),
        }


@define
class Constriction(VelocityRule):
    """Damping that is derived from the pulls (Clerc and Kennedy 2002).

        v <- chi [v + c1 r1 (p - x) + c2 r2 (l - x)]
        chi = 2 / (f - 2 + sqrt(f^2 - 4 f)), where f = c1 + c2 > 4

    Use it for a swarm that settles with no speed limit. It is `Inertia` with w = chi.
    """

    c1: Coefficient = field(default=2.05, validator=coefficient)
    c2: Coefficient = field(default=2.05, validator=coefficient)

    def __attrs_post_init__(self) -> None:
        if isinstance(self.c1, int | float) and isinstance(self.c2, int | float):
            self.chi(self.c1, self.c2)

    @staticmethod
    def chi(c1: float, c2: float) -> float:
        """The constriction factor."""
        f = c1 + c2
        if f <= 4:
            raise ValueError(f"Constriction needs c1 + c2 > 4, not {f:g}: try 2.05 each.")
        return 2 / (f - 2 + sqrt(f * f - 4 * f))

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        c1, c2 = context.values(self.c1, self.c2)
        r1, r2 = context.random_vectors(2)
        chi, x = self.chi(c1, c2), particle.position
        return {
            "inertia": chi * particle.velocity,
            "cognitive": chi * c1 * r1 * (particle.best_position - x),
            "social": chi * c2 * r2 * (context.guide - x),
        }


@define
class FullyInformed(VelocityRule):
    """Every neighbour pulls, not only the best (Mendes, Kennedy and Neves 2004).

        v <- chi [v + (1 / K) sum over the K other neighbours of phi r (p_k - x)]

    Use it with few neighbours, as in a ring or a grid. With a star the pulls average out.
    """

    chi: Coefficient = field(default=0.7298, validator=coefficient)
    phi: Coefficient = field(default=4.1, validator=coefficient)

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        chi, phi = context.values(self.chi, self.phi)
        others = [other for other in context.neighbours if other is not particle] or [particle]
        x = particle.position
        pull = 0.0 * x
        for r, other in zip(context.random_vectors(len(others)), others):
            pull += r * (other.best_position - x)
        return {"inertia": chi * particle.velocity, "social": chi * phi / len(others) * pull}


@define
class BareBones(VelocityRule):
    """No velocity and no coefficients (Kennedy 2003).

        x <- Normal(mean = (p + l) / 2, sd = |p - l|), for each coordinate

    Use it when there is no time to tune. The forces are the drift to the mean and the noise.
    """

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        x, p, guide = particle.position, particle.best_position, context.guide
        return {
            "drift": (p + guide) / 2 - x,
            "noise": abs(p - guide) * normal_vector(len(x), context.rng),
        }


@define
class Quantum(VelocityRule):
    """Quantum-behaved PSO (Sun, Feng and Xu 2004; with the mean best, Sun, Xu and Feng 2004).

        x <- r p + (1 - r) g ± beta |m - x| ln(1 / u), where m is the mean of all p

    Use it for one coefficient and rare long jumps. The forces are the drift and the jump.
    """

    beta: Coefficient = field(factory=lambda: Linear(1.0, 0.5), validator=coefficient)

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        x, p, g = particle.position, particle.best_position, context.guide
        r, u, coin = context.random_vectors(3)
        # 1 - u is as uniform as u, and is never 0.
        jump = Vector((1 if c < 0.5 else -1) * log(1 / (1 - u_d)) for u_d, c in zip(u, coin))
        return {
            "drift": r * p + (1 - r) * g - x,
            "jump": context.value(self.beta) * abs(self._mean_best(context) - x) * jump,
        }

    def prepare(self, swarm: Swarm) -> None:
        swarm.memory(self).pop("mean", None)  # the first particle to need it works it out anew

    def _mean_best(self, context: Context) -> Vector:
        swarm, memory = context.swarm, context.swarm.prepared(self)
        if "mean" not in memory:
            coordinates = zip(*(particle.best_position for particle in swarm))
            memory["mean"] = Vector(map(sum, coordinates)) / len(swarm)
        return Vector(memory["mean"])


@define
class Mixed(VelocityRule):
    """Different rules in one swarm: particle i follows `rules[i % len(rules)]`.

    Use it to send a few explorers out among the exploiters.
    """

    rules: tuple[VelocityRule, ...] = field(converter=as_tuple, validator=instances(VelocityRule))

    def __attrs_post_init__(self) -> None:
        if not self.rules:
            raise ValueError("Mixed needs rules, such as Mixed([Inertia(), BareBones()]).")

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        return self.rules[particle.index % len(self.rules)].forces(particle, context)

    def prepare(self, swarm: Swarm) -> None:
        for rule in self._distinct():
            find_hook(rule, "prepare")(swarm)

    def trials(self, swarm: Swarm) -> TrialSteps:
        for rule in self._distinct():
            yield from find_hook(rule, "trials")(swarm)

    def _distinct(self) -> list[VelocityRule]:
        """A rule that is listed twice, to give it more particles, still acts once."""
        return list({id(rule): rule for rule in self.rules}.values())
