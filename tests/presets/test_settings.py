"""No setting is dropped or ignored in silence."""

import copy
import inspect
import pickle
import warnings
from dataclasses import dataclass
from math import cos, floor

import attrs
import numpy as np
import pytest
from helpers import bowl
from hypothesis import given
from hypothesis import strategies as st

import swarmlab as s
from swarmlab import presets


def terraces(x):
    """It has ties, local minima, and an optimum near a wall, so that every part matters."""
    return floor(4 * sum((a - 2.7) ** 2 - 2 * cos(5 * a) for a in x)) / 4


PROBLEM = s.Problem(terraces, [(-3, 3)] * 3)
BITS = s.Problem(lambda x: abs(x @ s.Vector(range(9)) - 17.5) // 2, [s.Integer(0, 1)] * 9)
FRONT = s.ParetoProblem(lambda x: (terraces(x), terraces(-x)), PROBLEM.bounds)
CASES = {name: (preset, PROBLEM) for name, preset in presets.ALL.items()}
CASES["binary"] = (presets.binary, BITS)
CASES |= {f"{name} for a front": (preset, FRONT) for name, preset in presets.PARETO.items()}


class Lazy(s.Particle):
    def update_position(self, context):
        self.velocity = 0.5 * self.velocity
        super().update_position(context)


class InHalves(s.Update):
    def groups(self, swarm):
        return [swarm[1::2], swarm[::2]]


class FirstMember(s.Archive):
    def pick(self, rng):
        return self.members[0]


OTHER_VALUES = {
    "particles": 9,
    "rule": s.Inertia(0.3, 1.1, 1.9),
    "topology": s.Wheel(),
    "modifiers": [s.StepSize(0.9)],
    "walls": s.Wrap(),
    "start": s.LatinHypercube(),
    "update": InHalves(),
    "particle_type": Lazy,
    "seed": 99,
    "noisy": True,
    "iterations": 5,
    "evaluations": 50,
    "target": 1000.0,
    "patience": 1,
    "vmax": 0.4,
    "radius": 0.3,
    "front_size": 3,
    "archive": FirstMember,
    "max_dimensions": 0,
}
NOT_ABOUT_THE_SEARCH = {
    *("problem", "observers", "executor", "workers", "journal", "cache", "progress"),
    *("stopping", "swarm_type", "overrides", "seconds", "gain"),
}


def inner_rule(optimizer):
    return optimizer.rule.rule if isinstance(optimizer.rule, s.Restarts) else optimizer.rule


def other_settings(name):
    """A different value for each setting that the preset takes."""
    preset, problem = CASES[name]
    optimizer = preset(problem)
    usual = {key: p.default for key, p in inspect.signature(preset).parameters.items()}
    for owner in (inner_rule(optimizer), optimizer, optimizer.stopping):
        fields = [field.name for field in attrs.fields(type(owner)) if field.init]
        usual |= {key: getattr(owner, key) for key in fields}
    usual["noisy"] = False
    changes = {}
    for key, value in usual.items():
        if key in NOT_ABOUT_THE_SEARCH:
            continue
        if key in OTHER_VALUES:
            changes[key] = OTHER_VALUES[key]
        elif key == "x0":
            changes[key] = [1] * problem.dimensions
        elif key == "ties":
            changes[key] = "keep" if value == "replace" else "replace"
        elif isinstance(value, bool):
            changes[key] = not value
        elif isinstance(value, int):
            changes[key] = value // 8 or value + 1
        else:
            changes[key] = 1.2 * value + 0.1 if isinstance(value, float) else 0.55
    return changes


def flight(name, **overrides):
    preset, problem = CASES[name]
    points = []

    def watch(optimizer):
        points.extend(point.position for point in (*optimizer.swarm, *optimizer.swarm.trials))
        points.extend(particle.best_position for particle in optimizer.swarm)

    settings = {"particles": 8, "seed": 1, "iterations": 12, **overrides}
    result = preset(problem, observers=[watch], **settings).run()
    return points, [note for note in result.notes if note.kind == "no effect"]


@pytest.mark.parametrize("name", CASES)
def test_every_setting_changes_the_run_or_is_refused_or_noted(name):
    ignored = other_settings(name)
    # Some settings seldom matter, so those that seem to be ignored get another, longer chance.
    longer = {"seed": 2, "particles": 16, "iterations": 60}
    if "front_size" in ignored:
        longer = {"seed": 2, "front_size": 4}
    for base in ({}, longer):
        usual_points, usual_notes = flight(name, **base) if ignored else ([], [])
        assert usual_notes == []
        for key, value in list(ignored.items()):
            try:
                points, notes = flight(name, **{**base, key: value})
            except (TypeError, ValueError):
                points, notes = [], []
            if points != usual_points or any(key in note for note in notes):
                del ignored[key]
    assert ignored == {}


def all_settings(optimizer):
    found = {}
    for owner in (optimizer, optimizer.rule, inner_rule(optimizer), optimizer.stopping):
        for field in attrs.fields(type(owner)):
            found[type(owner).__name__, field.name] = repr(getattr(owner, field.name))
    return {key: value for key, value in found.items() if key[1] not in ("rule", "stopping")}


@given(st.sampled_from(sorted(CASES)), st.data())
def test_an_override_changes_nothing_but_what_it_names(name, data):
    preset, problem = CASES[name]
    own_keywords = inspect.signature(preset).parameters
    others = other_settings(name)
    keys = sorted(others.keys() - {"rule", "noisy", *own_keywords})
    chosen = data.draw(st.lists(st.sampled_from(keys), min_size=1, max_size=3, unique=True))
    try:
        changed = preset(problem, **{"seed": 0, **{key: others[key] for key in chosen}})
    except ValueError:
        return
    before = all_settings(preset(problem, seed=0))
    different = {key[1] for key, value in all_settings(changed).items() if before[key] != value}
    if {"iterations", "evaluations"} & set(chosen):  # A new budget replaces the old one.
        chosen += ["iterations", "evaluations"]
    if "archive" in chosen:  # `careful` only chooses between the built-in archives.
        chosen.append("careful")
    assert different <= set(chosen)


@pytest.mark.parametrize("name", ["clpso", "competitive", "smpso for a front"])
def test_an_unused_topology_gives_the_same_numbers_and_a_note(name):
    points, (note,) = flight(name, topology=s.Ring())
    assert points == flight(name)[0]
    assert "Ring(k=1) was not used" in note


def test_a_rule_of_your_own_that_follows_nobody_gets_the_note_too():
    class Alone(s.VelocityRule):
        def forces(self, particle, context):
            return {"inertia": 0.5 * particle.velocity}

    optimizer = s.Optimizer(bowl(), rule=Alone(), topology=s.Ring(), observers=[s.History()])
    assert "was not used" in optimizer.run(3).message
    assert s.minimize(lambda x: x @ x, [(-5, 5)] * 2, evaluations=300).notes == ()


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("asynchronous", {"vmax": 1, "modifiers": []}),
        ("classic", {"vmax": 1, "modifiers": [s.Craziness()]}),
        ("informants", {"epsilon": 0.5, "modifiers": []}),
        ("craziness", {"probability": 0.5, "modifiers": []}),
        ("species", {"radius": 1, "topology": s.Ring()}),
        ("competitive", {"update": s.Asynchronous()}),
    ],
)
def test_a_setting_that_cannot_have_an_effect_is_noted(name, settings):
    (note,) = flight(name, **settings)[1]
    assert note.startswith(next(iter(settings)))


