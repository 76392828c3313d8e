"""Several small swarms search at the same time, and each goes down into one valley.

Each small swarm repeats these steps:

1. It waits until a random point is found that lies in a new valley, and starts around that point.
2. It runs PSO until it has converged. If it enters the valley of a known optimum, it gives up.
3. It starts again in a small region around its best point. If it then stays there, that point is an
   optimum. A swarm that had only stopped on a slope moves on, and repeats this step.

All distances are in units of the width of the bounds.
"""

from __future__ import annotations

from math import ceil, isfinite

from attrs import define, field

from swarmlab.checks import as_tuple, instance, instances, whole
from swarmlab.core import Context, Inertia, Particle, Swarm, VelocityRule, find_hook
from swarmlab.niching.niche import Niche
from swarmlab.niching.starts import CHECKING_RADIUS, LARGEST_RADIUS, Guesses, Start
from swarmlab.niching.valleys import KnownPoints, distance, rank_of, share_a_valley
from swarmlab.problem import Trial, TrialSteps
from swarmlab.search import LocalSearch, QuasiNewton
from swarmlab.search.local_search import Steps
from swarmlab.vector import Vector

# High up on the side of a valley, the test can miss a low hill. So one swarm does not rely on it.
_INDEPENDENT_GROUP = 0
_GUESSES_PER_ITERATION = 10
_TESTS_PER_WAITING_SWARM = 3
_ITERATIONS_BETWEEN_TESTS = 5
_NEIGHBOURS_TO_TEST = 3
_TESTED_FRACTIONS = (0.02, 0.2, 0.38, 0.5, 0.71, 0.9)  # Uneven, to not miss evenly spaced hills.
_SAME_POINT = 1e-4


@define
class _State:
    niches: dict[int, Niche]  # The small swarms that are searching, by the number of their group.
    guesses: Guesses
    optima: KnownPoints
    last_discovery: int = 0  # The iteration in which the latest new optimum was found.


