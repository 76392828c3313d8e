"""Defines the wrappers with which `check_rule` and `check_topology` watch the user's code.

A part is the user's velocity rule or topology. A rule returns forces, which are the named terms of
a particle's move. It may also yield trials, which are extra points that it wants to have evaluated.
The objective is the function that is optimized.

Each wrapper passes its calls on to the user's part. It raises an AssertionError if the part does
something that is not allowed, or returns something that is not valid.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from functools import partial, wraps
from math import isfinite
from numbers import Integral, Real
from typing import Any, NoReturn

from attrs import evolve

from ..core import Context, Particle, Swarm, Topology, VelocityRule
from ..fronts.problem import ParetoProblem
from ..hooks import find_hook
from ..problem import Evaluation, Problem, Trial, TrialSteps
from ..problem.calling import read_cost
from ..problem.numbers import one_row
from ..vector import Vector

HOW_TO_RETURN_FORCES = "Return a dict of named vectors, such as {'inertia': particle.velocity}."
_HOW_TO_YIELD_TRIALS = (
    "Write scored = yield points. Make points a list of positions, even if there is only one."
)
_HOW_TO_GIVE_A_PROBLEM = (
    "The check used a built-in problem with continuous variables. If your part needs its own kind "
    "of problem, pass one with problem=, and also pass start= if it needs its own starting "
    "positions."
)

# A part may read these attributes, but it must not set them.
_PARTICLE_ATTRIBUTES = ("position", "velocity", "best_position", "cost", "best_cost", "index")
_SWARM_ATTRIBUTES = (
    "best_position",
    "best_cost",
    "best_violation",
    "leader",
    "iteration",
    "stalled",
)

_Snapshot = list[tuple[object, str, object]]  # The owner, name and value of each attribute.


def fail(part: object, mistake: str, fix: str) -> NoReturn:
    raise AssertionError(f"{type(part).__name__} {mistake}. {fix}")


def watched_problem(problem: Problem, negated: bool) -> Problem:
    """Return a copy of the problem, in which the objective counts how often it is called.

    If `negated` is true, the objective f becomes -f, and minimizing and maximizing are swapped.
    """
    objective = problem.objective
    if objective is None:
        raise ValueError(
            "The check has to evaluate points, but this problem has no objective. Give it one."
        )
    if isinstance(problem, ParetoProblem):
        raise ValueError(
            "The check needs a problem with one objective, and this one has several. Give another "
            "problem, or leave problem= out."
        )

    @wraps(objective, updated=())
    def counted_objective(*args: Any, **keywords: Any) -> Any:
        vars(counted_objective)["calls"] += 1
        returned = objective(*args, **keywords)
        raw_costs = returned if problem.vectorized else [returned]
        if isinstance(returned, Evaluation):
            cost = one_row(returned.cost)
            negative = [-read_cost(each, objective, args) for each in cost]
            conditions = (returned.constraints, returned.equalities)
            return Evaluation(negative if negated else cost, *conditions)
        costs = [read_cost(cost, objective, args) for cost in raw_costs]
        if negated:
            return [-cost for cost in costs]
        return costs

    vars(counted_objective)["calls"] = 0
    maximize = bool(problem.maximize)
    if negated:
        maximize = not maximize
    return evolve(problem, objective=counted_objective, maximize=maximize, timeout=None)


class WatchedSwarm(Swarm):
    """Acts as a normal swarm, but raises an error if the user's part changes the swarm directly.

    A part may change the best positions only by calling the methods `offer` and `forget`.
    """

    has_built_in_problem = True
    _expected: _Snapshot | None = None  # It is None unless a part is being called.

    def call(self, part: object, method: Callable[[], Any]) -> Any:
        """Call `method`, which belongs to the user's part, and return its result.

        Raise an AssertionError if the method raises an error, calls the objective or changes the
        swarm. If the method continues a generator, and the generator ends, return `StopIteration`.
        """
        self._expected = self._snapshot()
        calls_before = self._objective_calls()
        try:
            returned = method()
            if isinstance(returned, Iterator):
                returned = list(returned)  # The code of a generator runs only when it is read.
        except StopIteration:
            returned = StopIteration
        except Exception as error:
            raise AssertionError(self._describe_error(part, error)) from error

        if self._objective_calls() > calls_before:
            fail(
                part,
                "calls the objective itself, so those evaluations are not counted or stored",
                "Ask for them in the rule's trials(self, swarm), with scored = yield points.",
            )
        self._check_is_unchanged(part, self._expected)
        self._expected = None
        return returned

    def offer(self, particle: Particle, trial: Trial) -> bool:
        return bool(self._make_allowed_change(partial(super().offer, particle, trial)))

    def forget(self, particles: Iterable[Particle] | None = None, record: bool = False) -> None:
        self._make_allowed_change(partial(super().forget, particles, record))

    def _objective_calls(self) -> int:
        return int(vars(self.problem.objective)["calls"])

    def _describe_error(self, part: object, error: Exception) -> str:
        text = (
            f"{type(part).__name__} raised {error!r} with {len(self)} particles in "
            f"{self.problem.dimensions} dimensions."
        )
        if self.has_built_in_problem:
            return (
                f"{text} {_HOW_TO_GIVE_A_PROBLEM} Otherwise, make it work for any number of "
                "particles and dimensions, even when a particle is at its personal best."
            )
        return (
            f"{text} Make it work for any number of particles, even when a particle is at its "
            "personal best. If it needs its own starting positions, pass them with start=."
        )

    def _check_is_unchanged(self, part: object, expected: _Snapshot) -> None:
        for (owner, name, old_value), (_, _, new_value) in zip(expected, self._snapshot()):
            if old_value is not new_value:
                whose = "the swarm" if owner is self else "a particle"
                fail(
                    part,
                    f"changed the {name} of {whose}",
                    "A part should only read the swarm and return its answer, because the "
                    "optimizer makes the moves. To change a best position, use swarm.offer or "
                    "swarm.forget.",
                )

    def _make_allowed_change(self, change: Callable[[], Any]) -> Any:
        """Call `change`, which is allowed to change the swarm, and return its result.

        The checker compares the swarm with a list of expected values. The new values are put into
        that list, so that this change is not reported as a mistake.
        """
        if self._expected is None:
            return change()
        before = self._snapshot()
        returned = change()
        after = self._snapshot()
        for i, (owner, name, new_value) in enumerate(after):
            _, _, old_value = before[i]
            if old_value is not new_value:
                self._expected[i] = (owner, name, new_value)
        return returned

    def _snapshot(self) -> _Snapshot:
        snapshot: _Snapshot = []
        for particle in self:
            for name in _PARTICLE_ATTRIBUTES:
                snapshot.append((particle, name, getattr(particle, name)))
        for name in _SWARM_ATTRIBUTES:
            snapshot.append((self, name, getattr(self, name)))
        return snapshot


def _watched(swarm: Swarm) -> WatchedSwarm:
    assert isinstance(swarm, WatchedSwarm)
    return swarm


def _watched_call(part: object, swarm: Swarm, method: Callable[..., Any], *arguments: Any) -> Any:
    return _watched(swarm).call(part, partial(method, *arguments))


class WatchedRule(VelocityRule):
    """Calls the user's rule, and raises an error if its forces or trials are not valid vectors.

    If `collected_forces` is set to a list, the forces are added to it, and no particle moves.
    """

    def __init__(self, rule: VelocityRule) -> None:
        self.rule = rule
        self.collected_forces: list[dict[str, Vector]] | None = None

    def prepare(self, swarm: Swarm) -> None:
        _watched_call(self.rule, swarm, find_hook(self.rule, "prepare"), swarm)

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        if self.collected_forces is not None:
            context.rng.seed(particle.index)  # Its draws must not depend on the order of the moves.
        forces = _watched_call(self.rule, context.swarm, self.rule.forces, particle, context)
        if not isinstance(forces, Mapping) or not all(isinstance(name, str) for name in forces):
            fail(self.rule, f"returned {forces!r}", HOW_TO_RETURN_FORCES)
        for name, force in forces.items():
            self._check_vector(repr(name), force, context.swarm)

        if self.collected_forces is None:
            return dict(forces)
        self.collected_forces.append({name: Vector(force) for name, force in forces.items()})
        return {}

    def trials(self, swarm: Swarm) -> TrialSteps:
        generator = self._start_trials(swarm)
        scored = None
        while True:
            points = _watched_call(self.rule, swarm, generator.send, scored)
            if points is StopIteration:
                return
            if not isinstance(points, Iterable) or not all(hasattr(x, "__len__") for x in points):
                fail(self.rule, f"yielded {points!r}", _HOW_TO_YIELD_TRIALS)
            for point in points:
                self._check_vector("a trial", point, swarm)
            scored = yield points

    def _start_trials(self, swarm: Swarm) -> Generator[Any, Any, Any]:
        def start() -> list[Any]:
            # The generator is put in a list, because `call` would otherwise read it to its end.
            return [find_hook(self.rule, "trials")(swarm)]

        (generator,) = _watched_call(self.rule, swarm, start)
        if not isinstance(generator, Generator):
            fail(self.rule, f"returned {generator!r} from trials", _HOW_TO_YIELD_TRIALS)
        return generator

    def _check_vector(self, description: str, vector: Any, swarm: Swarm) -> None:
        dimensions = swarm.problem.dimensions
        if not hasattr(vector, "__len__") or len(vector) != dimensions:
            mistake = f"gave {description} the wrong length: {vector!r} in {dimensions} dimensions"
            fix = "Build it from a particle's own vectors, or use len(particle.position)."
            if hasattr(vector, "__len__") and _watched(swarm).has_built_in_problem:
                fix += f" {_HOW_TO_GIVE_A_PROBLEM}"
            fail(self.rule, mistake, fix)
        if not all(isinstance(value, Real) and isfinite(value) for value in vector):
            fail(
                self.rule,
                f"gave {description} a value that is not a finite number: {vector!r}",
                "Look for an overflow, or for a division by a distance that can be 0.",
            )


class WatchedTopology(Topology):
    """Calls the user's topology, and raises an error unless it returns valid particle indices."""

    def __init__(self, topology: Topology) -> None:
        self.topology = topology

    def prepare(self, swarm: Swarm) -> None:
        _watched_call(self.topology, swarm, find_hook(self.topology, "prepare"), swarm)

    def neighbours(self, index: int, swarm: Swarm) -> Sequence[int]:
        topology = self.topology
        returned = _watched_call(topology, swarm, topology.neighbours, index, swarm)
        if not isinstance(returned, Iterable):
            fail(
                topology, f"returned {returned!r}", "Return a list of indices, such as [index, 0]."
            )
        neighbours = list(returned)
        if not neighbours:
            fail(
                topology, f"gave particle {index} no neighbours", "Include at least its own index."
            )
        for neighbour in neighbours:
            self._check_neighbour(index, neighbour, len(swarm))
        return neighbours

    def _check_neighbour(self, index: int, neighbour: object, swarm_size: int) -> None:
        if not isinstance(neighbour, Integral) or isinstance(neighbour, bool):
            fail(
                self.topology,
                f"returned {neighbour!r} as a neighbour",
                "Return indices, which are whole numbers, and not particles.",
            )
        if not 0 <= int(neighbour) < swarm_size:
            fail(
                self.topology,
                f"gave particle {index} the neighbour {neighbour}, which is out of range for "
                f"{swarm_size} particles",
                "Use % len(swarm) to keep each index in range.",
            )
