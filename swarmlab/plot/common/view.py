"""Chooses which coordinates of a problem are shown, and describes that choice in notes.

A note is a sentence that is printed under a figure. A landscape holds the cost at each point of a
grid, and is drawn behind the swarm. It is a slice if the problem has more coordinates than are
shown: the other coordinates then keep the values that they have at one chosen point. A variable is
fixed if its lower and upper bounds are equal.
"""

from __future__ import annotations

from collections.abc import Sequence

from attrs import evolve

from ...advice import suggest
from ...fronts.problem import ParetoProblem
from ...problem import Log, Problem
from ...problem.encoding import coordinate_names, plain_value
from ...problem.problem import may_hang_or_crash
from ...record.history import History, recording_of
from ...record.landscape import Landscape
from ...record.landscape.grid import most_samples
from .inputs import is_noisy
from .landscape_heights import is_too_fine
from .thin_regions import thin_region_notes
from .time_limit import (
    ENOUGH_FOR_A_CURVE,
    ENOUGH_FOR_CONTOURS,
    seconds_for_sampling,
    warn_of_slow_objective,
)
from .wording import cost_label, label_text, objective_label

Coordinates = Sequence[int | str] | None

MAXIMIZED_NOTE = "The objective is maximized."


class View:
    """Holds the choice of the one or two coordinates of a problem that a picture shows.

    With only one coordinate, the vertical axis shows the cost. Here and in the subclasses, `d` is
    the index of a coordinate of the problem, and `axis` is 0 for the horizontal axis of the picture
    and 1 for the vertical axis.

    Attributes:
        names: The names of all the coordinates of the problem.
        coordinates: The indices of the one or two coordinates that are shown.
        cost_label: The label of an axis or a colorbar that shows the cost.
        shows_constraints: Whether the picture draws the constraints of its landscape.
        is_line: Whether only one coordinate is shown.
        is_slice: Whether the problem has other coordinates that vary, and that are not shown.
        is_stretched: Whether the two axes have different scales.
        units: One distance for each axis, chosen so that both look equally long in the picture.
            They are 1 if the axes have the same scale.
    """

    def __init__(self, problem: Problem, coordinates: Coordinates = None) -> None:
        self.problem = problem
        self.names = coordinate_names(problem)
        self.cost_label = "value (maximized)" if problem.maximize else "cost"
        self.shows_constraints = True
        self.maximize = problem.maximize
        if isinstance(problem, ParetoProblem):  # A landscape can show only the first objective.
            self.maximize = problem.senses(1)[0]
            self.cost_label = objective_label(problem.titles(1)[0], self.maximize)

        varying = [d for d in range(problem.dimensions) if problem.low[d] < problem.high[d]]
        if coordinates is None:
            self.coordinates = tuple(varying[:2] or [0])
        else:
            self.coordinates = _checked_coordinates(problem, coordinates)
        self.is_line = len(self.coordinates) == 1
        self.is_slice = not set(varying) <= set(self.coordinates)

        # With equal scales, every arrow would look flat if one range is far wider than the other.
        widths = [self.width(axis) for axis in range(len(self.coordinates))]
        kinds = [problem.kinds[d] for d in self.coordinates]
        units_differ = any(kind.discrete or isinstance(kind, Log) for kind in kinds)
        largest_ratio = 2 if units_differ else 20
        self.is_stretched = max(widths) > largest_ratio * min(widths)
        self.units = [width / max(widths) if self.is_stretched else 1.0 for width in widths]

        self._sampling_notes: list[str] = []
        self._feasible_point: Sequence[float] | None = None  # One that lies in the landscape.

    def limits(self, axis: int) -> tuple[float, float]:
        """Return the lower and upper bound along an axis.

        For a fixed variable, return its value minus 0.5 and its value plus 0.5.
        """
        d = self.coordinates[axis]
        low = self.problem.low[d]
        high = self.problem.high[d]
        if low < high:
            return low, high
        return low - 0.5, high + 0.5

    def width(self, axis: int) -> float:
        """Return the distance from the lower to the upper limit of an axis."""
        low, high = self.limits(axis)
        return high - low

    def title(self, subject: str = "") -> str:
        """Return the problem's name and `subject` as a title, such as "sphere: 30 iterations"."""
        return join_title(self.problem.name, subject)

    def slice_text(self) -> str:
        """Return a text that says how much of the problem is shown, such as "2 of 10 variables"."""
        # A permutation is one variable that has several coordinates.
        one_each = self.problem.dimensions == len(self.problem.variables)
        noun = "variables" if one_each else "coordinates"
        return f"{len(self.coordinates)} of {self.problem.dimensions} {noun}"

    def landscape_notes(self, landscape: Landscape | None, colorbar: bool) -> list[str]:
        """Return the notes that explain the landscape, for example that it is only a slice.

        `colorbar` says whether the figure has a colour scale, whose label already names the cost.
        """
        notes = []
        several_objectives = isinstance(self.problem, ParetoProblem)
        if self.is_slice and landscape:
            point = "a compromise" if several_objectives else "the best point"
            if self.shows_constraints and (landscape.violations or landscape.equalities):
                notes.append(f"Landscape and constraints are a slice through {point}.")
            else:
                notes.append(f"{self.slice_text()}: the landscape is a slice through {point}.")
        elif self.is_slice:
            notes.append(f"{self.slice_text()}.")

        # The label of a cost axis or of a colorbar already names the objective.
        cost_is_labelled = self.is_line or (landscape and colorbar)
        if several_objectives and landscape and not cost_is_labelled:
            notes.append(f"The landscape is that of {self.cost_label}.")
        if self.maximize and not several_objectives and not cost_is_labelled:
            notes.append(MAXIMIZED_NOTE)
        return notes + self.grid_notes(landscape)

    def grid_notes(self, landscape: Landscape | None) -> list[str]:
        """Return the notes that say what the grid of the landscape cannot show."""
        notes = list(self._sampling_notes)
        if landscape is None:
            return notes
        if landscape.is_noisy:
            notes.append("The noise is smoothed.")
        if is_too_fine(landscape):
            consequence = "" if self.is_line else ", so it shows the best cost near each point"
            note = f"The landscape has detail too fine to draw{consequence}."
            notes.append(cost_label(note, self.maximize))
        return notes + thin_region_notes(landscape, self._feasible_point)

    def landscape_of_run(self, history: History, wanted: bool) -> Landscape | None:
        """Return the landscape through the best point of a run.

        Return None if `wanted` is false, or if there is no landscape that can be drawn.
        """
        if not wanted:
            return None
        landscape, seconds_per_sample = self.sample_landscape(history)
        self.report_if_slow(landscape, seconds_per_sample)
        if landscape is None or not has_extent(landscape):
            return None
        if history[-1].best_violation == 0:
            self._feasible_point = [history[-1].best_position[d] for d in self.coordinates]
        return evolve(landscape, is_noisy=True) if is_noisy(history) else landscape

    def sample_landscape(self, history: History) -> tuple[Landscape | None, float]:
        """Return the landscape of a run, and the seconds that each of its samples takes."""
        recording = recording_of(history)
        landscape = recording.landscape(self.coordinates, seconds_for_sampling())
        return landscape, recording.seconds_per_evaluation

    def report_if_slow(self, landscape: Landscape | None, seconds_per_sample: float) -> None:
        """Prepare a note and give a warning, if the landscape is coarse or missing to save time."""
        if self._sampling_notes:  # A figure with several panels reports it only once.
            return
        if may_hang_or_crash(self.problem):
            if landscape is None:
                note = "The objective may hang or crash, so the landscape is not drawn."
                self._sampling_notes = [note]
            return
        can_sample = self.problem.objective is not None
        enough = ENOUGH_FOR_A_CURVE if self.is_line else ENOUGH_FOR_CONTOURS
        if landscape and len(landscape.grid[0]) < enough:
            size = " × ".join(str(len(line)) for line in landscape.grid)
            note = f"The objective is slow, so the landscape has only {size} points."
        elif landscape is None and can_sample:
            note = "The objective is slow, so the landscape is not drawn."
        else:
            return
        self._sampling_notes = [note]
        if can_sample:
            warn_of_slow_objective(note, most_samples(len(self.coordinates)) * seconds_per_sample)


