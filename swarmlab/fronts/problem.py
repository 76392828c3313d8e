"""Several objectives, by which one point may be neither better nor worse than another."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import inf, isfinite, nan
from operator import le
from typing import Any, ClassVar, NoReturn

from attrs import define, field, setters

from ..problem.calling import brief, source_of
from ..problem.labels import by_name, by_row_number
from ..problem.numbers import as_number, is_list, labelled, leaves, unwrap
from ..problem.problem import Problem
from ..vector import Vector

# Whether it is undefined and its violation; then its costs, with the signs that make lower better.
Standing = tuple[tuple[bool, float], tuple[float, ...]]


def dominates(a: Standing, b: Standing) -> bool:
    """Less violation wins. Otherwise a must be no worse in every objective, and better in one."""
    return a[0] < b[0] or (a[0] == b[0] and a[1] != b[1] and all(map(le, a[1], b[1])))


def _flags(given: Any) -> Any:
    if isinstance(labelled(given), Mapping):
        return given  # It is matched to the names of the objectives once those are known.
    flags = list(leaves(given))
    if not flags or not all(flag in (True, False) for flag in flags):
        raise TypeError(
            "maximize takes True or False, or one for each objective, as in [False, True], "
            f"not {given!r}."
        )
    return tuple(map(bool, flags)) if is_list(unwrap(given)) else bool(given)


def _names(given: Any) -> tuple[str, ...]:
    names = tuple(map(str, given)) if is_list(given) else None
    if names is None or len(names) == 1 or len(set(names)) < len(names):
        raise ValueError(
            f"objectives takes two or more different names, as in ['mass', 'price'], not {given!r}."
        )
    return names


@define(eq=False, on_setattr=setters.frozen)
class ParetoProblem(Problem):
    """A `Problem` whose objective returns two or more costs.

    The `cost` of a point is then a `Vector`, or NaN if any part of it is not finite.

    maximize: one flag for all the objectives, or one for each.
    objectives: their names, for figures and tables, and the keys if the objective returns a dict.
    """

    maximize: Any = field(default=False, kw_only=True, converter=_flags)
    objectives: tuple[str, ...] = field(default=(), kw_only=True, converter=_names)
    _several: ClassVar[bool] = True

    @objectives.validator
    def _check_count(self, _: Any, names: tuple[str, ...]) -> None:
        if isinstance(labelled(self.maximize), Mapping):
            flags = by_name(self.maximize, names, "maximize")
            if isinstance(flags, Mapping):
                raise TypeError(f"maximize has names, so also give objectives={list(flags)}.")
            object.__setattr__(self, "maximize", _flags(list(leaves(flags))))
        if names and isinstance(self.maximize, tuple) and len(self.maximize) != len(names):
            raise ValueError(f"maximize needs one flag, or one for each of {list(names)}.")

    def standing(self, cost: Any, violation: float = 0.0) -> Standing:
        """What `dominates` compares."""
        if isinstance(cost, float):
            return (True, violation or inf), ()
        if self.maximize:
            cost = [-f if highest else f for f, highest in zip(cost, self.senses(len(cost)))]
        return (False, violation), tuple(cost)

    def rank(self, cost: float, violation: float = 0.0, slack: float = 0.0) -> NoReturn:
        raise TypeError(
            "Points with several costs cannot be put in one order, which this part or figure "
            "needs. Use pareto, presets.smpso or ParetoOptimizer, with a rule that follows a guide."
        )

    def senses(self, count: int) -> tuple[bool, ...]:
        """For each of `count` objectives, whether it is maximized."""
        return self.maximize if isinstance(self.maximize, tuple) else (self.maximize,) * count

    def titles(self, count: int) -> tuple[str, ...]:
        """The name of each of `count` objectives."""
        return self.objectives or tuple(f"f{i + 1}" for i in range(count))

    def _read_cost(self, returned: Any, objective: Any, values: Any) -> Any:
        def refusal(mend: str) -> TypeError:
            return TypeError(f"{source_of(objective)} {brief(returned)} at {values!r}. {mend}")

        costs = by_row_number(returned)
        named = labelled(returned) if self.objectives else None
        if isinstance(named, Mapping) and set(named) >= set(self.objectives):
            costs = [named[name] for name in self.objectives]
        elif isinstance(named, Mapping) and set(named) & set(self.objectives):
            missing = [name for name in self.objectives if name not in named]
            raise refusal(f"It lacks {missing}: make objectives and its keys agree.")
        elif isinstance(returned, Mapping):
            if missing := [name for name in self.objectives if name not in returned]:
                raise refusal(f"It lacks {missing}: make objectives and its keys agree.")
            raise refusal(f"Return a tuple, or name its keys: objectives={list(returned)}.")
        plain = type(costs) in (tuple, list) and set(map(type, costs)) == {float}
        numbers: list[Any] = costs if plain else [as_number(leaf) for leaf in leaves(costs)]
        if not numbers or None in numbers or isinstance(costs, set | frozenset):
            raise refusal("Return two or more real numbers, as in `return mass, price`.")
        if not all(map(isfinite, numbers)):
            return nan
        if len(numbers) == 1:
            raise refusal("That is one cost: return two or more, or use minimize.")
        if not len(numbers) == len(self.senses(len(numbers))) == len(self.titles(len(numbers))):
            raise refusal("maximize and objectives need one entry for each of these costs.")
        return Vector(numbers)

    def _split(self, returned: Any) -> list[Any]:
        """A table has a row for each point. A tuple or dict of arrays has one for each cost."""
        if isinstance(returned, Mapping):
            return [dict(zip(returned, row)) for row in zip(*returned.values())]
        if type(returned) is tuple and all(hasattr(column, "ndim") for column in returned):
            return list(zip(*(leaves(column) for column in returned), strict=True))
        named = self.objectives and set(getattr(returned, "columns", ())) >= set(self.objectives)
        rows = labelled(returned) if named else unwrap(returned)
        return list(rows) if is_list(rows) else [rows]


def first_cost(cost: float | Sequence[float]) -> float:
    """What a picture with room for one cost shows."""
    return cost[0] if isinstance(cost, Sequence) else cost
