"""This file holds short velocity rules. The usual rule of PSO, `Inertia`, is in core/rule.py.

A rule computes the new velocity of a particle. It returns each term of its velocity equation under
a name, such as "inertia". These terms are called forces, and their sum is the new velocity.

In the equations, x is the position, v the velocity, and p the personal best. The guide g is the
best personal best among the particle's neighbours. r, r1, r2 and r3 are random numbers in [0, 1).
"""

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
    """This rule pulls a particle to the best of its neighbours, and also to the global best.

        v <- alpha v + beta r1 (p - x) + gamma r2 (g - x) + delta r3 (s - x)

    Here s is the best position of the whole swarm. The rule is from Luke, Essentials of
    Metaheuristics, where neighbours are called informants. Luke advises delta = 0. The other
    defaults are our choice.

    Args:
        alpha: The inertia weight. Default: 0.7298.
        beta: The weight of the personal best. Default: 1.49618.
        gamma: The weight of the best among the neighbours. Default: 1.49618.
        delta: The weight of the best of the whole swarm. Default: 0.0.
        per_coordinate: Whether r1, r2 and r3 are drawn for each coordinate. If not, each is a
            single number. Default: True.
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
        v = particle.velocity
        p = particle.best_position
        g = context.guide
        s = context.swarm.best_position
        return {
            "inertia": alpha * v,
            "cognitive": beta * r1 * (p - x),
            "social": gamma * r2 * (g - x),
            "global": delta * r3 * (s - x),
        }


@define
class Constriction(VelocityRule):
    """This rule multiplies the whole velocity by a constriction factor chi, which is below 1.

        v <- chi [v + c1 r1 (p - x) + c2 r2 (g - x)]
        chi = 2 / (phi - 2 + sqrt(phi^2 - 4 phi)), where phi = c1 + c2 > 4

    The rule is from Clerc and Kennedy 2002. The swarm converges without a limit on the velocity
    (velocity clamping). The rule is the same as the usual equation with w = chi, and with c1 and c2
    multiplied by chi.

    Args:
        c1: The cognitive coefficient. Default: 2.05.
        c2: The social coefficient. Default: 2.05.
    """

    c1: Coefficient = field(default=2.05, validator=coefficient)
    c2: Coefficient = field(default=2.05, validator=coefficient)

    def __attrs_post_init__(self) -> None:
        if isinstance(self.c1, int | float) and isinstance(self.c2, int | float):
            self.chi(self.c1, self.c2)  # If c1 + c2 is too small, fail now and not in the run.

    @staticmethod
    def chi(c1: float, c2: float) -> float:
        """Return the constriction factor 2 / (phi - 2 + sqrt(phi^2 - 4 phi)), with phi = c1 + c2.

        Args:
            c1: The cognitive coefficient.
            c2: The social coefficient. The sum c1 + c2 must be more than 4.
        """
        phi = c1 + c2
        if phi <= 4:
            raise ValueError(f"Constriction needs c1 + c2 > 4, not {phi:g}. Try 2.05 for each.")
        return 2 / (phi - 2 + sqrt(phi * phi - 4 * phi))

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        c1, c2 = context.values(self.c1, self.c2)
        r1, r2 = context.random_vectors(2)
        chi = self.chi(c1, c2)
        x = particle.position
        v = particle.velocity
        p = particle.best_position
        g = context.guide
        return {
            "inertia": chi * v,
            "cognitive": chi * c1 * r1 * (p - x),
            "social": chi * c2 * r2 * (g - x),
        }


@define
class FullyInformed(VelocityRule):
    """Every neighbour attracts the particle, not only the best (Mendes, Kennedy and Neves 2004).

        v <- chi [v + (phi / K) (sum over k of r_k (p_k - x))]

    Here p_1 to p_K are the personal bests of the neighbours, without the particle itself. Use the
    rule with few neighbours, as in `Ring` or `VonNeumann`. If all particles are neighbours
    (`Star`), the many terms mostly cancel each other.

    Args:
        chi: The constriction factor. Default: 0.7298.
        phi: The total acceleration, which the neighbours share equally. Default: 4.1.
    """

    chi: Coefficient = field(default=0.7298, validator=coefficient)
    phi: Coefficient = field(default=4.1, validator=coefficient)

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        chi, phi = context.values(self.chi, self.phi)
        x = particle.position
        v = particle.velocity
        others = [other for other in context.neighbours if other is not particle]
        if not others:
            others = [particle]

        total = 0.0 * x
        for r, other in zip(context.random_vectors(len(others)), others):
            total += r * (other.best_position - x)
        return {
            "inertia": chi * v,
            "social": chi * phi / len(others) * total,
        }


@define
class BareBones(VelocityRule):
    """This rule, bare bones PSO (Kennedy 2003), draws the new position from a normal distribution.

        x_d <- Normal(mean = (p_d + g_d) / 2, standard deviation = |p_d - g_d|)

    It has no inertia and no coefficients to tune. The force "drift" leads from x to the mean, and
    the force "noise" is the random part.
    """

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        x = particle.position
        p = particle.best_position
        g = context.guide
        return {
            "drift": (p + g) / 2 - x,
            "noise": abs(p - g) * normal_vector(len(x), context.rng),
        }


@define
class Quantum(VelocityRule):
    """This rule lets a particle jump to a random position around a point between p and g.

        x <- r p + (1 - r) g ± beta |m - x| ln(1 / u)

    It is called quantum-behaved PSO (Sun, Feng and Xu 2004). Here m is the mean of all personal
    bests (Sun, Xu and Feng 2004), u is random like r, and the sign is random too. The force "drift"
    leads to a point between p and g. The force "jump" is the last term, which is usually short but
    sometimes very long.

    Args:
        beta: The contraction-expansion coefficient, which scales the jumps.
            Default: `Linear(1.0, 0.5)`.
    """

    beta: Coefficient = field(factory=lambda: Linear(1.0, 0.5), validator=coefficient)

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        x = particle.position
        p = particle.best_position
        g = context.guide
        r, u, coins = context.random_vectors(3)
        beta = context.value(self.beta)
        m = self._mean_best(context.swarm)

        jumps = []
        for u_d, coin in zip(u, coins):
            sign = 1 if coin < 0.5 else -1
            jumps.append(sign * log(1 / (1 - u_d)))  # 1 - u is uniform like u, but it is never 0.
        return {
            "drift": r * p + (1 - r) * g - x,
            "jump": beta * abs(m - x) * Vector(jumps),
        }

    def prepare(self, swarm: Swarm) -> None:
        swarm.memory(self).pop("mean", None)  # The old mean is out of date.

    def _mean_best(self, swarm: Swarm) -> Vector:
        """Return the mean of all personal bests. It is computed once in each iteration."""
        memory = swarm.prepared(self)
        if "mean" not in memory:
            bests = [particle.best_position for particle in swarm]
            total = Vector(sum(coordinates) for coordinates in zip(*bests))
            memory["mean"] = total / len(swarm)
        return Vector(memory["mean"])


@define
class Mixed(VelocityRule):
    """Let different particles follow different rules. This is called a heterogeneous swarm.

    Use it, for example, to let a few particles search widely (explore), while the others search
    near the best points (exploit).

    Args:
        rules: The velocity rules. Particle i follows `rules[i % len(rules)]`. List a rule several
            times to give it more particles.

    Example:
        >>> from swarmlab import BareBones, Inertia, Mixed, Optimizer, functions
        >>> rule = Mixed([Inertia(), BareBones()])
        >>> optimizer = Optimizer(functions.sphere.problem(), rule=rule, seed=0)
        >>> optimizer.run(iterations=50).best_cost < 0.001
        True
    """

    rules: tuple[VelocityRule, ...] = field(converter=as_tuple, validator=instances(VelocityRule))

    def __attrs_post_init__(self) -> None:
        if not self.rules:
            raise ValueError("Mixed needs rules, such as Mixed([Inertia(), BareBones()]).")

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        rule = self.rules[particle.index % len(self.rules)]
        return rule.forces(particle, context)

    def prepare(self, swarm: Swarm) -> None:
        for rule in self._distinct_rules():
            prepare = find_hook(rule, "prepare")
            prepare(swarm)

    def trials(self, swarm: Swarm) -> TrialSteps:
        for rule in self._distinct_rules():
            trials = find_hook(rule, "trials")
            yield from trials(swarm)

    def _distinct_rules(self) -> list[VelocityRule]:
        """Return the rules without repeats. For example, the rules (a, a, b) give [a, b]."""
        rules_by_id = {id(rule): rule for rule in self.rules}
        return list(rules_by_id.values())