@define
class Niching(VelocityRule):
    """Find the optima one after another, with several small swarms that each search one valley.

    Use it with the topology `Groups` of the same size, as `find_optima` does. The method is our
    own. It takes its ideas from NMMSO (Fieldsend 2014) and HillVallEA (Maree et al. 2018).

    Args:
        rule: The velocity rule of the small swarms. Default: `Inertia(0.5, 1.5, 1.5)`.
        size: The number of particles in each small swarm. Default: 5.
        polish: The local searches that improve the best point of a small swarm when it has
            converged. Default: `QuasiNewton()`.

    Example:
        >>> from swarmlab import Groups, Niching, Optimizer, Problem
        >>> problem = Problem(lambda x: (x[0] ** 2 - 4) ** 2, [(-3, 3)])
        >>> rule = Niching()
        >>> optimizer = Optimizer(problem, particles=20, rule=rule, topology=Groups(), seed=0)
        >>> result = optimizer.run(evaluations=2000)
        >>> sorted(round(optimum.position[0]) for optimum in rule.optima(optimizer.swarm))
        [-2, 2]
    """

    rule: VelocityRule = field(
        factory=lambda: Inertia(0.5, 1.5, 1.5), validator=instance(VelocityRule)
    )
    size: int = field(default=5, validator=whole(2), kw_only=True)
    polish: tuple[LocalSearch, ...] = field(
        factory=QuasiNewton, converter=as_tuple, validator=instances(LocalSearch), kw_only=True
    )

    def optima(self, swarm: Swarm) -> list[Trial]:
        """Return the optima that have been found so far, with the best first.

        Args:
            swarm: The swarm of a run that used this rule, which is `optimizer.swarm`.
        """
        trials = _state_of(self, swarm).optima.trials
        return sorted(trials, key=lambda trial: rank_of(trial, swarm.problem))

    def prepare(self, swarm: Swarm) -> None:
        find_hook(self.rule, "prepare")(swarm)
        for niche in _state_of(self, swarm).niches.values():
            niche.age += 1
            if niche.age == 1:
                swarm.forget(niche.particles)
                swarm.offer(niche.particles[0], niche.start.trial)

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        niche = _state_of(self, context.swarm).niches.get(particle.index // self.size)
        if niche is None:
            return {}  # The particle's small swarm is waiting for a start.
        if niche.age == 1:
            return {"restart": niche.point_near_start(context.swarm) - particle.position}
        forces = dict(self.rule.forces(particle, context))
        if niche.age == 2:
            forces.pop("inertia", None)  # The jump to the start must not go on.
        return forces

    def trials(self, swarm: Swarm) -> TrialSteps:
        state = _state_of(self, swarm)
        if swarm.iteration == 1:
            for particle in swarm:
                state.guesses.add(Trial(particle.position, particle.cost, particle.violation))
        for niche in state.niches.values():
            niche.update_best(swarm.problem)
        yield from _stop_swarms_in_known_valleys(swarm, state)
        for group, niche in list(state.niches.items()):
            if niche.has_converged(swarm.problem):
                yield from self._finish_or_check(group, swarm, state)
        yield from self._start_waiting_swarms(swarm, state)

    def _finish_or_check(self, group: int, swarm: Swarm, state: _State) -> Steps[None]:
        niche = state.niches[group]
        yield from niche.polish(self.polish, swarm)
        if not niche.has_confirmed_its_start(swarm.problem):
            start = Start(niche.best, CHECKING_RADIUS)
            state.niches[group] = Niche(niche.particles, start, niche.best)
            return
        if isfinite(niche.best.cost) and not niche.best.violation:
            yield from _add_if_new(niche.best, swarm, state)
        del state.niches[group]

    def _start_waiting_swarms(self, swarm: Swarm, state: _State) -> Steps[None]:
        group_count = ceil(len(swarm) / self.size)
        waiting = [group for group in range(group_count) if group not in state.niches]
        test_count = _TESTS_PER_WAITING_SWARM * len(waiting)
        guess_count = max(_GUESSES_PER_ITERATION, test_count - len(state.guesses))
        yield from state.guesses.make_more(guess_count, state.optima, swarm.rng)

        leaders = [niche.best for niche in state.niches.values()]
        starts = yield from state.guesses.find_starts(test_count, state.optima, leaders)
        if _INDEPENDENT_GROUP in waiting and not starts:
            (trial,) = yield [swarm.problem.random_position(swarm.rng)]
            starts = [Start(trial, LARGEST_RADIUS)]
        for group, start in zip(waiting, starts):
            particles = swarm[group * self.size : (group + 1) * self.size]
            state.niches[group] = Niche(particles, start, start.trial)
        for start in starts[len(waiting) :]:
            state.guesses.add(start.trial)


def _state_of(rule: Niching, swarm: Swarm) -> _State:
    memory = swarm.memory(rule)
    if "state" not in memory:
        memory["state"] = _State({}, Guesses(swarm.problem), KnownPoints(swarm.problem))
    state: _State = memory["state"]
    return state


def last_discovery(rule: Niching, swarm: Swarm) -> int:
    """Return the iteration in which the latest new optimum was found, or 0 if there is none."""
    return _state_of(rule, swarm).last_discovery


def _stop_swarms_in_known_valleys(swarm: Swarm, state: _State) -> Steps[None]:
    """Stop each small swarm that shares its valley with a better optimum or a better swarm."""
    problem = swarm.problem
    leaders = [niche.best for niche in state.niches.values()]
    pairs = {}
    for group, niche in state.niches.items():
        if group == _INDEPENDENT_GROUP or niche.age % _ITERATIONS_BETWEEN_TESTS != 0:
            continue
        rank = rank_of(niche.best, problem)
        others = state.optima.nearest(niche.best.position, 1) + leaders
        better = KnownPoints(problem, [each for each in others if rank_of(each, problem) < rank])
        for nearest in better.nearest(niche.best.position, 1):
            pairs[group] = (niche.best, nearest)
    is_shared = yield from share_a_valley(list(pairs.values()), _TESTED_FRACTIONS[::2], problem)
    for group, must_stop in zip(pairs, is_shared):
        if must_stop:
            del state.niches[group]


def _add_if_new(optimum: Trial, swarm: Swarm, state: _State) -> Steps[None]:
    """Add an optimum, and keep only the best of those that share its valley."""
    problem = swarm.problem
    neighbours = state.optima.nearest(optimum.position, _NEIGHBOURS_TO_TEST)
    pairs = [(optimum, neighbour) for neighbour in neighbours]
    is_shared = yield from share_a_valley(pairs, _TESTED_FRACTIONS, problem)
    same = []
    for neighbour, shares_valley in zip(neighbours, is_shared):
        is_near = distance(optimum.position, neighbour.position, problem) < _SAME_POINT
        if shares_valley or is_near:
            same.append(neighbour)
    if any(rank_of(each, problem) <= rank_of(optimum, problem) for each in same):
        return
    for each in same:
        state.optima.remove(each)
    state.optima.add(optimum)
    if not same:
        state.last_discovery = swarm.iteration
