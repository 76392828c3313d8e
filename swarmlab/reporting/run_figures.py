"""Chooses the few figures that suit a run, and writes their captions."""

from __future__ import annotations

from functools import partial
from math import isfinite

from .. import plot
from ..fronts import ParetoProblem
from ..problem import Integer, Log, Permutation, Problem
from ..problem.variables import Continuous
from ..record.history import History, first_frames, recording_of
from .document import Document, Figure, Text, joined, text

_MOST_REPLAYED_POSITIONS = 2500
_MOST_REPLAYED_NUMBERS = 25_000
_MOST_SLICES = 12
_SAMPLED = (
    "The objective was evaluated again to draw this. Those evaluations are not part of the run."
)


def add_figures(document: Document, history: History, landscape: bool) -> None:
    if isinstance(history.problem, ParetoProblem):
        _add_front(document, history)
        return
    if not isfinite(history[-1].best_cost):
        return
    may_sample = _may_sample(document, history, landscape)
    _add_convergence(document, history)
    if _fits_on_a_map(history.problem):
        _add_map(document, history, may_sample)
    elif may_sample and _has_slices(history.problem):
        _add_slices(document, history)
    is_a_plain_swarm = not any(frame.trials for frame in history)
    if is_a_plain_swarm and len(history) > 2 and len(history[-1].particles) > 1:
        caption = text(
            "The diversity of the swarm, which is the mean distance of the particles from their "
            "centre. It falls towards 0 if the swarm converges."
        )
        document.add(Figure("diversity", caption, partial(plot.diversity, history)))


def _may_sample(document: Document, history: History, landscape: bool) -> bool:
    if not landscape or history.problem.objective is None:
        return False
    seconds = recording_of(history).seconds_per_evaluation
    if seconds > 0.005:
        document.advice.append(
            f"One evaluation takes about {seconds:.2g} seconds, so the objective was not called "
            "for this report, and the figures do not show it around the best point."
        )
        return False
    return True


def _is_noisy(history: History) -> bool:
    facts = recording_of(history).facts
    return bool(facts and facts.is_noisy)


def _add_convergence(document: Document, history: History) -> None:
    caption = text("The best value found so far, as the run went on.")
    if _is_noisy(history):
        caption = text(
            "The mean of the samples of the best point so far, as the run went on. It can get "
            "worse when more samples are taken."
        )
    elif any(frame.best_violation for frame in history):
        remark = "While no point was feasible, the best point was the one with the least violation."
        caption = joined([caption, remark])
    document.add(Figure("convergence", caption, partial(plot.convergence, history)))


def _fits_on_a_map(problem: Problem) -> bool:
    has_a_permutation = any(isinstance(each, Permutation) for each in problem.variables)
    return problem.dimensions <= 2 and not has_a_permutation and problem.low != problem.high


def _add_map(document: Document, history: History, may_sample: bool) -> None:
    has_stored_landscape = bool(recording_of(history).landscapes)
    landscape = may_sample or (has_stored_landscape and history.problem.objective is None)
    caption: Text = text("Where the search went.")
    draw = partial(plot.trajectories, history, landscape=landscape)
    document.add(Figure("search", joined([caption, _SAMPLED * landscape]), draw))


def _has_slices(problem: Problem) -> bool:
    return any(
        isinstance(each, Continuous | Log) or (isinstance(each, Integer) and each.count > 2)
        for each in problem.variables
    )


def _add_slices(document: Document, history: History) -> None:
    caption = text(
        "The objective along each variable, while the other variables keep their values at the "
        "best point. A flat curve means that this variable alone has little effect there."
    )
    document.add(Figure("slices", joined([caption, _SAMPLED]), partial(plot.slices, history)))


def _add_front(document: Document, history: History) -> None:
    front = history.front()
    if len(front) == 0:
        return
    caption = text("The non-dominated points that the run has found, by their objective values.")
    if len(front.objectives) > 3:
        caption = joined([caption, "Each line is one point, and each vertical axis one objective."])
    if not front.feasible:
        caption = text("The objective values of the points with the smallest violation.")
    document.add(Figure("front", caption, partial(plot.pareto, front)))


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
    may_sample = _may_sample(Document(""), history, landscape) and problem.dimensions <= 2
    is_stored = problem.objective is None
    document.replay = (plot.replay(shown, landscape=may_sample or is_stored).html, sentence)
