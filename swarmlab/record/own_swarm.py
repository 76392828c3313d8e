"""Makes frames from a swarm that the user has written from scratch. See `History.record`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..core import Particle
from ..problem import Problem, Trial
from ..vector import Vector
from .frames import Frame
from .measures import rounding_error
from .packing import PackedStates, pack_state

_REQUIRED_ATTRIBUTES = ("position", "velocity", "cost", "best_position", "best_cost")


def frame_of_own_swarm(problem: Problem, swarm: Any, last_frame: Frame | None) -> Frame:
    """Return the frame that follows `last_frame`. Each particle counts as one evaluation."""
    own_particles = list(getattr(swarm, "particles", swarm))
    if not own_particles:
        raise ValueError("There are no particles to record. Give at least one.")
    if last_frame is not None and len(own_particles) != len(last_frame.particles):
        raise ValueError(
            "The number of particles has changed. Give the same particles each time, and use a "
            "new History for a new run."
        )

    states = []
    personal_bests = []
    for index, own_particle in enumerate(own_particles):
        particle = _as_particle(own_particle, problem)
        forces = {}
        guide = None
        if last_frame is not None:
            forces = _forces_of(own_particle, last_frame.particles[index].position, problem)
            guide = _guide_of(own_particle)
        states.append(pack_state(particle, forces, guide, informants=(), draws=()))
        personal_bests.append(
            Trial(particle.best_position, particle.best_cost, particle.best_violation)
        )

    iteration = 0
    evaluations = len(own_particles)
    if last_frame is not None:
        iteration = last_frame.iteration + 1
        evaluations += last_frame.evaluations
    best = problem.best_of(personal_bests)
    particles = PackedStates(states)
    return Frame(iteration, evaluations, best.position, best.cost, best.violation, particles)


def _as_particle(own_particle: Any, problem: Problem) -> Particle:
    """Check the user's particle, and copy it into a `Particle`."""
    for name in _REQUIRED_ATTRIBUTES:
        if getattr(own_particle, name, None) is None:
            raise TypeError(
                f"A {type(own_particle).__name__} has no {name}. Evaluate each particle before you "
                f"record it, and give it these attributes: {', '.join(_REQUIRED_ATTRIBUTES)}."
            )
    x = own_particle.position
    v = own_particle.velocity
    p = own_particle.best_position
    if not len(x) == len(v) == len(p) == problem.dimensions:
        raise ValueError(
            f"The problem has {problem.dimensions} coordinates. Give each particle a position, a "
            "velocity and a best_position of that length."
        )
    return Particle(
        position=x,
        velocity=v,
        index=0,
        cost=float(own_particle.cost),
        best_position=p,
        best_cost=float(own_particle.best_cost),
        violation=problem.violation(Vector(x)),
        best_violation=problem.violation(Vector(p)),
    )


def _guide_of(own_particle: Any) -> Vector | None:
    guide = getattr(own_particle, "guide", None)
    return None if guide is None else Vector(guide)


def _forces_of(own_particle: Any, origin: Vector, problem: Problem) -> dict[str, Vector]:
    """Return the particle's own forces, and one more if they do not add up to its move."""
    given: Mapping[str, Sequence[float]] = getattr(own_particle, "forces", None) or {}
    forces = {name: Vector(force) for name, force in given.items()}
    position = Vector(own_particle.position)
    expected_position = sum(forces.values(), origin)
    remainder = position - expected_position
    tolerance = rounding_error([origin, position, *forces.values()])
    if remainder.norm() > tolerance:
        was_clamped = (position - problem.clip(expected_position)).norm() <= tolerance
        if was_clamped:
            forces["wall"] = remainder
        elif forces:
            forces["unexplained"] = remainder
        else:
            forces["velocity"] = remainder
    return forces
