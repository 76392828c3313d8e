"""Finds the hooks of a part, and warns about methods that were probably meant to be hooks.

A part is one piece of a PSO variant, such as the rule that computes the velocity. A hook is a
method of a part that the optimizer calls, such as `forces` or `prepare`. Users change how PSO
behaves by overriding hooks in a subclass.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any

import attrs

from .checks import warn

# These hooks came after the first release. An older subclass may use the names for other things.
_PARAMETERS = {
    "prepare": ["swarm"],
    "trials": ["swarm"],
    "positions": ["count", "problem", "rng"],
}


def find_hook(part: object, name: str) -> Callable[..., Any]:
    """Return the part's method called `name`, which is "prepare", "trials" or "positions".

    A user's subclass may use that name for something else, such as a number or a helper method with
    other parameters. In that case, return the method of a base class.
    """
    on_the_instance = getattr(part, "__dict__", {}).get(name)
    if callable(on_the_instance) and _can_take(on_the_instance, len(_PARAMETERS[name])):
        return on_the_instance  # type: ignore[no-any-return]
    kind: type = type(part)
    definition = vars(_owner_of_hook(kind, name))[name]
    return definition.__get__(part, kind)  # type: ignore[no-any-return]


def overrides(part: object, base: type, name: str) -> bool:
    """Return whether the part has its own version of the hook `name`, and not that of `base`."""
    kind: type = type(part)
    is_on_the_instance = callable(getattr(part, "__dict__", {}).get(name))
    return is_on_the_instance or _owner_of_hook(kind, name) is not base


@lru_cache(maxsize=512)
def _owner_of_hook(kind: type, name: str) -> type:
    for base in kind.__mro__:
        if name in vars(base) and _is_hook(kind, base, name):
            return base
    raise AttributeError(f"{kind.__name__} has no method {name}(self, swarm).")


def _is_hook(kind: type, base: type, name: str) -> bool:
    if _is_ours(base):
        return True
    definition = vars(base)[name]
    if not inspect.isroutine(definition) or inspect.isdatadescriptor(definition):
        return False
    method = vars(base)[name].__get__(object(), kind)
    if not (callable(method) and _can_take(method, len(_PARAMETERS[name]))):
        return False
    has_usual_parameters = list(inspect.signature(method).parameters) == _PARAMETERS[name]
    return has_usual_parameters or not _is_called_by_another_method(kind, name)


def _can_take(function: Callable[..., Any], count: int) -> bool:
    try:
        inspect.signature(function).bind(*[None] * count)
    except TypeError:
        return False
    return True


def warn_about_unused_methods(part: object) -> None:
    """Warn about each method of a user's part that looks like a hook but will never be called.

    Such a method has a misspelt name, such as `prepair`, or the wrong parameters.
    """
    for message in _mistaken_hooks(part if isinstance(part, type) else type(part)):
        warn(message)


def warn_about_unused_class_attributes(part: object) -> None:
    """Warn if a subclass gives a setting a value, as in `w = 0.1`, which `__init__` replaces."""
    kind: Any = type(part)
    if _is_ours(kind) or not attrs.has(kind):
        return
    for field in attrs.fields(kind):
        written = getattr(kind, field.name, None)
        if written is None or hasattr(written, "__get__"):  # It is an ordinary field or a property.
            continue
        value = getattr(part, field.name)
        if value is field.default and value != written:
            warn(
                f"{field.name} = {written!r} in the class {kind.__name__} has no effect, because "
                f"the constructor replaces it with {value!r}. Make the object with "
                f"{kind.__name__}({field.name}={written!r})."
            )


@lru_cache(maxsize=512)
def _mistaken_hooks(kind: type) -> tuple[str, ...]:
    our_bases = [base for base in kind.__mro__ if _is_ours(base)]
    if not our_bases:
        return ()
    methods = dict(_methods_of_the_user(kind))
    our_methods = dict(inspect.getmembers(our_bases[0], inspect.isfunction))
    not_overridden = [
        name for name in our_methods if name not in methods and not name.startswith("_")
    ]
    messages = []
    for name in methods:
        if name.startswith("__") or _is_called_by_another_method(kind, name):
            continue
        if name in _PARAMETERS and name in our_methods:
            if _is_ours(_owner_of_hook(kind, name)):
                messages.append(
                    f"{kind.__name__}.{name} is never called, because it has the wrong parameters. "
                    f"Write def {name}(self, {', '.join(_PARAMETERS[name])})."
                )
        elif not hasattr(our_bases[0], name):
            for hook in get_close_matches(name.lower(), not_overridden, n=1, cutoff=0.73):
                messages.append(
                    f"{kind.__name__}.{name} is never called, because the optimizer knows no "
                    f"method of that name. Did you mean {hook!r}?"
                )
    return tuple(messages)


def _is_ours(kind: type) -> bool:
    return kind.__module__.partition(".")[0] == "swarmlab"


def _methods_of_the_user(kind: type) -> Iterator[tuple[str, FunctionType]]:
    for base in kind.__mro__:
        if not _is_ours(base):
            for name, definition in vars(base).items():
                function = getattr(definition, "__func__", definition)  # Unwrap a staticmethod.
                if isinstance(function, FunctionType):
                    yield name, function


def _is_called_by_another_method(kind: type, name: str) -> bool:
    for other_name, function in _methods_of_the_user(kind):
        if other_name != name and _mentions(function.__code__, name):
            return True
    return False


def _mentions(code: CodeType, name: str) -> bool:
    inner_functions = [value for value in code.co_consts if isinstance(value, CodeType)]
    return name in code.co_names or any(_mentions(inner, name) for inner in inner_functions)
