import pickle
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from itertools import pairwise
from math import isnan, nan

import pytest
from helpers import Counted, bowl, record, sphere

import swarmlab as s
from swarmlab import History, Optimizer, Trial, Vector, plot, presets


class Hybrid(s.Inertia):
    def trials(self, swarm):
        for _ in range(2):
            pairs = [swarm.rng.sample(list(swarm), 2) for _ in swarm]
            scored = yield [
                p.best_position + 3 * (a.best_position - b.best_position)
                for p, (a, b) in zip(swarm, pairs)
            ]
            for particle, trial in zip(swarm, scored, strict=True):
                swarm.offer(particle, trial)


class Tries(s.Inertia):
    def __init__(self, *points):
        super().__init__()
        self.points = points

    def trials(self, swarm):
        swarm.memory(self)["scored"] = yield self.points


class Resting(s.VelocityRule):
    def forces(self, particle, context):
        return {}


def hybrid(objective=sphere, vectorized=False, **settings):
    problem = bowl(objective=objective, vectorized=vectorized, constraints=lambda x: 1 - x[0])
    history = History()
    optimizer = Optimizer(
        problem, particles=5, rule=Hybrid(), seed=1, observers=[history], **settings
    )
    return optimizer, history


def flown(*arguments, **settings):
    optimizer, history = hybrid(*arguments, **settings)
    return optimizer.run(6), list(history)


def test_trials_are_the_same_in_every_way_of_running(tmp_path):
    expected, calls = flown(), Counted()
    assert expected[0].evaluations == 5 + 6 * 15
    assert flown(lambda xs: xs[:, 0] * xs[:, 0] + xs[:, 1] * xs[:, 1], vectorized=True) == expected
    with ThreadPoolExecutor(3) as pool:
        assert flown(executor=pool, journal=tmp_path / "j") == expected
    assert flown(calls, journal=tmp_path / "j") == expected and not calls.points
    optimizer, history = hybrid(None)
    while optimizer.iteration < 6:
        optimizer.tell([sphere(x) for x in optimizer.ask()])
    assert (optimizer.run(0), list(history)) == expected


@pytest.mark.parametrize("call", [8, 13, 20])
def test_an_interrupted_trial_goes_on(call):
    optimizer, history = hybrid(Counted(fail_at=call))
    with pytest.raises(KeyboardInterrupt):
        optimizer.run(6)
    assert (optimizer.run(6), list(history)) == flown()


@pytest.mark.parametrize("budget", range(9, 23))
def test_trials_keep_to_the_budget_and_the_last_frame_has_them(budget):
    optimizer, history = hybrid(calls := Counted())
    result = optimizer.run(evaluations=budget)
    assert len(calls.points) == result.evaluations == history[-1].evaluations == budget
    assert history[-1].best_cost == result.best_cost
    assert optimizer.run(evaluations=30).evaluations == len(calls.points) == budget + 30


def test_a_trial_is_kept_in_the_box_counts_for_the_result_and_moves_nobody():
    rule = Tries([50, -3], (0, 0))
    optimizer = Optimizer(bowl(constraints=lambda x: x[0] - 4), rule=rule, seed=0)
    assert optimizer.run(0).evaluations == 40
    assert optimizer.run(1).best_position == (0, 0)
    expected = [Trial(Vector([10, -3]), 109, 6), Trial(Vector([0, 0]), 0, 0)]
    assert optimizer.swarm.memory(rule)["scored"] == optimizer.swarm.trials == expected
    assert optimizer.swarm.leader.best_cost > 0


@pytest.mark.parametrize(
    ("points", "mend"), [((1, 2), "list of positions"), ([[1]], "2 coord"), ([[nan, 1]], "NaN")]
)
def test_a_bad_trial_is_named(points, mend):
    with pytest.raises((TypeError, ValueError), match=f"Tries.trials.*{mend}"):
        Optimizer(bowl(), rule=Tries(*points)).run(1)


def test_trials_are_saved_and_drawn(tmp_path):
    optimizer, history = hybrid()
    optimizer.run(3)
    history.save(tmp_path / "h.json")
    loaded = History.load(tmp_path / "h.json")
    assert [len(frame.trials) for frame in loaded] == [0, 10, 10, 10]
    assert loaded[2].trials == history[2].trials
    lines = plot.trajectories(loaded, particles=range(len(loaded[0].particles))).lines
    (marks,) = (line for line in lines if line.get_gid() == "trial")
    assert marks.get_xydata().tolist() == [list(t.position) for f in history for t in f.trials]


