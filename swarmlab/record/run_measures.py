"""Measures a recorded run, so that `History.diagnose` can say what went wrong in it.

A frame is the stored state of the swarm at the end of one iteration. The rule is the velocity
equation, and a force is one named term of a move, such as "inertia" or "social".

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
    """Measures how fast a recorded swarm moved, how spread out it was and how much it improved."""

    def __init__(self, problem: Problem, frames: list[Frame]) -> None:
        self.all_frames = frames
        self.last = frames[-1]
        stride = 1 + len(frames) // _MOST_FRAMES
        self.frames = [*frames[:-1:stride], self.last]
        self.maximize = problem.maximize
        self.is_binary = all(getattr(kind, "count", 3) <= 2 for kind in problem.kinds)
        self.widths = Vector(width or 1.0 for width in problem.high - problem.low)

        # The forces of each move in the second half of the run.
        self.late_moves: list[dict[str, Vector]] = []
        for frame in self.frames_after(0.5):
            self.late_moves += [state.forces for state in frame.particles if state.forces]

    def frames_after(self, fraction: float) -> list[Frame]:
        """Return the frames from the moment `fraction` until the end of the run.

        If no frame is exactly at that moment, the list begins with the last frame before it.
        """
        moment = fraction * self.last.iteration
        earlier_count = sum(1 for frame in self.frames if frame.iteration <= moment)
        return self.frames[max(0, earlier_count - 1) :]

    def feasible_frames_after(self, fraction: float) -> list[Frame]:
        """Return the frames from the moment `fraction` to the end whose global best is feasible.

        Feasible means that the point satisfies the constraints. Its cost must also be finite.
        """
        frames = self.frames_after(fraction)
        return [frame for frame in frames if isfinite(frame.best_cost) and not frame.best_violation]

    def improvement(self, old_cost: float, new_cost: float) -> float:
        """Return by how much `new_cost` is better than `old_cost` (a negative number if worse)."""
        return new_cost - old_cost if self.maximize else old_cost - new_cost

    def improvement_after(self, fraction: float) -> float:
        """Return by how much the best cost improved from the moment `fraction` to the end.

        The result is 0 if the best cost got worse.
        """
        frames = self.feasible_frames_after(fraction)
        if not frames:
            return 0.0
        # The best cost can get worse in a noisy run, or when the optimum moves.
        return max(0.0, self.improvement(frames[0].best_cost, frames[-1].best_cost))

    def samples_at(self, position: Vector) -> list[float]:
        """Return the costs from the extra evaluations that the rule asked for at `position`.

        A rule for a noisy objective evaluates the same position many times. Costs that are infinite
        or NaN are left out.
        """
        samples = []
        for frame in self.all_frames:
            for trial in frame.trials:
                if trial.position == position and isfinite(trial.cost):
                    samples.append(trial.cost)
        return samples

    def median_speed(self, frames: list[Frame]) -> float:
        """Return the median length of the velocities in these frames.

        After iteration 0, a particle is left out if the rule did not move it, as in a restart.
        """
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
        """Return how strong each term of the velocity equation was, as a share of all the terms.

        The lengths of the forces are compared in each frame, and the shares are averaged over the
        frames. An example is {"inertia": 0.5, "cognitive": 0.2, "social": 0.3}.
        """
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
        """Return the length of each term of the velocity equation, summed over all particles."""
        totals: dict[str, float] = {}
        for state in frame.particles:
            names = [name for name in state.forces if name not in MODIFIERS]
            if len(names) > 1:  # A single force has nothing to be compared with.
                for name in names:
                    totals[name] = totals.get(name, 0.0) + self._length(state.forces[name])
        return totals

    def _spread(self, points: Sequence[Vector]) -> float:
        """Return the median distance of the points from their centre.

        The centre is the point that has the median of each coordinate.
        """
        centre = Vector(median(coordinate) for coordinate in zip(*points))
        return median(self._length(point - centre) for point in points)

    def _length(self, vector: Vector) -> float:
        """Return the length of a vector, relative to the size of the search space.

        Each coordinate is divided by the width of its bounds, and the result is the root mean
        square of these numbers. So the diagonal of the search space has the length 1.
        """
        return (vector / self.widths).norm() / sqrt(len(vector))
