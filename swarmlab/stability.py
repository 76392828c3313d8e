"""Stability analysis tells whether a swarm with the coefficients w, c1 and c2 converges.

The theory looks at one coordinate of one particle that follows the usual equations:

    v <- w v + c1 r1 (p - x) + c2 r2 (g - x)
    x <- x + v

The theory assumes stagnation, which means that the personal best p and the neighbours' best g do
not change. Because r1 and r2 are random, x is a random variable, and the theory tells whether its
mean and its variance converge. It does not tell whether the particle ends at a good point. Start
with `classify`.

The roots of the characteristic equation z^2 - (1 + w - (c1 + c2) / 2) z + w = 0 tell how the mean
of x moves from one iteration to the next.
"""

from __future__ import annotations

from functools import cache
from math import inf, sqrt
from statistics import fmean

from attrs import frozen

from .checks import check_whole, is_number
from .core import Inertia, Optimizer
from .parts.starts import RandomStart
from .parts.walls import LetFly
from .problem import Problem

__all__ = [
    "Verdict",
    "classify",
    "explain",
    "mean_converges",
    "measured_growth",
    "oscillates",
    "stationary_sd",
    "variance_converges",
    "zigzags",
]

# `measured_growth` follows a particle with this many coordinates. Each is a separate experiment.
_EXPERIMENTS = 200


def mean_converges(w: float, c1: float, c2: float) -> bool:
    """Return whether the mean of the position converges (Trelea 2003).

    This is called order-1 stability. It holds if |w| < 1 and 0 < c1 + c2 < 4 (1 + w).

    Args:
        w: The inertia weight.
        c1: The cognitive coefficient.
        c2: The social coefficient.
    """
    return abs(w) < 1 and 0 < c1 + c2 < 4 * (1 + w)


def variance_converges(w: float, c1: float, c2: float) -> bool:
    """Return whether the variance of the position converges, as well as its mean (Poli 2009).

    This is called order-2 stability. For c1 = c2, it holds if |w| < 1 and
    0 < c1 + c2 < 24 (1 - w^2) / (7 - 5 w).

    Args:
        w: The inertia weight.
        c1: The cognitive coefficient.
        c2: The social coefficient.
    """
    b = (c1 + c2) / 2  # This is the mean of c1 r1 + c2 r2.
    return abs(w) < 1 and (1 - w) * b * (2 * (1 + w) - b) > (1 + w) * (c1**2 + c2**2) / 12


def oscillates(w: float, c1: float, c2: float) -> bool:
    """Return whether the mean of the position oscillates like a wave (Trelea 2003).

    The mean oscillates if the roots of the characteristic equation are complex numbers.

    Args:
        w: The inertia weight.
        c1: The cognitive coefficient.
        c2: The social coefficient.
    """
    b = (c1 + c2) / 2
    discriminant = w**2 + b**2 - 2 * w * b - 2 * w - 2 * b + 1
    return discriminant < 0


def zigzags(w: float, c1: float, c2: float) -> bool:
    """Return whether the mean of the position jumps from side to side in each step (Trelea 2003).

    The mean jumps like this if a root of the characteristic equation has a negative real part.

    Args:
        w: The inertia weight.
        c1: The cognitive coefficient.
        c2: The social coefficient.
    """
    b = (c1 + c2) / 2
    return w < 0 or w - b + 1 < 0


def stationary_sd(w: float, c: float, distance: float = 1.0) -> float:
    """Return the standard deviation of the position after many iterations (Poli 2009).

    The result is infinite if the variance does not converge.

    Args:
        w: The inertia weight.
        c: The value of both c1 and c2.
        distance: The distance between p and g. Default: 1.0.
    """
    if not variance_converges(w, c, c):
        return inf
    numerator = c * (1 + w)
    denominator = 12 * (1 - w**2) - c * (7 - 5 * w)
    return 0.5 * abs(distance) * sqrt(numerator / denominator)


