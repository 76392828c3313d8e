"""Chooses the few figures that suit a run, and writes their captions."""

from __future__ import annotations

from functools import partial
from math import isfinite

from .. import plot
from ..fronts import ParetoProblem
from ..plot.best_point.flips import has_two_values
from ..plot.best_point.gains import gains_of, is_drawn_as_best_path
from ..plot.best_point.variable_slices import BetterPoint, better_point
from ..plot.common.inputs import is_noisy
from ..plot.common.time_limit import is_too_slow_to_sample
from ..plot.common.wording import cost_label
from ..plot.pareto_fronts import draw_pairs
from ..problem import Permutation, Problem
from ..problem.problem import may_hang_or_crash
from ..record.history import History, first_frames, recording_of
from ..record.landscape.sampler import Sampler
from .document import Document, Figure, joined, text

_MOST_REPLAYED_POSITIONS = 2500
_MOST_REPLAYED_NUMBERS = 25_000
_MOST_SLICES = 12
_MOST_BARS = 40
_FEWEST_SAMPLES = 2000  # A figure with fewer samples of the objective is too coarse for a report.
_TIMED_CALLS = 3
_MOST_SECONDS_OF_THE_OPTIMIZER = 0.03  # for each evaluation
_BACKGROUND = "The objective is drawn too, from evaluations that are not part of the run."
_SAMPLED = (
    "The objective was evaluated again to draw this. Those evaluations are not part of the run."
)


def time_the_objective(history: History) -> None:
    """Time a few calls if the run was slow, but perhaps only because of the optimizer itself."""
    recording = recording_of(history)
    problem = history.problem
    seconds = recording.seconds_per_evaluation
    if problem.objective is None or seconds > _MOST_SECONDS_OF_THE_OPTIMIZER:
        return
    if is_too_slow_to_sample(history, _FEWEST_SAMPLES):
        sampler = Sampler(problem)
        if sampler.take([history[-1].best_position] * _TIMED_CALLS):
            recording.seconds_per_evaluation = min(seconds, sampler.seconds_per_sample)


def add_figures(document: Document, history: History, landscape: bool) -> None:
    if isinstance(history.problem, ParetoProblem):
        _add_front(document, history)
        return
    if not isfinite(history[-1].best_cost):
        return
    may_sample = may_call_functions(history, landscape)
    wants_samples = landscape and bool(_sliced_variables(history.problem))
    if wants_samples and may_hang_or_crash(history.problem):
        document.advice.append(
            "The objective may hang or crash, so it was not called for this report."
        )
    elif wants_samples and history.problem.objective is not None and not may_sample:
        seconds = recording_of(history).seconds_per_evaluation
        document.advice.append(
            f"One evaluation takes up to {seconds:.2g} seconds, so the objective was not called "
            "for any figure, and none shows it around the best point. To allow the calls, "
            "make the report inside `with plot.sampling_time(seconds):`."
        )
    _add_convergence(document, history)
    if _fits_on_a_map(history.problem):
        _add_map(document, history, may_sample)
    elif may_sample and _sliced_variables(history.problem):
        _add_slices(document, history)
    is_a_plain_swarm = not is_drawn_as_best_path(history)
    if is_a_plain_swarm and len(history) > 2 and len(history[-1].particles) > 1:
        caption = text(
            "The diversity of the swarm, which is the mean distance of the particles from their "
            "centre. It falls towards 0 if the swarm converges."
        )
        document.add(Figure("diversity", caption, partial(plot.diversity, history)))


def better_point_nearby(history: History, landscape: bool) -> BetterPoint | None:
    """Return a point that beats the answer and differs from it in one variable, if one is found."""
    indices = _sliced_variables(history.problem)
    if not indices or not may_call_functions(history, landscape):
        return None
    return better_point(history, indices[: _most_slices(history.problem)])


def may_call_functions(history: History, landscape: bool) -> bool:
    """Return whether the report may call the user's functions, which must be quick and safe."""
    if not landscape or history.problem.objective is None or may_hang_or_crash(history.problem):
        return False
    return not is_too_slow_to_sample(history, _FEWEST_SAMPLES)


