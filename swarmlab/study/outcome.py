"""Makes one run of a comparison, and keeps its result and its progress.

These terms are used in this file:

- A solver is an algorithm that is not one of swarmlab's swarms, such as random search.
- A checkpoint is a number of evaluations at which the best cost so far is stored.
- A trial is an evaluated point: a position, its cost, and by how much it violates the constraints.
- A problem is noisy if its costs contain random errors. A sample is then one evaluation of a point.
"""

from __future__ import annotations

from bisect import bisect_right
from fractions import Fraction
from math import ceil, inf, isfinite, nan
from statistics import mean

from attrs import Factory, evolve, field, frozen

from ..core import Optimizer
from ..core.optimizer import bookkeeper_of
from ..evaluation.factory import make_evaluator
from ..fronts import Front
from ..problem import Problem, Result, Trial
from ..problem.notes import note
from ..solve.solvers import Solver, run_solver
from ..vector import Vector

_CHECKPOINTS = 100
FINAL_SAMPLES = 30
_EARLIER_SAMPLES = 5
# Saved runs are recognized as noisy by these words, so they must not change.
_START_OF_NOISE_NOTE = "The problem is noisy"
_NOISE_NOTE = (
    f"{_START_OF_NOISE_NOTE}, so the final point of every run was judged by the mean of "
    f"{FINAL_SAMPLES} new samples, and each earlier best point by {_EARLIER_SAMPLES}. These "
    "samples are not counted in the budget."
)


@frozen
class Run:
    """Holds the result of one run, and how its best cost improved during the run."""

    result: Result | Front
    curve: list[float]  # The best cost at each checkpoint.
    records: list[tuple[int, float]] = Factory(list)  # The evaluation and cost of each new best.
    position: Vector | None = field(default=None, eq=False)  # Of the result, before decoding.


def checkpoints_for(evaluations: int, count: int = _CHECKPOINTS) -> list[int]:
    """Return up to `count` evenly spaced numbers of evaluations, at which the progress is stored.

    For example, 1000 evaluations give [10, 20, ..., 1000].
    """
    shares = [Fraction(number, count) for number in range(1, count + 1)]
    return sorted({ceil(share * evaluations) for share in shares})


def make_run(
    recipe: Optimizer | Solver,
    problem: Problem,
    seed: int,
    checkpoints: list[int],
    is_noisy: bool = False,
) -> Run:
    """Run an optimizer or a solver until the last checkpoint. Return the result and progress."""
    recorder = _Recorder(problem, checkpoints)
    if isinstance(recipe, Solver):
        result, best = run_solver(recipe, problem, checkpoints[-1], seed, recorder.after_evaluation)
    else:
        bookkeeper = bookkeeper_of(recipe)
        if is_noisy:  # The lowest sample is mostly luck, so ask the swarm which point is its best.
            recipe.observers.append(recorder.after_iteration)
        else:
            bookkeeper.evaluator.on_evaluation = recorder.after_evaluation
        result = recipe.run(evaluations=checkpoints[-1])
        best, _ = bookkeeper.best()
    bests = recorder.best_at_each_checkpoint()
    bests[-1] = best
    if is_noisy:
        return _judge_by_new_samples(problem, result, bests, checkpoints)
    curve = [_usable_cost(problem, trial) for trial in bests]
    return Run(result, curve, recorder.records, best.position)


class _Recorder:
    """Stores each new best cost of a run, and the run's best point at each checkpoint."""

    def __init__(self, problem: Problem, checkpoints: list[int]) -> None:
        self._problem = problem
        self._checkpoints = checkpoints
        self.records: list[tuple[int, float]] = []
        self._chosen: dict[int, Trial] = {}  # By the number of the first checkpoint to see it.

    def after_trial(self, trial: Trial, evaluations: int) -> bool:
        """Store the trial's cost in `records` if it is the best so far. Return whether it is."""
        cost = _usable_cost(self._problem, trial)
        record = self.records[-1][1] if self.records else _worst_cost(self._problem)
        is_better = self._problem.rank(cost) < self._problem.rank(record)
        if is_better:
            self.records.append((evaluations, cost))
        return is_better

    def after_evaluation(self, trial: Trial, evaluations: int) -> None:
        """Store the trial for the next checkpoint too, if it is the best so far."""
        if self.after_trial(trial, evaluations):
            self._choose(trial, evaluations)

    def after_iteration(self, optimizer: Optimizer) -> None:
        """Store the swarm's global best for the next checkpoint, or for one that is reached now.

        So a checkpoint in the middle of an iteration gets the global best of the iteration before.
        """
        swarm = optimizer.swarm
        best = Trial(swarm.best_position, swarm.best_cost, swarm.best_violation)
        self._choose(best, optimizer.evaluations)

    def best_at_each_checkpoint(self) -> list[Trial]:
        best = Trial(self._problem.low, nan)
        bests = []
        for number in range(len(self._checkpoints)):
            best = self._chosen.get(number, best)
            bests.append(best)
        return bests

    def _choose(self, trial: Trial, evaluations: int) -> None:
        self._chosen[bisect_right(self._checkpoints, evaluations - 1)] = trial


def _judge_by_new_samples(
    problem: Problem, result: Result, bests: list[Trial], checkpoints: list[int]
) -> Run:
    """Return a `Run` in which each best point's cost is the mean of new samples of that point.

    On a noisy problem, the best cost that a run has seen is mostly luck. New samples are fairer.
    """
    final = bests[-1]
    means = {final.position: _sample(problem, final, FINAL_SAMPLES)}
    recorder = _Recorder(problem, checkpoints)
    curve = []
    for best, evaluations in zip(bests, checkpoints):
        judged = best
        if isfinite(best.cost):
            if best.position not in means:
                means[best.position] = _sample(problem, best, _EARLIER_SAMPLES)
            judged = means[best.position]
        curve.append(_usable_cost(problem, judged))
        recorder.after_trial(judged, evaluations)
    notes = [text for text in result.notes if getattr(text, "kind", "") != "noise"]
    result = evolve(
        result,
        best_cost=means[final.position].cost,
        notes=(note("noise", _NOISE_NOTE), *notes),
    )
    return Run(result, curve, recorder.records, final.position)


def was_judged_by_new_samples(run: Run) -> bool:
    """Return whether the run's costs are means of new samples, because its problem is noisy."""
    return any(text.startswith(_START_OF_NOISE_NOTE) for text in run.result.notes)


def _sample(problem: Problem, trial: Trial, count: int) -> Trial:
    """Evaluate the trial's position `count` more times, and return a copy with the mean cost.

    Samples that are not finite are ignored. If the trial's own cost is not finite, return the trial
    unchanged.
    """
    if not isfinite(trial.cost):
        return trial
    evaluator, _ = make_evaluator(problem)
    with evaluator:
        samples = [evaluator.score(trial.position).cost for _ in range(count)]
    finite_samples = [cost for cost in samples if isfinite(cost)]
    return evolve(trial, cost=mean(finite_samples) if finite_samples else nan)


def _usable_cost(problem: Problem, trial: Trial) -> float:
    """Return the trial's cost if it is finite and the trial satisfies the constraints.

    Otherwise return the worst possible cost: infinity, or minus infinity when maximizing.
    """
    if trial.violation == 0 and isfinite(trial.cost):
        return trial.cost
    return _worst_cost(problem)


def _worst_cost(problem: Problem) -> float:
    return -inf if problem.maximize else inf
