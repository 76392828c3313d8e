"""Checks the user's settings. Each error message names the cause and the fix.

attrs is a library that writes the `__init__` of a class from a list of its attributes, which it
calls fields. A validator is a function that attrs calls to check the value of a field, and that
raises an error if the value is wrong. For example, `field(validator=whole(1))` accepts only 1, 2, 3
and so on.
"""

from __future__ import annotations

import inspect
import math
import warnings
from collections.abc import Callable, Iterable
from functools import lru_cache
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, ClassVar

import attrs
from attrs.validators import optional

from .advice import suggest

Validator = Callable[[Any, Any, Any], None]


# Warnings and errors


def warn(message: str) -> None:
    """Show a warning, with the file name and line number of the user's code that led to it."""
    frame: Any = inspect.currentframe()
    level = 1
    while frame.f_back:
        package = frame.f_globals.get("__name__", "").partition(".")[0]
        if package not in ("swarmlab", "attr", "contextlib"):
            break
        frame = frame.f_back
        level += 1
    warnings.warn(message, stacklevel=level)


def add_note(error: BaseException, note: str) -> None:
    """Attach a line of text to an error, to be shown below the error's message.

    This stands in for the method `error.add_note`, which Python 3.10 does not have.
    """
    vars(error).setdefault("__notes__", []).append(note)


class UnknownSetting(TypeError):
    """The error for an unknown keyword argument. Its attribute `setting` holds that keyword."""

    def __init__(self, message: str, setting: str = "") -> None:
        super().__init__(message)
        self.setting = setting


# Classes with settings


class Settings:
    """A base class that raises a helpful error if its constructor gets an unknown keyword.

    If the keyword looks misspelt, the message suggests the right spelling.
    """

    __slots__ = ()
    _advice_on_keywords: ClassVar[dict[str, str]] = {}  # For keywords that belong to other classes.

    if not TYPE_CHECKING:  # A type checker would take this to mean that any keyword is allowed.

        def __new__(cls, *args, **keywords):
            known = _keywords_of(cls) if keywords else None
            for keyword in keywords:
                if known is not None and keyword not in known:
                    advice = cls._advice_on_keywords.get(keyword) or suggest(keyword, known)
                    message = f"{cls.__name__} has no setting {keyword!r}. {advice}"
                    raise UnknownSetting(message, keyword)
            return super().__new__(cls)

    @classmethod
    def __attrs_init_subclass__(cls) -> None:
        _keep_all_attributes_in_copies(cls)


@lru_cache(maxsize=256)
def _keywords_of(kind: Any) -> list[str] | None:
    """Return the keywords that the `__init__` of a class takes, or None if it has `**keywords`."""
    if kind.__init__ is object.__init__:
        return []
    _, *parameters = inspect.signature(kind.__init__).parameters.values()
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
        return None
    return [each.name for each in parameters if each.kind is not each.VAR_POSITIONAL]


def _keep_all_attributes_in_copies(kind: Any) -> None:
    """Change a class so that copying or pickling (saving) an object keeps all its attributes.

    attrs alone would keep only the fields, and lose any attributes that a subclass has added.
    """
    if not attrs.inspect(kind).added_pickling:
        return
    get_fields = kind.__getstate__

    def get_state(self: Any) -> dict[str, Any]:
        state = {**get_fields(self), **getattr(self, "__dict__", {})}
        for base in type(self).__mro__:
            for name in vars(base).get("__slots__", ()):
                if not name.startswith("__") and hasattr(self, name):
                    state[name] = getattr(self, name)
        return state

    def set_state(self: Any, state: dict[str, Any]) -> None:
        for name, value in state.items():
            object.__setattr__(self, name, value)

    kind.__getstate__ = get_state
    kind.__setstate__ = set_state


def fixed_once_made(optimizer: Any, field: Any, value: Any) -> Any:
    """Return the value to store when the user assigns to a setting of an optimizer.

    Once the swarm exists, a setting such as `particles` cannot change. For such a setting, warn the
    user and return the old value. Otherwise return the new value.
    """
    replaceable = ("rule", "topology", "modifiers", "walls", "update", "stopping", "observers")
    if field.name in replaceable or not hasattr(optimizer, "swarm"):
        return value
    warn(
        f"Setting {field.name} has no effect, because the swarm has been made. Make a new "
        f"{type(optimizer).__name__} with {field.name}=... instead."
    )
    return getattr(optimizer, field.name)


