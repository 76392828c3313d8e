"""In a problem with several objectives, a point may be neither better nor worse than another.

The objective function returns one cost for each objective. The violation of a point tells by how
much it breaks the constraints, and is 0 if it satisfies them all.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import inf, isfinite, nan
from operator import le
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn

from attrs import define, field, setters

from ..problem import Problem
from ..problem.calling import CostReader, short_description, source_of_cost
from ..problem.labels import by_name, by_row_number
from ..problem.numbers import as_number, is_list, labelled, leaves, unwrap
from ..vector import Vector

Costs = tuple[float, ...]  # One for each objective, with signs such that lower is better.
Infeasibility = tuple[bool, float]  # Whether the costs are undefined, and the violation.
Standing = tuple[Infeasibility, Costs]  # Everything that is needed to compare two points.


def dominates(a: Standing, b: Standing) -> bool:
    """Return whether point a dominates point b, which means that a is clearly the better one.

    A point with defined costs beats one without. After that, the smaller violation wins. If the
    violations are equal, a dominates b when a is no worse in every objective, and better in at
    least one. So the costs (1, 2) dominate (1, 3), but not (2, 1).
    """
    infeasibility_of_a, costs_of_a = a
    infeasibility_of_b, costs_of_b = b
    if infeasibility_of_a != infeasibility_of_b:
        return infeasibility_of_a < infeasibility_of_b
    return costs_of_a != costs_of_b and all(map(le, costs_of_a, costs_of_b))


def _read_maximize(given: Any) -> Any:
    if isinstance(labelled(given), Mapping):
        return given  # It is matched to the names of the objectives once those are known.
    flags = list(leaves(given))
    if not flags or not all(flag in (True, False) for flag in flags):
        raise TypeError(
            "maximize takes True or False, or one for each objective, as in [False, True], "
            f"not {given!r}."
        )
    return tuple(map(bool, flags)) if is_list(unwrap(given)) else bool(given)


def _read_names(given: Any) -> tuple[str, ...]:
    names = tuple(map(str, given)) if is_list(given) else None
    if names is None or len(names) == 1 or len(set(names)) < len(names):
        raise ValueError(
            f"objectives takes two or more different names, as in ['mass', 'price'], not {given!r}."
        )
    return names


@define(eq=False, on_setattr=setters.frozen)
class ParetoProblem(Problem):
    """This is a `Problem` whose objective function returns two or more costs.

    The cost of a point is then a `Vector`. If any number in it is not finite, the whole cost is
    replaced by a single NaN (not a number), which means that it is undefined.

    Args:
        objective: A function `f(x)` that returns the costs of a point.
        bounds: The variables, as for `Problem`.
        maximize: True or False for all objectives, or a list with one for each. Default: False.
        objectives: The names of the objectives, for figures and tables. If the function returns a
            dict, these are its keys. Default: f1, f2 and so on.
        args, constraints, equalities, tolerance, numpy, vectorized, skip_infeasible, errors,
            timeout, name:
            Default: the same as for `Problem`.
    """

    maximize: Any = field(default=False, kw_only=True, converter=_read_maximize)
    objectives: tuple[str, ...] = field(default=(), kw_only=True, converter=_read_names)
    _first_labels: list[Any] = field(factory=list, init=False, repr=False)
    _takes_one_cost: ClassVar[bool] = False

    @objectives.validator
    def _match_maximize_to_objectives(self, _: Any, names: tuple[str, ...]) -> None:
        if isinstance(labelled(self.maximize), Mapping):
            flags = by_name(self.maximize, names, "maximize")
            if isinstance(flags, Mapping):
                raise TypeError(f"maximize has names, so also give objectives={list(flags)}.")
            object.__setattr__(self, "maximize", _read_maximize(list(leaves(flags))))
        if names and isinstance(self.maximize, tuple) and len(self.maximize) != len(names):
            raise ValueError(f"maximize needs one flag, or one for each of {list(names)}.")

    if TYPE_CHECKING:

        def cost(self, position: Vector) -> Any: ...

    def standing(self, cost: Any, violation: float = 0.0) -> Standing:
        """Return the tuple by which a point is compared with other points.

        The tuple is ((whether the costs are undefined, violation), costs). The sign of each
        maximized cost is changed, so that lower is always better.

        Args:
            cost: The costs of the point, or NaN if they are undefined.
            violation: By how much it violates the constraints. Default: 0.
        """
        if isinstance(cost, float):
            return (True, violation or inf), ()
        if self.maximize:
            cost = [-f if maximized else f for f, maximized in zip(cost, self.senses(len(cost)))]
        return (False, violation), tuple(cost)

    def rank(self, cost: float, violation: float = 0.0, slack: float = 0.0) -> NoReturn:
        raise TypeError(
            "Points with several costs cannot be put in one order, which this part or figure "
            "needs. Use pareto, presets.smpso or ParetoOptimizer, with a rule that follows a guide."
        )

    def senses(self, count: int) -> tuple[bool, ...]:
        """Return for each objective whether it is maximized.

        Args:
            count: The number of objectives.
        """
        return self.maximize if isinstance(self.maximize, tuple) else (self.maximize,) * count

    def titles(self, count: int) -> tuple[str, ...]:
        """Return the name of each objective.

        Args:
            count: The number of objectives.
        """
        return self.objectives or tuple(f"f{number}" for number in range(1, count + 1))

    def _cost_reader(self) -> CostReader:
        return _SeveralCostsReader(self, self._first_labels)


class _SeveralCostsReader(CostReader):
    example = "np.column_stack([f1, f2])"

    def __init__(self, problem: ParetoProblem, first_labels: list[Any]) -> None:
        self._problem = problem
        self._first_labels = first_labels  # Of the first pandas Series that was returned.

    def read(self, returned: Any, objective: Any, values: Any) -> Any:
        try:
            return self._as_vector(self._in_order(returned))
        except _BadCosts as advice:
            source = source_of_cost(objective)
            raise TypeError(
                f"{source} {short_description(returned)} at {values!r}. {advice}"
            ) from None

    def _in_order(self, returned: Any) -> Any:
        """Return the costs in the order of the objectives, if they have names, as in a dict.

        For the objectives mass and price, {"price": 5, "mass": 2} gives [2, 5]. Costs without names
        keep their order.
        """
        if type(returned) in (tuple, list):
            return returned
        names = self._problem.objectives
        named = labelled(returned)
        if not isinstance(named, Mapping):
            return by_row_number(returned)
        missing = [name for name in names if name not in named]
        if names and not missing:
            return [named[name] for name in names]
        if missing and (isinstance(returned, Mapping) or len(missing) < len(names)):
            raise _BadCosts(f"It lacks {missing}: make objectives and its keys agree.")
        if isinstance(returned, Mapping):
            raise _BadCosts(f"Return a tuple, or name its keys: objectives={list(returned)}.")
        if not self._first_labels:
            self._first_labels += list(named)
        if list(named) != self._first_labels and set(named) == set(self._first_labels):
            raise _BadCosts(f"Its labels have changed order. Give objectives={self._first_labels}.")
        return returned

    def _as_vector(self, costs: Any) -> Vector | float:
        numbers: Any = costs
        if type(costs) not in (tuple, list) or set(map(type, costs)) != {float}:
            numbers = [as_number(leaf) for leaf in leaves(costs)]
        if not numbers or None in numbers or isinstance(costs, set | frozenset):
            raise _BadCosts("Return two or more real numbers, as in `return mass, price`.")
        if not all(map(isfinite, numbers)):
            return nan
        count = len(numbers)
        if count == 1:
            raise _BadCosts("That is one cost: return two or more, or use minimize.")
        if len(self._problem.senses(count)) != count or len(self._problem.titles(count)) != count:
            raise _BadCosts("maximize and objectives need one entry for each of these costs.")
        return Vector(numbers)

    def split(self, returned: Any) -> list[Any]:
        """Split what the objective returned for many points into a list with an entry for each.

        A table must have one row for each point. A tuple of arrays, or a dict, must have one array
        for each objective.
        """
        if isinstance(returned, Mapping):
            return [dict(zip(returned, row)) for row in zip(*returned.values())]
        if type(returned) is tuple and all(hasattr(column, "ndim") for column in returned):
            columns = [leaves(column) for column in returned]
            return list(zip(*columns, strict=True))
        names = set(self._problem.objectives)
        has_named_columns = names and names <= set(getattr(returned, "columns", ()))
        rows = labelled(returned) if has_named_columns else unwrap(returned)
        return list(rows) if is_list(rows) else [rows]

    def journal_header(self) -> dict[str, Any]:
        # Names matter because they pick costs out of a dict. For formulas they are only titles.
        is_formula = hasattr(self._problem.objective, "formula_text")
        names = [] if is_formula else list(self._problem.objectives)
        return {"several": True, "objectives": names or None}


class _BadCosts(Exception):
    """This error means that the objective returned unusable costs. Its message gives the fix."""


def first_cost(cost: float | Sequence[float]) -> float:
    """Return the first of several costs, or the cost itself if it is a single number."""
    return cost[0] if isinstance(cost, Sequence) else cost
