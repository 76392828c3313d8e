"""Keeps a list of every evaluation of a run, with the method that proposed each point.

An evaluation is one call of the objective. Most points are positions of particles, but a local
search or another part of the rule may propose extra points, which are called trials.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from itertools import islice
from math import nan
from typing import Any, NamedTuple

from ..core import Optimizer
from ..core.optimizer import bookkeeper_of
from ..evaluation.outputs import OutputStore
from ..files import distinct
from ..problem import Problem, Trial
from ..problem.answers import Details
from ..problem.box import values_at
from ..problem.encoding import variable_names
from ..vector import Vector, wrap
from .frames import Frame

_SAMPLES_OF_RESIDUALS = 15

START = "initial swarm"
MOVE = "swarm"
RESTART = "restart"
BY_PARTICLES = (START, MOVE, RESTART)
REPEATED_SAMPLE = "repeated sample"
# Trials from any other part get the name of its class.
_WORDS_FOR_PARTS = {
    "Restarts": "test of smoothness",
    "QuasiNewton": "quasi-Newton search",
    "QuadraticModel": "quadratic model",
    "CoordinateSweep": "coordinate search",
    "Reorder": "reordering search",
    "FullBatches": "differential evolution",
    "Niching": "valley search and its local searches",
    "Annealing": "simulated annealing",
    "Census": "enumeration",
    "Resampling": REPEATED_SAMPLE,
    "GradientSteps": "gradient step",
    "Breeding": "crossover or mutation",
    "Adaptive": "elitist learning",
}


class LoggedEvaluation(NamedTuple):
    number: int  # The first evaluation of a run has the number 1.
    iteration: int
    proposed_by: str
    trial: Trial


class EvaluationLog:
    """Holds the evaluations of a run in little memory.

    `improvements` has each evaluation that was better than all before it. If the log has a limit
    and reaches it, only those are kept, and `is_complete` becomes False.
    """

    def __init__(self, problem: Problem, has_one_objective: bool, most_bytes: float) -> None:
        self.improvements: list[LoggedEvaluation] = []
        self.is_complete = True
        self._problem = problem
        self._has_one_objective = has_one_objective
        self._most_bytes = most_bytes
        self._proposers: list[str] = []
        self._numbers = array("d")  # The rows, one after another. See `add` for their order.
        self._best_rank: Any = None
        self._extras: dict[int, tuple[str, Details | None]] = {}  # The error and outputs, by row.
        self.first_residuals: list[tuple[float, ...]] = []  # They show the size of each constraint.
        self.outputs = OutputStore(problem)

    def add(self, number: int, iteration: int, proposed_by: str, trial: Trial) -> None:
        if trial.residuals and len(self.first_residuals) < _SAMPLES_OF_RESIDUALS:
            self.first_residuals.append(trial.residuals)
        self.outputs.add(trial)
        if self._has_one_objective:
            rank = self._problem.rank(trial.cost, trial.violation)
            if self._best_rank is None or rank < self._best_rank:
                self._best_rank = rank
                self.improvements.append(LoggedEvaluation(number, iteration, proposed_by, trial))
        if not self.is_complete:
            return
        costs = trial.cost if isinstance(trial.cost, Vector) else (trial.cost,)
        if trial.error or (trial.details and trial.details.outputs):
            details = Details({}, {}, trial.details.outputs) if trial.details else None
            self._extras[len(self._proposers)] = (trial.error, details)
        self._proposers.append(proposed_by)
        self._numbers.fromlist(
            [number, iteration, trial.violation, len(costs), *costs, *trial.position]
        )
        if len(self._numbers) * self._numbers.itemsize > self._most_bytes:
            self.forget_all_but_improvements()

    def forget_all_but_improvements(self) -> None:
        self.is_complete = False
        self._proposers = []
        self._extras = {}
        self._numbers = array("d")

    def __iter__(self) -> Iterator[LoggedEvaluation]:
        if not self.is_complete:
            yield from self.improvements
            return
        start = 0
        for row, proposed_by in enumerate(self._proposers):
            number, iteration, violation, cost_count = self._numbers[start : start + 4]
            position_start = start + 4 + int(cost_count)
            costs = self._numbers[start + 4 : position_start]
            start = position_start + self._problem.dimensions
            position = wrap(tuple(self._numbers[position_start:start]))
            cost: Any = costs[0] if cost_count == 1 else Vector(costs)
            error, details = self._extras.get(row, ("", None))
            trial = Trial(position, cost, violation, error=error, details=details)
            yield LoggedEvaluation(int(number), int(iteration), proposed_by, trial)


def listen(log: EvaluationLog, optimizer: Optimizer, trial: Trial, number: int) -> None:
    """Add an evaluation that the optimizer has just made to the log."""
    todo = bookkeeper_of(optimizer).todo
    iteration = optimizer.swarm.iteration
    if todo.to_evaluate.items or todo.trials is None:
        waiting = todo.to_evaluate.items
        proposed_by = _kind_of_move(iteration, waiting[0].forces if waiting else {})
    else:
        part = type(todo.trials.proposing_part())
        is_ours = part.__module__.startswith("swarmlab.")
        proposed_by = proposer_name(part.__name__, is_ours)
    log.add(number, iteration, proposed_by, trial)


def proposer_name(class_name: str, is_ours: bool) -> str:
    """Return the `proposed_by` of the trials of a part. `is_ours` is false for a user's class."""
    return _WORDS_FOR_PARTS.get(class_name, class_name) if is_ours else class_name


