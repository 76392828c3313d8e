"""Restarts: a swarm that has settled has nothing more to find, so begin again."""

from __future__ import annotations

from math import inf, isclose
from typing import Literal

from attrs import Factory, define, field

from swarmlab.checks import as_tuple, instance, instances, warn, whole, whole_or_none
from swarmlab.core import Context, Particle, Swarm, VelocityRule, find_hook
from swarmlab.problem import Rank, TrialSteps
from swarmlab.search.local_search import LocalSearch, is_smooth
from swarmlab.vector import Vector


@define
class _Cycle:
    """One flight, the local searches after it, and the restart."""

    searches: list[LocalSearch]  # those yet to finish
    longest: float = inf  # the most iterations of the flight
    phase: Literal["opening", "flight", "search", "restart"] = "flight"
    hops: int = 0  # cycles in a row, with this one, that had no flight
    flown: int = 0
    stalled: int = 0
    best: Rank | None = None
    unfinished: int = 0  # steps of the search in a row that were cut short
    targets: list[Vector] = Factory(list)


@define
class Restarts(VelocityRule):
    """Fly by `rule` until the swarm settles, polish its best, scatter it, and repeat.

    The swarm has settled when its better half agree on the cost, or when its leader has not
    improved for `patience` iterations (20 + 2 D by default). The run keeps its best throughout.

    `polish` lists the local searches that follow each flight. If `scout` lists any, the first
    flight ends after 5 + D iterations and those follow it, which solves easy problems early.
    `opening` runs before any flight, unless the cost proves too rough to have slopes. Then the
    first flight is 100 iterations longer, and `escort` runs after each iteration of every flight.
    On a smooth cost, `hops` restarts between flights get only the opening, which is far cheaper.
    The recipe is our own. Use it when the budget outlasts one flight.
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

    def prepare(self, swarm: Swarm) -> None:
        memory = swarm.memory(self)
        if self.scout and swarm.inherited:
            self._begin_from_journal(swarm)
        cycle: _Cycle = memory.get("cycle") or _Cycle(list(self.opening), phase="opening")
        if cycle.unfinished > 1:  # each run is too short for one step, or `trials` is never called
            cycle.searches.pop(0).finish(swarm)
            cycle.unfinished = 0
            if "tried" not in memory:
                warn(_NOT_PASSED_ON)
        if cycle.phase == "restart" and memory.get("smooth") and cycle.hops < self.hops:
            cycle = _Cycle(list(self.opening), phase="search", hops=cycle.hops + 1)
        elif cycle.phase == "restart":
            cycle = _Cycle(list(self.polish))
        elif cycle.phase == "opening" and not cycle.searches:
            cycle = self._first_cycle(swarm)
        elif cycle.phase == "flight" and self._has_settled(swarm, cycle):
            cycle.phase = "search"
        memory["cycle"] = cycle
        if cycle.phase == "flight":
            find_hook(self.rule, "prepare")(swarm)
        elif cycle.searches:
            cycle.unfinished += 1
        else:
            cycle.phase = "restart"
            swarm.forget()
            for part in (self.rule, *self.escort):
                swarm.memory(part).clear()

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        swarm = context.swarm
        cycle: _Cycle = swarm.prepared(self)["cycle"]
        if cycle.phase == "flight":
            return self.rule.forces(particle, context)
        if cycle.phase != "restart":
            return {}
        cycle.targets = cycle.targets or [swarm.problem.random_position(swarm.rng) for _ in swarm]
        return {"restart": cycle.targets[particle.index] - particle.position}

    def trials(self, swarm: Swarm) -> TrialSteps:
        memory = swarm.prepared(self)
        cycle, memory["tried"] = memory["cycle"], True
        if cycle.phase == "opening" and "smooth" not in memory:
            memory["smooth"] = yield from is_smooth(swarm)
            cycle.searches = cycle.searches if memory["smooth"] else []
        if cycle.phase == "flight":
            yield from find_hook(self.rule, "trials")(swarm)
            for search in () if memory.get("smooth") else self.escort:
                yield from search.step(swarm)
        elif cycle.searches and not (yield from cycle.searches[0].step(swarm)):
            cycle.searches.pop(0).finish(swarm)
        cycle.unfinished = 0

    def _begin_from_journal(self, swarm: Swarm) -> None:
        """The run has departed from a journal: begin again, from the best points that it holds."""
        for particle, trial in zip(swarm, sorted(swarm.inherited, key=swarm.rank_now)):
            swarm.offer(particle, trial)
        swarm.inherited.clear()
        for part in (self, *self.opening, *self.scout, *self.polish):
            swarm.memory(part).clear()

    def _first_cycle(self, swarm: Swarm) -> _Cycle:
        smooth = swarm.memory(self).get("smooth")
        if smooth:  # or the first valley that was found would draw the whole swarm in
            swarm.forget([swarm.leader])
        if not self.scout:
            return _Cycle(list(self.polish))
        return _Cycle(list(self.scout), 5 + swarm.problem.dimensions + 100 * (smooth is False))

    def _has_settled(self, swarm: Swarm, cycle: _Cycle) -> bool:
        ranks = sorted(map(swarm.rank, swarm))
        best, middle = ranks[0], ranks[len(ranks) // 2]
        cycle.stalled = cycle.stalled + 1 if best == cycle.best else 0
        cycle.best, cycle.flown = best, cycle.flown + 1
        agreed = len(swarm) > 1 and all(isclose(a, b, rel_tol=1e-12) for a, b in zip(best, middle))
        patience = self.patience or 20 + 2 * swarm.problem.dimensions
        return agreed or cycle.stalled >= patience or cycle.flown >= cycle.longest


_NOT_PASSED_ON = (
    "Restarts skips its local searches, because the rule that wraps it does not pass trials on. "
    "Give the wrapper a trials(self, swarm) that does: yield from self.rule.trials(swarm)."
)
