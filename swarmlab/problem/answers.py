"""Defines `Evaluation`, with which one call of the objective can give more than a cost."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from math import inf
from typing import Any, NamedTuple

from attrs import Factory, define

from ..vector import Vector
from .calling import CostReader, read_residuals, short_description, source_of_cost
from .labels import in_the_order_of
from .numbers import is_list, labelled, leaves, one_number, unwrap

_CONDITION_WORDS = ("constraints", "equality", "equalities", "inequality", "inequalities")
_MOST_KNOWN_VIOLATIONS = 20_000


@define(init=False)
class Evaluation:
    """Holds everything that one simulation has computed. Return it from your objective.

    A vectorized objective returns one `Evaluation` that holds arrays, with a row for each point.

    Args:
        cost: The cost. With several objectives, it is a tuple of costs.
        constraints: Values that are 0 or less at a feasible point. Give a number, a list, or a dict
            that names them. Default: none.
        equalities: Values that are 0 at a feasible point, in the same forms. Default: none.
        outputs: Any other numbers that you want to keep, each with a keyword of your choice.

    Example:
        >>> from swarmlab import Evaluation, minimize
        >>> def simulate(x):
        ...     stress = 100 / x[0]
        ...     return Evaluation(3 * x[0], constraints=stress - 25, stress=stress)
        >>> result = minimize(simulate, [(1, 10)], evaluations=200, seed=0)
        >>> print(f"{result.best_cost:.2f}, {result.outputs['stress']:.2f}")
        12.00, 25.00
    """

    cost: Any
    constraints: Any
    equalities: Any
    outputs: dict[str, Any]

    def __init__(
        self, cost: Any, constraints: Any = None, equalities: Any = None, **outputs: Any
    ) -> None:
        self.cost = cost
        self.constraints = constraints
        self.equalities = equalities
        self.outputs = outputs


class Details(NamedTuple):
    """Holds what an `Evaluation` gave beside its cost, as plain numbers by their names."""

    constraints: dict[str, float]
    equalities: dict[str, float]
    outputs: dict[str, float]


class Answer(NamedTuple):
    """Holds what the objective has returned for one point, after it has been checked."""

    cost: Any
    details: Details | None = None


def read_answer(returned: Any, reader: CostReader, objective: Any, values: Any) -> Answer:
    """Check what the objective has returned. `objective` and `values` are for error messages."""
    if not isinstance(returned, Evaluation):
        return Answer(reader.read(returned, objective, values))
    outputs = {}
    for name, value in returned.outputs.items():
        if name.isalpha() and get_close_matches(name.lower(), _CONDITION_WORDS, cutoff=0.9):
            raise TypeError(
                f"Evaluation got {name}=, which would only be kept as an output. For a condition, "
                "write constraints= or equalities=."
            )
        outputs[name] = _read_output(name, value, objective, values)
    details = Details(
        constraints=_read_conditions("constraints", returned.constraints, objective, values),
        equalities=_read_conditions("equalities", returned.equalities, objective, values),
        outputs=outputs,
    )
    return Answer(reader.read(returned.cost, objective, values), details)


def _read_output(name: str, value: Any, objective: Any, values: Any) -> float:
    number = one_number(value)
    if number is None:
        raise TypeError(
            f"{source_of_cost(objective)} {short_description(value)} as the output {name!r} at "
            f"{values!r}. Each output must be one number, or float('nan') where it is undefined."
        )
    plain = unwrap(value)
    return plain if isinstance(plain, int) and abs(plain) < 2**53 else number


def _read_conditions(keyword: str, given: Any, objective: Any, values: Any) -> dict[str, float]:
    """Return each value by its name. Values without names get names such as constraints[0]."""
    if given is None:
        return {}
    named = labelled(given)
    if not isinstance(named, Mapping):
        named = {keyword: given}
    conditions = {}
    for name, value in named.items():
        subject = f"{source_of_cost(objective)} an Evaluation whose {keyword} held"
        numbers = read_residuals(value, subject, values)
        if len(numbers) == 1 and name != keyword:
            conditions[str(name)] = numbers[0]
        else:
            conditions.update({f"{name}[{i}]": number for i, number in enumerate(numbers)})
    return conditions


def split_answers(
    returned: Any, reader: CostReader, points: Sequence[Any], told: bool = False
) -> list[Any]:
    """Split what was returned for many points into a list with one item for each point.

    `told` means that the user has passed it to the optimizer's method `tell`.
    """
    if not isinstance(returned, Evaluation):
        return reader.split(in_the_order_of(returned, points, told))

    costs = reader.split(in_the_order_of(returned.cost, points, told))
    if len(costs) != len(points):
        return costs  # The caller reports this mistake.
    keywords = {"constraints": returned.constraints, "equalities": returned.equalities}
    keywords.update(returned.outputs)
    columns = {name: _split(name, given, points, told) for name, given in keywords.items()}
    answers = []
    for i, cost in enumerate(costs):
        answers.append(Evaluation(cost, **{name: rows[i] for name, rows in columns.items()}))
    return answers


def _split(name: str, given: Any, points: Sequence[Any], told: bool) -> list[Any]:
    """Return the value of one keyword of a vectorized `Evaluation` for each point.

    A table has a row for each point. A dict, or a list of lists or arrays, has one item for each
    constraint.
    """
    count = len(points)
    if isinstance(given, Mapping):
        columns = {key: _split(str(key), each, points, told) for key, each in given.items()}
        return [{key: rows[i] for key, rows in columns.items()} for i in range(count)]
    if type(given) in (list, tuple) and any(is_list(unwrap(each)) for each in given):
        return list(zip(*(_split(name, each, points, told) for each in given)))
    given = in_the_order_of(given, points, told)
    rows = labelled(given) if hasattr(given, "columns") else unwrap(given)
    if not is_list(rows) or not list(leaves(rows)):
        return [given] * count
    rows = list(rows)
    if len(rows) != count:
        raise ValueError(
            f"The Evaluation has {len(rows)} rows in {name} for {count} points. Give an array with "
            "a row for each point, or a list or a dict with such an array for each constraint."
        )
    return rows


@define(getstate_setstate=False)
class ObjectiveFacts:
    """Holds what has become known about an objective from calling it.

    Attributes:
        gives_constraints, gives_equalities: Whether an `Evaluation` has held such values.
        has_crashed: Whether a call has ended the process that made it.
        slack: The first value of an `EqualitySlack`. It is infinite if there are equalities.
        was_given_a_tolerance: Whether the user has set `tolerance`, which needs equalities.
        violations: The violations of the latest points. Without them, finding the violation of a
            known point would take another simulation.
    """

    gives_constraints: bool = False
    gives_equalities: bool = False
    has_crashed: bool = False
    slack: float = 0.0
    was_given_a_tolerance: bool = False
    violations: dict[Vector, float] = Factory(dict)

    def add(self, position: Vector, violation: float, details: Details) -> None:
        if not (details.constraints or details.equalities):
            return
        self.gives_constraints |= bool(details.constraints)
        self.gives_equalities |= bool(details.equalities)
        self.slack = inf if self.gives_equalities else 0.0
        self.violations[position] = violation
        if len(self.violations) > _MOST_KNOWN_VIOLATIONS:
            self.violations = dict(list(self.violations.items())[_MOST_KNOWN_VIOLATIONS // 2 :])

    def __reduce__(self) -> tuple[Any, ...]:
        # The violations are left out, because a problem may be sent to a worker with each point.
        known = (self.gives_constraints, self.gives_equalities, self.has_crashed, self.slack)
        return ObjectiveFacts, known
