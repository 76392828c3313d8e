"""Stand-ins that pass each call on to a user's part, and fail if it breaks the rules."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from functools import partial, wraps
from math import isfinite
from numbers import Integral, Real
from typing import Any, NoReturn

from attrs import evolve

from ..core import Context, Particle, Swarm, Topology, VelocityRule
from ..hooks import find_hook
from ..problem import Problem, Trial, TrialSteps
from ..problem.calling import read_cost
from ..vector import Vector

_OF_A_PARTICLE = ("position", "velocity", "best_position", "cost", "best_cost", "index")
_OF_THE_SWARM = ("best_position", "best_cost", "best_violation", "leader", "iteration", "stalled")


def fail(part: object, found: str, mend: str) -> NoReturn:
    raise AssertionError(f"{type(part).__name__} {found}. {mend}")


def watched_problem(problem: Problem, mirrored: bool) -> Problem:
    """The problem with an objective that counts its `calls`. Mirrored, max -f stands for min f."""
    if (objective := problem.objective) is None:
        raise ValueError("The check has to run the part: give it a problem with an objective.")
    if problem._several:
        raise ValueError("The check needs a problem with one objective. Leave problem= out.")

    @wraps(objective, updated=())
    def counted(*args: Any, **keywords: Any) -> Any:
        vars(counted)["calls"] += 1
        cost = objective(*args, **keywords)
        costs = [read_cost(c, objective, args) for c in (cost if problem.vectorized else [cost])]
        return [-cost if mirrored else cost for cost in costs]

    vars(counted)["calls"] = 0
    return evolve(problem, objective=counted, maximize=bool(problem.maximize) != mirrored)


class WatchedSwarm(Swarm):
    """Notices any change to itself that does not go through `offer` or `forget`."""

    part: object = None  # the one that is being called

    def call(self, part: object, method: Callable[[], Any]) -> Any:
        """Call a part, which must not raise, evaluate a point or change the swarm."""
        objective = vars(self.problem.objective)
        self.part, self.before, calls = part, self._snapshot(), objective["calls"]
        try:
            returned = method()
            returned = list(returned) if isinstance(returned, Iterator) else returned
        except StopIteration:  # the end of `trials`
            returned = StopIteration
        except Exception as error:
            raise AssertionError(
                f"{type(part).__name__} raised {error!r} with {len(self)} particles in "
                f"{self.problem.dimensions} dimensions. Make it work for a swarm of any size and "
                "vectors of any length, even when a particle sits on its own best."
            ) from error
        if objective["calls"] > calls:
            fail(
                part,
                "calls the objective itself, so those evaluations are not counted or kept",
                "Ask for them in the rule's trials(self, swarm), with scored = yield points.",
            )
        for (owner, name, old), (*_, new) in zip(self.before, self._snapshot()):
            if old is not new:
                fail(
                    part,
                    f"changed the {name} of {'the swarm' if owner is self else 'a particle'}",
                    "Only read, and return your answer: the optimizer makes the moves. To change "
                    "a best, use swarm.offer or swarm.forget.",
                )
        self.part = None
        return returned

    def offer(self, particle: Particle, trial: Trial) -> bool:
        return bool(self._allowed(partial(super().offer, particle, trial)))

    def forget(self, particles: Iterable[Particle] | None = None, record: bool = False) -> None:
        self._allowed(partial(super().forget, particles, record))

    def _allowed(self, change: Callable[[], Any]) -> Any:
        if self.part is None:
            return change()
        earlier, returned = self._snapshot(), change()
        changes = zip(self.before, earlier, self._snapshot())
        self.before = [was if a[2] is b[2] else b for was, a, b in changes]
        return returned

    def _snapshot(self) -> list[tuple[object, str, object]]:
        owners = [*((particle, _OF_A_PARTICLE) for particle in self), (self, _OF_THE_SWARM)]
        return [(owner, name, getattr(owner, name)) for owner, names in owners for name in names]


def _call(part: object, swarm: Swarm, method: Callable[..., Any], *arguments: Any) -> Any:
    assert isinstance(swarm, WatchedSwarm)
    return swarm.call(part, partial(method, *arguments))


class WatchedRule(VelocityRule):
    """While `withheld` is a list, the forces go into it and the particles rest."""

    def __init__(self, rule: VelocityRule) -> None:
        self.rule = rule
        self.withheld: list[dict[str, Vector]] | None = None

    def prepare(self, swarm: Swarm) -> None:
        _call(self.rule, swarm, find_hook(self.rule, "prepare"), swarm)

    def trials(self, swarm: Swarm) -> TrialSteps:
        (steps,), scored = (
            _call(self.rule, swarm, lambda: [find_hook(self.rule, "trials")(swarm)]),
            None,
        )
        example = "Write scored = yield points, with a list of positions even if there is one."
        if not isinstance(steps, Generator):
            fail(self.rule, f"returned {steps!r} from trials", example)
        while (points := _call(self.rule, swarm, steps.send, scored)) is not StopIteration:
            if not isinstance(points, Iterable) or not all(hasattr(x, "__len__") for x in points):
                fail(self.rule, f"yielded {points!r}", example)
            for point in points:
                self._check_vector("a trial", point, swarm)
            scored = yield points

    def forces(self, particle: Particle, context: Context) -> dict[str, Vector]:
        if self.withheld is not None:
            context.rng.seed(particle.index)
        forces = _call(self.rule, context.swarm, self.rule.forces, particle, context)
        if not isinstance(forces, Mapping) or not all(isinstance(name, str) for name in forces):
            example = "Return a dict of named vectors, such as {'inertia': particle.velocity}."
            fail(self.rule, f"returned {forces!r}", example)
        for name, force in forces.items():
            self._check_vector(repr(name), force, context.swarm)
        if self.withheld is None:
            return dict(forces)
        self.withheld.append({name: Vector(force) for name, force in forces.items()})
        return {}

    def _check_vector(self, what: str, vector: Any, swarm: Swarm) -> None:
        length = swarm.problem.dimensions
        if not hasattr(vector, "__len__") or len(vector) != length:
            fail(
                self.rule,
                f"gave {what} the wrong length: {vector!r} in {length} dimensions",
                "Build it from a particle's own vectors, or use len(particle.position).",
            )
        if not all(isinstance(value, Real) and isfinite(value) for value in vector):
            fail(
                self.rule,
                f"gave {what} a value that is not a finite number: {vector!r}",
                "Look for a division by a distance that can be 0, or an overflow.",
            )


class WatchedTopology(Topology):
    def __init__(self, topology: Topology) -> None:
        self.topology = topology

    def prepare(self, swarm: Swarm) -> None:
        _call(self.topology, swarm, find_hook(self.topology, "prepare"), swarm)

    def neighbours(self, index: int, swarm: Swarm) -> Sequence[int]:
        topology, size = self.topology, len(swarm)
        found = _call(topology, swarm, topology.neighbours, index, swarm)
        if not isinstance(found, Iterable):
            fail(topology, f"returned {found!r}", "Return a list of indices, such as [index, 0].")
        indices = list(found)
        if not indices:
            fail(
                topology, f"gave particle {index} no neighbours", "Include at least its own index."
            )
        for other in indices:
            if not isinstance(other, Integral) or isinstance(other, bool):
                fail(topology, f"returned {other!r}", "Return whole-number indices, not particles.")
            if not 0 <= int(other) < size:
                fail(
                    topology,
                    f"gave particle {index} the index {other}, "
                    f"which is out of range for {size} particles",
                    "Wrap it round with % len(swarm).",
                )
        return indices
