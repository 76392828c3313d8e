"""Holds the presets. Each is a function that returns an `Optimizer` for one variant of PSO.

    optimizer = presets.classic(problem, particles=30, c1=1.5, iterations=200, seed=0)

Every preset takes *overrides*, which are keyword arguments that replace its own settings. An
override is any keyword of `Optimizer`, of `Stopping`, or of the preset's rule, which is the object
that computes the velocity. `noisy=True` says that the same point can give different costs.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from ..advice import suggest
from ..core import Optimizer
from .default import recommended
from .published import (
    adaptive,
    asynchronous,
    bare_bones,
    binary,
    classic,
    clpso,
    competitive,
    constriction,
    craziness,
    fully_informed,
    guaranteed_convergence,
    informants,
    multi_swarm,
    quantum,
    smpso,
    species,
    spso2007,
    spso2011,
    textbook,
    time_varying,
    tutorial,
)

__all__ = [
    "ALL",
    "PARETO",
    "adaptive",
    "asynchronous",
    "bare_bones",
    "binary",
    "classic",
    "clpso",
    "competitive",
    "constriction",
    "craziness",
    "fully_informed",
    "get",
    "guaranteed_convergence",
    "informants",
    "multi_swarm",
    "quantum",
    "recommended",
    "smpso",
    "species",
    "spso2007",
    "spso2011",
    "textbook",
    "time_varying",
    "tutorial",
]

# The presets for one objective, by name.
ALL: Mapping[str, Callable[..., Optimizer]] = {
    "textbook": textbook,
    "tutorial": tutorial,
    "classic": classic,
    "asynchronous": asynchronous,
    "craziness": craziness,
    "informants": informants,
    "constriction": constriction,
    "fully_informed": fully_informed,
    "bare_bones": bare_bones,
    "quantum": quantum,
    "time_varying": time_varying,
    "clpso": clpso,
    "spso2007": spso2007,
    "spso2011": spso2011,
    "binary": binary,
    "guaranteed_convergence": guaranteed_convergence,
    "competitive": competitive,
    "multi_swarm": multi_swarm,
    "species": species,
    "adaptive": adaptive,
    "recommended": recommended,
}
# The presets for several objectives, by name.
PARETO: Mapping[str, Callable[..., Optimizer]] = {"smpso": smpso, "recommended": recommended}


def get(name: str) -> Callable[..., Optimizer]:
    """Return the preset function that has this name.

    Args:
        name: The name of the preset, such as "classic".
    """
    known = {**ALL, **PARETO}
    if name not in known:
        raise ValueError(f"There is no preset {name!r}. {suggest(name, known)}")
    return known[name]


if not TYPE_CHECKING:  # A type checker would take this to mean that every name exists.

    def __getattr__(name: str) -> object:
        raise AttributeError(f"There is no preset {name!r}. {suggest(name, {**ALL, **PARETO})}")
