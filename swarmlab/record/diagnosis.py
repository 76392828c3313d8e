"""Says in sentences what went wrong in a run, for `History.diagnose`. See docs/diagnosis.md.

A note is a message for the user about one symptom, such as a swarm that moves too fast. Each
`_check` function returns a list of notes, which is empty if it finds nothing wrong. Speeds and
spreads are relative to the width of the search space.
"""

from __future__ import annotations

from math import isfinite, sqrt
from statistics import fmean, stdev
from typing import TYPE_CHECKING

from ..problem.notes import Note, note, notes_on_bounds
from .frames import Frame
from .run_measures import RunMeasures

if TYPE_CHECKING:
    from .history import History

# Moments in a run, as fractions of its length.
_START = 0.0
_HALF_WAY = 0.5
_NEAR_THE_END = 0.7
_LAST_QUARTER = 0.75

_FEWEST_FRAMES = 3  # A shorter run shows nothing about how the swarm moves.
_SOLVED = ("target", "exhausted")  # After these reasons to stop, a longer run would not help.
_OPTIMUM_TOLERANCE = 1e-8
_ZERO_COST = 1e-20  # As a fraction of the whole improvement.

_EXPLODED_SPEED = 1.0
_HIGH_SPEED = 0.3
_ITERATIONS_TO_SLOW_DOWN = 15
_GROWTH_SINCE_START = 100
_GROWTH_SINCE_FIRST_HALF = 10

_COLLAPSED_SPREAD = 1e-6
_CONVERGED_SPREAD = 0.005
_SMALL_IMPROVEMENT = 0.01
_LARGE_IMPROVEMENT = 0.1
_FEWEST_SAMPLES = 4
_STANDARD_ERRORS = 4

_MOST_LIMITED_MOVES = 0.5
_DOMINANT_SHARE = 0.85

# For each force that can cut a move short: what happened, and what to do about it.
_LIMITS = {
    "wall": (
        "The particles keep hitting the bounds",
        "If the optimum lies on a bound, widen the bounds. If it does not, use Reflect() or "
        "Clamp(velocity_factor=-0.5) as the walls, or lower w.",
    ),
    "speed limit": (
        "Velocity clamping controls the swarm more than the velocity equation does",
        "Raise vmax if the swarm travels too slowly, or lower w if it never converges.",
    ),
}
_ADVICE_ON_DOMINANT_FORCE = {
    "inertia": "Lower w, or raise c1 and c2.",
    "cognitive": "Lower c1, or raise c2.",
    "social": "Lower c2, or raise w and c1.",
}


def diagnose(history: History, known_best: float | None) -> list[Note]:
    """Return a note for each symptom in the run. `known_best` is the optimal cost, or None."""
    run = RunMeasures(history.problem, list(history))
    if not isfinite(run.last.best_cost):
        return [_note_on_no_finite_cost(run)]

    is_solved = history.stop_reason in _SOLVED or _has_reached_optimum(run, known_best)
    # The advice names the limit that the user has to change.
    unit = "evaluation" if history.stop_reason == "evaluations" else "iteration"
    if run.last.best_violation:
        notes = [_note_on_no_feasible_point(run, unit)]
    else:
        is_noisy = history.settings.get("rule", "").startswith("Resampling(")
        notes = _check_motion(run, is_solved, is_noisy, unit)

    walls_clamp = history.settings.get("walls", "").startswith("Clamp")
    if walls_clamp and not is_solved:
        notes += notes_on_bounds(history.problem, run.last.best_position)
    return notes


def _has_reached_optimum(run: RunMeasures, known_best: float | None) -> bool:
    cost = run.last.best_cost
    # A cost that has fallen to zero is nearly always an error measure, which cannot go lower.
    if not run.maximize and 0 <= cost < _ZERO_COST * run.improvement_after(_START):
        return True
    return known_best is not None and abs(cost - known_best) < _OPTIMUM_TOLERANCE


def _note_on_no_finite_cost(run: RunMeasures) -> Note:
    text = (
        f"None of the {run.last.evaluations} costs was finite. Check the objective, or narrow the "
        "bounds to the region where it is defined."
    )
    return note("undefined", text)


