"""Lists, shows, compares and changes the settings of a part.

A part is one piece of a PSO variant, such as the rule that computes the velocity. Its settings are
the values that it was made with, such as w in `Inertia(w=0.7)`.

Most parts declare their settings as fields of attrs, a library that writes methods such as
`__init__` for a class. A user's subclass may also set attributes in an ordinary `__init__`. attrs
does not know those, but this file treats them as settings too.
"""

from __future__ import annotations

import inspect
import reprlib
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeVar

import attrs

from .checks import Settings

_ARGUMENTS = "_constructor_arguments"
_MISSING = object()


class Part(Settings):
    """The base class of all parts. It lets a part be printed and compared by its settings."""

    __slots__ = (_ARGUMENTS,)

    if not TYPE_CHECKING:

        def __new__(cls, *args, **keywords):
            part = super().__new__(cls, *args, **keywords)
            if hasattr(part, "__dict__"):
                object.__setattr__(part, _ARGUMENTS, (args, keywords))  # For `with_changes`.
            return part

    @classmethod
    def __attrs_init_subclass__(cls) -> None:
        """Make `repr` and `==` of a new subclass use all its settings, and not only its fields.

        attrs calls this method when it has finished building the subclass.
        """
        super().__attrs_init_subclass__()
        written_by_attrs = attrs.inspect(cls)
        if written_by_attrs.added_repr:
            cls.__repr__ = _as_code  # type: ignore[method-assign]
        if written_by_attrs.added_eq:
            has_equal_fields: Any = cls.__eq__

            def is_equal(self: object, other: object) -> Any:
                answer = has_equal_fields(self, other)
                if answer is NotImplemented or not answer:
                    return answer
                return _are_equal(_own_arguments(self), _own_arguments(other))

            cls.__eq__ = is_equal  # type: ignore[method-assign]


P = TypeVar("P", bound=Part)


