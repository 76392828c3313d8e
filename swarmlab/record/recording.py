"""The data inside a `History`. Other modules get it from `history.recording_of`."""

from __future__ import annotations

from collections.abc import Sequence

from attrs import Factory, define

from ..fronts.problem import ParetoProblem
from ..problem import Problem
from ..vector import Vector
from .frames import Frame
from .landscape import Landscape, other_coordinates, sample


@define(eq=False, repr=False)
class Recording:
    """What a `History` knows about its run, apart from its public attributes."""

    problem: Problem | None = None
    known_best: float | None = None  # The optimal cost, if the problem is a test function.
    true_front: Sequence[Vector] = ()  # The Pareto front, if it is known.
    frames: list[Frame] = Factory(list)
    landscapes: list[Landscape] = Factory(list)  # The ones that have been sampled so far.

    def require_problem(self) -> Problem:
        """Return the problem, or raise an error if nothing has been recorded."""
        if self.problem is None or not self.frames:
            raise ValueError(
                "This History is empty. Pass it to an optimizer with observers=[history], and run "
                "the optimizer first."
            )
        return self.problem

    def require_one_objective(self, feature: str) -> None:
        """Raise an error that names `feature` if the run has several objectives."""
        if isinstance(self.problem, ParetoProblem):
            raise ValueError(
                f"{feature} needs a single best point, but a run with several objectives has a "
                "Pareto front instead. Use history.front() or plot.pareto."
            )

    def landscape(self, coordinates: Sequence[int] | None = None) -> Landscape | None:
        """Return the landscape through the best point, by default along the first two coordinates.

        Each landscape is sampled only once. A loaded history has no objective to sample, so the
        result is None unless the landscape was saved with it.
        """
        problem = self.require_problem()
        if coordinates is None:
            coordinates = range(min(2, problem.dimensions))
        coordinates = tuple(coordinates)
        best_position = self.frames[-1].best_position
        through = other_coordinates(best_position, coordinates)

        can_sample = problem.objective is not None
        for stored in self.landscapes:
            is_up_to_date = stored.through == through
            if stored.coordinates == coordinates and (is_up_to_date or not can_sample):
                return stored
        if not can_sample:
            return None

        self.landscapes = [old for old in self.landscapes if old.coordinates != coordinates]
        landscape = sample(problem, coordinates, best_position)
        self.landscapes.append(landscape)
        return landscape
