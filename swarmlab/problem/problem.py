"""Describes the problem to be solved, and decides which of two points is better.

The objective is the function to be optimized, and its value at a point is that point's cost.
Constraints are conditions that a solution must satisfy. A point that satisfies them all is
feasible, and any other point is infeasible. The violation of a point says by how much it breaks the
constraints. A trial is a point together with its cost and its violation.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping
from math import inf, isfinite, isnan, nan
from typing import Any, Literal

from attrs import define, field, setters

from .. import checks
from ..advice import ADVICE_ON_CONVERGENCE
from ..vector import Vector, as_point
from .box import Box
from .calling import CostReader, as_arrays, call, name_of
from .scoring import (
    describe_or_raise,
    evaluate_constraints,
    trial_after_error,
    trial_if_skipped,
)
from .trial import Rank, Trial

Functions = tuple[Callable[..., Any], ...]
_DEFAULT_TOLERANCE = 1e-4


def _as_extra_arguments(args: Any) -> Any:
    """Return a tuple or a dict unchanged, and put any other value into a tuple: 5 -> (5,)."""
    return args if isinstance(args, Mapping | tuple) else (args,)


@define(eq=False, on_setattr=setters.frozen)
class Problem(Box, checks.Settings):
    """Holds an objective function, the bounds within which to search, and any constraints.

    Args:
        objective: A function `f(x)` that returns the cost of a point. Give None if you compute
            the costs yourself, using the optimizer's methods `ask` and `tell`.
        bounds: A list with a `(low, high)` pair, `Log`, `Integer`, `Choice` or `Permutation` for
            each variable. If it is a dict, the functions get the variables as keywords.
        maximize: Whether to look for the highest cost and not the lowest. Default: False.
        args: More arguments for the objective, after x. Default: none.
        constraints: Functions that are 0 or less at a feasible point. Default: none.
        equalities: Functions that are 0 at a feasible point. Default: none.
        tolerance: How far from 0 an equality may be. Default: 0.0001.
        numpy: Whether the functions get x as a NumPy array. Default: False.
        vectorized: Whether the objective takes a NumPy array with a row for each point, and returns
            all their costs. Default: False.
        skip_infeasible: Whether to skip the call of the objective at a point that breaks one of
            the `constraints`. Default: False.
        errors: What to do if one of the functions raises an error. "raise" ends the run. "skip"
            gives that point the cost NaN and continues. Default: "raise".
        name: A title for figures and tables. Default: the name of the objective.

    Example:
        >>> from swarmlab import Optimizer, Problem
        >>> def area(x):
        ...     return x[0] * x[1]
        >>> def too_much_fence(x):
        ...     return 2 * x[0] + 2 * x[1] - 20
        >>> problem = Problem(area, [(0, 10), (0, 10)], maximize=True, constraints=[too_much_fence])
        >>> round(Optimizer(problem, seed=0).run(iterations=100).best_cost)
        25
    """

    objective: Callable[..., Any] | None = field()
    bounds: Any = field(converter=checks.list_if_iterator)
    maximize: bool = field(default=False, kw_only=True)
    args: Any = field(default=(), kw_only=True, converter=_as_extra_arguments, repr=False)
    constraints: Functions = field(
        default=(), kw_only=True, converter=checks.as_tuple, validator=checks.callables
    )
    equalities: Functions = field(
        default=(), kw_only=True, converter=checks.as_tuple, validator=checks.callables
    )
    tolerance: float = field(
        default=_DEFAULT_TOLERANCE, kw_only=True, validator=checks.number(0), repr=False
    )
    numpy: bool = field(default=False, kw_only=True, repr=False)
    vectorized: bool = field(default=False, kw_only=True, repr=False)
    skip_infeasible: bool = field(default=False, kw_only=True, repr=False)
    errors: Literal["raise", "skip"] = field(
        default="raise", kw_only=True, validator=checks.one_of("raise", "skip"), repr=False
    )
    name: str = field(kw_only=True, converter=str)

    @objective.validator
    def _check_objective(self, _: Any, objective: Any) -> None:
        if not (objective is None or callable(objective)):
            raise TypeError(
                f"objective takes a function, such as lambda x: ..., not {objective!r}."
            )

    @name.default
    def _name_of_objective(self) -> str:
        if self.objective is None:
            return ""
        return name_of(self.objective).replace("<lambda>", "")

    @bounds.validator
    def _check_bounds(self, _: Any, bounds: Any) -> None:
        self._set_up(bounds, self.numpy)
        if self.tolerance is not _DEFAULT_TOLERANCE and not self.equalities:
            checks.warn(f"tolerance is for equalities, and there are none. {ADVICE_ON_CONVERGENCE}")
        if self.numpy and not (self._has_only_numbers or self.names):
            raise ValueError(
                "numpy=True gives the objective an array of floats, which cannot hold a "
                "Permutation or a Choice of words. Remove it, or name the variables with a dict of "
                "bounds."
            )

    def score(self, position: Vector) -> Trial:
        """Call the objective and the constraints at a point, and return the results as a trial.

        Args:
            position: The point.
        """
        if self.skip_infeasible:
            skipped = trial_if_skipped(self, position)
            if skipped:
                return skipped
        try:
            cost = self.cost(position)
        except Exception as error:
            return trial_after_error(self, position, describe_or_raise(self, error))
        return self._add_violation(position, cost)

    def cost(self, position: Vector) -> float:
        """Call the objective at a point, and return its value.

        Args:
            position: The point.
        """
        values, returned = self._call_objective(position)
        if type(returned) is float:
            return returned
        return self._cost_reader().read(returned, self.objective, values)  # type: ignore[no-any-return]

    def violation(self, position: Vector) -> float:
        """Return the total amount by which a point breaks the constraints. It is 0 if feasible.

        Args:
            position: The point.
        """
        if not (self.constraints or self.equalities):
            return 0.0
        return evaluate_constraints(self, position, nan).violation

    def rank(self, cost: float, violation: float = 0.0, slack: float = 0.0) -> Rank:
        """Return the rank of a point, which is a pair of numbers by which points are compared.

        The point with the lower rank is better.

        The smaller violation wins, so a feasible point beats an infeasible one. If the violations
        are equal, the better cost wins. A point whose cost is not finite comes after all others.

        Args:
            cost: The cost of the point.
            violation: By how much the point breaks the constraints. Default: 0.
            slack: A violation up to this size counts as none. Default: 0.
        """
        if isfinite(cost):
            return (violation if violation > slack else 0.0), (-cost if self.maximize else cost)
        if violation:  # A smaller violation may lead to where the cost is defined.
            return inf, violation
        return inf, (inf if isnan(cost) else sys.float_info.max)

    def best_of(self, trials: Iterable[Trial]) -> Trial:
        """Return the best trial: the one with the least violation, and then with the best cost.

        A trial whose cost is not finite counts as the worst. Of equally good trials, the first
        wins.

        Args:
            trials: The trials to choose from.
        """
        return min(trials, key=lambda trial: self.rank(trial.cost, trial.violation))

    def _call_objective(self, position: Vector) -> tuple[Any, Any]:
        """Call the objective at a position. Return the values it was given, and its answer."""
        if self._is_plain and type(position) is Vector:  # The usual case, without a detour.
            values = as_point(position)
        elif self._is_plain and self.numpy:
            values = position
        else:
            values = self.decode(position)
        argument = as_arrays(values) if self.numpy else values
        return values, call(self.objective, argument, self.args)

    def _add_violation(self, position: Vector, cost: float) -> Trial:
        if type(self).violation is not Problem.violation:  # A subclass measures it in its own way.
            return Trial(position, cost, self.violation(position))
        if self.constraints or self.equalities:
            return evaluate_constraints(self, position, cost)
        return Trial(position, cost)

    def _cost_reader(self) -> CostReader:
        """Return the object that turns the objective's answer into a cost.

        A problem with several objectives overrides this method, so that it can read several costs.
        """
        return CostReader()


def cost_reader_of(problem: Problem) -> CostReader:
    """Return the object that turns what the objective returns into a cost."""
    return problem._cost_reader()