@lru_cache(maxsize=256)
def setting_names(kind: Any) -> tuple[str, ...]:
    """Return the names of the keyword arguments that a class takes, including inherited ones."""
    names = [field.alias for field in _fields(kind) if field.init]
    for base in kind.__mro__:
        if "__init__" not in vars(base) or base is object:
            continue
        parameters = _parameters(base)
        names += [p.name for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
        if not any(p.kind is p.VAR_KEYWORD for p in parameters):
            break  # Only **keywords can reach the __init__ of a base class.
    return tuple(dict.fromkeys(names))


def settings_of(part: object) -> dict[str, Any]:
    """Return a dict with the name and the value of each setting of a part."""
    shown = [field.name for field in _fields(type(part)) if field.repr]
    fields = {name: getattr(part, name) for name in shown if hasattr(part, name)}
    return fields | _own_settings(part)


def values_within(part: object) -> Iterator[Any]:
    """Yield a part, the values of its settings, the settings of any parts among those, and so on.

    Plain numbers and strings are left out. For a list or a tuple, the items are yielded.
    """
    waiting = [part]
    seen = set()
    while waiting:
        value = waiting.pop()
        if isinstance(value, float | int | str) or id(value) in seen:
            continue
        seen.add(id(value))
        if isinstance(value, list | tuple):
            waiting.extend(value)
            continue
        yield value
        if isinstance(value, Part):
            waiting.extend(settings_of(value).values())


def with_changes(part: P, changes: dict[str, Any]) -> P:
    """Return a copy of `part` in which the settings named in `changes` have their new values."""
    kind: Any = type(part)
    constructor_owner = next(base for base in kind.__mro__ if "__init__" in vars(base))
    if "__attrs_attrs__" in vars(constructor_owner) and attrs.inspect(constructor_owner).added_init:
        construct: Any = attrs.evolve
    else:
        construct = _construct_again
    changed: P = construct(part, **changes)

    # Keep each attribute that was added or edited after the part had been made.
    as_first_made = construct(part)
    field_names = [field.name for field in _fields(kind) if hasattr(part, field.name)]
    for name in [*field_names, *_attributes(part)]:
        value = getattr(part, name)
        first_value = getattr(as_first_made, name, _MISSING)
        # Two other objects, such as functions, may be unequal although nothing was edited.
        can_be_compared = name in setting_names(kind) or isinstance(value, _SIMPLE)
        was_edited = can_be_compared and not _are_equal(value, first_value)
        if name not in changes and (was_edited or not hasattr(changed, name)):
            object.__setattr__(changed, name, value)
    return changed


def _construct_again(part: P, /, **changes: Any) -> P:
    """Return a new part, made by calling its class with the original arguments and `changes`.

    A plain copy would not be enough, because `__init__` may compute other attributes from a
    setting.
    """
    kind: Any = type(part)
    args, keywords = getattr(part, _ARGUMENTS, ((), {}))
    parameters = _parameters(kind)
    takes_any_keyword = any(p.kind is p.VAR_KEYWORD for p in parameters)
    accepted = {p.name for p in parameters}
    positional = [p.name for p in parameters if p.kind is not p.KEYWORD_ONLY][: len(args)]
    new_args = list(args)
    new_keywords = dict(keywords)
    passed_on = {}  # These go into **keywords, which `__init__` may forget to use.
    set_afterwards = {}
    for name, value in changes.items():
        if name in positional:
            new_args[positional.index(name)] = value
        elif name in accepted:
            new_keywords[name] = value
        elif takes_any_keyword:
            new_keywords[name] = value
            passed_on[name] = value
        else:
            set_afterwards[name] = value
    changed: P = kind(*new_args, **new_keywords)

    for name, value in passed_on.items():
        was_dropped = _are_equal(getattr(changed, name, _MISSING), getattr(part, name, None))
        if was_dropped:
            set_afterwards[name] = value
    for name, value in set_afterwards.items():
        setattr(changed, name, value)
    return changed


def _own_settings(part: object) -> dict[str, Any]:
    """Return a dict of those settings of a part that are ordinary attributes, and not fields."""
    found = _own_arguments(part)
    for name, value in _attributes(part).items():
        if not name.startswith("_") and isinstance(value, _SIMPLE):
            found.setdefault(name, value)
    return found


def _own_arguments(part: object) -> dict[str, Any]:
    """Return a dict of the attributes in which an ordinary `__init__` has stored its arguments.

    If an argument was stored under another name, return all the public attributes.
    """
    kind: Any = type(part)
    attributes = _attributes(part)
    fields = {field.alias for field in _fields(kind)}
    arguments = [name for name in setting_names(kind) if name not in fields]
    found = {}
    for name in arguments:
        value = attributes.get(name, attributes.get(f"_{name}", _MISSING))
        if value is not _MISSING:
            found[name] = value
    if len(found) < len(arguments):
        for name, value in attributes.items():
            if not name.startswith("_"):
                found.setdefault(name, value)
    return found


_SIMPLE = (bool, int, float, str, tuple, Part)


def _attributes(part: object) -> dict[str, Any]:
    """Return a dict of all the attributes of a part that are not attrs fields."""
    attributes = dict(getattr(part, "__dict__", {}))
    for base in type(part).__mro__:
        for name in vars(base).get("__slots__", ()):
            if not name.startswith("__") and hasattr(part, name):
                attributes[name] = getattr(part, name)
    attributes.pop(_ARGUMENTS, None)
    for field in _fields(type(part)):
        attributes.pop(field.name, None)
    return attributes


def _fields(kind: type) -> tuple[Any, ...]:
    return tuple(attrs.fields(kind)) if attrs.has(kind) else ()


def _parameters(kind: Any) -> list[inspect.Parameter]:
    """Return the parameters of the `__init__` of a class, without `self`."""
    return list(inspect.signature(kind.__init__).parameters.values())[1:]


def _are_equal(a: Any, b: Any) -> bool:
    """Return whether two values are equal, as one True or False even for NumPy arrays."""
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(_are_equal(a[name], b[name]) for name in a)
    if hasattr(a, "dtype") and hasattr(b, "dtype"):
        return bool(a.tolist() == b.tolist())
    try:
        return a is b or bool(a == b)
    except ValueError:  # An array was compared with something else.
        return False


@reprlib.recursive_repr()
def _as_code(part: Part) -> str:
    """Return the text of the call that would make this part, such as "Ring(k=1)"."""
    own_reprs = {field.name: field.repr for field in _fields(type(part)) if callable(field.repr)}
    arguments = []
    for name, value in settings_of(part).items():
        show = own_reprs.get(name, repr)
        arguments.append(f"{name}={show(without_numpy(value))}")
    class_name = type(part).__qualname__.rpartition(">.")[2]
    return f"{class_name}({', '.join(arguments)})"


def without_numpy(value: Any) -> Any:
    """Turn a NumPy number into a Python number, which prints as 0.4 and not np.float64(0.4).

    Numbers inside a list or a tuple are converted too. Any other value is returned unchanged.
    """
    if type(value) in (tuple, list):
        return type(value)(map(without_numpy, value))
    if type(value).__module__ != "numpy" or getattr(value, "ndim", None) != 0:
        return value
    if value.dtype.kind == "f":
        return float(str(value))  # A float32 keeps its few digits this way.
    return value.item()
