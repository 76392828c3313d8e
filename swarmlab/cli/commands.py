"""Implements the short commands `swarmlab demo`, `plot`, `report`, `explore` and `list`.

A history is a recorded run, and a comparison holds many runs of several algorithms. A preset is a
ready-made PSO variant. A test function is a standard function on which optimizers are tried.
"""

from __future__ import annotations

import inspect
import sys
from argparse import Namespace
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from .. import functions, presets
from ..checks import warn
from ..core import Topology
from ..files import format_of
from ..fronts import ParetoProblem
from ..record.history import History
from .parts import built_in_parts
from .printing import print_result
from .problem import read_problem
from .writing import (
    prepare_folder,
    write_all_figures,
    write_animations,
    write_file,
    write_main_figures,
    write_replay,
)

if TYPE_CHECKING:
    from ..study.comparison import Comparison

_EXPLORE_PARTICLES = 20


def demo(options: Namespace) -> None:
    """Run a small swarm on x^2 + y^2, and write its figures, animation and history to files.

    Also write a web page that replays the run, and a report.
    """
    folder = prepare_folder(options.out)
    history = History()
    problem = functions.sphere.problem(bounds=[(-10, 10), (-10, 10)])
    print("The tutorial swarm: 15 particles look for the lowest point of x^2 + y^2.")
    optimizer = presets.tutorial(problem, seed=0, observers=[history])
    print_result(optimizer.run())

    write_main_figures(history, folder)
    write_animations(history, folder)
    write_replay(history, folder)
    write_file(folder, "history.json", history.save)
    _write_report(history, folder.path / "report")
    print("Next, open report/report.html in a browser. At its end, click on a particle.")


def report_on_saved_file(options: Namespace) -> None:
    """Load a saved history or comparison, and write a report of it to the output folder."""
    from ..study.comparison import Comparison

    path = options.file
    if path.is_dir() and not (path / "comparison.json").exists():
        path = path / "history.json"
    is_a_comparison = path.is_dir() or format_of(path) == "swarmlab-comparison"
    run = Comparison.load(path) if is_a_comparison else History.load(path)
    _write_report(run, prepare_folder(options.out).path, options.title)


def _write_report(run: History | Comparison, folder: Path, title: str | None = None) -> None:
    from ..reporting.writing import report

    for path in report(run, folder, title=title):
        if path.stem == "report":
            print(f"Wrote {path}")


def plot_saved_file(options: Namespace) -> None:
    """Load a saved history or comparison, and write its figures to the output folder."""
    path = options.history
    if path.is_dir() or format_of(path) == "swarmlab-comparison":
        _plot_comparison(options)
    else:
        _plot_history(options)


def _plot_comparison(options: Namespace) -> None:
    from ..study import saving
    from ..study.comparison import Comparison

    comparison = Comparison.load(options.history)
    folder = prepare_folder(options.out)
    if options.animate:
        warn("--animate has no effect, because a comparison does not record the particles' moves.")
    with _figure_style(options.style):
        paths = saving.write_figures(comparison, folder, (), [options.format])
    for path in paths:
        print(f"Wrote {path}")


def _plot_history(options: Namespace) -> None:
    history = History.load(options.history)
    folder = prepare_folder(options.out)
    with _figure_style(options.style):
        if isinstance(history.problem, ParetoProblem):
            write_file(folder, "front.csv", history.front().to_csv)
        write_all_figures(history, folder, options.format)
    if options.animate:
        write_animations(history, folder)
    write_replay(history, folder)


def _figure_style(name: str | None) -> AbstractContextManager[object]:
    """Return an object for a `with` statement, inside which figures have the style `name`.

    The name is "paper" or "slides". If it is None, the style is not changed.
    """
    from .. import plot

    if name is None:
        return nullcontext()
    return plot.style(name)


def explore(options: Namespace) -> None:
    """Open a window in which sliders control a running swarm.

    When the user closes the window, print the best result.
    """
    problem = read_problem([options.objective], options)

    import matplotlib.pyplot as plt

    from .. import plot

    if not _can_open_a_window():
        raise RuntimeError(
            "explore needs a display and a window toolkit such as tkinter, but it found none. "
            "To see a replay in your browser instead, run 'swarmlab demo' and open "
            "swarmlab-demo/replay.html."
        )
    particles = options.particles or _EXPLORE_PARTICLES
    lab = plot.explore(problem, particles=particles, seed=options.seed or 0)
    print("Close the window to quit.", file=sys.stderr)
    plt.show()
    print_result(lab.optimizer.result)


def _can_open_a_window() -> bool:
    import matplotlib.pyplot as plt

    figure = plt.figure()
    toolkit = figure.canvas.required_interactive_framework
    plt.close(figure)
    return toolkit is not None


def list_names(_: Namespace) -> None:
    """Print the names of the presets, test functions and topologies that the commands accept."""
    print("Presets")
    for name, preset in presets.ALL.items():
        _print_entry(name, _summary(preset))
    _print_entry("random_search", "Only for compare: tries random points, as a baseline.")

    print('\nTest functions (also "shifted NAME", "rotated NAME" and "shifted rotated NAME")')
    for name, function in functions.ALL.items():
        _print_entry(name, _describe_test_function(function))

    print('\nFor several objectives: presets, and test problems (also "shifted NAME")')
    _print_entry("recommended", "The algorithm that pareto uses by default.")
    _print_entry("smpso", _summary(presets.smpso))
    for name, tradeoff in functions.TRADEOFFS.items():
        _print_entry(name, f"{tradeoff.objectives} objectives, {tradeoff.dimensions} variables")

    print("\nTopologies")
    for name, topology in built_in_parts(Topology).items():
        _print_entry(name, _summary(topology))


def _print_entry(name: str, description: str) -> None:
    print(f"  {name:18} {description}")


def _summary(documented: object) -> str:
    """Return the first paragraph of a docstring as one line of plain text."""
    docstring = inspect.getdoc(documented) or ""
    first_paragraph = docstring.split("\n\n")[0]
    return " ".join(first_paragraph.split()).replace("`", "")


def _describe_test_function(function: functions.Function) -> str:
    optimum = "maximum" if function.maximize else "minimum"
    description = f"from {function.low:g} to {function.high:g}, {optimum} {function.best_cost:g}"
    if function.dimensions:
        description += f", {function.dimensions}-D only"
    return description
