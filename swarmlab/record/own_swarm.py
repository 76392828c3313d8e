"""Makes frames for `History.record` from a swarm that the user has written without swarmlab.

A frame is the stored state of the swarm at the end of one iteration. A force is one named term of a
particle's move, such as "inertia" or "social".
"""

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
    """Return a new frame with the current state of the user's swarm.

    `last_frame` is the frame of the previous iteration, or None in iteration 0. The count of
    evaluations assumes that each particle is evaluated once in each iteration.
    """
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
    """Copy the user's particle into a swarmlab `Particle`, and return the copy.

    Raise an error if an attribute is missing, or if a vector has the wrong length.
    """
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
    """Return the forces that moved the user's particle from `origin` to its current position.

    They come from the particle's `forces` attribute. If they do not add up to the move, the
    difference is included as one more force. Its name is "wall" if the bounds stopped the particle,
    "velocity" if the particle gave no forces, and otherwise "unexplained".
    """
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