@pytest.mark.parametrize("update", [s.Synchronous(), s.Asynchronous()])
@pytest.mark.parametrize(
    "wrap", [lambda rule: rule, lambda rule: s.Mixed([rule, rule]), s.Restarts]
)
def test_the_order_of_the_hooks(wrap, update):
    log = []

    def spy(kind):
        def prepare(self, swarm):
            log.append((kind.__name__, swarm.iteration, swarm.progress))

        return type("Spy", (kind,), {"prepare": prepare})

    class Rule(spy(s.Inertia)):
        def forces(self, particle, context):
            log.append("move")
            return super().forces(particle, context)

        def trials(self, swarm):
            log.append("trials")
            yield []

    parts = {"rule": wrap(Rule()), "topology": spy(s.Star)(), "modifiers": spy(s.Modifier)()}
    Optimizer(bowl(), particles=2, update=update, seed=0, **parts).run(2)
    assert log == [
        event
        for t in (1, 2)
        for event in [
            *((name, t, t - 1) for name in ("Star", "Inertia", "Modifier")),
            *("move", "move", "trials"),
        ]
    ]


def test_offer():
    optimizer = Optimizer(bowl(maximize=True), particles=2, x0=[(1, 0), (2, 0)])
    optimizer.step()
    swarm = optimizer.swarm
    assert not swarm.offer(swarm[0], Trial(Vector([0, 0]), 0))
    assert not swarm.offer(swarm[0], Trial(Vector([9, 0]), 81, violation=1))
    assert swarm.offer(swarm[0], Trial(Vector([3, 0]), 9))
    assert (swarm.leader, swarm[0].best_position, swarm[0].position) == (swarm[0], (3, 0), (1, 0))


def test_forget_some():
    optimizer = Optimizer(bowl(), particles=2, x0=[(1, 0), (2, 0)])
    optimizer.step()
    swarm = optimizer.swarm
    swarm.forget([swarm[0]])
    assert isnan(swarm[0].best_cost) and (swarm.leader, swarm.best_cost) == (swarm[1], 1)
    with pytest.raises(TypeError, match="Particle"):
        swarm.forget([0])


def test_forgetting_the_record_follows_an_optimum_that_has_moved():
    shift = Vector([0, 0])
    optimizer = Optimizer(bowl(objective=lambda x: shift[0] + sphere(x - shift)), seed=0)
    optimizer.run(10)
    shift = Vector([1, 1])
    optimizer.swarm.forget(record=True)
    result = optimizer.run(100)
    assert [result.best_cost, *result.best_position] == pytest.approx([1, 1, 1], abs=1e-3)


def test_a_start_places_those_that_have_no_guess():
    class Diagonal(s.Start):
        def positions(self, count, problem, rng):
            return [[i, i] for i in range(count)]

    swarm = Optimizer(bowl(), particles=3, x0=[5, 5], start=Diagonal()).swarm
    assert [particle.position for particle in swarm] == [(5, 5), (0, 0), (1, 1)]
    with pytest.raises(ValueError, match="outside the box"):
        Optimizer(bowl(), start=Diagonal())


def test_a_swarm_of_your_own():
    class Forgetful(s.Swarm):
        def guide(self, particle, neighbours):
            return self[max(neighbours)].position

        def update_bests(self, particle):
            self.forget([particle])
            super().update_bests(particle)

    history = record(swarm_type=Forgetful)
    assert history[4].particles[0].guide == history[3].particles[-1].position
    assert all(p.best_position == p.position for p in history[-1].particles)


def test_a_resting_particle_keeps_its_velocity():
    optimizer = Optimizer(bowl(), rule=Resting(), modifiers=[s.SpeedLimit(0.1), s.Craziness(1)])
    before = [(p.position, p.velocity) for p in optimizer.swarm]
    assert optimizer.run(3).evaluations == 40
    assert [(p.position, p.velocity) for p in optimizer.swarm] == before


class Curious(s.Particle):
    def evaluate(self, objective):
        super().evaluate(objective)
        objective(Vector([4, 4]))


class Greedy(s.Particle):
    def evaluate(self, objective):
        halfway = self.position / 2
        costs = {halfway: objective(halfway), self.position: objective(self.position)}
        self.position = min(costs, key=costs.get)
        self.cost = costs[self.position]


class Editor(s.Particle):
    def evaluate(self, objective):
        super().evaluate(objective)
        if self.index == 3:
            self.best_position, self.best_cost = Vector([0, 0]), 0.0


@pytest.mark.parametrize("kind", [Curious, Greedy, Editor])
def test_a_violation_belongs_to_its_own_point(kind):
    problem = bowl(constraints=lambda x: 1 - x[0])
    result = Optimizer(problem, particle_type=kind, seed=0).run(60)
    assert result.feasible and result.x[0] >= 1


def test_a_best_that_a_subclass_wrote_counts():
    history = record(particle_type=Editor, iterations=2)
    assert history.best_costs == [0, 0, 0] and history[-1].best_position == (0, 0)


