"""Which slice of a problem is shown. Figures and the replay share it, so it is plain Python."""

from __future__ import annotations

from collections.abc import Sequence

from ...checks import suggest
from ...problem import Log, Problem
from ...problem.encoding import coordinate_names
from ...problem.pareto import ParetoProblem
from ...record.landscape import Landscape
from .landscape_heights import is_too_fine
from .wording import cost_label

Coordinates = Sequence[int | str] | None


def coordinate_index(problem: Problem, wanted: int | str) -> int:
    names = coordinate_names(problem)
    if wanted not in names and wanted not in range(len(names)):
        raise ValueError(
            f"There is no coordinate {wanted!r}. Give an index from 0 to {len(names) - 1}, or "
            f"a name. {suggest(str(wanted), names[:20])}"
        )
    return names.index(wanted) if isinstance(wanted, str) else int(wanted)


class View:
    """Two coordinates of a problem. A single variable is drawn against the cost."""

    def __init__(self, problem: Problem, coordinates: Coordinates = None) -> None:
        self.problem, self.names = problem, coordinate_names(problem)
        self.cost_name, self.maximize = "cost", problem.maximize
        if isinstance(problem, ParetoProblem):  # a landscape has room for only the first objective
            self.cost_name, self.maximize = problem.titles(1)[0], problem.senses(1)[0]
        free = [d for d in range(problem.dimensions) if problem.low[d] < problem.high[d]]
        if coordinates is None:
            self.coordinates = tuple(free[:2] or [0])
        else:
            self.coordinates = tuple(coordinate_index(problem, each) for each in coordinates)
            if not len({*self.coordinates}) == len(self.coordinates) == min(2, problem.dimensions):
                raise ValueError(f"coordinates takes two different variables, not {coordinates!r}.")
        self.is_line = len(self.coordinates) == 1
        self.is_partial = not set(free) <= set(self.coordinates)
        # Equal axes would flatten every arrow if one variable's range dwarfs the other's.
        widths = [high - low for low, high in map(self.limits, range(len(self.coordinates)))]
        alike = not any(
            problem.kinds[d].discrete or isinstance(problem.kinds[d], Log) for d in self.coordinates
        )
        self.stretched = max(widths) > (20 if alike else 2) * min(widths)
        self.shape = [width / max(widths) if self.stretched else 1.0 for width in widths]

    def limits(self, axis: int) -> tuple[float, float]:
        d = self.coordinates[axis]
        low, high = self.problem.low[d], self.problem.high[d]
        return (low, high) if low < high else (low - 0.5, high + 0.5)

    def title(self, subject: str = "") -> str:
        return ": ".join(filter(None, [self.problem.name, subject]))

    def share(self) -> str:
        unit = (
            "variables" if self.problem.dimensions == len(self.problem.variables) else "coordinates"
        )
        return f"{len(self.coordinates)} of {self.problem.dimensions} {unit}"

    def remarks(self, ground: Landscape | None, colorbar: bool) -> list[str]:
        """What a reader must know about the view of a run."""
        notes = []
        if self.is_partial:
            point = "a compromise" if self.problem._several else "the best point"
            through = f": the landscape is a slice through {point}" if ground else ""
            notes.append(f"{self.share()}{through}.")
        if self.problem._several and not self.is_line:
            shown = f"The landscape is that of {cost_label(self.cost_name, self.maximize)}."
            notes += [shown] * bool(ground and not colorbar)
        elif self.maximize and not (ground and colorbar) and not self.is_line:
            notes.append("The cost is maximized.")
        return notes + self.ripple_note(ground)

    def ripple_note(self, ground: Landscape | None) -> list[str]:
        instead = "" if self.is_line else ", so it shows the best cost near each point"
        too_fine = ground is not None and is_too_fine(ground)
        return [f"The landscape has detail too fine to draw{instead}."] * too_fine


def with_extent(landscape: Landscape | None) -> Landscape | None:
    """None for a landscape along a variable that is fixed."""
    return landscape if landscape and all(line[0] < line[-1] for line in landscape.grid) else None
