"""Implements the command `swarmlab compare`.

A recipe is one of the algorithms that are compared. It is a preset (a ready-made PSO variant), a
user's function that makes an optimizer, or a `Solver` (another algorithm, such as random search).
A sweep compares one recipe with itself, at different values of one or two settings.

The package `study` is imported only inside functions, so that the other commands start faster.
"""

from __future__ import annotations

import os
import shlex
import sys
from argparse import Namespace
from functools import partial
from inspect import signature
from itertools import product
from math import inf, prod
from pathlib import Path
from typing import TYPE_CHECKING, Any

from attrs import fields_dict

from ..checks import warn
from ..fronts import ParetoProblem
from ..problem import Problem, Stopping
from ..solve.solvers import Solver
from . import formula, limits, user_code
from .problem import read_problem
from .writing import prepare_folder

if TYPE_CHECKING:
    from ..study.comparison import Comparison

Recipes = dict[Any, Any]  # Each recipe by its label in the tables.
Sweeps = dict[str, list[float]]  # The values to try, by the name of the setting.

_DEFAULT_RECIPES = ["textbook", "classic", "recommended", "random_search"]
_DEFAULT_SWEPT_RECIPE = "textbook"
_DEFAULT_PARETO_RECIPES = ["smpso", "recommended", "random_search"]
_DEFAULT_SWEPT_PARETO_RECIPE = "recommended"
_DEFAULT_EVALUATIONS = 4000


def compare(options: Namespace) -> None:
    """Run each recipe many times on each problem, and print and save the comparison."""
    problems = [_read_problem(text, options) for text in options.objectives]
    sweeps = _read_sweeps(options.sweep, problems)
    words = options.presets or _default_recipes(problems, is_sweep=bool(sweeps))
    recipes = _read_recipes(words, is_sweep=bool(sweeps))
    if sweeps:
        _check_sweep_size(recipes, sweeps)
        (recipe,) = recipes.values()
        _warn_of_ignored_sweeps(recipe, sweeps)
        recipes = _sweep_recipes(recipe, sweeps)
    if options.particles:
        recipes = _with_particles(recipes, options.particles, sweeps)

    prepare_folder(options.out)
    paths = _run_and_save(recipes, problems, list(sweeps), options)
    print(f"\nWrote {len(paths)} files in {options.out}")


def _read_problem(text: str, options: Namespace) -> Problem:
    """Make the problem for one objective on the command line, which may have several costs.

    Formulas show this by a semicolon between them. A function in a file shows it by the option
    --objectives, or by the preset smpso.
    """
    if user_code.names_a_file(text):
        names = ",".join(options.presets or []).split(",")
        has_several_costs = bool(options.cost_names) or "smpso" in names
    else:
        has_several_costs = ";" in text.strip("; ") or bool(options.cost_names)
    return read_problem([text], options, has_several_costs)


def _default_recipes(problems: list[Problem], is_sweep: bool) -> list[str]:
    if isinstance(problems[0], ParetoProblem):
        return [_DEFAULT_SWEPT_PARETO_RECIPE] if is_sweep else _DEFAULT_PARETO_RECIPES
    return [_DEFAULT_SWEPT_RECIPE] if is_sweep else _DEFAULT_RECIPES


def _read_sweeps(texts: list[str], problems: list[Problem]) -> Sweeps:
    sweeps = dict(_read_sweep(text) for text in texts)
    if len(sweeps) < len(texts):
        raise ValueError(
            "A setting is swept twice. List all its values at once, as in --sweep w=0.4,0.6."
        )
    for problem in problems:
        for particles in sweeps.get("particles", []):
            limits.check_swarm_size(particles, problem.dimensions)
    return sweeps


def _read_sweep(text: str) -> tuple[str, list[float]]:
    """Read a text such as "w=0.4,0.6", and return the name of the setting and its values."""
    if "=" not in text:
        raise ValueError("Write a sweep as a setting and its values, as in --sweep w=0.4,0.6,0.8.")
    name, value_list = text.split("=", maxsplit=1)
    name = name.strip()

    values: list[float] = []
    for word in value_list.split(","):
        value = formula.number(word)
        # Settings such as `particles` need an int.
        values.append(int(value) if value.is_integer() else value)

    limit = limits.MAXIMUM.get(name, inf)
    if max(values) > limit:
        raise ValueError(
            f"--sweep {text.strip()} is above the limit of {limit:,}. Use smaller values."
        )
    return name, values


def _read_recipes(words: list[str], is_sweep: bool) -> Recipes:
    """Return the recipes that the words after --presets name, in a dict by their names in tables.

    A word is one name, or several names with commas between them.
    """
    names = [name for name in ",".join(words).split(",") if name]

    recipes: Recipes = {}
    for name in names:
        recipe = _find_recipe(name)
        if is_sweep and isinstance(recipe, Solver):
            raise ValueError(f"{name} is not a swarm, so it has no settings to sweep.")
        label = name.rpartition(":")[2]  # The label of file.py:recipe is "recipe".
        if label in recipes:
            label = name  # Two files may use the same name.
        if label in recipes and recipes[label] is not recipe:
            warn(
                f"Your own recipe {label!r} is left out, because the preset of the same name has "
                "replaced it. Rename your recipe, or put it after the preset."
            )
        recipes[label] = recipe
    return recipes