@pytest.mark.parametrize("together", [False, True])
def test_the_forces_of_two_turns_add_up(together):
    class Twice(s.Update):
        def groups(self, swarm):
            return [[*swarm, swarm[0]]] if together else [list(swarm), [swarm[0]]]

    for before, now in pairwise(record(update=Twice())):
        arrived = sum(now.particles[0].forces.values(), before.particles[0].position)
        assert arrived == pytest.approx(now.particles[0].position)


@pytest.mark.parametrize("hook", ["forces", "adjust_step"])
def test_ctrl_c_within_a_move_costs_nobody_a_turn(hook):
    interruptions = [KeyboardInterrupt]

    def interrupt(where, particle):
        if where == hook and particle.index == 3 and interruptions:
            raise interruptions.pop()

    class Halve(s.VelocityRule):
        def forces(self, particle, context):
            interrupt("forces", particle)
            return {"inertia": particle.velocity / 2}

    class Watch(s.Modifier):
        def adjust_step(self, step, particle, context):
            interrupt("adjust_step", particle)
            return step

    optimizer = Optimizer(bowl(), particles=10, rule=Halve(), modifiers=[Watch()])
    expected = [p.position + p.velocity / 2 for p in optimizer.swarm]
    with pytest.raises(KeyboardInterrupt):
        optimizer.run(5)
    optimizer.step()
    assert [p.position for p in optimizer.swarm] == expected
    assert (optimizer.iteration, optimizer.evaluations) == (1, 20)


@pytest.mark.parametrize("copy", [deepcopy, lambda o: pickle.loads(pickle.dumps(o))])
@pytest.mark.parametrize("name", [name for name in presets.ALL if name != "binary"])
def test_a_copy_makes_the_same_run(name, copy):
    problem = s.functions.rosenbrock.problem()
    original = presets.get(name)(problem, particles=6, seed=0, observers=[History()])
    original.run(11)
    twin = copy(original)
    assert twin.run(15) == original.run(15)
    assert list(twin.observers[0]) == list(original.observers[0])


@pytest.mark.parametrize(
    ("name", "value"), [("particles", 20), ("problem", bowl(3)), ("seed", 1), ("workers", 2)]
)
def test_a_setting_that_is_used_up_warns(name, value):
    optimizer = Optimizer(bowl(), seed=0)
    with pytest.warns(UserWarning, match=f"new Optimizer with {name}=") as caught:
        setattr(optimizer, name, value)
    assert caught[0].filename == __file__
    assert optimizer.run(2) == Optimizer(bowl(), seed=0).run(2)


def test_a_new_stopping_serves_the_schedules_of_step():
    optimizer = Optimizer(bowl(), rule=s.Inertia(s.Linear(0.9, 0.4)))
    optimizer.stopping = s.Stopping(iterations=3)
    for _ in range(3):
        optimizer.step()
    assert optimizer.swarm.progress == 0.5


def test_local_searches_move_no_particle():
    history = record(s.functions.rosenbrock.problem(), 40, presets.recommended)
    searching = [(before, now) for before, now in pairwise(history) if now.trials]
    assert len(searching) > 10 and history[-1].best_cost < 1e-9
    for before, now in searching:
        assert [p.position for p in now.particles] == [p.position for p in before.particles]


def test_a_wrapper_that_drops_the_trials_of_restarts_is_told():
    class Wrapper(s.VelocityRule):
        rule = presets.recommended(bowl()).rule

        def forces(self, particle, context):
            return self.rule.forces(particle, context)

    with pytest.warns(UserWarning, match="pass trials on"):
        assert Optimizer(bowl(), rule=Wrapper(), seed=0).run(100).best_cost < 1e-6


def test_trials_that_ctrl_c_ended_are_begun_again():
    interruptions = [KeyboardInterrupt]

    class Shaky(Hybrid):
        def trials(self, swarm):
            if interruptions:
                raise interruptions.pop()
            yield from super().trials(swarm)

    optimizer = hybrid()[0]
    optimizer.rule = Shaky()
    with pytest.raises(KeyboardInterrupt):
        optimizer.run(6)
    assert optimizer.run(6) == flown()[0]


def test_a_copy_in_the_midst_of_trials_is_refused_with_the_mend():
    optimizer = hybrid(None)[0]
    for _ in range(2):
        optimizer.tell([sphere(x) for x in optimizer.ask()])
    with pytest.raises(TypeError, match="journal="):
        deepcopy(optimizer)


def test_a_guide_that_is_no_position_is_named():
    lost = type("Lost", (s.Swarm,), {"guide": lambda self, particle, neighbours: 0})
    with pytest.raises(ValueError, match=r"Lost\.guide"):
        Optimizer(bowl(), swarm_type=lost).run(1)
