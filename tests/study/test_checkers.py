import inspect
import random
from math import nan

import numpy as np
import pytest
from helpers import bowl

import swarmlab as s
from swarmlab import check_rule, check_topology


def built_in(kind):
    classes = [c for _, c in inspect.getmembers(s, inspect.isclass) if issubclass(c, kind)]
    return [c() for c in classes if c not in (kind, s.Mixed, s.Restarts)]


COMPOUND = [
    s.Mixed([s.Inertia(), s.BareBones()]),
    s.Restarts(s.Inertia(), patience=1),
    s.presets.recommended(bowl()).rule,
]


@pytest.mark.parametrize(
    "rule", built_in(s.VelocityRule) + COMPOUND, ids=lambda rule: type(rule).__name__
)
def test_every_built_in_rule_passes(rule):
    assert check_rule(rule) is None


@pytest.mark.parametrize("topology", built_in(s.Topology), ids=repr)
def test_every_built_in_topology_passes(topology):
    assert check_topology(topology) is None


def towards(particle, other):
    return {"inertia": particle.velocity / 2, "social": other.best_position - particle.position}


def first_sets_the_aim(self, particle, context):
    if particle.index == 0:
        context.swarm.memory(self)["aim"] = context.swarm.leader
    return towards(particle, context.swarm.memory(self)["aim"])


def first_renews_the_aim(self, particle, context):
    memory = context.swarm.memory(self)
    if particle.index == 0 or not memory:
        memory["aim"] = context.swarm[context.iteration % len(context.swarm)]
    return towards(particle, memory["aim"])


def leak(self, particle, context):
    self.calls = getattr(self, "calls", 0) + 1
    return {"a": particle.velocity / self.calls}


@pytest.mark.parametrize(
    ("forces", "message"),
    [
        (lambda self, p, c: p.velocity, "dict of named vectors"),
        (lambda self, p, c: {}, "no forces"),
        (lambda self, p, c: {"a": s.Vector([1, 1])}, "wrong length"),
        (lambda self, p, c: {"a": 0.5}, "wrong length"),
        (lambda self, p, c: {"a": nan * p.velocity}, "not a finite"),
        (lambda self, p, c: {"a": 1 / (p.position - p.best_position)}, "ZeroDivisionError"),
        (lambda self, p, c: {"a": random.random() * p.velocity}, "context.rng"),
        (lambda self, p, c: {"a": np.random.rand() * p.velocity}, "global random"),
        (
            lambda self, p, c: setattr(p, "velocity", 0.5 * p.velocity) or {"a": p.velocity},
            "changed the velocity",
        ),
        (leak, "swarm.memory"),
        (lambda self, p, c: {"a": p.velocity / (9 + c.problem.cost(p.position) ** 2)}, "trials"),
        (lambda self, p, c: towards(p, min(c.swarm, key=lambda q: q.best_cost)), "swarm.rank"),
        (
            lambda self, p, c: setattr(c.swarm, "best_cost", -9.0) or {"a": p.velocity},
            "best_cost of the swarm",
        ),
        (first_sets_the_aim, "particle 0 to move first.*prepare"),
        (first_renews_the_aim, "particle 0 to move first.*prepare"),
    ],
)
def test_a_broken_rule_fails(forces, message):
    with pytest.raises(AssertionError, match=f"Mine.*{message}"):
        check_rule(type("Mine", (s.VelocityRule,), {"forces": forces})())


def cached(self, index, swarm):
    if not hasattr(self, "offset"):
        self.offset = swarm.rng.randrange(5)
    return [(index + self.offset) % len(swarm)]


@pytest.mark.parametrize(
    ("neighbours", "message"),
    [
        (lambda self, i, swarm: [i, i + 1], "out of range"),
        (lambda self, i, swarm: [i - 1], "out of range"),
        (lambda self, i, swarm: [], "no neighbours"),
        (lambda self, i, swarm: i, "list of indices"),
        (lambda self, i, swarm: [swarm[i]], "not particles"),
        (lambda self, i, swarm: [random.randrange(len(swarm))], "swarm.rng"),
        (lambda self, i, swarm: swarm.particles.reverse() or [i], "changed"),
        (cached, "leaks"),
        (lambda self, i, swarm: [min(swarm, key=lambda p: p.cost).index], "swarm.rank"),
    ],
)
def test_a_broken_topology_fails(neighbours, message):
    with pytest.raises(AssertionError, match=f"Mine.*{message}"):
        check_topology(type("Mine", (s.Topology,), {"neighbours": neighbours})())


