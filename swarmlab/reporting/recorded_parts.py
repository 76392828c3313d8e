"""Reads the settings of a run from the texts that its history holds, such as "Ring(k=1)".

The texts are only read, and never run. They are all that a saved history has.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator, Set
from typing import Any

from attrs import frozen

from .document import Code

_OBJECT = re.compile(r"<(?:function |bound method |class ')?(?:[\w.]|<\w+>)+[^<>]*>")


@frozen
class RecordedPart:
    """`is_ours` is False for a class that the user has written."""

    name: str
    settings: dict[str, Any]
    code: str
    is_ours: bool = True


def as_python(recorded: str) -> str:
    """Replace each text such as <function inertia at 0x7f> by a name, here `inertia`."""

    def name_of(found: re.Match[str]) -> str:
        name = re.sub(r"<\w+>\.|^<(function|bound method|class) '?|^<", "", found[0])
        return re.sub(r"[ '>].*", "", name.replace("<lambda>", "your_function")).rpartition(".")[2]

    return _OBJECT.sub(name_of, recorded)


def read(recorded: str, users_classes: Set[str]) -> Any:
    """Return a number, a list, a `RecordedPart`, or else the `Code` of the text."""
    code = as_python(recorded)
    try:
        return _value_of(ast.parse(code, mode="eval").body, users_classes)
    except (SyntaxError, ValueError, RecursionError):
        return Code(code)


def _value_of(node: ast.expr, users_classes: Set[str]) -> Any:
    match node:
        case ast.Call(func=ast.Name(id="Vector"), args=[values]):
            return _value_of(values, users_classes)
        case ast.Call(func=ast.Name(id=name), keywords=keywords):
            settings = {str(each.arg): _value_of(each.value, users_classes) for each in keywords}
            return RecordedPart(name, settings, ast.unparse(node), name not in users_classes)
        case ast.List(elts=items) | ast.Tuple(elts=items):
            return [_value_of(item, users_classes) for item in items]
    try:
        return ast.literal_eval(node)
    except ValueError:
        return Code(ast.unparse(node))


def parts_within(value: Any) -> Iterator[RecordedPart]:
    """Yield a part, and all the parts among its settings."""
    if isinstance(value, list):
        for item in value:
            yield from parts_within(item)
    elif isinstance(value, RecordedPart):
        yield value
        yield from parts_within(list(value.settings.values()))
