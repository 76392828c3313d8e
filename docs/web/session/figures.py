"""Stands in for `swarmlab.plot` and matplotlib, because matplotlib does not run in a browser.

A plot that the viewer can draw becomes data for the page. Any other plot becomes a notice.
"""

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from swarmlab import Comparison, Front, History, Particle, Problem, plot
from swarmlab.functions import Function
from swarmlab.plot.common.inputs import checked_history, chosen_problems, histories_by_label
from swarmlab.plot.common.view import Coordinates

from . import charts, scenes

_NOT_DRAWING = ("set", "get_", "legend", "grid", "show", "close", "tight_layout", "suptitle")
_REPLACED_MODULES = ("matplotlib", "matplotlib.pyplot")


class Figures:
    """Collects what a cell draws. A method here stands in for the plot of the same name."""

    def __init__(self, cell: str) -> None:
        self._cell = cell
        self.items: list[dict[str, Any]] = []
        self.is_hidden = False  # It is True while code from an earlier cell runs.

    def add_notice(self, text: str, even_if_hidden: bool = False) -> None:
        is_wanted = even_if_hidden or not self.is_hidden
        if is_wanted and {"notice": text} not in self.items:
            self.items.append({"notice": text})

    def cannot_draw(self, what: str) -> None:
        self.add_notice(f"This page cannot draw {what}. To see it, run the cell in the notebook.")

    def _add_run(
        self, history: History, coordinates: Coordinates, landscape: bool, **pause: Any
    ) -> None:
        viewer = f"{self._cell}, figure {len(self.items)}"
        run = scenes.show(viewer, history, coordinates, landscape)
        self.items.append({"run": run, "viewer": viewer, "pause": pause or None})

    def _add_chart(self, chart: charts.Chart, log: bool | None = None) -> None:
        self.items.append({"chart": {"log": log, **chart}})

    # The swarm on its landscape

    def trajectories(
        self, history: History, coordinates: Coordinates = None, landscape: bool = True
    ) -> None:
        last = checked_history(history)[-1].iteration
        self._add_run(history, coordinates, landscape, iteration=last, wholePaths=True)

    def snapshots(
        self,
        history: History,
        iterations: list[int] | None = None,
        coordinates: Coordinates = None,
        landscape: bool = True,
    ) -> None:
        frame = checked_history(history)[list(iterations or [-1])[-1]]
        self._add_run(history, coordinates, landscape, iteration=frame.iteration)

    def replay(
        self,
        history: History,
        path: object = None,
        coordinates: Coordinates = None,
        landscape: bool = True,
    ) -> None:
        for run in histories_by_label(history).values():
            self._add_run(run, coordinates, landscape)
        if path is not None:
            self.add_notice(f"This page plays the run, but it does not write {path}.")

    animate = replay

    def forces(
        self,
        history: History,
        particle: int | None = None,
        iteration: int | None = None,
        coordinates: Coordinates = None,
    ) -> None:
        if iteration is None:
            iteration = checked_history(history).iterations[:4][-1]
        move = checked_history(history).move(particle or 0, iteration)
        self._add_run(history, coordinates, True, iteration=move.iteration, particle=move.particle)

    def landscape(self, problem: Problem | Function, coordinates: Coordinates = None) -> None:
        if isinstance(problem, Function):
            problem = problem.problem()
        function = problem.objective
        point = (problem.low + problem.high) / 2
        if isinstance(function, Function):
            point = function.best_position(problem.dimensions)
        # The viewer draws runs, so it is given a run of one particle, which is then removed.
        history = History()
        cost = problem.cost(point)
        history.record(problem, [Particle(point, 0 * point, cost=cost, best_cost=cost)])
        self._add_run(history, coordinates, True, iteration=0)
        self.items[-1]["run"]["frames"][0].update(particles=[], bests=[])

    # Curves

    def convergence(
        self, history: History, against: str = "iterations", log: bool | None = None
    ) -> None:
        chart = charts.along_the_run(history, "best cost", lambda frame: frame.best_cost, against)
        self._add_chart(chart, log)

    def diversity(
        self, history: History, against: str = "iterations", log: bool | None = None
    ) -> None:
        name = "mean distance from the centre"
        self._add_chart(charts.along_the_run(history, name, charts.diversity, against), log)

    def force_sizes(self, history: History, log: bool | None = None) -> None:
        self._add_chart(charts.force_sizes(history), log)

    def median_curves(self, comparison: Comparison, problem: str | None = None) -> None:
        for name in chosen_problems(comparison, problem):
            self._add_chart(charts.median_curves(comparison, name))

    def pareto(self, source: Front | History, iteration: int = -1) -> None:
        front = source.front(iteration) if isinstance(source, History) else source
        if isinstance(front, Front) and len(front.objectives) == 2:
            self._add_chart(charts.front(front))
        else:
            self.cannot_draw("several fronts, or a front of more than two objectives")


class _Matplotlib:
    """Takes the place of any matplotlib object. It accepts every call, and draws nothing."""

    __path__: tuple[str, ...] = ()  # This lets it pass for a package.

    def __init__(self, figures: Figures, name: str = "") -> None:
        self._figures = figures
        self._name = name

    def __getattr__(self, name: str) -> "_Matplotlib":
        if name.startswith("__"):
            raise AttributeError(name)
        return _Matplotlib(self._figures, name)

    def __call__(self, *arguments: Any, **keywords: Any) -> "_Matplotlib":
        if self._name == "savefig":
            self._figures.add_notice("This page cannot save a figure. Use the notebook for that.")
        elif not self._name.startswith(_NOT_DRAWING):
            self._figures.cannot_draw("a figure that is made with matplotlib")
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, *error: object) -> None:
        pass

    def subplots(self, nrows: int = 1, ncols: int = 1, **keywords: Any) -> tuple[Any, Any]:
        if nrows > 1 and ncols > 1:
            return self, [[self] * ncols] * nrows
        return self, self if nrows * ncols == 1 else [self] * (nrows * ncols)


def is_a_figure(value: object) -> bool:
    return isinstance(value, _Matplotlib)


def _stand_in_for(name: str, figures: Figures) -> Callable[..., _Matplotlib]:
    def stand_in(*arguments: Any, **keywords: Any) -> _Matplotlib:
        draw = getattr(figures, name, None)
        if draw is None:
            if name not in ("style", "labels"):
                figures.cannot_draw(f"plot.{name}")
        elif not figures.is_hidden:
            keywords.pop("ax", None)
            for keyword in keywords.keys() - inspect.signature(draw).parameters.keys():
                figures.add_notice(f"On this page, plot.{name} has no option {keyword}.")
                del keywords[keyword]
            draw(*arguments, **keywords)
        return _Matplotlib(figures)

    return stand_in


@contextmanager
def drawing_into(figures: Figures) -> Iterator[None]:
    """Send every plot to `figures` within a `with` block."""
    plots = dict(vars(plot))
    modules = {name: sys.modules[name] for name in _REPLACED_MODULES if name in sys.modules}
    for name in plot.__all__:
        if name.islower():
            setattr(plot, name, _stand_in_for(name, figures))
    for name in _REPLACED_MODULES:
        sys.modules[name] = _Matplotlib(figures)  # type: ignore[assignment]
    try:
        yield
    finally:
        for name in _REPLACED_MODULES:
            del sys.modules[name]
        sys.modules.update(modules)
        for name in plot.__all__:
            vars(plot).pop(name, None)
        vars(plot).update(plots)
