"""The velocity equation. Each of its terms is called a force.

A `Part` is a piece of the algorithm that can be replaced, and the velocity rule is one of them.
"""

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
    """The equation for a particle's new velocity. To write a variant of PSO, override `forces`.

    That method returns the terms of the equation by name, and their sum is the new velocity. Its
    argument `context` gives you the guide g and random numbers.

    Example:
        >>> from swarmlab import Optimizer, VelocityRule, functions
        >>> class SocialOnly(VelocityRule):
        ...     def forces(self, particle, context):
        ...         (r,) = context.random_vectors(1)
        ...         return {
        ...             "inertia": 0.7 * particle.velocity,
        ...             "social": 1.5 * r * (context.guide - particle.position),
        ...         }
        >>> optimizer = Optimizer(functions.sphere.problem(), rule=SocialOnly(), seed=0)
        >>> optimizer.run(iterations=50).best_cost < 1e-3
        True
    """

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        """Return the terms of the velocity equation, by name. Their sum is the new velocity.

        If the dict is empty, the particle skips this move, and is not evaluated.

        Args:
            particle: The particle that is about to move.
            context: Its guide, its neighbours, the swarm and the random numbers.
        """
        raise NotImplementedError(f"Give {type(self).__name__} a forces(self, particle, context).")

    def prepare(self, swarm: Swarm) -> None:
        """Do work that is needed once in each iteration, before any particle moves.

        Args:
            swarm: The swarm. Keep any results in the dict `swarm.memory(self)`.
        """

    def trials(self, swarm: Swarm) -> TrialSteps:
        """Ask the optimizer to evaluate extra points after the moves. Most rules ask for none.

        The keyword `yield` pauses this method while the points are evaluated. It then gives back a
        `Trial` for each point, which holds the `position` and its `cost`:

            scored = yield [swarm.best_position + 0.1]
            swarm.offer(swarm.leader, scored[0])  # Keep the point if it is better.

        Args:
            swarm: The swarm.
        """
        yield from ()  # This yields nothing.


@define
class Inertia(VelocityRule):
    """The velocity equation of the textbooks, with an inertia weight (Shi and Eberhart 1998).

        v <- w v + c1 r1 (p - x) + c2 r2 (g - x)

    The particle keeps some of its velocity, is pulled back to its personal best p, and is pulled
    towards its guide g. r1 and r2 are vectors of random numbers from 0 to 1, and vectors are
    multiplied coordinate by coordinate. w, c1 and c2 may be numbers. To make one change during the
    run, give a `Schedule`, or a function of the progress from 0 to 1.

    Args:
        w: The inertia weight, which is the share of v that is kept. Default: 0.7298.
        c1: The cognitive coefficient, which is the strength of the pull to p. Default: 1.49618.
        c2: The social coefficient, which is the strength of the pull to g. Default: 1.49618.
        per_coordinate: Whether each coordinate gets its own r1 and r2. Default: True.

    Example:
        >>> from swarmlab import Inertia, Optimizer, functions
        >>> rule = Inertia(w=0.5, c1=1.0, c2=2.0)
        >>> Optimizer(functions.sphere.problem(), rule=rule, seed=0).run(50).best_cost < 1e-6
        True
    """

    w: Coefficient = field(default=0.7298, validator=coefficient)
    c1: Coefficient = field(default=1.49618, validator=coefficient)
    c2: Coefficient = field(default=1.49618, validator=coefficient)
    per_coordinate: bool = field(default=True, kw_only=True)

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        w, c1, c2 = context.values(self.w, self.c1, self.c2)
        r1, r2 = context.random_vectors(2, self.per_coordinate)
        x = particle.position
        v = particle.velocity
        p = particle.best_position
        g = context.guide
        return {
            "inertia": w * v,
            "cognitive": c1 * r1 * (p - x),
            "social": c2 * r2 * (g - x),
        }
