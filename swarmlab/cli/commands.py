"""The commands other than `run`."""

from __future__ import annotations

import inspect
import os
import shlex
import sys
from argparse import Namespace
from contextlib import nullcontext
from functools import partial
from itertools import product
from math import inf, prod
from typing import Any

from .. import functions, presets
from ..checks import warn
from ..core import Topology
from ..files import format_of
from ..record.history import History
from . import formula, limits, user_code
from .output import prepare_folder, print_result, write, write_figures, write_replay
from .reading import built_in, read_problem

_USUAL_RECIPES = ["textbook", "classic", "recommended", "random_search"]


def demo(options: Namespace) -> None:
    folder = prepare_folder(options.out)
    history = History()
    problem = functions.sphere.problem(bounds=[(-10, 10)] * 2)
    print("The tutorial swarm: 15 particles look for the lowest point of x^2 + y^2.")
    print_result(presets.tutorial(problem, seed=0, observers=[history]).run())
    write_figures(history, folder)
    write_replay(history, folder, animate=True)
    write(folder, "history.json", history.save)
    print("Next, open replay.html in a browser and click on a particle.")


def catalogue(_: Namespace) -> None:
    def summary(thing: Any) -> str:
        return " ".join((inspect.getdoc(thing) or "").split("\n\n")[0].split()).replace("`", "")

    print("Presets")
    for name, preset in presets.ALL.items():
        print(f"  {name:19}{summary(preset)}")
    print(f"  {'random_search':19}For compare only: blind guessing, as the mark to beat.")
    print('\nTest functions (also "shifted NAME", "rotated NAME" and "shifted rotated NAME")')
    for name, f in functions.ALL.items():
        optimum = f"{'maximum' if f.maximize else 'minimum'} {f.best_cost:g}"
        only = f", {f.dimensions}-D only" if f.dimensions else ""
        print(f"  {name:19}from {f.low:g} to {f.high:g}, {optimum}{only}")
    print('\nFor several objectives: presets, and test problems (also "shifted NAME")')
    print(f"  {'recommended':19}The recipe behind pareto.\n  {'smpso':19}{summary(presets.smpso)}")
    for name, test in functions.TRADEOFFS.items():
        print(f"  {name:19}{test.objectives} objectives, {test.dimensions} variables")
    print("\nTopologies")
    for name, kind in built_in(Topology).items():
        print(f"  {name:19}{summary(kind)}")


def redraw(options: Namespace) -> None:
    from ..study.comparison import Comparison

    compared = options.history.is_dir() or format_of(options.history) == "swarmlab-comparison"
    saved = Comparison.load(options.history) if compared else History.load(options.history)
    folder = prepare_folder(options.out)
    from .. import plot

    with plot.style(options.style) if options.style else nullcontext():
        if isinstance(saved, Comparison):
            if options.animate:
                warn("--animate has no effect, because a comparison has no moves to show.")
            for path in saved._write_figures(folder, (), [options.format]):
                print(f"Wrote {path}")
            return
        if saved.problem._several:
            write(folder, "front.csv", saved.front().to_csv)
        write_figures(saved, folder, suffix=options.format, all_of_them=True)
    write_replay(saved, folder, animate=options.animate)


def compare(options: Namespace) -> None:
    from ..solve.solvers import Solver
    from ..study.runs import compare, recipe_called

    problems = [read_problem([text], options) for text in options.objectives]
    sweeps = dict(map(_sweep, options.sweep))
    if len(sweeps) < len(options.sweep):
        raise ValueError(
            "A setting is swept twice. List all its values at once: --sweep w=0.4,0.6."
        )
    for problem, size in product(problems, sweeps.get("particles", [])):
        limits.check_swarm(size, problem.dimensions)
    names = options.presets or (["textbook"] if sweeps else _USUAL_RECIPES)
    fixed = {"particles": options.particles} if options.particles else {}
    recipes: dict[Any, Any] = {}
    for name in (name for word in names for name in word.split(",") if name):
        recipe = user_code.load(name) if user_code.names_a_file(name) else recipe_called(name)
        if isinstance(recipe, Solver) and sweeps:
            raise ValueError(f"{name} is no swarm, so it has no settings to sweep.")
        short_name = name.rpartition(":")[2]
        label = name if short_name in recipes else short_name  # Two files may share a name.
        recipes[label] = recipe if isinstance(recipe, Solver) else partial(recipe, **fixed)
    if sweeps:
        if (
            len(recipes) > 1
            or len(sweeps) > 2
            or prod(map(len, sweeps.values())) > limits.SWEEP_CELLS
        ):
            raise ValueError(
                "A sweep takes one preset, one or two settings, "
                f"and at most {limits.SWEEP_CELLS} cells."
            )
        (recipe,), recipes = recipes.values(), {}
        for values in product(*sweeps.values()):
            cell = values if len(values) == 2 else f"{next(iter(sweeps))}={values[0]}"
            recipes[cell] = partial(recipe, **dict(zip(sweeps, values)))
    prepare_folder(options.out)
    budget = {
        "runs": options.runs,
        "evaluations": options.evaluations or 4000,
        "seed": options.seed or 0,
    }
    # Without --journal, a temporary one keeps the finished runs in case the command fails.
    journal = options.journal or options.out / f"unfinished-{os.urandom(3).hex()}.jsonl"
    finished_runs = 0
    is_saved = False
    try:
        comparison = compare(recipes, problems, workers=options.workers, journal=journal, **budget)
        finished_runs = len(recipes) * len(problems) * options.runs
        try:  # saved first, since printing can fail too
            paths = comparison.save(options.out, list(sweeps))
            is_saved = True
        finally:
            print(comparison.table(), comparison.caption(), sep="\n\n")
    except BaseException as error:
        finished_runs = finished_runs or len(getattr(error, "result", ()))
        if isinstance(error, Exception) and hasattr(error, "__notes__"):
            raise ValueError(user_code.describe(error)) from None
        raise
    finally:
        if finished_runs and not is_saved:
            print(
                f"swarmlab: {finished_runs} finished runs are stored. To resume, repeat the "
                f"command with --journal {shlex.quote(str(journal))}",
                file=sys.stderr,
            )
        elif not options.journal:
            journal.unlink(missing_ok=True)
    print(f"\nWrote {len(paths)} files in {options.out}")


def _sweep(text: str) -> tuple[str, list[float]]:
    name, equals, values = text.partition("=")
    if not equals:
        raise ValueError("Write a sweep as a setting and its values, as in --sweep w=0.4,0.6,0.8.")
    numbers = [formula.number(value) for value in values.split(",")]
    if max(numbers) > (most := limits.MOST.get(name.strip(), inf)):
        raise ValueError(f"--sweep {text.strip()} is past the limit of {most:,}. Lower it.")
    return name.strip(), [int(x) if x == int(x) else x for x in numbers]


def explore(options: Namespace) -> None:
    problem = read_problem([options.objective], options)
    import matplotlib.pyplot as plt

    from .. import plot

    probe = plt.figure()
    has_window = probe.canvas.required_interactive_framework is not None
    plt.close(probe)
    if not has_window:
        raise RuntimeError(
            "explore needs a display and a window toolkit such as tkinter, and found none. For a "
            "replay in your browser instead, "
            "run 'swarmlab demo' and open swarmlab-demo/replay.html."
        )
    lab = plot.explore(problem, particles=options.particles or 20, seed=options.seed or 0)
    print("Close the window to quit.", file=sys.stderr)
    plt.show()
    print_result(lab.optimizer.result)