class Nudged(s.Inertia):
    def __init__(self, nudge=1.0, **coefficients):
        super().__init__(**coefficients)
        self.nudge = nudge


class Derived(s.Inertia):
    def __init__(self, spread, share=0.5):
        super().__init__(c1=4 * share)
        self.variance = spread**2


@dataclass
class AsDataclass(s.VelocityRule):
    pull: float = 1.0
    drag: float = 0.5


def test_the_settings_of_a_subclass_are_kept_compared_and_shown():
    rule = presets.textbook(bowl(), rule=Nudged(nudge=0.0, c1=1.0), w=0.7).rule
    assert (rule.nudge, rule.w, rule.c1) == (0.0, 0.7, 1.0)
    assert Nudged(0) == Nudged(0) != Nudged(5)
    assert Nudged(np.zeros(2)) == Nudged(np.zeros(2)) != Nudged(np.ones(2))
    history = s.History()
    presets.textbook(bowl(), rule=Nudged(0.0), nudge=3.0, observers=[history]).run(1)
    assert history.settings["rule"].endswith("nudge=3.0)")
    recipe = {"mine": lambda problem, **o: presets.textbook(problem, rule=Nudged(0.25), **o)}
    comparison = s.compare(recipe, bowl(), runs=2, evaluations=9)
    assert "nudge=0.25" in comparison.caption()
    assert "nudge = 0.25" in comparison.table("csv", "settings")