def _count(frame: Frame, unit: str) -> int:
    """Return how many iterations or evaluations had been made at this frame."""
    return frame.evaluations if unit == "evaluation" else frame.iteration


def _note_on_no_feasible_point(run: RunMeasures, unit: str) -> Note:
    text = (
        "No feasible point was found. The smallest constraint violation is "
        f"{run.last.best_violation:.3g}. Give the run more {unit}s, and check that some point "
        "within the bounds satisfies all the constraints."
    )
    return note("infeasible", text)


def _check_motion(run: RunMeasures, is_solved: bool, is_noisy: bool, unit: str) -> list[Note]:
    """Return notes on the swarm's movement, such as growing speeds or premature convergence.

    `is_solved` says that the run reached its target cost or the optimum. `is_noisy` says that the
    run treated its costs as noisy, which means that they contain random errors.
    """
    if len(run.frames) < _FEWEST_FRAMES or not run.late_moves:
        return []
    if any("coin toss" in forces for forces in run.late_moves):
        # In binary PSO the velocity sets a probability, so speeds and forces tell us nothing.
        return _check_progress(run, is_solved, is_noisy, unit)
    explosion = _check_explosion(run)
    if explosion:
        return explosion  # Any other symptom would only be a result of this one.

    notes = []
    if not is_solved:
        notes += _check_premature_convergence(run, unit)
    notes += _check_progress(run, is_solved, is_noisy, unit)
    notes += _check_limits(run)
    notes += _check_dominant_force(run)
    return notes


