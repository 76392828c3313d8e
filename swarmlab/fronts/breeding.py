"""Breeding from the archive: what lets a Pareto swarm cross ripples, lattices and orderings."""

from __future__ import annotations

from math import inf, isqrt
from random import Random

from attrs import define, field

from swarmlab.checks import whole
from swarmlab.core import Coefficient, Inertia, Swarm, coefficient
from swarmlab.fronts.repair import repairs
from swarmlab.fronts.smpso import mutated
from swarmlab.fronts.swarm import ParetoSwarm
from swarmlab.problem import Choice, Permutation, Problem, TrialSteps, digest
from swarmlab.vector import Vector


@define
class Breeding(Inertia):
    """The textbook rule for a `ParetoSwarm`, with `children` of its archive as trials.

    Four in ten are crossed from two members and mutated, as in NSGA-II. A third are a member plus
    the difference of two points, as in differential evolution. The rest are members with one
    variable changed. On a discrete problem most are of that last kind, and none is tried twice.
    The recipe is our own.
    """

    w: Coefficient = field(default=0.3, validator=coefficient)
    c1: Coefficient = field(default=1.0, validator=coefficient)
    c2: Coefficient = field(default=2.5, validator=coefficient)
    children: int = field(default=60, validator=whole(0), kw_only=True)

    def trials(self, swarm: Swarm) -> TrialSteps:
        child = self._discrete_child if swarm.problem.size < inf else self._child
        points = [child(swarm) for _ in range(self.children)]
        if swarm.problem.equalities and isinstance(swarm, ParetoSwarm):
            points += beyond_the_ends(swarm)
        scored = yield points
        if swarm.problem.equalities:
            yield from repairs(scored, swarm.problem, swarm.memory(self).setdefault("charts", []))

    def _child(self, swarm: Swarm) -> Vector:
        rng, problem = swarm.rng, swarm.problem
        x, mate, kind = parent(swarm), parent(swarm), rng.random()
        ancestors = swarm.memory(self).setdefault("ancestors", {})
        ancestors.setdefault(isqrt(10 * swarm.iteration), x)  # ever more rarely, to spare memory
        if kind < 0.4:
            return mutated(problem.clip(crossed(x, mate, rng)), problem, rng)
        if kind < 0.57:
            return retraced(x, rng.choice(list(ancestors.values())), problem, rng)
        if kind <= 0.9:
            a, b = (rng.choice(swarm).best_position for _ in "ab")
            difference = a - b if rng.random() < 0.7 else mate - parent(swarm)
            return x + 10 ** rng.uniform(-1, 0) * difference
        return tweaked(x, problem, rng)

    def _discrete_child(self, swarm: Swarm) -> Vector:
        rng, problem = swarm.rng, swarm.problem
        seen, x = swarm.memory(self).setdefault("seen", set()), parent(swarm)
        if rng.random() < 1 / 4:
            x = problem.clip(crossed(x, parent(swarm), rng))
        for _ in range(30):
            x = tweaked(x, problem, rng)
            if rng.random() < 0.5 and digest(problem, x) not in seen:
                break
        else:  # all that is near has been tried
            x = problem.random_position(rng)
        seen.add(digest(problem, x))
        return x


def parent(swarm: Swarm) -> Vector:
    """A member of the archive. A swarm with one objective has none, and gives a personal best."""
    if isinstance(swarm, ParetoSwarm):
        return swarm.archive.pick(swarm.rng).position
    return min(swarm.rng.choices(swarm, k=2), key=swarm.rank).best_position


def beyond_the_ends(swarm: ParetoSwarm) -> list[Vector]:
    """Steps on from the best in each objective, since along an equality few children get there."""
    members, points = swarm.archive.members, []
    for column in zip(*(swarm.problem.standing(member.cost)[1] for member in members)):
        end = members[column.index(min(column))].position
        points += [end + reach * (end - parent(swarm)) for reach in (0.1, 0.5)]
    return points


def crossed(x: Vector, mate: Vector, rng: Random) -> Vector:
    """Simulated binary crossover (Deb and Agrawal 1995), in half of the coordinates.

    Each lands near one parent or the other, and the nearer the more alike they are.
    """
    child = []
    for a, b in zip(x, mate):
        if a != b and rng.random() < 0.5:
            u = rng.random()
            spread = (2 * u) ** (1 / 16) if u <= 0.5 else (2 - 2 * u) ** (-1 / 16)
            a = (a + b) / 2 + rng.choice((-0.5, 0.5)) * spread * (a - b)
        child.append(a)
    return Vector(child)


def retraced(x: Vector, ancestor: Vector, problem: Problem, rng: Random) -> Vector:
    """Move one coordinate as far as any one has come since an ancestor, as a share of its range.

    That is often a whole number of ripples: a step that a swarm within one ripple has lost.
    """
    widths, d, other = problem.high - problem.low, rng.randrange(len(x)), rng.randrange(len(x))
    share = (x[other] - ancestor[other]) / (widths[other] or 1.0)
    return x.replaced({d: x[d] + rng.choice((-1, 1)) * share * widths[d]})


def tweaked(x: Vector, problem: Problem, rng: Random) -> Vector:
    """One variable changed, in the way that suits its kind."""
    d = rng.randrange(len(problem.variables))
    variable, at = problem.variables[d], problem.places[d]
    if isinstance(variable, Permutation) and isinstance(at, slice):
        order = list(variable.index(x[at]))
        i, j = sorted(rng.sample(range(len(order) + 1), 2))
        part = order[i:j]  # reversed, or with one end moved to the other
        order[i:j] = rng.choice(
            [part[::-1], part[::-1], part[1:] + part[:1], part[-1:] + part[:-1]]
        )
        return x.replaced(dict(zip(range(at.start, at.stop), variable.keys(order))))
    assert isinstance(at, int)
    low, width = problem.low[at], problem.high[at] - problem.low[at]
    step = rng.gauss(0, width) * 10 ** rng.uniform(-4, -0.5)
    if not variable.discrete:
        return problem.clip(x.replaced({at: x[at] + step}))
    step += rng.randint(1, int(width)) if isinstance(variable, Choice) else 1 if step > 0 else -1
    return x.replaced({at: low + (x[at] + step - low) % width})
