"""This file makes new points from good old points, as an evolutionary algorithm does.

The old points are called parents, and the new ones children. Crossover mixes two parents, x and its
mate. Mutation changes one point at random. The parents come from the archive, which holds the best
compromises between the objectives so far (the Pareto front).

Children help a swarm on problems with many local minima, and with integers and permutations.
"""

from __future__ import annotations

from math import inf, isqrt
from random import Random

from attrs import define, field

from swarmlab.checks import whole
from swarmlab.core import Coefficient, Inertia, Swarm, coefficient
from swarmlab.fronts.repair import repair_trials
from swarmlab.fronts.smpso import polynomial_mutation
from swarmlab.fronts.swarm import ParetoSwarm
from swarmlab.problem import Choice, Permutation, Problem, TrialSteps, digest, has_equalities
from swarmlab.vector import Vector

# A random number in [0, 1) chooses how a child is made. The first limit that it is below decides.
# If it is above them all, one variable is mutated.
_CROSSOVER_LIMIT = 0.4
_PAST_STEP_LIMIT = 0.57
_DIFFERENCE_LIMIT = 0.9

_DIFFERENCE_OF_BESTS = 0.7  # The probability that a difference is between two personal bests.
_DISTRIBUTION_INDEX = 15  # Of the crossover. The higher it is, the nearer a child is to a parent.
_EXTRAPOLATIONS = (0.1, 0.5)  # Steps beyond an end of the front, as fractions of a distance in it.

# On a discrete problem:
_DISCRETE_CROSSOVER = 0.25  # The probability that a child begins with a crossover.
_MOST_MUTATIONS = 30  # Of one child.


@define
class Breeding(Inertia):
    """Move the particles by the usual equation, and also try children of the archive's points.

    The children are evaluated after the particles have moved. They are made in four ways:

    - 40% by crossover of two members of the archive and then mutation, as in NSGA-II;
    - 33% by adding the difference of two points to a member, as in differential evolution;
    - 17% by repeating, in one coordinate, a step that the search has made in the past;
    - 10% by mutating one variable of a member.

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
        is_discrete = problem.size < inf
        make_child = self._make_discrete_child if is_discrete else self._make_child
        points = [make_child(swarm) for _ in range(self.children)]
        if has_equalities(problem) and isinstance(swarm, ParetoSwarm):
            points += extrapolate_front(swarm)
        scored = yield points
        if has_equalities(problem):
            known_jacobians = swarm.memory(self).setdefault("jacobians", [])
            yield from repair_trials(scored, problem, known_jacobians)

    def _make_child(self, swarm: Swarm) -> Vector:
        rng = swarm.rng
        problem = swarm.problem
        x = select_parent(swarm)
        mate = select_parent(swarm)

        # Keep some parents as ancestors. The square root makes that ever rarer, to save memory.
        ancestors = swarm.memory(self).setdefault("ancestors", {})
        ancestors.setdefault(isqrt(10 * swarm.iteration), x)

        choice = rng.random()
        if choice < _CROSSOVER_LIMIT:
            child = problem.clip(simulated_binary_crossover(x, mate, rng))
            return polynomial_mutation(child, problem, rng)
        if choice < _PAST_STEP_LIMIT:
            ancestor = rng.choice(list(ancestors.values()))
            return repeat_past_step(x, ancestor, problem, rng)
        if choice <= _DIFFERENCE_LIMIT:
            return differential_mutation(x, mate, swarm)
        return mutate_one_variable(x, problem, rng)

    def _make_discrete_child(self, swarm: Swarm) -> Vector:
        rng = swarm.rng
        problem = swarm.problem
        seen = swarm.memory(self).setdefault("seen", set())  # A short code for each earlier child.
        child = select_parent(swarm)
        if rng.random() < _DISCRETE_CROSSOVER:
            mate = select_parent(swarm)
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


def select_parent(swarm: Swarm) -> Vector:
    """Return the position of a random member of the archive.

    A swarm with only one objective has no archive. Then return the better of two random personal
    bests.
    """
    if isinstance(swarm, ParetoSwarm):
        return swarm.archive.pick(swarm.rng).position
    tournament = swarm.rng.choices(swarm, k=2)
    return min(tournament, key=swarm.rank).best_position


def extrapolate_front(swarm: ParetoSwarm) -> list[Vector]:
    """Return new points a little beyond each end of the Pareto front, to make the front longer.

    An end is the member of the archive that is best in one objective. With equality constraints,
    few of the other children would go beyond it.
    """
    members = swarm.archive.members
    all_costs = []
    for member in members:
        _, costs = swarm.problem.standing(member.cost)  # In these costs, lower is always better.
        all_costs.append(costs)

    points = []
    for costs_of_one_objective in zip(*all_costs):
        best = costs_of_one_objective.index(min(costs_of_one_objective))
        end = members[best].position
        for fraction in _EXTRAPOLATIONS:
            points.append(end + fraction * (end - select_parent(swarm)))
    return points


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


def differential_mutation(x: Vector, mate: Vector, swarm: Swarm) -> Vector:
    """Return x plus a random fraction of the difference between two points.

    The two points are either random personal bests, or `mate` and another parent.
    """
    rng = swarm.rng
    first = rng.choice(swarm)
    second = rng.choice(swarm)
    if rng.random() < _DIFFERENCE_OF_BESTS:
        difference = first.best_position - second.best_position
    else:
        difference = mate - select_parent(swarm)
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