def _kind_of_move(iteration: int, forces: dict[str, Vector]) -> str:
    if iteration == 0:
        return START
    return RESTART if "restart" in forces else MOVE


def log_from_frames(
    problem: Problem, has_one_objective: bool, frames: Sequence[Frame]
) -> EvaluationLog:
    """Work out the log of a history that has none, such as one from an older release.

    The log is complete only if the frames show exactly as many evaluations as the run has made.
    """
    log = EvaluationLog(problem, has_one_objective, most_bytes=float("inf"))
    is_complete = True
    count = 0
    for frame in frames:
        found = []
        for state in frame.particles:
            has_moved = frame.iteration == 0 or state.forces
            if has_moved and problem.contains(state.position):
                trial = Trial(state.position, state.cost, state.violation)
                found.append((_kind_of_move(frame.iteration, state.forces), trial))
        found += [("trial", trial) for trial in frame.trials]
        if count + len(found) == frame.evaluations:
            for number, (proposed_by, trial) in enumerate(found, count + 1):
                log.add(number, frame.iteration, proposed_by, trial)
        else:
            is_complete = False
            best = Trial(frame.best_position, frame.best_cost, frame.best_violation)
            log.add(frame.evaluations, frame.iteration, "unknown", best)
        count = frame.evaluations
    if not is_complete:
        log.forget_all_but_improvements()
    return log


def as_rows(
    log: EvaluationLog, problem: Problem, objectives: Sequence[str]
) -> list[dict[str, Any]]:
    """Return a dict for each evaluation. `objectives` is empty if there is only one."""
    if not log.is_complete:
        raise ValueError(
            "This history does not have every evaluation, because it has skipped iterations or "
            "comes from an older release. Record the run again with History(), without every=."
        )
    cost_names = list(objectives) or ["cost"]
    evaluations = list(log)
    trials = [each.trial for each in evaluations]
    output_names = list({name: None for t in trials if t.details for name in t.details.outputs})
    fixed_names = ["evaluation", "iteration", "violation", "proposed_by"]
    if any(trial.error for trial in trials):
        fixed_names.append("error")
    # If a variable or an output has the name of another column, it gets an underscore.
    names = iter(distinct([*fixed_names, *cost_names, *variable_names(problem), *output_names]))
    _, cost_columns, variable_columns, output_columns = (
        list(islice(names, len(group)))
        for group in (fixed_names, cost_names, problem.variables, output_names)
    )
    rows = []
    for number, iteration, proposed_by, trial in evaluations:
        costs = trial.cost if isinstance(trial.cost, Vector) else [trial.cost] * len(cost_names)
        outputs = trial.details.outputs if trial.details else {}
        row: dict[str, Any] = {"evaluation": number, "iteration": iteration}
        row.update(zip(variable_columns, values_at(problem, trial.position)))
        row.update(zip(cost_columns, costs))
        row["violation"] = trial.violation
        row["proposed_by"] = proposed_by
        row.update(zip(output_columns, [outputs.get(name, nan) for name in output_names]))
        if "error" in fixed_names:
            row["error"] = trial.error
        rows.append(row)
    return rows
