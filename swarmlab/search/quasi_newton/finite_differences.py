"""Finite differences estimate a derivative from the values of f at two nearby points.

forward difference    (f(x + h) - f(x)) / h              one evaluation for each variable
central difference    (f(x + h) - f(x - h)) / (2 h)      two evaluations, but more accurate

`base` holds the current point x. In scaled coordinates, each variable is divided by its scale,
which is at first the width of its bounds.
"""

from __future__ import annotations

from math import inf, ulp

from swarmlab.core import Swarm
from swarmlab.search.local_search import Steps, try_points
from swarmlab.search.quasi_newton.base_point import BasePoint
from swarmlab.vector import Vector

_FORWARD_REDUCTION = 1000  # A forward difference is less accurate, so its h is this much smaller.
_SMALLEST_FORWARD_SPACING = 1e-9
_SMALLEST_RELATIVE_SPACING = 1e-11  # With a smaller h, rounding errors would dominate.


def partial_derivatives(
    swarm: Swarm, base: BasePoint, coordinates: range, spacing: float, is_central: bool
) -> Steps[list[Vector]]:
    """For each coordinate, return the derivatives of the cost and the constraints along it.

    Each vector in the result is (derivative of the cost, derivative of constraint 1, ...).
    `spacing` is the h of a central difference, in scaled coordinates.
    """
    x = base.trial.position
    probes = []  # Each probe is a coordinate, and a new value for that coordinate.
    for d in coordinates:
        for value in _probe_values(base, d, spacing, is_central):
            probes.append((d, value))
    scored = yield from try_points(swarm, [x.replaced({d: value}) for d, value in probes])

    # samples[d][a] holds the cost and the constraints at the point whose coordinate d is a.
    values_at_x = base.values(base.trial)
    assert values_at_x is not None
    samples = {d: {x[d]: values_at_x} for d in coordinates}
    for (d, value), trial in zip(probes, scored):
        values = base.values(trial)
        if values is not None:
            samples[d][value] = values
    return [_difference_quotient(samples[d], base.scales[d]) for d in coordinates]


def _probe_values(base: BasePoint, d: int, spacing: float, is_central: bool) -> list[float]:
    """Return the values of coordinate d that a finite difference needs, x_d + h and x_d - h.

    A value on or outside the bounds is left out. A forward difference gets only the first remaining
    value, and a variable that must not change gets none.
    """
    x_d = base.trial.position[d]
    scale = base.scales[d]
    if scale == 0:
        return []
    if not is_central:
        spacing = max(_SMALLEST_FORWARD_SPACING, spacing / _FORWARD_REDUCTION)
    h = max(
        spacing * scale,
        _SMALLEST_RELATIVE_SPACING * min(scale, abs(x_d)),
        ulp(x_d),  # This is the distance to the next float.
    )
    if base.problem.kinds[d].discrete:
        h = 1
    low = base.problem.low[d]
    high = base.problem.high[d]
    values = [value for value in (x_d + h, x_d - h) if low < value < high]
    return values if is_central else values[:1]


def _difference_quotient(samples: dict[float, Vector], scale: float) -> Vector:
    """Return (f(right) - f(left)) / (right - left), with the distance in scaled coordinates.

    `samples` maps values of one coordinate to f, which is a vector of the cost and the constraints.
    `left` is the smallest of these values, and `right` is the largest. If there is only one sample,
    the derivatives are 0.
    """
    left = min(samples)
    right = max(samples)
    distance = (right - left) / scale if left < right else inf
    return (samples[right] - samples[left]) / distance