def test_a_class_is_not_an_instance():
    with pytest.raises(AssertionError, match=r"write Inertia\(\)"):
        check_rule(s.Inertia)


def yields(points):
    def trials(self, swarm):
        yield points(swarm)

    return trials


@pytest.mark.parametrize(
    ("hook", "method", "message"),
    [
        ("prepare", lambda self, swarm: setattr(swarm[0], "best_cost", 0.0), "swarm.offer"),
        ("prepare", lambda self, swarm: random.random(), "global random"),
        ("trials", lambda self, swarm: [swarm.best_position], "yield points"),
        ("trials", yields(lambda swarm: swarm.best_position), "list of positions"),
        ("trials", yields(lambda swarm: [[0.0] * 9]), "wrong length"),
        ("trials", yields(lambda swarm: [nan * swarm.best_position]), "not a finite"),
    ],
)
def test_a_broken_hook_fails(hook, method, message):
    with pytest.raises(AssertionError, match=f"Mine.*{message}"):
        check_rule(type("Mine", (s.Inertia,), {hook: method})())


def test_a_rule_may_do_its_chores_for_whoever_moves_first():
    class Lazy(s.VelocityRule):
        def forces(self, particle, context):
            memory = context.swarm.memory(self)
            if memory.get("iteration") != context.iteration:
                memory.update(iteration=context.iteration, aim=context.rng.choice(context.swarm))
            return {"a": context.rng.random() * (memory["aim"].best_position - particle.position)}

    assert check_rule(Lazy()) is check_rule(s.Mixed([Lazy(), s.Inertia(), s.Inertia()])) is None


def test_a_rule_that_needs_its_own_problem_and_start():
    class Flip(s.VelocityRule):
        def forces(self, particle, context):
            return {"flip": [{0: 1, 1: -1}[x] for x in particle.position]}

    bits = s.Problem(lambda a, b, k: a - k * b, dict.fromkeys("ab", s.Integer(0, 1)), args=2)
    assert check_rule(Flip(), problem=bits, start=s.BitStart()) is None
    with pytest.raises(AssertionError, match="KeyError"):
        check_rule(Flip())


class TourRule(s.Inertia):
    def forces(self, particle, context):
        cities = context.problem.variables[0].items
        return {**super().forces(particle, context), "drift": [0.01] * len(cities)}


class TourTopology(s.Topology):
    def neighbours(self, index, swarm):
        return [index, len(swarm.problem.variables[0].items) % len(swarm)]


class UnpacksTwo(s.VelocityRule):
    def forces(self, particle, context):
        x, y = particle.position
        return {"turn": [-y, x]}


class ReturnsTwo(s.VelocityRule):
    def forces(self, particle, context):
        return {"wind": [0.1, 0.2]}


def tour_length(values):
    (tour,) = values
    return sum(abs(tour[i] - tour[i - 1]) for i in range(len(tour)))


TOURS = s.Problem(tour_length, [s.Permutation(range(8))])


@pytest.mark.parametrize(
    ("check", "part", "problem"),
    [
        (check_rule, TourRule(), TOURS),
        (check_topology, TourTopology(), TOURS),
        (check_rule, UnpacksTwo(), bowl(2)),
        (check_rule, ReturnsTwo(), bowl(2)),
    ],
)
def test_a_part_that_needs_its_own_problem_is_told_to_pass_one(check, part, problem):
    with pytest.raises(AssertionError, match=r"pass one with problem=.*start="):
        check(part)
    assert check(part, problem=problem) is None


@pytest.mark.parametrize("rule", [UnpacksTwo(), ReturnsTwo()])
def test_a_user_who_gave_a_problem_is_not_told_to_pass_one(rule):
    with pytest.raises(AssertionError) as caught:
        check_rule(rule, problem=bowl(3))
    assert "problem=" not in str(caught.value)


def test_a_misspelt_hook_draws_a_warning():
    with pytest.warns(UserWarning, match="Did you mean 'trials'"):
        check_rule(type("Mine", (s.Inertia,), {"trial": yields(lambda swarm: [])})())
