"""What went wrong in a run, in sentences. docs/diagnosis.md lists the thresholds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from math import isfinite, sqrt
from statistics import fmean, median, stdev
from typing import TYPE_CHECKING

from ..problem.notes import Note, note, pinned
from ..vector import Vector
from .frames import Frame
from .measures import MODIFIERS

if TYPE_CHECKING:
    from .history import History

_MOST_FRAMES = 200  # a longer history is sampled evenly
_KNOBS = {
    "inertia": "Lower w, or raise c1 and c2.",
    "cognitive": "Lower c1, or raise c2.",
    "social": "Lower c2, or raise w and c1.",
}


def diagnose(history: History) -> list[Note]:
    run = _Run(history)
    findings = [note(kind, text) for kind, text in run.verdicts()]
    clamped = history.settings.get("walls", "").startswith("Clamp")
    if clamped and not run.solved and isfinite(run.last.best_cost):
        findings += pinned(history.problem, run.last.best_position)
    return findings


class _Run:
    def __init__(self, history: History) -> None:
        problem, frames = history.problem, list(history)
        self.frames = frames[:-1][:: 1 + len(frames) // _MOST_FRAMES] + frames[-1:]
        self.last = frames[-1]
        self.sign = -1.0 if problem.maximize else 1.0
        self.is_noisy = history.settings.get("rule", "").startswith("Resampling(")
        self.all_frames = frames
        self.widths = Vector(width or 1.0 for width in problem.high - problem.low)
        self.late = [
            state for frame in self._after(0.5) for state in frame.particles if state.forces
        ]
        known = history._known_best
        # A cost that has fallen to 0 is nearly always a misfit that has vanished.
        vanished = not problem.maximize and 0 <= self.last.best_cost < 1e-20 * self._gain(0)
        self.solved = (
            vanished
            or history.stop_reason == "target"
            or (known is not None and abs(self.last.best_cost - known) < 1e-8)
        )

    def verdicts(self) -> Iterator[tuple[str, str]]:
        if not isfinite(self.last.best_cost):
            yield (
                "undefined",
                (
                    f"None of the {self.last.evaluations} costs was finite. Check the objective, "
                    "or narrow the bounds to where it is defined."
                ),
            )
        elif self.last.best_violation:
            yield (
                "infeasible",
                (
                    "No feasible point was found: "
                    f"the least violation is {self.last.best_violation:.3g}. "
                    "Give the run more iterations, "
                    "and check that the constraints can all hold in the box."
                ),
            )
        elif len(self.frames) < 3 or not self.late:
            return
        elif any("coin toss" in state.forces for state in self.late):
            yield from self._still_improving()  # a binary swarm's velocity is odds, not a speed
        elif explosion := list(self._exploding()):
            yield from explosion  # all else would be a symptom of this
        else:
            yield from self._collapsed()
            yield from self._still_improving()
            yield from self._pinned()
            yield from self._dominated()

    def _exploding(self) -> Iterator[tuple[str, str]]:
        def speed(frames: list[Frame]) -> float:
            speeds = [
                self._size(p.velocity)
                for frame in frames
                for p in frame.particles
                if not frame.iteration or p.forces.keys() - {"restart", "wall"}  # in flight
            ]
            return median(speeds or [0.0])

        first, last = speed(self.frames[:2]), speed(self._after(0.75))
        grew = last > 100 * first and last > 10 * speed(self.frames[: len(self.frames) // 2])
        wall_to_wall = last > max(0.3, first) and self.last.iteration >= 15
        if last > 1 or wall_to_wall or (grew and not self._gain(0.75)):
            yield (
                "exploding",
                (
                    f"The swarm is exploding: a typical speed went from {first:.2g} to {last:.2g} "
                    "box widths per iteration. Lower w or c1 + c2 (see stability.classify), "
                    "or add a "
                    "SpeedLimit."
                ),
            )

    def _collapsed(self) -> Iterator[tuple[str, str]]:
        if self.solved or self._gain(0.5) > 0.01 * abs(self.last.best_cost):
            return
        together = None
        for frame in reversed(self.frames):
            if self._spread(frame, "position") > 1e-6:
                break
            together = frame.iteration
        if together is not None and together <= self.last.iteration / 2:
            yield (
                "collapsed",
                (
                    "The swarm collapsed early: "
                    f"by iteration {together} of {self.last.iteration} it "
                    "had shrunk to a millionth of the box, "
                    "so the rest of the run searched nowhere. "
                    f"If {self.last.best_cost:.6g} is the optimum, fewer iterations would do. "
                    "If not, raise w, use a Ring, add particles or restart."
                ),
            )

    def _still_improving(self) -> Iterator[tuple[str, str]]:
        if self.is_noisy:
            yield from self._noisy_and_still_improving()
            return
        gain, since = self._gain(0.7), self._found_after(0.7)[0]
        large = gain > 0.1 * abs(self.last.best_cost) or gain > 0.01 * self._gain(0)
        if large and not self.solved and self._spread(self.last, "best_position") > 0.005:
            yield (
                "improving",
                (
                    f"The run was still improving at the end: the best cost went from "
                    f"{since.best_cost:.6g} to {self.last.best_cost:.6g} after iteration "
                    f"{since.iteration}, and the swarm has not settled. Give it more iterations."
                ),
            )

    def _noisy_and_still_improving(self) -> Iterator[tuple[str, str]]:
        """The mean of a few samples goes up and down by chance, so a gain must stand out."""
        since = self._found_after(0.7)[0]
        earlier = self._samples_at(since.best_position)
        final = self._samples_at(self.last.best_position)
        if len(final) < 4:
            return
        # The run may have had no samples of the earlier point yet, but only its one lucky cost.
        earlier = earlier or [since.best_cost]
        gain = self.sign * (fmean(earlier) - fmean(final))
        noise = max(stdev(samples) for samples in (earlier, final) if len(samples) > 1)
        error = noise * sqrt(1 / len(earlier) + 1 / len(final))
        if gain > 4 * error and self._gain(0.7) > 0:
            yield (
                "improving",
                (
                    f"The run was still improving at the end. After iteration {since.iteration}, "
                    f"the mean cost of the best point went from {fmean(earlier):.3g} to "
                    f"{fmean(final):.3g}, which is more than the noise can explain. Give it more "
                    "evaluations."
                ),
            )

    def _samples_at(self, position: Vector) -> list[float]:
        trials = (trial for frame in self.all_frames for trial in frame.trials)
        return [t.cost for t in trials if t.position == position and isfinite(t.cost)]

    def _pinned(self) -> Iterator[tuple[str, str]]:
        mends = {
            "wall": "If the best point lies on the wall, widen the bounds. If not, use "
            "Reflect() or Clamp(velocity_factor=-0.5), or lower w.",
            "speed limit": "The limit is steering, not the rule. Raise vmax if the swarm is "
            "slow to travel, or lower w if it never settles.",
        }
        for name, mend in mends.items():
            share = sum(name in state.forces for state in self.late) / len(self.late)
            if share > 0.5:
                yield (
                    name,
                    (
                        f"The swarm is pinned to the {name}, which cut {share:.0%} of the moves in "
                        f"the second half of the run. {mend}"
                    ),
                )

    def _dominated(self) -> Iterator[tuple[str, str]]:
        shares: Counter[str] = Counter()
        counted = 0
        for frame in self.frames[1:]:
            sizes: Counter[str] = Counter()
            for state in frame.particles:
                own = {n: self._size(f) for n, f in state.forces.items() if n not in MODIFIERS}
                sizes.update(own if len(own) > 1 else {})
            # After a collapse the forces are rounding errors.
            if (total := sum(sizes.values())) and self._spread(frame, "position") > 1e-9:
                shares.update({name: size / total for name, size in sizes.items()})
                counted += 1
        for name, share in shares.most_common(1):
            if share > 0.85 * counted:
                yield (
                    "dominated",
                    (
                        f"The {name} force is dominating: it makes up {share / counted:.0%} of the "
                        f"push on the particles. {_KNOBS.get(name, 'Lower its coefficient.')}"
                    ),
                )

    def _after(self, share: float) -> list[Frame]:
        """The frames from the last one at or before this share of the run."""
        before = sum(frame.iteration <= share * self.last.iteration for frame in self.frames)
        return self.frames[max(0, before - 1) :]

    def _gain(self, share: float) -> float:
        found = self._found_after(share)
        if not found:
            return 0.0
        # The best cost can get worse: in a noisy run, or when the optimum has moved.
        return max(0.0, self.sign * (found[0].best_cost - found[-1].best_cost))

    def _found_after(self, share: float) -> list[Frame]:
        return [f for f in self._after(share) if isfinite(f.best_cost) and not f.best_violation]

    def _size(self, vector: Vector) -> float:
        """A typical coordinate, in box widths."""
        return (vector / self.widths).norm() / sqrt(len(vector))

    def _spread(self, frame: Frame, what: str) -> float:
        points = [getattr(state, what) for state in frame.particles]
        centre = Vector(map(median, zip(*points)))
        return median(self._size(point - centre) for point in points)