def test_an_override_reaches_what_a_subclass_computes_and_keeps_what_was_set_later():
    original = Derived(2)
    original.c2 = 0.1
    original.title = "mine"
    rule = presets.textbook(bowl(), rule=s.Restarts(original), spread=3, w=0.4).rule.rule
    assert (rule.variance, rule.w, rule.c1, rule.c2, rule.title) == (9, 0.4, 2.0, 0.1, "mine")
    assert presets.textbook(bowl(), rule=original, share=0.25).rule.c1 == 1.0
    assert (original.variance, original.w) == (4, 0.7298)
    assert Derived(2) != Derived(3) and "variance=4" in repr(original)
    assert presets.textbook(bowl(), rule=AsDataclass(2), drag=0).rule == AsDataclass(2, 0)


def test_an_override_for_the_run_does_not_reach_the_rule():
    @attrs.define
    class Wrapper(s.VelocityRule):
        rule: s.VelocityRule
        patience: int = 3

    wrapper = Wrapper(s.Inertia())
    with pytest.warns(UserWarning, match="given to the run only"):
        optimizer = presets.textbook(bowl(), rule=wrapper, patience=9)
    assert optimizer.rule == wrapper and optimizer.stopping.patience == 9


class Tired(s.Particle):
    pass


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_copy_keeps_the_attributes_of_a_subclass(duplicate):
    optimizer = s.Optimizer(bowl(), rule=Nudged(0.0), particle_type=Tired)
    optimizer.swarm[0].energy = 7
    twin = duplicate(optimizer)
    assert (twin.rule.nudge, twin.swarm[0].energy) == (0.0, 7)


def test_numpy_numbers_are_shown_as_plain_ones(tmp_path):
    assert repr(s.Linear(np.float64(0.4), np.float32(0.1))) == "Linear(start=0.4, end=0.1)"
    recipes = {(w, np.int64(2)): "textbook" for w in np.array([0.4, 0.7], "f4")}
    comparison = s.compare(recipes, bowl(), runs=np.int64(2), evaluations=9, seed=np.int64(1))
    assert "(0.4, 2)" in comparison.table() and "np." not in comparison.caption()
    assert len(comparison.costs(next(iter(recipes)), "sphere")) == 2
    history = s.History(every=np.int64(2))
    s.Optimizer(bowl(), observers=[history]).run(2)
    history.save(tmp_path / "history.json")


def test_scipy_passes_every_setting_on():
    from scipy.optimize import minimize

    def message(**options):
        options |= {"maxfev": 500, "seed": 0}
        found = minimize(terraces, [0], bounds=[(-3, 3)], method=s.scipy_method, options=options)
        return found.message

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert "standard error" in message(noisy=True)
        message(preset="competitive", phi=0.2, ties="replace", cache=False)
    with pytest.warns(Warning, match="Unknown solver options: phi"):
        message(phi=0.2)


class Plain(s.VelocityRule):
    def __init__(self, w=0.5, c=1):
        self.w = w
        self.pull = c
        self.mode = "a"
        self.half = lambda: w / 2

    def forces(self, particle, context):
        return {"inertia": self.w * particle.velocity}


@pytest.mark.parametrize("duplicate", [lambda rule: rule, copy.copy, copy.deepcopy])
def test_an_override_keeps_edited_attributes_and_computes_the_others_again(duplicate):
    rule = Plain(c=2)
    rule.mode = "b"
    changed = presets.textbook(bowl(), rule=duplicate(rule), w=0.1).rule
    assert (changed.w, changed.pull, changed.mode, changed.half()) == (0.1, 2, "b", 0.05)
    assert set(vars(rule)) == {"w", "pull", "mode", "half"}


def test_an_override_reaches_a_rule_that_forgets_to_pass_its_keywords_on():
    class Forgetful(s.Inertia):
        def __init__(self, **keywords):
            super().__init__(w=0.4)
            self.calls = 0

    assert presets.textbook(bowl(), rule=Forgetful(), w=0.9).rule.w == 0.9
    used = Forgetful()
    used.calls = 7
    assert used == Forgetful()