def _check_explosion(run: RunMeasures) -> list[Note]:
    first_speed = run.median_speed(run.frames[:2])
    last_speed = run.median_speed(run.frames_after(_LAST_QUARTER))
    first_half = run.frames[: len(run.frames) // 2]

    is_too_fast = last_speed > _EXPLODED_SPEED
    has_not_slowed_down = (
        last_speed > max(_HIGH_SPEED, first_speed)
        and run.last.iteration >= _ITERATIONS_TO_SLOW_DOWN
    )
    speeds_up_without_progress = (
        last_speed > _GROWTH_SINCE_START * first_speed
        and last_speed > _GROWTH_SINCE_FIRST_HALF * run.median_speed(first_half)
        and not run.improvement_after(_LAST_QUARTER)
    )
    if not (is_too_fast or has_not_slowed_down or speeds_up_without_progress):
        return []
    text = (
        f"The swarm is exploding: a typical step went from {first_speed:.2g} to {last_speed:.2g} "
        "times the width of the search space. Lower w or c1 + c2 (see stability.classify), or add "
        "velocity clamping with a SpeedLimit."
    )
    return [note("exploding", text)]


def _check_premature_convergence(run: RunMeasures, unit: str) -> list[Note]:
    if run.improvement_after(_HALF_WAY) > _SMALL_IMPROVEMENT * abs(run.last.best_cost):
        return []
    collapsed_since = None
    for frame in reversed(run.frames):
        if run.spread_of_positions(frame) > _COLLAPSED_SPREAD:
            break
        collapsed_since = frame
    if collapsed_since is None or collapsed_since.iteration > _HALF_WAY * run.last.iteration:
        return []
    text = (
        f"The swarm collapsed early. By {unit} {_count(collapsed_since, unit)} of "
        f"{_count(run.last, unit)}, it had shrunk to a millionth of the width of the search space, "
        f"so it explored nothing after that. If {run.last.best_cost:.6g} is the optimum, fewer "
        f"{unit}s are enough. If it is not, this is premature convergence: raise w, use a Ring "
        "topology, add particles or restart the swarm."
    )
    return [note("collapsed", text)]


def _check_progress(run: RunMeasures, is_solved: bool, is_noisy: bool, unit: str) -> list[Note]:
    """Return a note if the best cost clearly improved near the end of the run."""
    if is_noisy:
        return _check_noisy_progress(run, unit)
    late_improvement = run.improvement_after(_NEAR_THE_END)
    is_large_for_the_cost = late_improvement > _LARGE_IMPROVEMENT * abs(run.last.best_cost)
    is_large_for_the_run = late_improvement > _SMALL_IMPROVEMENT * run.improvement_after(_START)
    if is_solved or not (is_large_for_the_cost or is_large_for_the_run):
        return []
    is_spread_out = run.spread_of_personal_bests(run.last) > _CONVERGED_SPREAD
    if not is_spread_out:
        return []
    late_frames = run.feasible_frames_after(_NEAR_THE_END)
    earlier = late_frames[0]
    for arrival in late_frames:
        remaining = run.improvement(arrival.best_cost, run.last.best_cost)
        if remaining <= _SMALL_IMPROVEMENT * late_improvement:
            break
    # With local searches, a late iteration may still be early in the budget of evaluations.
    if _count(arrival, unit) <= _NEAR_THE_END * _count(run.last, unit):
        return []
    quantity = "value" if run.maximize else "cost"
    text = (
        f"The best {quantity} improved late in the run. Between {unit}s {_count(earlier, unit)} "
        f"and {_count(arrival, unit)} of {_count(run.last, unit)}, it went from "
        f"{earlier.best_cost:.6g} to {arrival.best_cost:.6g}. So more {unit}s may give a better "
        "result."
    )
    return [note("improving", text)]


def _check_noisy_progress(run: RunMeasures, unit: str) -> list[Note]:
    """Return a note if a run whose costs contain random errors was still improving at its end.

    The mean cost of the final best point is compared with that of an earlier best point. A mean
    changes by chance, so the improvement must be much larger than the noise can explain.
    """
    earlier = run.feasible_frames_after(_NEAR_THE_END)[0]
    new_samples = run.samples_at(run.last.best_position)
    if len(new_samples) < _FEWEST_SAMPLES:
        return []
    # If the earlier best point was never sampled again, we have only its first cost.
    old_samples = run.samples_at(earlier.best_position) or [earlier.best_cost]

    old_mean = fmean(old_samples)
    new_mean = fmean(new_samples)
    noise = max(stdev(samples) for samples in (old_samples, new_samples) if len(samples) > 1)
    standard_error = noise * sqrt(1 / len(old_samples) + 1 / len(new_samples))
    is_significant = run.improvement(old_mean, new_mean) > _STANDARD_ERRORS * standard_error
    if not is_significant or run.improvement_after(_NEAR_THE_END) == 0:
        return []
    quantity = "value" if run.maximize else "cost"
    text = (
        f"The best point improved late in the run. After {unit} {_count(earlier, unit)}, its mean "
        f"{quantity} went from {old_mean:.3g} to {new_mean:.3g}, which is more than the noise can "
        f"explain. So more {unit}s may give a better result."
    )
    return [note("improving", text)]


def _check_limits(run: RunMeasures) -> list[Note]:
    """Return a note if the bounds changed most of the moves in the second half of the run.

    That is normal if every variable has only two values.
    Velocity clamping, which limits the speed, is checked in the same way and gets its own note.
    """
    notes = []
    for force_name, (symptom, advice) in _LIMITS.items():
        limited_count = sum(1 for forces in run.late_moves if force_name in forces)
        share = limited_count / len(run.late_moves)
        if share > _MOST_LIMITED_MOVES and not (force_name == "wall" and run.is_binary):
            text = (
                f"{symptom}: {share:.0%} of the moves in the second half of the run were cut "
                f"short. {advice}"
            )
            notes.append(note(force_name, text))
    return notes


def _check_dominant_force(run: RunMeasures) -> list[Note]:
    notes = []
    for name, share in run.force_shares().items():
        if share > _DOMINANT_SHARE:
            advice = _ADVICE_ON_DOMINANT_FORCE.get(name, "Lower its coefficient.")
            text = (
                f"The {name} force is much stronger than the others: it makes up {share:.0%} of "
                f"the total length of the forces. {advice}"
            )
            notes.append(note("dominated", text))
    return notes
