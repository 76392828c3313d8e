"""This file makes new points from good old points, as an evolutionary algorithm does.

The old points are called parents, and the new ones children. Crossover mixes two parents, x and its
mate. Mutation changes one point at random. The parents come from the archive, which holds the best
compromises between the objectives so far (the Pareto front).

Children help a swarm on problems with many local minima, and with integers and permutations.
"""

from __future__ import annotations

from math import inf, isqrt
from random import Random
from typing import NamedTuple

from attrs import define, field

from swarmlab.checks import whole
from swarmlab.core import Coefficient, Inertia, Swarm, coefficient
from swarmlab.fronts.gradient_steps import GradientSteps
from swarmlab.fronts.parents import Parents
from swarmlab.fronts.repair import repair_trials
from swarmlab.fronts.smpso import polynomial_mutation
from swarmlab.fronts.swarm import ParetoSwarm
from swarmlab.problem import Choice, Permutation, Problem, Trial, TrialSteps, digest, has_equalities
from swarmlab.vector import Vector


class _Limits(NamedTuple):
    """A random number in [0, 1) chooses how a child is made.

    The first limit that it is below decides. If it is above them all, one variable is mutated.
    """

    crossover: float
    past_step: float
    difference: float
    redraw: float


_LIMITS_FOR_A_FRONT = _Limits(0.5, 0.63, 0.8, 0.95)
_LIMITS_FOR_ONE_OBJECTIVE = _Limits(0.4, 0.57, 0.9, 0.9)  # Seeded runs must keep their numbers.

_DIFFERENCE_OF_BESTS = 0.7  # The probability that a difference is between two personal bests.
_DISTRIBUTION_INDEX = 15  # Of the crossover. The higher it is, the nearer a child is to a parent.

# On a discrete problem:
_DISCRETE_CROSSOVER = 0.25  # The probability that a child begins with a crossover.
_MOST_MUTATIONS = 30  # Of one child.


@define
class Breeding(Inertia):
    """Move the particles by the usual equation, and also try children of the archive's points.

    The children are evaluated after the particles have moved. They are made in five ways:

    - 50% by crossover of two members of the archive and then mutation, as in NSGA-II;
    - 17% by adding the difference of two points to a member, as in differential evolution;
    - 15% by giving one variable of a member a random value from its whole range;
    - 13% by repeating, in one coordinate, a step that the search has made in the past;
    - 5% by mutating one variable of a member.

    With only one objective, these shares are 40%, 33%, 0%, 17% and 10%.

    With constraints, some parents are not members (see parents.py), and gradients are used to
    follow the constraints (see gradient_steps.py).

    On a discrete problem (one with no real variables), most children are made in the last way, and
    children that were tried before are avoided. The method is our own.

    Args:
        w: The inertia weight. Default: 0.3.
        c1: The cognitive coefficient. Default: 1.0.
        c2: The social coefficient. Default: 2.5.
        per_coordinate: Whether r1 and r2 are drawn for each coordinate. If not, each is a single
            number. Default: True.
        children: The number of children in each iteration. Default: 60.
    """

    w: Coefficient = field(default=0.3, validator=coefficient)
    c1: Coefficient = field(default=1.0, validator=coefficient)
    c2: Coefficient = field(default=2.5, validator=coefficient)
    children: int = field(default=60, validator=whole(0), kw_only=True)

    def trials(self, swarm: Swarm) -> TrialSteps:
        problem = swarm.problem
        memory = swarm.memory(self)
        parents: Parents = memory.setdefault("parents", Parents())
        is_discrete = problem.size < inf
        make_child = self._make_discrete_child if is_discrete else self._make_child
        points = [make_child(parents, swarm) for _ in range(self.children)]
        scored = yield points
        if has_equalities(problem):
            known_jacobians = memory.setdefault("jacobians", [])
            repaired = yield from repair_trials(scored, problem, known_jacobians)
            scored = scored + repaired
        moves = [Trial(each.position, each.cost, each.violation) for each in swarm]
        parents.add(moves + scored, swarm)
        if isinstance(swarm, ParetoSwarm) and parents.has_met_a_constraint and not is_discrete:
            gradient_steps: GradientSteps = memory.setdefault("gradient steps", GradientSteps())
            yield from gradient_steps.trials(swarm)

    def _make_child(self, parents: Parents, swarm: Swarm) -> Vector:
        rng = swarm.rng
        problem = swarm.problem
        x = parents.select(swarm)
        mate = parents.select(swarm)

        # Keep some parents as ancestors. The square root makes that ever rarer, to save memory.
        ancestors = swarm.memory(self).setdefault("ancestors", {})
        ancestors.setdefault(isqrt(10 * swarm.iteration), x)

        is_a_front = isinstance(swarm, ParetoSwarm)
        limits = _LIMITS_FOR_A_FRONT if is_a_front else _LIMITS_FOR_ONE_OBJECTIVE
        choice = rng.random()
        if choice < limits.crossover:
            child = problem.clip(simulated_binary_crossover(x, mate, rng))
            return polynomial_mutation(child, problem, rng)
        if choice < limits.past_step:
            ancestor = rng.choice(list(ancestors.values()))
            return repeat_past_step(x, ancestor, problem, rng)
        if choice <= limits.difference:
            return differential_mutation(x, mate, parents, swarm)
        if choice < limits.redraw:
            d = rng.randrange(len(x))
            return x.replaced({d: rng.uniform(problem.low[d], problem.high[d])})
        return mutate_one_variable(x, problem, rng)

    def _make_discrete_child(self, parents: Parents, swarm: Swarm) -> Vector:
        rng = swarm.rng
        problem = swarm.problem
        seen = swarm.memory(self).setdefault("seen", set())  # A short code for each earlier child.
        child = parents.select(swarm)
        if rng.random() < _DISCRETE_CROSSOVER:
            mate = parents.select(swarm)
            child = problem.clip(simulated_binary_crossover(child, mate, rng))

        # Mutate a random number of times, and at least until the child is new.
        for _ in range(_MOST_MUTATIONS):
            child = mutate_one_variable(child, problem, rng)
            if rng.random() < 0.5 and digest(problem, child) not in seen:
                break
        else:  # All points nearby seem to have been tried.
            child = problem.random_position(rng)
        seen.add(digest(problem, child))
        return child