def _add_convergence(document: Document, history: History) -> None:
    if is_noisy(history):
        sentences = ["The mean cost of the best point so far, as the run went on."]
    else:
        sentences = ["The best cost found so far, as the run went on."]
    if any(gain.trial.violation for gain in gains_of(history)):
        sentences.append(
            "While no point was feasible, the best point was the one with the smallest violation, "
            "so its cost could get worse."
        )
    caption = joined(cost_label(sentence, history.problem.maximize) for sentence in sentences)
    document.add(Figure("convergence", caption, partial(plot.convergence, history)))


def _fits_on_a_map(problem: Problem) -> bool:
    has_a_permutation = any(isinstance(each, Permutation) for each in problem.variables)
    return problem.dimensions <= 2 and not has_a_permutation and problem.low != problem.high


def _add_map(document: Document, history: History, may_sample: bool) -> None:
    is_stored = bool(recording_of(history).landscapes) and history.problem.objective is None
    landscape = may_sample or is_stored
    if is_drawn_as_best_path(history):
        caption = "Where the best points of the run were found."
    else:
        caption = "The paths of the particles through the search space."
    draw = partial(plot.trajectories, history, landscape=landscape)
    document.add(Figure("search", joined([caption, _BACKGROUND if landscape else ""]), draw))


def _sliced_variables(problem: Problem) -> list[int]:
    return [i for i, each in enumerate(problem.variables) if not isinstance(each, Permutation)]


def _are_two_valued(problem: Problem) -> bool:
    indices = _sliced_variables(problem)
    return len(indices) > 1 and all(has_two_values(problem.variables[i]) for i in indices)


def _most_slices(problem: Problem) -> int:
    return _MOST_BARS if _are_two_valued(problem) else _MOST_SLICES


def _add_slices(document: Document, history: History) -> None:
    indices = _sliced_variables(history.problem)
    most = _most_slices(history.problem)
    which = "each variable" if len(indices) <= most else f"each of the first {most} variables"
    words = f"The cost along {which}, while the others keep their values at the best point."
    if _are_two_valued(history.problem):
        words = f"For {which}, the change in the cost if it alone is changed at the best point."
    caption = cost_label(words, history.problem.maximize)
    draw = partial(plot.slices, history, variables=indices[:most])
    document.add(Figure("slices", joined([caption, _SAMPLED]), draw))


def _add_front(document: Document, history: History) -> None:
    front = history.front()
    if len(front) == 0:
        return
    caption = text("The non-dominated points that the run has found, by their objective values.")
    if len(front.objectives) > 3:
        caption = joined([caption, "Each line is one point, and each vertical axis one objective."])
    if not front.feasible:
        caption = text("The objective values of the points with the smallest violation.")
    draw = partial(plot.pareto, front, compromise=len(front.objectives) == 2)
    if len(front.objectives) == 3:  # Values cannot be read from a picture in 3-D.
        draw = partial(draw_pairs, front)
        words = "Each panel shows all the points, for two of the three objectives."
        caption = joined([caption, words])
    document.add(Figure("front", caption, draw))


def add_replay(document: Document, history: History, landscape: bool) -> None:
    """Add a replay, which has only the first iterations if the run is long."""
    problem = history.problem
    if any(isinstance(variable, Permutation) for variable in problem.variables):
        return  # The coordinates of a permutation mean nothing to the reader.
    recording = recording_of(history)
    size = len(history[-1].particles)
    most_positions = min(_MOST_REPLAYED_POSITIONS, _MOST_REPLAYED_NUMBERS // problem.dimensions)
    frames = recording.frames[: max(3, most_positions // size)]
    sentence = "Press Play, or click on a particle to see why it moved."
    shown = history
    if len(frames) < len(history):
        shown = first_frames(history, len(frames))
        sentence = (
            f"This shows iterations {frames[0].iteration} to {frames[-1].iteration}. {sentence}"
        )
    may_sample = may_call_functions(history, landscape) and problem.dimensions <= 2
    is_stored = problem.objective is None
    document.replay = (plot.replay(shown, landscape=may_sample or is_stored).html, sentence)
