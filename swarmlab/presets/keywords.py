"""Lists the names and types of the overrides, for editors and for the type checker mypy.

A preset is a function that returns an optimizer for one variant of PSO. An override is a keyword
argument that replaces one of the preset's own settings, such as `particles=30`. The settings of
your own velocity rule work as overrides too, but mypy does not know them.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from ..core import (
    Coefficient,
    Modifier,
    Observer,
    Optimizer,
    Particle,
    Start,
    Swarm,
    Topology,
    Update,
    VelocityRule,
    Walls,
)
from ..files import FilePath
from ..fronts import Archive
from ..problem import Stopping

if sys.version_info >= (3, 11):
    from typing import Unpack as Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack as Unpack
else:
    Unpack = list  # Python 3.10 lacks it. Any generic type will do, as it is only in annotations.

OneObserver = Observer | Callable[[Optimizer], object]
Observers = OneObserver | Sequence[OneObserver]


class RareOverrides(TypedDict, total=False):
    """Lists the less common overrides, which `minimize` takes through `**settings`."""

    particle_type: type[Particle]
    swarm_type: type[Swarm]
    ties: Literal["keep", "replace"]
    stopping: Stopping
    careful: bool
    # The settings of the built-in rules.
    per_coordinate: bool
    alpha: Coefficient
    beta: Coefficient
    gamma: Coefficient
    delta: Coefficient
    chi: Coefficient
    phi: Coefficient
    c: Coefficient
    gap: int
    reset: bool
    lowest: float
    steepness: float
    rho: float
    successes: int
    failures: int
    rate: float
    max_dimensions: int
    children: int


class OverridesExceptStart(RareOverrides, total=False):
    particles: int
    rule: VelocityRule
    w: Coefficient
    c1: Coefficient
    c2: Coefficient
    topology: Topology
    modifiers: Modifier | Sequence[Modifier]
    walls: Walls
    update: Update
    iterations: int | None
    evaluations: int | None
    target: float | None
    seconds: float | None
    patience: int | None
    gain: float | None
    observers: Observers
    seed: int | None
    x0: Any
    executor: Any
    workers: int | None
    batch: int | None
    journal: FilePath | None
    cache: bool | Literal["checked"]
    progress: bool
    noisy: bool
    front_size: int
    archive: Callable[..., Archive]


class Overrides(OverridesExceptStart, total=False):
    """Lists all the overrides that the presets take, with their types."""

    start: Start
