"""Checks of the user's settings. Each error message names the cause and the fix.

The functions that return a `Validator` are for attrs, as in `field(validator=whole(1))`.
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
    """Give a warning that points to the line in the user's own code."""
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
    """Do what `error.add_note` does. That method is missing in Python 3.10."""
    vars(error).setdefault("__notes__", []).append(note)


class UnknownSetting(TypeError):
    """The error for a keyword that is not a setting. `setting` is that keyword."""

    def __init__(self, message: str, setting: str = "") -> None:
        super().__init__(message)
        self.setting = setting


# Classes with settings


class Settings:
    """A base class whose constructor answers a misspelt keyword with the right spelling."""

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
    """The keywords that a class takes, or None if it takes any."""
    if kind.__init__ is object.__init__:
        return []
    _, *parameters = inspect.signature(kind.__init__).parameters.values()
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
        return None
    return [each.name for each in parameters if each.kind is not each.VAR_POSITIONAL]


def _keep_all_attributes_in_copies(kind: Any) -> None:
    """attrs copies and pickles only its own fields. Add those that a plain subclass sets."""
    if not attrs.inspect(kind).added_pickling:
        return
    get_fields = kind.__getstate__

    def get_state(self: Any) -> dict[str, Any]:
        return {**get_fields(self), **getattr(self, "__dict__", {})}

    def set_state(self: Any, state: dict[str, Any]) -> None:
        for name, value in state.items():
            object.__setattr__(self, name, value)

    kind.__getstate__ = get_state
    kind.__setstate__ = set_state


def fixed_once_made(optimizer: Any, field: Any, value: Any) -> Any:
    """attrs calls this when a setting of an optimizer is changed. Only some changes can work."""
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
    """Whether the value is a finite real number. True and False do not count."""
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)


def as_count(value: Any) -> Any:
    """Turn 1e5, or an integer of NumPy, into an `int`. Other values are left for a validator."""
    if is_number(value) and value == int(value):
        return int(value)
    return value


def check_whole(name: str, value: Any, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number, {least} or more, not {value!r}.")


def whole(least: int) -> Validator:
    """The value must be a whole number, and at least this one."""
    return lambda _, field, value: check_whole(field.name, value, least)


def whole_or_none(least: int) -> Validator:
    """Like `whole`, but None is allowed too."""
    return optional(whole(least))


def number(low: float = -math.inf, high: float = math.inf) -> Validator:
    """The value must be a finite number from low to high."""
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
    """The value must be one of these strings."""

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
    """The value must be an instance of this class."""
    return lambda _, field, value: check_instance(field.name, value, kind)


def instances(kind: type) -> Validator:
    """Each item of the value must be an instance of this class."""

    def check(_: Any, field: Any, values: Any) -> None:
        for value in values:
            check_instance(field.name, value, kind)

    return check


def subclass(kind: type) -> Validator:
    """The value must be this class or a subclass, and not an instance."""

    def check(_: Any, field: Any, value: Any) -> None:
        if not (isinstance(value, type) and issubclass(value, kind)):
            raise TypeError(
                f"{field.name} takes a subclass of {kind.__name__} (the class itself, "
                f"without brackets), not {value!r}."
            )

    return check


def callables(_: Any, field: Any, values: Any) -> None:
    """The validator for a list of functions."""
    for value in values:
        if not callable(value):
            raise TypeError(f"{field.name} takes functions, such as lambda x: ..., not {value!r}.")


def list_of_instances(values: Any, kind: type, name: str) -> list[Any]:
    """Return one instance of `kind`, or any number of them, as a list."""
    items = list(values) if isinstance(values, Iterable) else [values]
    for item in items:
        check_instance(name, item, kind)
    return items


def as_tuple(values: Any) -> tuple[Any, ...]:
    """Return a list as a tuple. A single item stands for a list of one, and None for no items."""
    if values is None:
        return ()
    return tuple(values) if isinstance(values, list | tuple) else (values,)


def as_list(values: Any) -> list[Any]:
    """Like `as_tuple`, but return a list."""
    return list(as_tuple(values))


def list_if_iterator(values: Any) -> Any:
    """A generator can be read only once, so keep its items in a list."""
    return list(values) if hasattr(values, "__next__") else values
