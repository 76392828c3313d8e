"""Defines `Recording`, which holds the data of a run that a `History` has recorded.

A frame is the stored state of the swarm at the end of one iteration. The objective is the function
that is optimized. A landscape holds its values on a grid, for the background of a figure.

Other modules get the `Recording` of a history from `history.recording_of`.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

from attrs import Factory, define

from ..fronts.problem import ParetoProblem
from ..problem import Problem
from ..problem.problem import may_hang_or_crash
from ..vector import Vector
from .evaluations import EvaluationLog, log_from_frames
from .frames import Frame
from .landscape import Landscape, other_coordinates, sample
from .landscape.grid import fewest_samples
from .landscape.sampler import Sampler
from .run_facts import RunFacts


@define(eq=False, repr=False)
class Recording:
    """Holds the problem, the frames and the landscapes of a run, and its optimum if known."""

    problem: Problem | None = None
    known_best: float | None = None  # The optimal cost, if the problem is a test function.
    true_front: Sequence[Vector] = ()  # The Pareto front, if it is known.
    frames: list[Frame] = Factory(list)
    landscapes: list[Landscape] = Factory(list)  # The ones that have been sampled so far.
    facts: RunFacts | None = None  # A user's own swarm and an older file do not have them.
    logged: EvaluationLog | None = None  # Nor do they have this.
    seconds_per_evaluation: float = 0.0  # It is an estimate, and is 0 if nothing is known.
    # The time limit with which each stored landscape was sampled, by its coordinates.
    _time_limits: dict[tuple[int, ...], float] = Factory(dict)

    @property
    def log(self) -> EvaluationLog:
        """The evaluations of the run."""
        if self.logged is not None:
            return self.logged
        problem = self.require_problem()
        return log_from_frames(problem, not isinstance(problem, ParetoProblem), self.frames)

    def require_problem(self) -> Problem:
        """Return the problem, or raise an error if nothing has been recorded."""
        if self.problem is None or not self.frames:
            raise ValueError(
                "This History is empty. Pass it to an optimizer with observers=[history], and run "
                "the optimizer first."
            )
        return self.problem

    def require_one_objective(self, feature: str) -> None:
        """Raise an error if the run optimized several objectives at once.

        `feature` is the name of what the user asked for, such as "diagnose". The message shows it.
        """
        if isinstance(self.problem, ParetoProblem):
            raise ValueError(
                f"{feature} needs a single best point, but a run with several objectives has a "
                "Pareto front instead. Use history.front() or plot.pareto."
            )

    def is_too_slow_for(self, sample_count: int, seconds: float) -> bool:
        """Return whether that many calls of the objective are expected to take over `seconds`."""
        return sample_count * self.seconds_per_evaluation > seconds

    def landscape(
        self, coordinates: Sequence[int] | None = None, seconds: float = inf
    ) -> Landscape | None:
        """Return the objective's values on a line or a plane through the last global best.

        `coordinates` are the one or two coordinates that vary, by default the first two. The result
        is stored and used again, as long as the global best stays on that line or plane. A history
        from a file has no objective, so it gives None unless this landscape was saved too.

        If the full grid would take more than `seconds`, the result is a coarser grid or None.
        """
        problem = self.require_problem()
        if coordinates is None:
            coordinates = range(min(2, problem.dimensions))
        coordinates = tuple(coordinates)
        best_position = self.frames[-1].best_position
        through = other_coordinates(best_position, coordinates)

        stored = next((each for each in self.landscapes if each.coordinates == coordinates), None)
        if problem.objective is None or may_hang_or_crash(problem):
            return stored
        if stored and stored.through != through:
            stored = None
        has_more_time = seconds > self._time_limits.get(coordinates, 0.0)
        if stored and not (stored.is_coarse and has_more_time):
            return stored
        fewest = fewest_samples(len(coordinates))
        if self.is_too_slow_for(fewest, seconds):
            return stored

        sampler = Sampler(problem, seconds)
        landscape = sample(problem, coordinates, best_position, sampler)
        if landscape is None:  # Remember that it is too slow, so that the next plot does not try.
            self.seconds_per_evaluation = max(sampler.seconds_per_sample, 1.1 * seconds / fewest)
            return stored
        if landscape.is_coarse:
            self.seconds_per_evaluation = sampler.seconds_per_sample
        self.landscapes = [old for old in self.landscapes if old.coordinates != coordinates]
        self.landscapes.append(landscape)
        self._time_limits[coordinates] = seconds
        return landscape