@frozen
class Verdict:
    """A verdict holds what the theory says about one choice of w, c1 and c2.

    Printing a verdict gives one sentence that explains it.

    Args:
        w: The inertia weight.
        c1: The cognitive coefficient.
        c2: The social coefficient.
        mean_converges: Whether the mean of the position converges.
        variance_converges: Whether the variance of the position converges too.
        oscillates: Whether the mean oscillates like a wave.
        zigzags: Whether the mean jumps from side to side in each step.
    """

    w: float
    c1: float
    c2: float
    mean_converges: bool
    variance_converges: bool
    oscillates: bool
    zigzags: bool

    @property
    def region(self) -> str:
        """Return "stable", "erratic" or "unstable".

        "stable" means that the mean and the variance of the position both converge. "erratic" means
        that only the mean converges, and "unstable" means that neither converges.
        """
        if self.variance_converges:
            return "stable"
        if self.mean_converges:
            return "erratic"
        return "unstable"

    def __str__(self) -> str:
        return f"w={self.w:g}, c1={self.c1:g}, c2={self.c2:g} is {self.region}: {self._reason()}."

    def _reason(self) -> str:
        if self.variance_converges:
            return f"both mean and variance converge, {self._manner_of_convergence()}"
        if self.mean_converges:
            return "the mean converges but the variance grows, so lower w or c1 + c2"
        if abs(self.w) >= 1:
            return "nothing damps the velocity, so bring w between -1 and 1 or clamp the velocity"
        if self.c1 + self.c2 <= 0:
            return "nothing pulls the particle back, so make c1 + c2 positive"
        limit = 4 * (1 + self.w)
        return f"each step overshoots more than the last, so bring c1 + c2 below {limit:.3g}"

    def _manner_of_convergence(self) -> str:
        if self.oscillates and self.zigzags:
            return "with oscillation and a zigzag"
        if self.oscillates:
            return "with oscillation"
        if self.zigzags:
            return "with a zigzag"
        return "without overshoot"


def classify(w: float, c1: float, c2: float) -> Verdict:
    """Return a `Verdict`, which tells whether and how a particle with these coefficients converges.

    Args:
        w: The inertia weight.
        c1: The cognitive coefficient.
        c2: The social coefficient.

    Example:
        >>> from swarmlab import stability
        >>> stability.classify(w=0.7298, c1=1.49618, c2=1.49618).region
        'stable'
        >>> stability.classify(w=0.9, c1=2, c2=2).variance_converges
        False
    """
    if not (is_number(w) and is_number(c1) and is_number(c2)):
        raise ValueError(
            "w, c1 and c2 must be finite numbers. For a schedule, classify its first value and its "
            "last value separately."
        )
    return Verdict(
        w,
        c1,
        c2,
        mean_converges=mean_converges(w, c1, c2),
        variance_converges=variance_converges(w, c1, c2),
        oscillates=oscillates(w, c1, c2),
        zigzags=zigzags(w, c1, c2),
    )


def explain(w: float, c1: float, c2: float) -> str:
    """Return a sentence on whether these coefficients are stable and, if not, what to change.

    Args:
        w: The inertia weight.
        c1: The cognitive coefficient.
        c2: The social coefficient.
    """
    return str(classify(w, c1, c2))


def measured_growth(
    w: float, c1: float, c2: float, *, iterations: int = 40, seed: int = 0
) -> float:
    """Simulate one particle, and return the average factor by which its speed changes per
    iteration.

    A factor below 1 means that the particle converges. The objective is constant, so p and g do not
    change, as the theory assumes. They are also the same point, so a stable particle stops moving.

    The factor can be below 1 for coefficients whose region is erratic. Their variance grows
    because of a few huge jumps, and a short run seldom contains such a jump.

    Args:
        w: The inertia weight.
        c1: The cognitive coefficient.
        c2: The social coefficient.
        iterations: The length of the run. Default: 40.
        seed: The seed of the run. Default: 0.
    """
    check_whole("iterations", iterations, 1)
    problem, start = _flat_problem_and_start()
    rule = Inertia(w, c1, c2)
    optimizer = Optimizer(problem, particles=1, rule=rule, start=start, walls=LetFly(), seed=seed)
    particle = optimizer.swarm[0]
    mean_square_before = fmean(particle.velocity**2)
    optimizer.run(iterations)
    mean_square_after = fmean(particle.velocity**2)
    # The 0.5 takes the square root, which turns a ratio of squared speeds into one of speeds.
    return float((mean_square_after / mean_square_before) ** (0.5 / iterations))


@cache
def _flat_problem_and_start() -> tuple[Problem, RandomStart]:
    """Return a problem whose cost is 0 everywhere, and a start at x = 0 with a random velocity.

    The result is cached, because a plot of the stable coefficients needs hundreds of runs.
    """
    problem = Problem(lambda x: 0.0, [(-1e100, 1e100)] * _EXPERIMENTS)
    return problem, RandomStart(region=[(0, 0)] * _EXPERIMENTS, speed=1)
