"""Makes a `Problem` from the objective, the bounds and the constraints on a command line.

The objective is the function to optimize, and a cost is its value. Some objectives return several
costs. `options` has an attribute for each option of the command, such as `options.bounds`.
"""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from ..checks import warn
from ..fronts import ParetoProblem
from ..functions import Function, Tradeoff
from ..problem import Problem
from . import formula, limits
from .formula import Constraint, Formula
from .objectives import Formulas, Objective, read_cost_labels, read_objective
from .user_code import FileObjective

Bounds = list[tuple[float, float]]

_USUAL_PARTICLES = 40  # The size check assumes this number if --particles is not given.


def read_problem(
    texts: Sequence[str], options: Namespace, needs_several_costs: bool = False
) -> Problem:
    """Make the problem that a command line describes.

    Args:
        texts: The objective, or several formulas.
        options: The options of the command.
        needs_several_costs: Whether even a single text must give several costs. Default: False.
    """
    constraints: list[Constraint] = []
    for text in options.constraint:
        constraints.extend(formula.constraints(text))
    given_bounds = _read_bounds(options.bounds or [])
    objective = read_objective(texts, needs_several_costs)

    bounds = _bounds_of_each_variable(objective, constraints, given_bounds, options.dimensions)
    _check_size(objective, options.particles or _USUAL_PARTICLES, len(bounds))
    settings = {
        **_constraint_settings(objective, constraints),
        **_direction_settings(objective, options),
        "timeout": getattr(options, "timeout", None),  # `explore` has neither of these options.
        "errors": getattr(options, "errors", "raise"),
    }
    if needs_several_costs or isinstance(objective, Formulas | Tradeoff):
        return ParetoProblem(objective, bounds, **settings)
    return Problem(objective, bounds, **settings)


def _read_bounds(occurrences: list[list[str]]) -> Bounds:
    """Return the (low, high) pairs that the user gave with --bounds.

    `occurrences` has one list of words for each --bounds, so [["-5", "5"]] gives [(-5.0, 5.0)].
    """
    bounds = []
    for words in occurrences:
        if len(words) % 2 != 0:
            raise ValueError(
                "--bounds takes a low and a high value, as in --bounds -5 5. "
                "Put the objective before it."
            )
        try:
            values = [formula.number(word) for word in words]
        except ValueError as error:
            raise ValueError(f"--bounds: {error}.") from None
        for low, high in zip(values[::2], values[1::2]):
            if low > high:
                raise ValueError(
                    f"The bounds are in the wrong order. Write --bounds {high:g} {low:g}."
                )
            bounds.append((low, high))
    return bounds


def _bounds_of_each_variable(
    objective: Objective, constraints: list[Constraint], bounds: Bounds, dimensions: int | None
) -> Bounds:
    """Decide how many variables there are, and return one (low, high) pair for each.

    `bounds` and `dimensions` come from the options, so they may be empty or None.
    """
    if dimensions is None and len(bounds) > 1:
        dimensions = len(bounds)
    if isinstance(objective, Function | Tradeoff):
        usual_bounds = objective.bounds(dimensions)
        dimensions = len(usual_bounds)
        bounds = bounds or usual_bounds
    if not bounds:
        raise ValueError("This objective needs bounds. Give them as in --bounds -5 5.")

    needed = _dimensions_in_formulas(objective, constraints)
    if dimensions is None:
        if isinstance(objective, FileObjective):
            dimensions = objective.dimensions or max(needed, 2)
        else:
            dimensions = max(needed, 1)
    if dimensions < needed or len(bounds) not in (1, dimensions):
        raise ValueError(
            f"The problem has {max(needed, dimensions)} variables, which does not fit the options. "
            "Give --bounds once for all variables or once for each, and check --dimensions."
        )
    if len(bounds) == 1:
        return bounds * dimensions
    return bounds


def _dimensions_in_formulas(objective: Objective, constraints: list[Constraint]) -> int:
    """Return the number of variables that the formulas need, or 0 if there are no formulas."""
    counts = [constraint.formula.dimensions for constraint in constraints]
    if isinstance(objective, Formula | Formulas):
        counts.append(objective.dimensions)
    return max(counts, default=0)


def _check_size(objective: Objective, particles: int, dimensions: int) -> None:
    limits.check_swarm_size(particles, dimensions)
    is_rotated = isinstance(objective, Function) and "rotated" in objective.name.split()
    if is_rotated and dimensions > limits.ROTATED_DIMENSIONS:
        raise ValueError(
            f"A rotated function has a limit of {limits.ROTATED_DIMENSIONS:,} variables. "
            "Use fewer dimensions."
        )


def _constraint_settings(objective: Objective, constraints: list[Constraint]) -> dict[str, Any]:
    """Sort the constraints into inequalities and equalities, as keyword arguments for `Problem`.

    The keys are "constraints" (the inequalities) and "equalities". If the objective is a built-in
    test problem with constraints of its own, those are included.
    """
    inequalities: list[Any] = []
    equalities = []
    for constraint in constraints:
        if constraint.is_equality:
            equalities.append(constraint.formula)
        else:
            inequalities.append(constraint.formula)
    if isinstance(objective, Tradeoff):
        inequalities.extend(objective.constraints)
    return {"constraints": inequalities, "equalities": equalities}


def _direction_settings(objective: Objective, options: Namespace) -> dict[str, Any]:
    """Return the keyword arguments that tell the problem whether to minimize or to maximize.

    If the costs have names, "maximize" has a True or False for each cost, and "objectives" has the
    names. Otherwise the only key is "maximize", with a single True or False.
    """
    maximize = options.maximize or (isinstance(objective, Function) and objective.maximize)
    cost_names = getattr(options, "cost_names", None)  # Only `pareto` has this option.
    labels = read_cost_labels(objective, cost_names)
    if not labels:
        return {"maximize": maximize}

    if options.maximize and all(label.direction for label in labels):
        warn("--maximize has no effect, because every objective has its own max: or min:.")
    maximize_each = []
    for label in labels:
        if label.direction:
            maximize_each.append(label.direction == "max")
        else:
            maximize_each.append(maximize)
    return {"maximize": maximize_each, "objectives": [label.name for label in labels]}
