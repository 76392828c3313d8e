"""Frames from a swarm that someone has written from scratch."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..core import Particle
from ..problem import Problem, Trial
from ..vector import Vector
from .frames import Frame, PackedStates, pack

_NEEDED = ("position", "velocity", "cost", "best_position", "best_cost")


def frame_of(problem: Problem, swarm: Any, last: Frame | None) -> Frame:
    """The frame that follows `last`. Every particle is taken to have been evaluated once."""
    theirs = list(getattr(swarm, "particles", swarm))
    if not theirs or (last and len(theirs) != len(last.particles)):
        raise ValueError("Give the same particles each time, and use a new History for a new run.")
    packed, bests = [], []
    for index, their in enumerate(theirs):
        particle = _copy(their, problem)
        forces = _forces(their, last.particles[index].position, problem) if last else {}
        guide = getattr(their, "guide", None) if last else None
        packed.append(pack(particle, forces, None if guide is None else Vector(guide), (), ()))
        bests.append(Trial(particle.best_position, particle.best_cost, particle.best_violation))
    best = problem.best_of(bests)
    iteration, spent = (last.iteration + 1, last.evaluations) if last else (0, 0)
    record = best.position, best.cost, best.violation
    return Frame(iteration, spent + len(theirs), *record, PackedStates(packed))


def _copy(their: Any, problem: Problem) -> Particle:
    if missing := [name for name in _NEEDED if getattr(their, name, None) is None]:
        raise TypeError(
            f"A {type(their).__name__} has no {missing[0]}. Evaluate each particle before you "
            f"record it, and give it these attributes: {', '.join(_NEEDED)}."
        )
    x, v, cost, p, best_cost = (getattr(their, name) for name in _NEEDED)
    if not len(x) == len(v) == len(p) == problem.dimensions:
        raise ValueError(f"Each vector needs the problem's {problem.dimensions} coordinates.")
    violations = problem.violation(Vector(x)), problem.violation(Vector(p))
    return Particle(x, v, 0, float(cost), p, float(best_cost), *violations)


def _forces(their: Any, origin: Vector, problem: Problem) -> dict[str, Vector]:
    """Its own, if it keeps them, and what more it takes to make up the move."""
    given: Mapping[str, Sequence[float]] = getattr(their, "forces", None) or {}
    forces, x = {name: Vector(force) for name, force in given.items()}, Vector(their.position)
    free = sum(forces.values(), origin)
    noise = 1e-13 * sum(vector.norm() for vector in (origin, x, *forces.values()))
    if (x - free).norm() > noise:
        clamped = (x - problem.clip(free)).norm() <= noise
        forces["wall" if clamped else "unexplained" if forces else "velocity"] = x - free
    return forces