def has_extent(landscape: Landscape) -> bool:
    """Return whether the grid has a width above 0 along each axis, so that it can be drawn."""
    return all(line[0] < line[-1] for line in landscape.grid)


def join_title(name: str, subject: str) -> str:
    """Join the two parts of a title with a colon. Either part may be empty."""
    return ": ".join(part for part in (name, subject) if part)


def choice_text(value: object) -> str:
    """Return the text to show for one value of a `Choice` (a variable with a list of options)."""
    return label_text(plain_value(value))


def coordinate_index(problem: Problem, wanted: int | str) -> int:
    """Return the index of the coordinate `wanted`, which the user gave by index or by name."""
    names = coordinate_names(problem)
    if wanted not in names and wanted not in range(len(names)):
        raise ValueError(
            f"There is no coordinate {wanted!r}. Give an index from 0 to {len(names) - 1}, or "
            f"a name. {suggest(str(wanted), names[:20])}"
        )
    return names.index(wanted) if isinstance(wanted, str) else int(wanted)


def _checked_coordinates(problem: Problem, coordinates: Sequence[int | str]) -> tuple[int, ...]:
    indices = tuple(coordinate_index(problem, wanted) for wanted in coordinates)
    has_repeats = len(set(indices)) < len(indices)
    if has_repeats or len(indices) != min(2, problem.dimensions):
        raise ValueError(f"coordinates takes two different variables, not {coordinates!r}.")
    return indices
