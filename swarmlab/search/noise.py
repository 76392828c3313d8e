"""Noisy costs. The lowest of many samples is mostly luck, so points are judged by their means."""

from __future__ import annotations

from math import fsum, inf, isfinite, nan, sqrt

from attrs import Factory, define, field

from ..checks import instance
from ..core import Context, Particle, Swarm, VelocityRule
from ..hooks import find_hook
from ..problem import Rank, Trial, TrialSteps
from ..problem.notes import note
from ..vector import Vector, total

_ENOUGH = 36  # samples: their mean has a sixth of the noise


@define
class _Samples:
    """Fresh costs of one point. The lucky one that drew attention to it is not among them."""

    position: Vector
    costs: list[float] = Factory(list)
    violation: float = 0.0  # the mean
    tries: int = 0
    mean_cost: float = nan
    error: float = inf  # the standard error of the mean
    race_length: int = 0  # how many of the costs helped it to become the champion

    def add(self, trials: list[Trial]) -> None:
        self.tries += len(trials)
        for trial in trials:
            if isfinite(trial.cost):
                self.costs.append(trial.cost)
                self.violation += (trial.violation - self.violation) / len(self.costs)
        self.mean_cost, self.error = _mean_and_error(self.costs)

    @property
    def mean(self) -> Trial:
        return Trial(self.position, self.mean_cost, self.violation)


def _mean_and_error(costs: list[float]) -> tuple[float, float]:
    count = len(costs)
    mean = fsum(costs) / count if costs else nan
    spread = (Vector(costs) - mean).norm()
    return mean, spread / sqrt(count * (count - 1)) if count > 1 else inf


@define(eq=False)
class NoisySwarm(Swarm):
    """A swarm whose record is the mean cost of its `champion`, once it has one."""

    champion: _Samples | None = field(default=None, init=False, repr=False)
    _surest: Rank = field(default=(inf, inf), init=False, repr=False)

    def update_record(self, point: Particle | Trial) -> None:
        if self.champion is None:
            super().update_record(point)
        else:
            mean = self.champion.mean
            self._improved = self._improved or mean.position is not self.best_position
            self.best_position, self.best_cost = mean.position, mean.cost
            self.best_violation = mean.violation

    def _standings(self) -> list[Rank]:
        """A mean wavers, so `target` and `patience` go by the best that it has surely been."""
        if self.champion:
            cost = self.rank_now(self.champion.mean)[1]
            self._surest = min(self._surest, (self.champion.violation, cost + self.champion.error))
        return [self._surest, *super()._standings()[1:2]]

    def _outcome(self, spare: list[Trial]) -> tuple[Trial, tuple[str, ...]]:
        if self.champion is None:
            best = self.problem.best_of(
                [self._best_known(), *(spare if self.iteration < 0 else [])]
            )
            text = (
                "The cost is the best of single samples, so it is probably better than the true "
                "cost. Allow more evaluations."
            )
            return best, (note("noise", text),) * isfinite(best.cost)
        # The samples that won the race were lucky ones more often than not, so they are left out.
        costs = self.champion.costs[self.champion.race_length :]
        warning = ""
        if len(costs) < 2:
            costs = self.champion.costs
            warning = " The point was chosen for these samples, so its true cost may be worse."
        mean, error = _mean_and_error(costs)
        text = (
            f"The cost is the mean of {len(costs)} samples, with a standard error of {error:.2g}."
        )
        best = Trial(self.champion.position, mean, self.champion.violation)
        return best, (note("noise", text + warning),)


@define
class Resampling(VelocityRule):
    """Fly by `rule`, and race one point after another against the champion of a `NoisySwarm`.

    The challengers are in turn the middle of the better personal bests, in which their luck
    cancels out, and the leader's best. The recipe is our own.
    """

    rule: VelocityRule = field(validator=instance(VelocityRule))
    final_share: float = field(default=0.0, repr=False)  # of the budget, for the champion alone

    def prepare(self, swarm: Swarm) -> None:
        find_hook(self.rule, "prepare")(swarm)

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        return self.rule.forces(particle, context)

    def trials(self, swarm: Swarm) -> TrialSteps:
        assert isinstance(swarm, NoisySwarm)
        yield from find_hook(self.rule, "trials")(swarm)
        memory, champion = swarm.memory(self), swarm.champion
        if champion and self._is_time_to_measure(champion, swarm):
            champion.add((yield [champion.position] * 13))
            return
        luckiest = sorted(swarm, key=swarm.rank)[:3]
        for particle, trial in zip(luckiest, (yield [p.best_position for p in luckiest])):
            if isfinite(trial.cost):  # or the swarm would stay for ever where it once had luck
                particle.best_cost = (particle.best_cost + trial.cost) / 2
        if champion:
            champion.add((yield [champion.position] * (4 if champion.tries < _ENOUGH else 2)))
        rival = memory["rival"] = memory.get("rival") or self._challenger(swarm)
        rival.add((yield [rival.position] * 4))
        wins = self._wins(rival, swarm)
        if wins is not None:
            rival.race_length = len(rival.costs)
            swarm.champion = rival if wins else champion
            del memory["rival"]

    def _is_time_to_measure(self, champion: _Samples, swarm: Swarm) -> bool:
        """Whether the budget is nearly used, and the swarm's costs differ mostly by noise."""
        if not self.final_share or (swarm._progress or 0.0) < 1 - self.final_share:
            return False
        noise = champion.error * sqrt(len(champion.costs))
        typical = sorted(swarm, key=swarm.rank)[len(swarm) // 2]
        return abs(typical.best_cost - champion.mean_cost) < 10 * noise

    def _challenger(self, swarm: Swarm) -> _Samples:
        memory = swarm.memory(self)
        memory["races"] = memory.get("races", 0) + 1
        if memory["races"] % 2:
            return _Samples(swarm.leader.best_position)
        better = sorted(swarm, key=swarm.rank)[: len(swarm) // 2 + 1]
        middle = total([particle.best_position for particle in better]) / len(better)
        return _Samples(swarm.problem.interior(middle))

    def _wins(self, rival: _Samples, swarm: NoisySwarm) -> bool | None:
        """None while it is too soon to say. It is quick to drop a rival, and slow to crown one."""
        if swarm.champion is None or not rival.costs:
            return bool(rival.costs)
        new, old = swarm.rank_now(rival.mean), swarm.rank_now(swarm.champion.mean)
        doubt = Vector([rival.error, swarm.champion.error]).norm()
        lead = old[1] - new[1]
        if new[0] != old[0] or rival.tries >= _ENOUGH or not -doubt < lead < 5 * doubt:
            return new < old
        return None
