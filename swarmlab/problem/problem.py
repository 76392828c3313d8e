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
from typing import Any, ClassVar, Literal

from attrs import define, field, setters

from .. import checks
from ..vector import Vector, as_point
from .answers import Answer, Details, Evaluation, ObjectiveFacts, read_answer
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
LONGEST_TIMEOUT = 4_000_000  # Windows cannot wait for much longer.


def _as_extra_arguments(args: Any) -> Any:
    """Return a tuple or a dict unchanged, and put any other value into a tuple: 5 -> (5,)."""
    return args if isinstance(args, Mapping | tuple) else (args,)


@define(eq=False, on_setattr=setters.frozen)
class Problem(Box, checks.Settings):
    """Holds an objective function, the bounds within which to search, and any constraints.

    Args:
        objective: A function `f(x)` that returns the cost of a point, or an `Evaluation`. Give None
            if you compute the costs yourself, using the optimizer's methods `ask` and `tell`.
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
        timeout: The most seconds for one evaluation. Each evaluation is then made in another
            process, and one that takes longer is ended and counts as an error. Default: no limit.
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
    timeout: float | None = field(default=None, kw_only=True, repr=False, on_setattr=setters.NO_OP)
    name: str = field(kw_only=True, converter=str)
    _facts: ObjectiveFacts = field(factory=ObjectiveFacts, init=False, repr=False)
    _takes_one_cost: ClassVar[bool] = True

    @timeout.validator
    def _check_timeout(self, _: Any, timeout: Any) -> None:
        if timeout is None:
            return
        if not (checks.is_number(timeout) and 0 < timeout <= LONGEST_TIMEOUT):
            raise ValueError(
                f"timeout takes a number of seconds above 0 and up to {LONGEST_TIMEOUT:,}, or None "
                f"for no limit, not {timeout!r}."
            )
        if self.objective is None or self.vectorized:
            raise ValueError(
                "timeout limits the call of the objective at one point, so it cannot work with a "
                "vectorized objective, or with ask and tell. Remove it."
            )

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
        self._facts.was_given_a_tolerance = self.tolerance is not _DEFAULT_TOLERANCE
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
            if type(self).cost is Problem.cost:  # The usual case, without a detour.
                answer = self._answer_at(position)
            else:
                answer = answer_at(self, position)
        except Exception as error:
            return trial_after_error(self, position, describe_or_raise(self, error))
        if type(answer) is Answer:
            return self._add_violation(position, *answer)
        return self._add_violation(position, answer)

    def cost(self, position: Vector) -> float:
        """Call the objective at a point, and return its value.

        Args:
            position: The point.
        """
        answer = self._answer_at(position)
        if type(answer) is not Answer:
            return answer  # type: ignore[no-any-return]
        if answer.details and any(answer.details) and type(self).cost is not Problem.cost:
            raise TypeError(
                f"{type(self).__name__}.cost would lose the constraints and outputs of the "
                "Evaluation. In that method, call self.objective and return an Evaluation."
            )
        return answer.cost  # type: ignore[no-any-return]

    def violation(self, position: Vector) -> float:
        """Return the total amount by which a point breaks the constraints. It is 0 if feasible.

        If the objective computes the constraints, it is called, unless the point is a recent one.

        Args:
            position: The point.
        """
        facts = self._facts
        if facts.gives_constraints or facts.gives_equalities:
            if position in facts.violations:
                return facts.violations[position]
            if self.objective is None:
                return inf  # Nothing shows that this point is feasible.
            if type(self).violation is Problem.violation:
                return self.score(position).violation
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

    def _answer_at(self, position: Vector) -> Any:
        """Call the objective at a position. Return an `Answer`, or in the usual case, a float."""
        if self._is_plain and type(position) is Vector:  # The usual case, without a detour.
            values = as_point(position)
        elif self._is_plain and self.numpy:
            values = position
        else:
            values = self.decode(position)
        argument = as_arrays(values) if self.numpy else values
        returned = call(self.objective, argument, self.args)
        if type(returned) is float and self._takes_one_cost:
            return returned
        return read_answer(returned, self._cost_reader(), self.objective, values)

    def _add_violation(
        self, position: Vector, cost: float, details: Details | None = None
    ) -> Trial:
        if type(self).violation is not Problem.violation:  # A subclass measures it in its own way.
            violation = self.violation(position)
            if details and (details.constraints or details.equalities):
                violation = max(
                    violation, evaluate_constraints(self, position, cost, details).violation
                )
            return Trial(position, cost, violation, details=details)
        if self.constraints or self.equalities or details:
            return evaluate_constraints(self, position, cost, details)
        return Trial(position, cost)

    def _cost_reader(self) -> CostReader:
        """Return the object that turns the objective's answer into a cost.

        A problem with several objectives overrides this method, so that it can read several costs.
        """
        return CostReader()


def cost_reader_of(problem: Problem) -> CostReader:
    """Return the object that turns what the objective returns into a cost."""
    return problem._cost_reader()


def answer_at(problem: Problem, position: Vector) -> Answer:
    """Call the objective at a point. If a subclass has its own method `cost`, call that instead."""
    answer: Any
    if type(problem).cost is Problem.cost:
        answer = problem._answer_at(position)
    else:
        answer = problem.cost(position)
    if isinstance(answer, Evaluation):
        return read_answer(answer, problem._cost_reader(), problem.cost, position)
    return answer if type(answer) is Answer else Answer(answer)


def facts_of(problem: Problem) -> ObjectiveFacts:
    """Return what has become known about the objective from calling it."""
    return problem._facts


def has_inequalities(problem: Problem) -> bool:
    """Return whether the problem has `constraints`, or its objective has returned any so far."""
    return bool(problem.constraints) or problem._facts.gives_constraints


def has_equalities(problem: Problem) -> bool:
    """Return whether the problem has `equalities`, or its objective has returned any so far."""
    return bool(problem.equalities) or problem._facts.gives_equalities


def has_unused_tolerance(problem: Problem) -> bool:
    return problem._facts.was_given_a_tolerance and not has_equalities(problem)


def may_hang_or_crash(problem: Problem) -> bool:
    """Return whether it is unsafe to call the objective in this process."""
    return problem.timeout is not None or problem._facts.has_crashed
