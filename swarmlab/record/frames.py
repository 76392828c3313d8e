"""Defines the objects that a `History` returns: `Frame`, `ParticleState` and `Move`.

These terms are used in this file:

- A frame is the stored state of the whole swarm at the end of one iteration.
- The rule is the code that computes each move, and a force is one named term of a move, such as
  "inertia" or "social".
- The guide g is the best personal best among a particle's neighbours.
- A trial is an evaluated point: a position, its cost, and by how much it violates the constraints.
"""

from __future__ import annotations

import struct
from collections.abc import Sequence

from attrs import field, frozen

from ..problem import Trial
from ..vector import Vector, wrap

# The position, velocity and personal best that a particle had one iteration earlier.
PreviousState = tuple[Vector, Vector, Vector]
PackedTrials = bytes | tuple[Trial, ...]


@frozen
class ParticleState:
    """Holds the state of one particle at the end of one iteration.

    Each item of `frame.particles` is a `ParticleState`.

    In iteration 0 nothing has moved yet. So `guide` is None there, and `forces`, `informants` and
    `draws` are empty.

    Args:
        position: The position x.
        velocity: The velocity v.
        cost: The cost f(x).
        best_position: The personal best p.
        best_cost: The cost f(p).
        guide: The guide g that the particle was given for its move.
        forces: The named terms of the move that brought the particle here.
        violation: By how much x violates the constraints. It is 0 if x satisfies them all.
        best_violation: By how much p violates the constraints.
        informants: The indices of the particle's neighbours.
        draws: The random vectors, such as r1 and r2, that the rule got from
            `context.random_vectors`.
    """

    position: Vector
    velocity: Vector
    cost: float
    best_position: Vector
    best_cost: float
    guide: Vector | None
    forces: dict[str, Vector]
    violation: float = field(repr=False)
    best_violation: float = field(repr=False)
    informants: Sequence[int] = field(repr=False)
    draws: tuple[Vector, ...] = field(repr=False)


@frozen
class Frame:
    """Holds the state of the whole swarm at the end of one iteration.

    `history[t]` is the frame of iteration t.

    Args:
        iteration: The number of the iteration.
        evaluations: The number of evaluations since the start of the run.
        best_position: The global best.
        best_cost: The cost of the global best. With several objectives, it is NaN.
        best_violation: By how much the global best violates the constraints.
        particles: The `ParticleState` of each particle.
        before: Each particle's x, v and p one iteration earlier, if the history does not keep the
            frame of that iteration. Default: None.
        trials: The extra points that the rule asked to evaluate, packed to save memory.
            Default: none.
        front: With several objectives, the Pareto front so far. These are the stored points that no
            other point beats in one objective without being worse in another. Default: none.
    """

    iteration: int
    evaluations: int
    best_position: Vector
    best_cost: float
    best_violation: float = field(repr=False)
    particles: Sequence[ParticleState] = field(repr=False)
    _before: Sequence[PreviousState] | None = field(default=None, repr=False)
    _trials: PackedTrials = field(default=b"", repr=False)
    front: tuple[Trial, ...] = field(default=(), repr=False)

    @property
    def trials(self) -> list[Trial]:
        """Return the extra points that the rule asked to evaluate after the particles had moved.

        They are in the order in which the rule asked for them.
        """
        return _unpack_trials(self._trials, len(self.best_position))


@frozen
class Move:
    """Describes one move of one particle, and what the particle knew before it moved.

    `History.move` returns a `Move`.

    Args:
        particle: The index of the particle.
        iteration: The iteration in which it moved.
        origin: The position x before the move.
        velocity: The velocity v before the move.
        personal_best: The personal best p before the move.
        guide: The guide g, or None if the particle was not given one.
        forces: The named terms of the move. Their sum leads from `origin` to `position`.
        position: The position after the move.
        draws: The random vectors, such as r1 and r2, that the rule got from
            `context.random_vectors`.
    """

    particle: int
    iteration: int
    origin: Vector
    velocity: Vector
    personal_best: Vector
    guide: Vector | None
    forces: dict[str, Vector]
    position: Vector
    draws: tuple[Vector, ...] = field(repr=False)


def previous_states(frame: Frame) -> Sequence[PreviousState] | None:
    """Return the position, velocity and personal best that each particle had before its move.

    Return None in iteration 0, and also if the history keeps the frame of the previous iteration,
    because that frame already holds these values.
    """
    return frame._before


def pack_trials(trials: Sequence[Trial]) -> PackedTrials:
    """Turn trials into bytes, to save memory. Each is stored as cost, violation and position.

    If a trial has several costs, one for each objective, return a tuple of the trials instead.
    """
    has_one_objective = all(isinstance(trial.cost, float | int) for trial in trials)
    if not has_one_objective:
        # Bytes would save little here, because the front holds the same position objects.
        return tuple(Trial(trial.position, trial.cost, trial.violation) for trial in trials)
    rows = []
    for trial in trials:
        layout = f"{len(trial.position) + 2}d"
        rows.append(struct.pack(layout, trial.cost, trial.violation, *trial.position))
    return b"".join(rows)


def _unpack_trials(packed: PackedTrials, dimensions: int) -> list[Trial]:
    if isinstance(packed, tuple):
        return list(packed)
    rows = struct.iter_unpack(f"{dimensions + 2}d", packed)
    return [Trial(position=wrap(row[2:]), cost=row[0], violation=row[1]) for row in rows]
