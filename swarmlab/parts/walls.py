"""These classes decide what happens to a particle that leaves the bounds (boundary handling).

The basic method, `Clamp`, puts the particle on the bound, and is in core/motion.py. Each `bounce`
below is called for one coordinate that is out of bounds, and returns the new position x and
velocity v of that coordinate. Helwig, Branke and Mostaghim 2013 compare such methods.

In the equations, low and high are the bounds, and "bound" is the one that was crossed. U(a, b) is a
uniform random number between a and b, and r is U(0, 1).
"""

from __future__ import annotations

from random import Random

from attrs import define

from swarmlab.core import Context, Particle, Walls


@define
class Reflect(Walls):
    """The bound reflects the particle like a mirror (Helwig et al. 2013).

        x <- 2 bound - x
        v <- -v

    This is repeated until x is within the bounds. Use it so that particles do not collect on a
    bound.
    """

    def bounce(
        self, x: float, v: float, low: float, high: float, rng: Random
    ) -> tuple[float, float]:
        reflections, remainder = divmod(x - low, high - low)
        # The max and the min guard against rounding errors.
        if reflections % 2 != 0:
            return max(high - remainder, low), -v
        return min(low + remainder, high), v


@define
class Wrap(Walls):
    """A particle that leaves on one side comes back in on the other (Helwig et al. 2013).

        x <- low + (x - low) mod (high - low)

    Use it for periodic variables, such as angles.
    """

    def bounce(
        self, x: float, v: float, low: float, high: float, rng: Random
    ) -> tuple[float, float]:
        wrapped = low + (x - low) % (high - low)
        return min(wrapped, high), v  # The min guards against a rounding error.


@define
class Redraw(Walls):
    """A coordinate that is out of bounds gets a new random value (Helwig et al. 2013).

        x <- U(low, high)

    The velocity does not change. Use it if the optimum is far from every bound.
    """

    def bounce(
        self, x: float, v: float, low: float, high: float, rng: Random
    ) -> tuple[float, float]:
        return rng.uniform(low, high), v


@define
class LetFly(Walls):
    """Particles may leave the bounds, but they are not evaluated there (Helwig et al. 2013).

    Use it to leave the motion exactly as the velocity equation gives it. All personal bests are
    within the bounds, so they pull the particle back.
    """

    def bounce(
        self, x: float, v: float, low: float, high: float, rng: Random
    ) -> tuple[float, float]:
        return x, v


@define
class Approach(Walls):
    """The particle lands at a random point between its previous position and the bound.

        x <- bound + r (previous x - bound)
        v <- -0.5 v

    `Clamp` puts particles exactly on the bound, where they can get stuck even if the optimum is
    close by. With `Approach`, which is our own method, particles come closer and closer to the
    bound but never reach it. Use it if the bounds are much too wide, or if the objective is
    infinite on a bound.
    """

    def bounce(
        self, x: float, v: float, low: float, high: float, rng: Random
    ) -> tuple[float, float]:
        bound = min(max(x, low), high)
        previous = min(max(x - v, low), high)
        return bound + rng.random() * (previous - bound), -0.5 * v

    def confine(self, particle: Particle, context: Context) -> bool:
        super().confine(particle, context)
        # Rounding can still put x exactly on a bound, so move it just inside.
        x = particle.position
        inside = context.problem.interior(x)
        particle.position = particle.explain_change("wall", x, inside)
        return True