# Numbers


def is_number(value: object) -> bool:
    """Return whether the value is a finite real number. True and False do not count."""
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)


def as_count(value: Any) -> Any:
    """Turn a whole number of any type into an `int`: 1e5 -> 100000. Leave other values alone."""
    if is_number(value) and value == int(value):
        return int(value)
    return value


def check_whole(name: str, value: Any, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number, {least} or more, not {value!r}.")


def whole(least: int) -> Validator:
    """Return a validator that accepts only whole numbers that are `least` or more."""
    return lambda _, field, value: check_whole(field.name, value, least)


def whole_or_none(least: int) -> Validator:
    """Return a validator that accepts None, and whole numbers that are `least` or more."""
    return optional(whole(least))


def number(low: float = -math.inf, high: float = math.inf) -> Validator:
    """Return a validator that accepts only finite numbers from `low` to `high`."""
    if low == -math.inf:
        allowed = "a finite number"
    elif high == math.inf:
        allowed = f"a finite number, {low:g} or more"
    else:
        allowed = f"a finite number from {low:g} to {high:g}"

    def check(_: Any, field: Any, value: Any) -> None:
        if not (is_number(value) and low <= value <= high):
            raise ValueError(f"{field.name} must be {allowed}, not {value!r}.")

    return check


# Other values


def one_of(*options: str) -> Validator:
    """Return a validator that accepts only the strings in `options`."""

    def check(_: Any, field: Any, value: Any) -> None:
        if value not in options:
            allowed = " or ".join(map(repr, options))
            raise ValueError(f"{field.name} must be {allowed}, not {value!r}.")

    return check


def check_instance(name: str, value: Any, kind: type) -> None:
    if isinstance(value, type) and issubclass(value, kind):
        raise TypeError(f"{name} takes an instance, not the class: write {value.__name__}().")
    if not isinstance(value, kind):
        raise TypeError(
            f"{name} takes an instance of {kind.__name__} or of a subclass, not {value!r}."
        )


def instance(kind: type) -> Validator:
    """Return a validator that accepts only instances of the class `kind`."""
    return lambda _, field, value: check_instance(field.name, value, kind)


def instances(kind: type) -> Validator:
    """Return a validator that accepts only lists whose items are all instances of `kind`."""

    def check(_: Any, field: Any, values: Any) -> None:
        for value in values:
            check_instance(field.name, value, kind)

    return check


def subclass(kind: type) -> Validator:
    """Return a validator that accepts the class `kind` and its subclasses, but no instances."""

    def check(_: Any, field: Any, value: Any) -> None:
        if not (isinstance(value, type) and issubclass(value, kind)):
            raise TypeError(
                f"{field.name} takes a subclass of {kind.__name__} (the class itself, "
                f"without brackets), not {value!r}."
            )

    return check


def callables(_: Any, field: Any, values: Any) -> None:
    """Raise an error if any item of `values` is not a function. This is used as a validator."""
    for value in values:
        if not callable(value):
            raise TypeError(f"{field.name} takes functions, such as lambda x: ..., not {value!r}.")


def list_of_instances(values: Any, kind: type, name: str) -> list[Any]:
    """Return `values` as a list, and raise an error if an item is not an instance of `kind`.

    A single object gives a list of one item. `name` is the setting's name, for the error message.
    """
    items = list(values) if isinstance(values, Iterable) else [values]
    for item in items:
        check_instance(name, item, kind)
    return items


def as_tuple(values: Any) -> tuple[Any, ...]:
    """Return the values as a tuple: [1, 2] -> (1, 2), 5 -> (5,), and None -> ()."""
    if values is None:
        return ()
    return tuple(values) if isinstance(values, list | tuple) else (values,)


def as_list(values: Any) -> list[Any]:
    """Return the values as a list: (1, 2) -> [1, 2], 5 -> [5], and None -> []."""
    return list(as_tuple(values))


def list_if_iterator(values: Any) -> Any:
    """Return the items of an iterator as a list, and any other value unchanged.

    An iterator, such as a generator, can be read only once, but a list can be read many times.
    """
    return list(values) if hasattr(values, "__next__") else values
