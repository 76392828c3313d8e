"""A swarm that has converged finds nothing new, so `Restarts` starts it again.

A run is a series of cycles, and a cycle goes through these phases:

    "contraction"     The swarm slowly shrinks around its centre. Only some cycles have this phase.
    "pso"             The particles move by the velocity rule, until the swarm has converged.
    "local search"    The particles stay where they are, and local searches improve the best point.
    "restart"         The particles forget their personal bests and jump to random positions.

Before the first cycle comes the phase "opening". It tests whether the objective is smooth, which
means almost linear over very short distances. If so, it runs local searches from the best starting
position.

A local search tries to improve one point. The leader is the particle with the best personal best. A
rank is the pair (violation of the constraints, cost), and a lower rank means a better point.
"""

from __future__ import annotations

from math import inf, isclose
from typing import Literal

from attrs import Factory, define, field
from attrs.validators import optional

from swarmlab.checks import as_tuple, instance, instances, warn, whole, whole_or_none
from swarmlab.core import Context, Particle, Swarm, VelocityRule, find_hook
from swarmlab.problem import Rank, TrialSteps
from swarmlab.search.annealing import Annealing
from swarmlab.search.contraction import Contraction
from swarmlab.search.full_batches import FullBatches
from swarmlab.search.local_search import LocalSearch, run_step
from swarmlab.search.smoothness import is_smooth
from swarmlab.vector import Vector

_CONVERGENCE_TOLERANCE = 1e-12  # Two costs with a smaller relative difference count as equal.
_EXTRA_ITERATIONS_IF_ROUGH = 100  # They are added to a first PSO phase that ends early.
# On a rough objective with at most this many dimensions, more restarts do better than contractions.
_FEW_DIMENSIONS = 10


@define
class _Cycle:
    """This class holds the phase of the current cycle, its counters and its remaining searches."""

    phase: Literal["opening", "contraction", "pso", "local search", "restart"]
    searches: list[LocalSearch]  # The local searches that have not finished yet.
    hops: int = 0  # The number of cycles in a row without a PSO phase, including this one.

    # For the PSO phase:
    max_iterations: float = inf
    iterations: int = 0
    best_rank: Rank | None = None  # Of the leader, in the previous iteration.
    stalled: int = 0  # The number of iterations in a row in which that rank has not changed.

    # The number of steps in a row that the current local search was due to make but did not finish.
    unfinished_steps: int = 0
    # For the restart, the new position of each particle.
    new_positions: list[Vector] = Factory(list)

    def count_iteration(self, best_rank: Rank) -> None:
        """Count one more iteration of PSO, and update how long the best rank has not changed."""
        if best_rank == self.best_rank:
            self.stalled += 1
        else:
            self.stalled = 0
        self.best_rank = best_rank
        self.iterations += 1


