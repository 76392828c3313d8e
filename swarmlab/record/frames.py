"""The swarm as it was at the end of one iteration."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import nan
from struct import Struct
from typing import Any, overload

from attrs import field, frozen

from ..problem import Trial
from ..vector import Vector, wrap

Before = tuple[Vector, Vector, Vector]  # a particle's x, v and p, one iteration earlier
Packed = tuple[Any, ...]


@frozen
class ParticleState:
    """One particle in one frame. `forces` brought it here, and `guide` is what it steered by.

    `informants` are the indices of its neighbours, and `draws` are the vectors that it got from
    `context.random_vectors`. At iteration 0 all these are empty, and `guide` is None.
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
    """One iteration. `evaluations` counts from the start of the run.

    `trials` are the points that the rule had evaluated after the moves, in their order. With
    several objectives, `front` is the archive and `best_cost` is NaN.
    """

    iteration: int
    evaluations: int
    best_position: Vector
    best_cost: float
    best_violation: float = field(repr=False)
    particles: Sequence[ParticleState] = field(repr=False)
    _before: Sequence[Before] | None = field(default=None, repr=False)  # if that frame is not kept
    _trials: bytes | tuple[Trial, ...] = field(default=b"", repr=False)
    front: tuple[Trial, ...] = field(default=(), repr=False)

    @property
    def trials(self) -> list[Trial]:
        if isinstance(self._trials, tuple):
            return list(self._trials)
        rows = _doubles(len(self.best_position) + 2).iter_unpack(self._trials)
        return [Trial(wrap(row[2:]), row[0], row[1]) for row in rows]

    def _spots(self) -> Iterator[tuple[Sequence[float], Any]]:
        """Each particle's position and cost, for far less than it takes to unpack all its state."""
        packed: Any = self.particles
        for blob, *_, costs in packed._packed:
            numbers = _doubles(4 + len(self.best_position)).unpack_from(blob)
            yield numbers[4:], costs[0] if costs else numbers[0]

    def _force_names(self) -> dict[str, None]:
        packed: Any = self.particles
        return dict.fromkeys(name for _, names, *_ in packed._packed for name in names)


@frozen
class Move:
    """One particle's move from `origin` to `position`, with what it knew when it set off."""

    particle: int
    iteration: int
    origin: Vector
    velocity: Vector
    personal_best: Vector
    guide: Vector | None
    forces: dict[str, Vector]
    position: Vector
    draws: tuple[Vector, ...] = field(repr=False)


@lru_cache(maxsize=256)
def _doubles(count: int) -> Struct:
    return Struct(f"{count}d")


@lru_cache(maxsize=256)
def _shared(names: tuple[str, ...]) -> tuple[str, ...]:
    return names


def pack(
    particle: Any,
    forces: dict[str, Vector],
    guide: Vector | None,
    informants: Sequence[int],
    draws: tuple[Vector, ...],
) -> Packed:
    """A state as bytes, which take a quarter of the memory of Python floats.

    The personal best and the guide stay as they are, because many frames share each one.
    """
    costs = particle.cost, particle.best_cost
    several = Vector in map(type, costs)
    cost, best_cost = (nan, nan) if several else costs
    numbers = [cost, particle.violation, best_cost, particle.best_violation]
    for vector in (particle.position, particle.velocity, *forces.values(), *draws):
        numbers.extend(vector._values if type(vector) is Vector else vector)
    if type(informants) is not range:
        informants = tuple(informants)
    blob = _doubles(len(numbers)).pack(*numbers)
    return (
        blob,
        _shared(tuple(forces)),
        particle.best_position,
        guide,
        informants,
        several and costs,
    )


def pack_trials(trials: Sequence[Trial]) -> bytes | tuple[Trial, ...]:
    if not all(
        isinstance(trial.cost, float | int) for trial in trials
    ):  # whose positions the front shares
        return tuple(Trial(trial.position, trial.cost, trial.violation) for trial in trials)
    return b"".join(
        _doubles(len(t.position) + 2).pack(t.cost, t.violation, *t.position) for t in trials
    )


class PackedStates(Sequence[ParticleState]):
    """Unpacks each state as it is read."""

    def __init__(self, packed: list[Packed]) -> None:
        self._packed = packed

    def __len__(self) -> int:
        return len(self._packed)

    @overload
    def __getitem__(self, index: int) -> ParticleState: ...
    @overload
    def __getitem__(self, index: slice) -> PackedStates: ...
    def __getitem__(self, index: int | slice) -> ParticleState | PackedStates:
        if isinstance(index, slice):
            return PackedStates(self._packed[index])
        blob, names, best_position, guide, informants, costs = self._packed[index]
        numbers, size = _doubles(len(blob) // 8).unpack(blob), len(best_position)
        cost, violation, best_cost, best_violation = numbers[:4]
        cost, best_cost = costs or (cost, best_cost)
        x, v, *rest = (wrap(numbers[i : i + size]) for i in range(4, len(numbers), size))
        forces, draws = dict(zip(names, rest)), tuple(rest[len(names) :])
        return ParticleState(
            *(x, v, cost, best_position, best_cost, guide, forces),
            *(violation, best_violation, informants, draws),
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PackedStates) and self._packed == other._packed

    def __repr__(self) -> str:
        return repr(list(self))
