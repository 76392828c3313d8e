"""Stores the states of the particles as bytes, which take a quarter of the memory of Python floats.

A frame holds the state of each particle at the end of one iteration. To pack a state is to turn its
numbers into bytes, and to unpack it is to make a `ParticleState` from them again. A force is one
named term of a move, such as "inertia". A draw is a vector of random numbers, such as r1.

A packed state is a plain tuple, because that is the quickest thing to make. It has six items:

    data            as bytes: the cost and the constraint violation of the position x and of the
                    personal best p, and then x, the velocity v, each force and each draw
    names           the names of the forces
    best_position   p, which is not copied, because many frames share the same vector
    guide           g, the best personal best among the neighbours, which is not copied either
    informants      the indices of the neighbours
    cost_vectors    the cost and the best cost if there are several objectives, and otherwise None
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from math import nan
from struct import Struct
from typing import Any, cast, overload

from ..vector import Vector, wrap
from .frames import Frame, ParticleState

PackedState = tuple[Any, ...]

_SCALAR_COUNT = 4  # The cost, the violation, the best cost and the best violation.
_BYTES_PER_NUMBER = 8


def pack_state(
    particle: Any,
    forces: dict[str, Vector],
    guide: Vector | None,
    informants: Sequence[int],
    draws: tuple[Vector, ...],
) -> PackedState:
    """Return the packed state of a particle, which includes the details of its last move.

    `particle` may be a `Particle` or a `ParticleState`.
    """
    cost = particle.cost
    best_cost = particle.best_cost
    cost_vectors = None
    if type(cost) is Vector or type(best_cost) is Vector:
        cost_vectors = (cost, best_cost)
        cost = nan
        best_cost = nan

    numbers = [cost, particle.violation, best_cost, particle.best_violation]
    for vector in (particle.position, particle.velocity, *forces.values(), *draws):
        numbers.extend(vector._values if type(vector) is Vector else vector)
    data = _layout(len(numbers)).pack(*numbers)

    if type(informants) is not range:  # A range is small, and it cannot change later.
        informants = tuple(informants)
    names = _shared_copy(tuple(forces))
    return data, names, particle.best_position, guide, informants, cost_vectors


def _unpack_state(packed: PackedState) -> ParticleState:
    data, names, best_position, guide, informants, cost_vectors = packed
    numbers = _layout(len(data) // _BYTES_PER_NUMBER).unpack(data)
    cost, violation, best_cost, best_violation = numbers[:_SCALAR_COUNT]
    if cost_vectors:
        cost, best_cost = cost_vectors

    dimensions = len(best_position)
    starts = range(_SCALAR_COUNT, len(numbers), dimensions)
    vectors = [wrap(numbers[start : start + dimensions]) for start in starts]
    position, velocity, *forces_and_draws = vectors
    return ParticleState(
        position=position,
        velocity=velocity,
        cost=cost,
        best_position=best_position,
        best_cost=best_cost,
        guide=guide,
        forces=dict(zip(names, forces_and_draws)),
        violation=violation,
        best_violation=best_violation,
        informants=informants,
        draws=tuple(forces_and_draws[len(names) :]),
    )


class PackedStates(Sequence[ParticleState]):
    """Holds the packed states of all the particles in one frame.

    It acts like a read-only list of `ParticleState` objects, and unpacks a state when you read it.
    """

    def __init__(self, packed: list[PackedState]) -> None:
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
        return _unpack_state(self._packed[index])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PackedStates) and self._packed == other._packed

    def __repr__(self) -> str:
        return repr(list(self))


def force_names(frames: Iterable[Frame]) -> list[str]:
    """Return the name of each force in these frames, in the order in which they first appear."""
    found: dict[str, None] = {}  # A dict keeps the order, which a set would not.
    for frame in frames:
        for _, names, *_ in _packed_states(frame):
            for name in names:
                found[name] = None
    return list(found)


def positions_and_costs(frame: Frame) -> Iterator[tuple[Sequence[float], Any]]:
    """Yield the position and the cost of each particle in the frame.

    Only these numbers are unpacked, which is much faster than unpacking each whole state.
    """
    layout = _layout(_SCALAR_COUNT + len(frame.best_position))
    for data, *_, cost_vectors in _packed_states(frame):
        numbers = layout.unpack_from(data)
        cost = cost_vectors[0] if cost_vectors else numbers[0]
        yield numbers[_SCALAR_COUNT:], cost


def _packed_states(frame: Frame) -> list[PackedState]:
    return cast(PackedStates, frame.particles)._packed


@lru_cache(maxsize=256)
def _layout(count: int) -> Struct:
    """Return the object that turns `count` floats into bytes, and back."""
    return Struct(f"{count}d")


@lru_cache(maxsize=256)
def _shared_copy(names: tuple[str, ...]) -> tuple[str, ...]:
    """Return a tuple that is equal to `names`, and the same object each time for equal names.

    The cache does this work. Many states can then share one tuple, which saves memory.
    """
    return names
