"""Measurements of a whole run, on which `History.diagnose` bases its notes.

A `fraction` is a moment in the run: 0 is its start, 0.5 is half way and 1 is its end. Lengths are
relative to the search space, so that 1 is the distance from the lower bound to the upper bound.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import isfinite, sqrt
from statistics import median

from ..problem import Problem
from ..vector import Vector
from .frames import Frame
from .measures import MODIFIERS

_MOST_FRAMES = 200  # Of a longer history, only evenly spaced frames are measured.
_SMALLEST_MEANINGFUL_SPREAD = 1e-9  # In a smaller swarm, the forces are only rounding errors.


class RunMeasures:
    """Measures the speed, the spread and the progress of a recorded swarm."""

    def __init__(self, problem: Problem, frames: list[Frame]) -> None:
        self.all_frames = frames
        self.last = frames[-1]
        stride = 1 + len(frames) // _MOST_FRAMES
        self.frames = [*frames[:-1:stride], self.last]
        self.maximize = problem.maximize
        self.widths = Vector(width or 1.0 for width in problem.high - problem.low)

        # The forces of each move in the second half of the run.
        self.late_moves: list[dict[str, Vector]] = []
        for frame in self.frames_after(0.5):
            self.late_moves += [state.forces for state in frame.particles if state.forces]

    def frames_after(self, fraction: float) -> list[Frame]:
        """Return the frames after a moment, beginning with the last frame that is not after it."""
        moment = fraction * self.last.iteration
        earlier_count = sum(1 for frame in self.frames if frame.iteration <= moment)
        return self.frames[max(0, earlier_count - 1) :]

    def feasible_frames_after(self, fraction: float) -> list[Frame]:
        """Like `frames_after`, but only those whose global best is feasible and has a cost."""
        frames = self.frames_after(fraction)
        return [frame for frame in frames if isfinite(frame.best_cost) and not frame.best_violation]

    def improvement(self, old_cost: float, new_cost: float) -> float:
        """Return by how much the new cost is better. The result is negative if it is worse."""
        return new_cost - old_cost if self.maximize else old_cost - new_cost

    def improvement_after(self, fraction: float) -> float:
        """Return by how much the best cost improved from a moment until the end of the run."""
        frames = self.feasible_frames_after(fraction)
        if not frames:
            return 0.0
        # The best cost can get worse in a noisy run, or when the optimum moves.
        return max(0.0, self.improvement(frames[0].best_cost, frames[-1].best_cost))

    def samples_at(self, position: Vector) -> list[float]:
        """Return the finite costs that the rule's trials found at one position."""
        samples = []
        for frame in self.all_frames:
            for trial in frame.trials:
                if trial.position == position and isfinite(trial.cost):
                    samples.append(trial.cost)
        return samples

    def median_speed(self, frames: list[Frame]) -> float:
        """Return the median length of the velocities in these frames."""
        speeds = []
        for frame in frames:
            for state in frame.particles:
                was_moved_by_rule = state.forces.keys() - {"restart", "wall"}
                if frame.iteration == 0 or was_moved_by_rule:
                    speeds.append(self._length(state.velocity))
        return median(speeds) if speeds else 0.0

    def spread_of_positions(self, frame: Frame) -> float:
        return self._spread([state.position for state in frame.particles])

    def spread_of_personal_bests(self, frame: Frame) -> float:
        return self._spread([state.best_position for state in frame.particles])

    def force_shares(self) -> dict[str, float]:
        """Return each force's mean share of the total length of the rule's forces."""
        share_sums: Counter[str] = Counter()
        frame_count = 0
        for frame in self.frames[1:]:
            lengths = self._force_lengths(frame)
            total = sum(lengths.values())
            if total and self.spread_of_positions(frame) > _SMALLEST_MEANINGFUL_SPREAD:
                share_sums.update({name: length / total for name, length in lengths.items()})
                frame_count += 1
        return {name: share_sum / frame_count for name, share_sum in share_sums.items()}

    def _force_lengths(self, frame: Frame) -> dict[str, float]:
        """Add up the length of each of the rule's forces over all particles."""
        totals: dict[str, float] = {}
        for state in frame.particles:
            names = [name for name in state.forces if name not in MODIFIERS]
            if len(names) > 1:  # A single force has nothing to be compared with.
                for name in names:
                    totals[name] = totals.get(name, 0.0) + self._length(state.forces[name])
        return totals

    def _spread(self, points: Sequence[Vector]) -> float:
        """Return the median distance of the points from their centre."""
        centre = Vector(median(coordinate) for coordinate in zip(*points))
        return median(self._length(point - centre) for point in points)

    def _length(self, vector: Vector) -> float:
        """Return the root mean square of the coordinates, relative to the search space."""
        return (vector / self.widths).norm() / sqrt(len(vector))
