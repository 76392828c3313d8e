"""A recipe's settings, as code that repeats them and as words for a report."""

from __future__ import annotations

import re
from collections.abc import Iterable
from numbers import Real
from typing import Any

import attrs

from ..core import Clamp, Optimizer, Particle, Start, Swarm
from ..parts import Exponential, Linear, Uniform
from ..problem.encoding import plain_value
from ..settings import settings_of
from ..solve.solvers import Solver

_NAMES = {
    "Inertia": "inertia weight",
    "Clamp": "clamping walls",
    "Reflect": "reflecting walls",
    "Wrap": "wrapping walls",
    "Redraw": "walls that redraw",
    "LetFly": "no walls",
    "Approach": "walls that are approached",
    "Synchronous": "synchronous updates",
    "Asynchronous": "asynchronous updates",
    "VonNeumann": "von Neumann",
    "QuasiNewton": "quasi-Newton",
}


def describe(recipe: Optimizer | Solver) -> dict[str, str]:
    """Under "code" its reprs. The other keys are the columns of the table of settings."""
    if isinstance(recipe, Solver):
        name = str(plain_value(recipe.function))
        words = "an outside solver" if name == "<lambda>" else name.replace("_", " ")
        return {
            "code": f"Solver({name})",
            "Particles": "-",
            "Rule": words,
            "Topology": "-",
            "Other": "-",
        }
    parts = (
        recipe.rule,
        recipe.topology,
        *recipe.modifiers,
        recipe.walls,
        recipe.start,
        recipe.update,
    )
    code = ", ".join([f"{recipe.particles} particles", *map(repr, parts)])
    others: list[Any] = [part for part in parts[2:] if type(part) is not Start]
    others += [
        kind for kind in (recipe.particle_type, recipe.swarm_type) if kind not in (Particle, Swarm)
    ]
    others += ["a tie replaces a best"] * (recipe.ties == "replace")
    return {
        # Without memory addresses, and with a vector of equal numbers as one number.
        "code": re.sub(r"Vector\(\[([^,\]]+)(, \1)*\]\)| at 0x[0-9a-fA-F]+", r"\1", code),
        "Particles": str(recipe.particles),
        "Rule": _words(recipe.rule),
        "Topology": _words(recipe.topology),
        "Other": "; ".join(map(_words, others)),
    }


def _words(value: Any) -> str:
    if isinstance(value, str | bool | Real):
        return f"{value:.6g}" if isinstance(value, float) else str(value)
    if isinstance(value, Linear | Exponential):
        return f"{value.start:g} to {value.end:g}, {type(value).__name__.lower()}ly"
    if isinstance(value, Uniform):
        return f"random from {value.low:g} to {value.high:g}"
    if hasattr(value, "__name__"):
        return "a function of progress" if value.__name__ == "<lambda>" else str(value.__name__)
    if isinstance(value, Iterable):
        items = list(map(_words, value))
        if len(set(items)) > 1 and len(items) > 6:
            return "one value for each variable"
        return items[0] if len(set(items)) == 1 else " and ".join(items)
    if value == Clamp():
        return _NAMES["Clamp"]
    kind = type(value).__name__
    name = _NAMES.get(kind) or re.sub(r"(?<=[a-z])(?=[A-Z0-9])", " ", kind).lower()
    settings = [_setting(*pair) for pair in _settings_of(value).items()]
    return f"{name} ({', '.join(settings)})" if settings else name


def _settings_of(part: Any) -> dict[str, Any]:
    """Switches that are at their defaults, and settings that are empty, would only be noise."""
    fields = attrs.fields(type(part)) if attrs.has(type(part)) else ()
    usual = {field.name: field.default for field in fields}
    found = settings_of(part)
    return {
        name: value
        for name, value in found.items()
        if value is not None and not (type(value) is tuple and not value)
        if not (isinstance(value, bool) and value is usual.get(name))
    }


def _setting(name: str, value: Any) -> str:
    name = name.replace("_", " ")
    if isinstance(value, bool):
        return name if value else f"not {name}"
    return f"{name} = {_words(value)}" if isinstance(value, Real) else f"{name}: {_words(value)}"
