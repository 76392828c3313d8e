"""Handles recipes. A recipe tells `minimize` or `compare` which optimizer to use.

A recipe is usually a function `f(problem, **overrides)` that returns an `Optimizer`, where the
overrides are settings such as `seed=0`. The presets are the built-in functions of this kind. A
recipe can also be the name of a preset, or a `Solver`, which wraps an optimizer from elsewhere.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import attrs

from .. import presets
from ..advice import suggest
from ..checks import add_note, warn
from ..core import Modifier, Optimizer, Start, Topology, Update, VelocityRule, Walls
from ..core.observer import ProgressBar
from ..presets.building import settings_for_noise
from ..problem import Problem, Stopping
from ..problem.stopping import combine
from ..settings import setting_names
from .solvers import Solver, random_search

MakesOptimizer = Callable[..., Optimizer]
Recipe = str | MakesOptimizer | Solver

_KEYWORD_FOR_PART = {
    VelocityRule: "rule",
    Topology: "topology",
    Modifier: "modifiers",
    Walls: "walls",
    Start: "start",
    Update: "update",
}
_FORM = "lambda problem, **overrides: Optimizer(problem, rule=..., **overrides)"


def find_recipe(recipe: Recipe) -> MakesOptimizer | Solver:
    """Return the recipe that a name such as "classic" stands for, or any other recipe unchanged.

    Raise an error if the name is unknown, or if the argument is not a recipe.
    """
    if isinstance(recipe, str):
        known: dict[str, Any] = {**presets.ALL, **presets.PARETO, "random_search": random_search}
        if recipe not in known:
            raise ValueError(f"There is no preset {recipe!r}. {suggest(recipe, known)}")
        return known[recipe]  # type: ignore[no-any-return]
    kind = recipe if isinstance(recipe, type) else type(recipe)
    for base, keyword in _KEYWORD_FOR_PART.items():
        if issubclass(kind, base):
            part = f"{keyword}={kind.__name__}()"
            raise TypeError(
                f"{kind.__name__} is only one part of an optimizer, and not a whole recipe. Give "
                f"minimize {part}, or use the recipe functools.partial(presets.textbook, {part})."
            )
    if not (callable(recipe) or isinstance(recipe, Solver)):
        raise TypeError(
            f"A recipe is the name of a preset, a Solver, or a function such as {_FORM}. You gave "
            f"{recipe!r}."
        )
    return recipe


def make_optimizer(recipe: MakesOptimizer, problem: Problem, **overrides: Any) -> Optimizer:
    """Call a recipe with the problem and the overrides, and return the optimizer that it makes.

    A user's own recipe may refuse `noisy`, or a limit such as `iterations`. In that case, call the
    recipe without those settings, and apply them to the optimizer afterwards.
    """
    names_for_later = [name for name in [*setting_names(Stopping), "noisy"] if name in overrides]
    try:
        return _call(recipe, problem, overrides)
    except TypeError as error:
        is_preset = recipe in [*presets.ALL.values(), *presets.PARETO.values()]
        if is_preset or not any(repr(name) in str(error) for name in names_for_later):
            raise
    for_later = {name: overrides.pop(name) for name in names_for_later}
    optimizer = _call(recipe, problem, overrides)
    if for_later.pop("noisy", False):
        for_noise = settings_for_noise(problem, optimizer.rule, overrides)
        # The new optimizer makes a progress bar of its own.
        observers = [each for each in optimizer.observers if not isinstance(each, ProgressBar)]
        optimizer = attrs.evolve(optimizer, observers=observers, **for_noise)
    optimizer.stopping = combine(optimizer.stopping, Stopping(**for_later))
    return optimizer


def warn_about_dropped_settings(optimizer: Optimizer, overrides: dict[str, Any]) -> None:
    """Warn if a recipe has accepted an override, such as a journal, and then has not used it."""
    if not isinstance(optimizer, Optimizer):
        return
    dropped = []
    for name, value in overrides.items():
        if value is None:
            continue
        if name in setting_names(Stopping):
            is_dropped = optimizer.stopping == Stopping()
        else:
            is_dropped = getattr(optimizer, name, value) is None
        if is_dropped:
            dropped.append(name)
    if dropped:
        warn(f"The recipe has ignored {', '.join(dropped)}. Pass them on, as {_FORM} does.")


def _call(recipe: MakesOptimizer, problem: Problem, overrides: dict[str, Any]) -> Optimizer:
    advice = (
        f"A recipe must make an Optimizer with the settings that it is given, as {_FORM} does. For "
        "any other optimizer, give Solver(function)."
    )
    try:
        optimizer = recipe(problem, **overrides)
    except TypeError as error:
        never_entered_recipe = error.__traceback__ and error.__traceback__.tb_next is None
        if never_entered_recipe:
            add_note(error, f"swarmlab: {advice}")
        raise
    return optimizer