def _find_recipe(name: str) -> Any:
    from ..solve.recipes import find_recipe

    if not user_code.names_a_file(name):
        return find_recipe(name)
    recipe = user_code.load(name)
    if not callable(recipe) and not isinstance(recipe, Solver):
        raise ValueError(
            f"{name} is not a recipe. Give a function that returns an Optimizer, or a Solver."
        )
    return recipe


def _check_sweep_size(recipes: Recipes, sweeps: Sweeps) -> None:
    combinations = prod(len(values) for values in sweeps.values())
    if len(recipes) != 1 or len(sweeps) > 2 or combinations > limits.SWEEP_COMBINATIONS:
        raise ValueError(
            "A sweep takes one preset, one or two settings, and at most "
            f"{limits.SWEEP_COMBINATIONS} combinations of values."
        )


def _warn_of_ignored_sweeps(recipe: Any, sweeps: Sweeps) -> None:
    """Print a warning for each setting after --sweep that will have no effect.

    These are the seed and the stopping conditions, which the comparison sets itself for every run.
    """
    for name in sweeps:
        if name == "seed":
            warn(
                "--sweep seed has no effect, because every recipe is run with the same seeds. "
                "Choose them with --seed and --runs."
            )
        # The user's own recipe may have a parameter of this name, with another meaning.
        elif name in fields_dict(Stopping) and name not in signature(recipe).parameters:
            warn(
                f"--sweep {name} has no effect, because every run of a comparison stops after "
                "the same number of evaluations. Set that number with --evaluations."
            )


def _sweep_recipes(recipe: Any, sweeps: Sweeps) -> Recipes:
    """Return one version of the recipe for each combination of the values in `sweeps`.

    For example, two values of w and three values of c1 give six recipes.
    """
    names = list(sweeps)
    recipes: Recipes = {}
    for values in product(*sweeps.values()):
        # Labels that are pairs of values make the comparison draw a heat map.
        label = values if len(names) == 2 else f"{names[0]}={values[0]}"
        settings = dict(zip(names, values))
        recipes[label] = partial(recipe, **settings)
    return recipes


def _with_particles(recipes: Recipes, particles: int, sweeps: Sweeps) -> Recipes:
    """Return the recipes, with the number of particles of each swarm set to `particles`.

    If --sweep already sets that number, or if no recipe is a swarm, warn and change nothing.
    """
    if "particles" in sweeps:
        warn("--particles has no effect, because --sweep sets the number of particles.")
        return recipes
    if all(isinstance(recipe, Solver) for recipe in recipes.values()):
        warn("--particles has no effect, because none of the recipes is a swarm.")
        return recipes

    changed = dict(recipes)
    for label, recipe in recipes.items():
        if not isinstance(recipe, Solver):
            changed[label] = partial(recipe, particles=particles)
    return changed


def _run_and_save(
    recipes: Recipes, problems: list[Problem], swept_names: list[str], options: Namespace
) -> list[Path]:
    """Make the runs, print the table, and return the paths of the saved files.

    Each finished run is stored at once in a file, the journal, so that it is not lost if the
    command fails. Without --journal, a temporary file is used, and deleted when no longer needed.
    """
    from ..study import runs

    journal = options.journal or options.out / f"unfinished-{os.urandom(3).hex()}.jsonl"
    finished_runs = 0
    is_saved = False
    try:
        comparison = runs.compare(
            recipes,
            problems,
            runs=options.runs,
            evaluations=options.evaluations or _DEFAULT_EVALUATIONS,
            seed=options.seed or 0,
            workers=options.workers,
            journal=journal,
            target=_read_target(options.target),
            reference_point=_read_reference_point(options.reference_point),
        )
        finished_runs = len(recipes) * len(problems) * options.runs
        # Saving comes first, since printing can fail. If saving fails, the table is still printed.
        try:
            paths = comparison.save(options.out, swept_names)
            is_saved = True
        finally:
            _print_tables(comparison)
    except BaseException as error:
        if finished_runs == 0:
            # `runs.compare` attaches the results of the finished runs to the error.
            finished_runs = len(getattr(error, "result", ()))
        # swarmlab adds a note to each error from the user's code.
        if isinstance(error, Exception) and hasattr(error, "__notes__"):
            raise ValueError(user_code.describe_error(error)) from None
        raise
    finally:
        if finished_runs > 0 and not is_saved:
            _print_how_to_resume(finished_runs, journal)
        elif not options.journal:
            journal.unlink(missing_ok=True)
    return paths


def _read_target(text: str | None) -> float | None:
    return None if text is None else formula.number(text)


def _read_reference_point(words: list[str] | None) -> list[float] | None:
    return None if words is None else [formula.number(word) for word in words]


def _print_tables(comparison: Comparison) -> None:
    tables = [comparison.table()]
    if comparison.indicator:
        tables.append(comparison.with_indicator("igd").table())
    print(*tables, comparison.caption(), sep="\n\n")


def _print_how_to_resume(finished_runs: int, journal: Path) -> None:
    # `print_message` would change a path that has several spaces in a row.
    print(
        f"swarmlab: {finished_runs} finished runs are stored. To resume, repeat the command with "
        f"--journal {shlex.quote(str(journal))}",
        file=sys.stderr,
    )