@define
class Restarts(VelocityRule):
    """Run PSO until the swarm converges, improve the result by local search, and start again.

    The swarm has converged when the personal bests of its better half have the same cost, or when
    its best has not improved for `patience` iterations. A restart never loses the best point of the
    run. Use this rule if you can afford more evaluations than one swarm needs to converge. The
    method is our own.

    Below, D is the number of dimensions. The objective counts as smooth if `opening` is given and a
    quick test at the start finds a usable gradient. If that test fails, the objective counts as
    rough.

    Args:
        rule: The velocity rule that moves the particles.
        polish: The local searches that run, in this order, after each PSO phase. Default: none.
        scout: Local searches that solve easy problems early. If there are any, the first PSO phase
            ends after at most 5 + D iterations, and they run in place of `polish`. On a rough
            objective that phase may last 100 iterations longer. Default: none.
        opening: The local searches that run before the first PSO phase. If the objective is rough,
            all except `Annealing` are skipped. Default: none.
        escort: Local searches that make one step after each iteration of PSO, unless the objective
            is smooth. Default: none.
        hops: On a smooth objective, the number of extra restarts between two PSO phases. After
            each of them only `opening` runs, which needs far fewer evaluations. Default: 0.
        patience: The number of iterations without an improvement that ends a PSO phase.
            Default: 20 + 2 D.
        contraction: A `Contraction` that moves the particles before every second PSO phase,
            starting with the first one that is not cut short by `scout`. It is not used on a rough
            objective with up to 10 dimensions. Default: none.
        batch: The number of points that can be evaluated at the same time. If a local search asks
            for fewer, the rest try to improve the other personal bests. Default: 1.

    Example:
        >>> from swarmlab import Inertia, Optimizer, QuasiNewton, Restarts, functions
        >>> rule = Restarts(Inertia(), polish=[QuasiNewton()], patience=5)
        >>> optimizer = Optimizer(functions.rosenbrock.problem(), particles=10, rule=rule, seed=0)
        >>> print(f"{optimizer.run(evaluations=2000).best_position:.4f}")
        (1.0000, 1.0000)
    """

    rule: VelocityRule = field(validator=instance(VelocityRule))
    polish: tuple[LocalSearch, ...] = field(
        default=(), converter=as_tuple, validator=instances(LocalSearch), kw_only=True
    )
    scout: tuple[LocalSearch, ...] = field(
        default=(), converter=as_tuple, validator=instances(LocalSearch), kw_only=True
    )
    opening: tuple[LocalSearch, ...] = field(
        default=(), converter=as_tuple, validator=instances(LocalSearch), kw_only=True
    )
    escort: tuple[LocalSearch, ...] = field(
        default=(), converter=as_tuple, validator=instances(LocalSearch), kw_only=True
    )
    hops: int = field(default=0, validator=whole(0), kw_only=True)
    patience: int | None = field(default=None, validator=whole_or_none(1), kw_only=True)
    contraction: Contraction | None = field(
        default=None, validator=optional(instance(Contraction)), kw_only=True
    )
    batch: int = field(default=1, validator=whole(1), kw_only=True)

    def prepare(self, swarm: Swarm) -> None:
        if self.scout and swarm.inherited:
            self._start_from_journal(swarm)
        memory = swarm.memory(self)
        cycle: _Cycle = memory.get("cycle") or _Cycle("opening", list(self.opening))
        if cycle.unfinished_steps > 1:
            self._skip_search(swarm, cycle)
        cycle = self._advance(swarm, cycle)
        memory["cycle"] = cycle

        rule = self._rule_of(cycle)
        if rule is not None:
            prepare = find_hook(rule, "prepare")
            prepare(swarm)
        elif cycle.searches:
            cycle.unfinished_steps += 1  # `trials` sets it back to 0 when the step is done.
        else:
            cycle.phase = "restart"
            swarm.forget()
            for part in (self.rule, self.contraction, *self.escort):
                swarm.memory(part).clear()

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        swarm = context.swarm
        cycle: _Cycle = swarm.prepared(self)["cycle"]
        rule = self._rule_of(cycle)
        if rule is not None:
            return rule.forces(particle, context)
        if cycle.phase == "restart":
            if not cycle.new_positions:
                cycle.new_positions = [swarm.problem.random_position(swarm.rng) for _ in swarm]
            return {"restart": cycle.new_positions[particle.index] - particle.position}
        return {}  # During a local search, the particles stay where they are.

    def trials(self, swarm: Swarm) -> TrialSteps:
        if self.batch == 1:
            return self._trials_of_this_phase(swarm)
        return FullBatches(self.batch).fill(self._trials_of_this_phase(swarm), swarm)

    def _trials_of_this_phase(self, swarm: Swarm) -> TrialSteps:
        memory = swarm.prepared(self)
        memory["trials was called"] = True
        cycle: _Cycle = memory["cycle"]
        if cycle.phase == "opening" and "smooth" not in memory:
            memory["smooth"] = yield from is_smooth(swarm)
            if not memory["smooth"]:
                cycle.searches = [each for each in cycle.searches if isinstance(each, Annealing)]

        if cycle.phase == "pso":
            trials = find_hook(self.rule, "trials")
            yield from trials(swarm)
            if not memory.get("smooth"):
                for search in self.escort:
                    yield from run_step(search, swarm)
        elif cycle.searches and cycle.phase != "contraction":
            wants_another_step = yield from run_step(cycle.searches[0], swarm)
            if not wants_another_step:
                finished_search = cycle.searches.pop(0)
                finished_search.finish(swarm)
        cycle.unfinished_steps = 0

    def _rule_of(self, cycle: _Cycle) -> VelocityRule | None:
        """Return the rule that moves the particles in the current phase, if there is one."""
        if cycle.phase == "contraction":
            return self.contraction
        if cycle.phase == "pso":
            return self.rule
        return None

    def _advance(self, swarm: Swarm, cycle: _Cycle) -> _Cycle:
        """Go on to the next phase if the current one is over, and return the current cycle.

        The result is a new cycle after the opening or a restart, and otherwise `cycle` itself.
        """
        if cycle.phase == "opening" and not cycle.searches:
            return self._first_cycle(swarm)
        if cycle.phase == "restart":
            return self._next_cycle(swarm, cycle)
        if cycle.phase == "contraction":
            cycle.iterations += 1
            if cycle.iterations >= cycle.max_iterations:
                return _Cycle("pso", cycle.searches)
        if cycle.phase == "pso":
            ranks = sorted(swarm.rank(particle) for particle in swarm)
            cycle.count_iteration(best_rank=ranks[0])
            if _has_converged(ranks) or self._is_out_of_time(swarm, cycle):
                cycle.phase = "local search"
        return cycle

    def _first_cycle(self, swarm: Swarm) -> _Cycle:
        smooth = swarm.memory(self).get("smooth")  # It is None if there was no test.
        if smooth:
            # Otherwise the local minimum that the opening found would attract the whole swarm.
            swarm.forget([swarm.leader])
        if not self.scout:
            return self._full_cycle(swarm)
        max_iterations = 5 + swarm.problem.dimensions
        if smooth is False:
            max_iterations += _EXTRA_ITERATIONS_IF_ROUGH
        return _Cycle("pso", list(self.scout), max_iterations=max_iterations)

    def _next_cycle(self, swarm: Swarm, previous: _Cycle) -> _Cycle:
        if swarm.memory(self).get("smooth") and previous.hops < self.hops:
            return _Cycle("local search", list(self.opening), hops=previous.hops + 1)
        return self._full_cycle(swarm)

    def _full_cycle(self, swarm: Swarm) -> _Cycle:
        """Return a cycle whose PSO phase lasts until the swarm has converged."""
        memory = swarm.memory(self)
        memory["full cycles"] = memory.get("full cycles", 0) + 1
        # A contraction always ends in the same region, so the other cycles must look elsewhere.
        is_its_turn = memory["full cycles"] % 2 == 1
        is_small = swarm.problem.dimensions <= _FEW_DIMENSIONS
        is_small_and_rough = is_small and memory.get("smooth") is False
        if self.contraction and is_its_turn and not is_small_and_rough:
            iterations = self.contraction.iterations(swarm)
            return _Cycle("contraction", list(self.polish), max_iterations=iterations)
        return _Cycle("pso", list(self.polish))

    def _is_out_of_time(self, swarm: Swarm, cycle: _Cycle) -> bool:
        """Return whether the PSO phase must end because it has taken too many iterations.

        The limits are `patience` iterations in a row without an improvement, and
        `cycle.max_iterations` in total.
        """
        patience = self.patience
        if patience is None:
            patience = 20 + 2 * swarm.problem.dimensions
        return cycle.stalled >= patience or cycle.iterations >= cycle.max_iterations

    def _skip_search(self, swarm: Swarm, cycle: _Cycle) -> None:
        """End the current local search, because it has twice failed to finish a step.

        The run would otherwise be stuck. This happens if each call of `run` allows too few
        evaluations for one step. It also happens if a rule that wraps `Restarts` never calls
        `Restarts.trials`, and then a warning is given.
        """
        skipped_search = cycle.searches.pop(0)
        skipped_search.finish(swarm)
        cycle.unfinished_steps = 0
        if "trials was called" not in swarm.memory(self):
            warn(
                "Restarts skips its local searches, because the rule that wraps it does not pass "
                "trials on. Give that rule a method trials(self, swarm) with the line "
                "`yield from self.rule.trials(swarm)`."
            )

    def _start_from_journal(self, swarm: Swarm) -> None:
        """Offer the best points of an earlier run as personal bests, and begin the phases again.

        The points come from a journal, which is a file of saved evaluations. They are used when the
        current run asks for other points than the saved run did, as after a change of settings.
        """
        best_first = sorted(swarm.inherited, key=swarm.rank_now)
        for particle, trial in zip(swarm, best_first):
            swarm.offer(particle, trial)
        swarm.inherited.clear()
        for part in (self, *self.opening, *self.scout, *self.polish):
            swarm.memory(part).clear()


def _has_converged(ranks: list[Rank]) -> bool:
    """Return whether the best rank and the median rank are almost equal. `ranks` must be sorted.

    A swarm of one particle never counts as converged.
    """
    if len(ranks) == 1:
        return False
    best = ranks[0]
    median = ranks[len(ranks) // 2]
    # A rank is a pair of numbers: the violation of the constraints, and the cost.
    return all(isclose(a, b, rel_tol=_CONVERGENCE_TOLERANCE) for a, b in zip(best, median))
