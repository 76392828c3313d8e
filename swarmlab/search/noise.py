"""This file handles a noisy objective, which gives a different cost each time for the same point.

One evaluation of a point is called a sample. The lowest of many samples is mostly luck, so points
are compared by their mean cost. The standard error tells how uncertain such a mean is.

The *champion* is the point with the best mean so far. One other point at a time, the *challenger*,
is sampled until it is clearly better or worse than the champion. This comparison is called a race.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import islice
from math import fsum, inf, isfinite, nan, sqrt

from attrs import Factory, define, field

from ..checks import instance
from ..core import Context, Particle, Swarm, VelocityRule, find_hook
from ..problem import Rank, Trial, TrialSteps
from ..problem.notes import Note, note
from ..vector import Vector, total

_ENOUGH_SAMPLES = 36  # Their mean has a sixth of the noise of one sample.
_FEWEST_SAMPLES_TO_REPORT = 8
_SAMPLES_IN_A_FINAL_ITERATION = 13  # As many as the other iterations have, at the most.


@define
class _Samples:
    """This class collects repeated evaluations of one point, with their mean and standard error.

    The first cost, for which the point was chosen, is left out because it was probably lucky.
    """

    position: Vector
    costs: list[float] = Factory(list)  # Only the finite ones.
    attempts: int = 0
    mean_cost: float = nan
    mean_violation: float = 0.0
    standard_error: float = inf
    race_length: int = 0  # How many of the costs had been sampled when it won its race.

    def add(self, trials: list[Trial]) -> None:
        self.attempts += len(trials)
        for trial in trials:
            if isfinite(trial.cost):
                self.costs.append(trial.cost)
                self.mean_violation += (trial.violation - self.mean_violation) / len(self.costs)
        self.mean_cost, self.standard_error = _mean_and_standard_error(self.costs)

    @property
    def mean(self) -> Trial:
        return Trial(self.position, self.mean_cost, self.mean_violation)


def _mean_and_standard_error(costs: list[float]) -> tuple[float, float]:
    count = len(costs)
    mean = fsum(costs) / count if costs else nan
    if count < 2:
        return mean, inf
    return mean, (Vector(costs) - mean).norm() / sqrt(count * (count - 1))


@define(eq=False)
class NoisySwarm(Swarm):
    """This swarm reports its `champion` as the best point, with the champion's mean cost.

    Until there is a champion, it reports the point with the best single sample.
    """

    champion: _Samples | None = field(default=None, init=False, repr=False)
    _best_upper_bound: Rank = field(default=(inf, inf), init=False, repr=False)

    def update_record(self, point: Particle | Trial) -> None:
        if self.champion is None:
            super().update_record(point)
            return
        if self.champion.position is not self.best_position:
            self._has_new_record = True
        self.best_position = self.champion.position
        self.best_cost = self.champion.mean_cost
        self.best_violation = self.champion.mean_violation

    def _measures_of_progress(self) -> list[Rank]:
        """Return the values that the stopping conditions `target` and `patience` look at.

        The first value is the best that the champion's mean cost plus its standard error has ever
        been. The mean alone would not do, because it goes up and down by chance.
        """
        if self.champion:
            _, cost = self.rank_now(self.champion.mean)
            upper_bound = (self.champion.mean_violation, cost + self.champion.standard_error)
            self._best_upper_bound = min(self._best_upper_bound, upper_bound)
        slack_if_any = super()._measures_of_progress()[1:2]
        return [self._best_upper_bound, *slack_if_any]

    def _point_to_report(self, unused_trials: list[Trial]) -> tuple[Trial, list[Note]]:
        if self.champion is None:
            has_begun = self.iteration >= 0
            best, _ = super()._point_to_report([] if has_begun else unused_trials)
            text = (
                "The cost is the best of single samples, so it is probably better than the true "
                "cost. Allow more evaluations."
            )
            return best, [note("noise", text)] if isfinite(best.cost) else []

        # The samples that won the race are more often lucky than unlucky, so they are left out.
        costs = self.champion.costs[self.champion.race_length :]
        warning = ""
        if len(costs) < _FEWEST_SAMPLES_TO_REPORT:
            costs = self.champion.costs
            warning = " The point was chosen for these samples, so its true cost may be worse."
        mean, error = _mean_and_standard_error(costs)
        text = (
            f"The cost is the mean of {len(costs)} samples, with a standard error of {error:.2g}."
        )
        best = Trial(self.champion.position, mean, self.champion.mean_violation)
        return best, [note("noise", text + warning)]


@define
class Resampling(VelocityRule):
    """Move the particles by `rule`, and evaluate promising points again to find the true best.

    The swarm must be a `NoisySwarm`. Two kinds of challenger take turns. One is the best of all
    personal bests. The other is the mean position of the better half of the personal bests, in
    which their random errors partly cancel. This method is swarmlab's own.

    `final_share` is a fraction of the run, such as 0.1 for the last tenth. If the costs in that
    last part differ mostly by noise, the races stop, and the champion is sampled more often
    instead. `batch` is the number of points that can be evaluated at the same time.
    """

    rule: VelocityRule = field(validator=instance(VelocityRule))
    final_share: float = 0.0
    batch: int = 1

    def prepare(self, swarm: Swarm) -> None:
        find_hook(self.rule, "prepare")(swarm)

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        return self.rule.forces(particle, context)

    def trials(self, swarm: Swarm) -> TrialSteps:
        assert isinstance(swarm, NoisySwarm)
        yield from find_hook(self.rule, "trials")(swarm)
        champion = swarm.champion
        if champion and self._is_time_to_measure(champion, swarm):
            yield from _sample(champion, self._in_full_batches(_SAMPLES_IN_A_FINAL_ITERATION))
            return
        steps = [self._resample_personal_bests(swarm)]
        champion_count = 0
        if champion:
            champion_count = 4 if champion.attempts < _ENOUGH_SAMPLES else 2
            steps.append(_sample(champion, champion_count))
        others_count = min(3, len(swarm)) + champion_count
        challenger_count = self._in_full_batches(others_count + 4) - others_count
        steps.append(self._continue_race(swarm, challenger_count))
        if self.batch > 1:
            yield from _all_at_once(steps)
        else:
            for step in steps:
                yield from step

    def _in_full_batches(self, count: int) -> int:
        return count + -count % self.batch

    def _resample_personal_bests(self, swarm: Swarm) -> TrialSteps:
        """Evaluate the three best personal bests again, and average each old cost with the new one.

        Without this, the swarm would stay for ever at a point where it was once lucky.
        """
        luckiest = sorted(swarm, key=swarm.rank)[:3]
        trials = yield [particle.best_position for particle in luckiest]
        for particle, trial in zip(luckiest, trials):
            if isfinite(trial.cost):
                particle.best_cost = (particle.best_cost + trial.cost) / 2

    def _continue_race(self, swarm: NoisySwarm, sample_count: int) -> TrialSteps:
        memory = swarm.memory(self)
        if "challenger" not in memory:
            memory["challenger"] = self._next_challenger(swarm)
        challenger = memory["challenger"]
        yield from _sample(challenger, sample_count)
        has_won = self._has_won(challenger, swarm)
        if has_won is not None:
            del memory["challenger"]
        if has_won:
            challenger.race_length = len(challenger.costs)
            swarm.champion = challenger

    def _next_challenger(self, swarm: Swarm) -> _Samples:
        memory = swarm.memory(self)
        memory["races"] = memory.get("races", 0) + 1
        if memory["races"] % 2 == 1:
            return _Samples(swarm.leader.best_position)
        better_half = sorted(swarm, key=swarm.rank)[: len(swarm) // 2 + 1]
        centre = total([particle.best_position for particle in better_half]) / len(better_half)
        return _Samples(swarm.problem.interior(centre))

    def _has_won(self, challenger: _Samples, swarm: NoisySwarm) -> bool | None:
        """Return True if the challenger beats the champion, False if not, or None if it is unclear.

        An early win needs much stronger evidence than an early loss. After `_ENOUGH_SAMPLES`
        samples, the better mean wins.
        """
        champion = swarm.champion
        if champion is None or not challenger.costs:
            return bool(challenger.costs)
        new_violation, new_cost = swarm.rank_now(challenger.mean)
        old_violation, old_cost = swarm.rank_now(champion.mean)
        if new_violation != old_violation:
            return new_violation < old_violation
        error = Vector([challenger.standard_error, champion.standard_error]).norm()
        is_unclear = -error < old_cost - new_cost < 5 * error
        if is_unclear and challenger.attempts < _ENOUGH_SAMPLES:
            return None
        return new_cost < old_cost

    def _is_time_to_measure(self, champion: _Samples, swarm: Swarm) -> bool:
        """Return whether to stop the races, and to sample only the champion instead.

        That is the case in the last `final_share` of the run, if the cost of the median personal
        best differs from the champion's cost mostly by noise.
        """
        try:
            if not self.final_share or swarm.progress < 1 - self.final_share:
                return False
        except ValueError:  # The run has no budget.
            return False
        noise = champion.standard_error * sqrt(len(champion.costs))
        median_particle = sorted(swarm, key=swarm.rank)[len(swarm) // 2]
        return abs(median_particle.best_cost - champion.mean_cost) < 10 * noise


def _sample(samples: _Samples, count: int) -> TrialSteps:
    trials = yield [samples.position] * count
    samples.add(trials)


def _all_at_once(steps: list[TrialSteps]) -> TrialSteps:
    """Have the points of several generators evaluated together. Each must yield exactly once."""
    groups = [list(next(step)) for step in steps]
    trials = iter((yield [point for group in groups for point in group]))
    for step, group in zip(steps, groups):
        with suppress(StopIteration):
            step.send(list(islice(trials, len(group))))
