"""Subclasses that misspell a hook, change the swarm, or are older than some hooks."""

import warnings

import pytest
from helpers import bowl, sphere

import swarmlab as s


class Force(s.Inertia):
    def force(self, particle, context):
        return {}


class American(s.Ring):
    def neighbors(self, index, swarm):
        return [index]


class Camel(s.Particle):
    def updateVelocity(self, context):
        pass


class Deaf(s.Observer):
    def on_iter(self, optimizer):
        pass


class Unprepared(s.Inertia):
    def prepare(self):
        pass


@pytest.mark.parametrize(
    ("settings", "advice"),
    [
        ({"rule": Force()}, "Force.force .* 'forces'"),
        ({"rule": s.Mixed([s.Inertia(), s.Restarts(Force())])}, "'forces'"),
        ({"topology": American()}, "'neighbours'"),
        ({"particle_type": Camel}, "'update_velocity'"),
        ({"observers": [Deaf()]}, "'on_iteration'"),
        ({"rule": Unprepared()}, r"def prepare\(self, swarm\)"),
    ],
)
def test_a_misspelt_hook_draws_a_warning(settings, advice):
    with pytest.warns(UserWarning, match=advice) as caught:
        s.Optimizer(bowl(), **settings).run(1)
    assert caught[0].filename == __file__


def test_the_checks_warn_too():
    with pytest.warns(UserWarning, match="'forces'"):
        s.check_rule(Force())
    with pytest.warns(UserWarning, match="'neighbours'"):
        s.check_topology(American())


class Old(s.VelocityRule):
    """Written before `prepare` and `trials` were hooks."""

    trials = 3

    def forces(self, particle, context):
        return {"social": self.force(self.prepare(particle, context)) / self.trials}

    def prepare(self, particle, context):
        return context.guide - particle.position

    def force(self, pull):
        return pull


class OldWithOneArgument(s.VelocityRule):
    def __init__(self):
        self.trials = 3

    def forces(self, particle, context):
        return {"social": (self.prepare(context) - particle.position) / self.trials}

    def prepare(self, context):
        return context.guide


class Plain(s.VelocityRule):
    def forces(self, particle, context):
        return {"social": (context.guide - particle.position) / 3}


@pytest.mark.parametrize("rule", [Old(), OldWithOneArgument()], ids=type)
@pytest.mark.parametrize("wrap", [lambda rule: rule, s.Restarts, s.Mixed])
def test_an_older_rule_may_use_the_name_of_a_hook_for_something_else(rule, wrap):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        result = s.Optimizer(bowl(), rule=wrap(rule), seed=0).run(5)
        s.check_rule(rule)
    assert result == s.Optimizer(bowl(), rule=wrap(Plain()), seed=0).run(5)


def test_so_may_an_older_start_or_topology():
    class Listed(s.Start):
        positions = ((1, 1), (2, 2))

        def position(self, problem, rng):
            return rng.choice(self.positions)

    class Prepared(s.Ring):
        prepare = True

    assert s.Optimizer(bowl(), start=Listed(), topology=Prepared()).run(1).best_cost <= 2


@pytest.mark.parametrize("topology", [s.Star(), s.Ring(), s.RandomInformants()], ids=repr)
@pytest.mark.parametrize(
    "change",
    [
        lambda swarm: swarm.particles.pop(0),
        lambda swarm: swarm.particles.pop(),
        lambda swarm: swarm.particles.reverse(),
        lambda swarm: swarm.particles.append(s.Particle((0, 0), (0, 0), len(swarm))),
    ],
)
def test_changing_the_list_of_particles_is_refused(topology, change):
    class Changing(s.Inertia):
        def prepare(self, swarm):
            change(swarm)

    for settings in ({"rule": Changing()}, {"observers": [lambda run: change(run.swarm)]}):
        with pytest.raises(ValueError, match="let particles rest"):
            s.Optimizer(bowl(), topology=topology, **settings).run(3)


class Forgetful(s.Swarm):
    def update_bests(self, particle):
        super().update_bests(particle)
        if self.rng.random() < 0.5:
            particle.remember()


class Ageing(s.Inertia):
    def prepare(self, swarm):
        swarm.leader.best_cost += 50


@pytest.mark.parametrize("update", [s.Asynchronous(), s.Synchronous()], ids=repr)
@pytest.mark.parametrize("settings", [{"swarm_type": Forgetful}, {"rule": Ageing()}])
def test_the_leader_is_the_best_even_if_personal_bests_get_worse(update, settings):
    class Checking(s.Modifier):
        def adjust_velocity(self, velocity, particle, context):
            checks.append(context.swarm.leader.best_cost == min(p.best_cost for p in context.swarm))
            return velocity

    checks = []
    problem = s.Problem(sphere, [(-5, 5)] * 2)
    s.Optimizer(problem, update=update, modifiers=[Checking()], seed=0, **settings).run(10)
    assert len(checks) == 400 and all(checks)


def test_a_setting_written_as_a_class_attribute_draws_a_warning():
    class Light(s.Inertia):
        w = 0.1

    with pytest.warns(UserWarning, match=r"no effect.*Light\(w=0.1\)"):
        s.Optimizer(bowl(), rule=Light())
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        s.Optimizer(bowl(), rule=Light(w=0.1))


def test_tell_calls_the_step_of_a_subclass_once():
    steps = []

    class Counting(s.Optimizer):
        def step(self):
            super().step()
            steps.append(self.iteration)

    optimizer = Counting(bowl(), particles=4)
    for _ in range(3):
        optimizer.tell([sphere(x) for x in optimizer.ask()])
    assert steps == [0, 1, 2]