def simulated_binary_crossover(x: Vector, mate: Vector, rng: Random) -> Vector:
    """Return a child of x and its mate, by simulated binary crossover (Deb and Agrawal 1995).

    About half of the coordinates are copied from x. Each of the others gets a random value near
    that of one parent or the other. The more alike the parents are, the nearer this value is.
    """
    exponent = 1 / (_DISTRIBUTION_INDEX + 1)
    child = []
    for a, b in zip(x, mate):
        if a != b and rng.random() < 0.5:
            u = rng.random()
            spread = (2 * u) ** exponent if u <= 0.5 else (2 - 2 * u) ** -exponent
            side = rng.choice((-0.5, 0.5))
            child.append((a + b) / 2 + side * spread * (a - b))
        else:
            child.append(a)
    return Vector(child)


def differential_mutation(x: Vector, mate: Vector, parents: Parents, swarm: Swarm) -> Vector:
    """Return x plus a random fraction of the difference between two points.

    The two points are either random personal bests, or `mate` and another parent.
    """
    rng = swarm.rng
    first = rng.choice(swarm)
    second = rng.choice(swarm)
    if rng.random() < _DIFFERENCE_OF_BESTS:
        difference = first.best_position - second.best_position
    else:
        difference = mate - parents.select(swarm)
    fraction = 10 ** rng.uniform(-1, 0)  # It is between 0.1 and 1.
    return x + fraction * difference


def repeat_past_step(x: Vector, ancestor: Vector, problem: Problem, rng: Random) -> Vector:
    """Return x with one random coordinate moved by a distance that the search has moved before.

    `ancestor` is a parent from earlier in the run. The distance is x - ancestor in a second random
    coordinate, as a fraction of that variable's range. If the local minima are evenly spaced, such
    a step often leads from one to another. A swarm that has converged to one local minimum no
    longer makes steps of that length.
    """
    widths = problem.high - problem.low
    d = rng.randrange(len(x))
    source = rng.randrange(len(x))
    fraction = (x[source] - ancestor[source]) / (widths[source] or 1.0)
    sign = rng.choice((-1, 1))
    return x.replaced({d: x[d] + sign * fraction * widths[d]})


def mutate_one_variable(x: Vector, problem: Problem, rng: Random) -> Vector:
    """Return a copy of x in which one random variable is changed.

    A number takes a random step, a `Choice` gets another option, and a `Permutation` is reordered.
    """
    index = rng.randrange(len(problem.variables))
    variable = problem.variables[index]
    if isinstance(variable, Permutation):
        return _mutate_permutation(x, variable, problem.places[index], rng)

    d = problem.places[index]
    low = problem.low[d]
    width = problem.high[d] - low
    # The factor makes steps of many different orders of magnitude.
    step = rng.gauss(0, width) * 10 ** rng.uniform(-4, -0.5)
    if not variable.discrete:
        return problem.clip(x.replaced({d: x[d] + step}))

    if isinstance(variable, Choice):  # Choices have no order, so any other one will do.
        step += rng.randint(1, int(width))
    elif step > 0:  # An integer must change by at least 1.
        step += 1
    else:
        step -= 1
    wrapped = low + (x[d] + step - low) % width
    return x.replaced({d: wrapped})


def _mutate_permutation(
    x: Vector, variable: Permutation, coordinates: slice, rng: Random
) -> Vector:
    """Return a copy of x in which a random segment of the permutation is reordered.

    The segment is reversed or rotated by one place. So a b c becomes c b a, b c a or c a b.
    """
    order = list(variable.index(x[coordinates]))
    start, stop = sorted(rng.sample(range(len(order) + 1), 2))
    segment = order[start:stop]
    backwards = segment[::-1]
    first_to_last = segment[1:] + segment[:1]
    last_to_first = segment[-1:] + segment[:-1]
    order[start:stop] = rng.choice([backwards, backwards, first_to_last, last_to_first])

    keys = variable.keys(order)  # These are the coordinates that stand for the new order.
    return x.replaced(dict(enumerate(keys, start=coordinates.start)))
