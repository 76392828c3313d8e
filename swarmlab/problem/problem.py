"""What is being optimized, and which of two points is the better."""

from __future__ import annotations

import sys
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from math import inf, isfinite, isnan, nan
from typing import Any, ClassVar, Literal

from attrs import define, evolve, field, setters

from .. import checks
from ..vector import Vector, as_point
from .box import Box
from .calling import annotate, as_arrays, by_keyword, describe, name_of, read_cost, read_residuals
from .numbers import one_row

Rank = tuple[float, float]
Functions = tuple[Callable[..., Any], ...]
_TOLERANCE = 1e-4


@define(unsafe_hash=True, on_setattr=setters.NO_OP)
class Trial:
    """A point with its score."""

    position: Vector
    cost: float
    violation: float = 0.0
    # What the violation is made of: numbers that are all <= 0 at a feasible point.
    residuals: tuple[float, ...] = field(default=(), eq=False, repr=False)
    error: str = field(default="", eq=False, repr=False)  # that errors="skip" passed over


TrialSteps = Generator[Iterable[Sequence[float]], list[Trial], None]


def _extra_arguments(args: Any) -> Any:
    return args if isinstance(args, Mapping | tuple) else (args,)


@define(eq=False, on_setattr=setters.frozen)
class Problem(Box, checks.Settings):
    """An objective and the box in which to search.

    objective: `f(x)` returns the cost of a point. None if costs come through `ask` and `tell`.
    bounds: a `(low, high)`, `Log`, `Integer`, `Choice` or `Permutation` for each variable. With a
        dict of them, the objective and the constraints are called with keywords.
    maximize: look for the highest cost. Costs keep their own sign everywhere.
    args: further arguments of the objective.
    constraints: functions that are <= 0 at a feasible point.
    equalities: functions that are within `tolerance` of 0 at a feasible point.
    numpy: the objective and the constraints each get a fresh NumPy array of floats.
    vectorized: the objective takes a NumPy array with a row per point, and returns their costs.
    skip_infeasible: never call the objective where one of `constraints` is broken.
    errors: "skip" takes an exception in the objective or a constraint for NaN.
    name: a title for figures and tables.
    """

    objective: Callable[..., Any] | None = field()
    bounds: Any = field(converter=checks.listed)
    maximize: bool = field(default=False, kw_only=True)
    args: Any = field(default=(), kw_only=True, converter=_extra_arguments, repr=False)
    constraints: Functions = field(
        default=(), kw_only=True, converter=checks.as_tuple, validator=checks.callables
    )
    equalities: Functions = field(
        default=(), kw_only=True, converter=checks.as_tuple, validator=checks.callables
    )
    tolerance: float = field(
        default=_TOLERANCE, kw_only=True, validator=checks.number(0), repr=False
    )
    numpy: bool = field(default=False, kw_only=True, repr=False)
    vectorized: bool = field(default=False, kw_only=True, repr=False)
    skip_infeasible: bool = field(default=False, kw_only=True, repr=False)
    errors: Literal["raise", "skip"] = field(
        default="raise", kw_only=True, validator=checks.one_of("raise", "skip"), repr=False
    )
    name: str = field(kw_only=True, converter=str)
    _several: ClassVar[bool] = False  # objectives

    @objective.validator
    def _check_objective(self, _: Any, objective: Any) -> None:
        if not (objective is None or callable(objective)):
            raise TypeError(
                f"objective takes a function, such as lambda x: ..., not {objective!r}."
            )

    @name.default
    def _name_of_objective(self) -> str:
        return name_of(self.objective).replace("<lambda>", "").replace("NoneType", "")

    @bounds.validator
    def _check_bounds(self, _: Any, bounds: Any) -> None:
        self._read(bounds, self.numpy)
        if self.tolerance is not _TOLERANCE and not self.equalities:
            checks.warn(f"tolerance is for equalities, and there are none. {checks.TO_CONVERGE}")
        if self.numpy and not (self._numeric or self.names):
            raise ValueError(
                "numpy=True hands over an array of floats, which cannot hold an ordering or a "
                "Choice of words. Drop it, or name the variables with a dict of bounds."
            )

    def score(self, position: Vector) -> Trial:
        """Call the objective, and then the constraints."""
        if self.skip_infeasible and (skipped := self._screen(position)):
            return skipped
        try:
            cost = self.cost(position)
        except Exception as error:
            failure = self._failure(position, error)
            return evolve(self._judge(position, nan), error=failure.error)
        return self._judge(position, cost)

    def cost(self, position: Vector) -> float:
        """Call the objective."""
        if self._plain and type(position) is Vector:
            values = as_point(position)
        elif self._plain and self.numpy:
            values = position
        else:
            values = self.decode(position)
        cost = call(self.objective, as_arrays(values) if self.numpy else values, self.args)
        if type(cost) is float and not self._several:
            return cost
        return self._read_cost(cost, self.objective, values)

    def violation(self, position: Vector) -> float:
        """By how much the constraints are broken, in all. Zero means feasible."""
        constrained = self.constraints or self.equalities
        return self._constrained(position, nan).violation if constrained else 0.0

    def rank(self, cost: float, violation: float = 0.0, slack: float = 0.0) -> Rank:
        """A sort key: of two points, the one with the lower rank is the better.

        Feasible beats infeasible, then less violation wins, then the better cost. A violation
        within `slack` is forgiven. Costs that are not finite come after all those: first by their
        violation, which may lead out of where they are undefined, then inf, and NaN last.
        """
        if not isfinite(cost):
            return inf, (violation or (inf if isnan(cost) else sys.float_info.max))
        return (violation if violation > slack else 0.0), (-cost if self.maximize else cost)

    def best_of(self, trials: Iterable[Trial]) -> Trial:
        """The trial with the lowest rank, and of equals the first."""
        return min(trials, key=lambda trial: self.rank(trial.cost, trial.violation))

    def _read_cost(self, returned: Any, objective: Any, values: Any) -> float:
        return read_cost(returned, objective, values)

    def _split(self, returned: Any) -> list[Any]:
        """The costs of many points, one by one."""
        return one_row(returned)

    def _judge(self, position: Vector, cost: float) -> Trial:
        """Call the constraints, for a point whose cost is known."""
        if type(self).violation is not Problem.violation:  # a subclass has its own measure
            return Trial(position, cost, self.violation(position))
        if self.constraints or self.equalities:
            return self._constrained(position, cost)
        return Trial(position, cost)

    def _constrained(self, position: Vector, cost: float) -> Trial:
        try:
            over = self._residuals(self.constraints, position)
            equal = self._residuals(self.equalities, position)
        except Exception as error:
            return self._failure(position, error)
        off = [side - self.tolerance for h in equal for side in (h, -h)]
        violation = sum(g for g in over if g > 0) + sum(g for g in off if g > 0)
        return Trial(position, cost, float(violation), (*over, *off))

    def _residuals(self, functions: Functions, position: Vector) -> list[float]:
        values, found = self.decode(position), []
        for function in functions:
            returned = call(function, as_arrays(values) if self.numpy else values, None)
            found += read_residuals(returned, function, values)
        return found

    def _screen(self, position: Vector) -> Trial | None:
        """The score of a point that `skip_infeasible` keeps from the objective, or else None."""
        try:
            broken = any(g > 0 for g in self._residuals(self.constraints, position))
        except Exception as error:
            return self._failure(position, error)
        return self._judge(position, nan) if broken else None

    def _failure(self, position: Vector, error: Exception) -> Trial:
        """The score of a point where the user's code raised an error, if that is to be skipped."""
        if self.errors != "skip" or not (text := describe(error)):
            raise error
        return Trial(position, nan, inf if self.constraints or self.equalities else 0.0, (), text)


def call(function: Callable[..., Any] | None, values: Any, args: Any) -> Any:
    """Call with the variables (as keywords, if they have names), and then any extra `args`."""
    if function is None:
        raise TypeError("This problem has no objective: give it one, or use ask() and tell().")
    try:
        if type(values) is dict:
            return function(**by_keyword(function, values, args))
        if not args:
            return function(values)
        return function(values, **args) if isinstance(args, Mapping) else function(values, *args)
    except Exception as error:
        annotate(error, function, values, takes_args=args is not None)
        raise
