"""Describes the user's Python code as text, so that a journal can notice an edit."""

from __future__ import annotations

import dis
from collections.abc import Iterator
from functools import partial
from types import CodeType, FunctionType, MethodType
from typing import Any

_CONSTANTS = (bool, int, float, str)


def describe_code(things: list[Any]) -> Iterator[str]:
    """Yield texts that change when one of these functions, classes or objects is edited.

    For a function, this includes the constants and the other functions of its file that it uses.
    """
    waiting = list(things)
    seen: list[Any] = []
    while waiting:
        thing = waiting.pop()
        if isinstance(thing, _CONSTANTS):
            yield repr(thing)
        elif not any(thing is other for other in seen):
            seen.append(thing)
            if isinstance(thing, CodeType):
                yield f"{thing.co_code.hex()} {thing.co_names}"
            waiting += _things_used_by(thing)


def _things_used_by(thing: Any) -> list[Any]:
    if isinstance(thing, CodeType):
        return list(thing.co_consts)
    if isinstance(thing, tuple):
        return list(thing)
    if isinstance(thing, partial):
        return [thing.func, *thing.args, *thing.keywords.values()]
    if isinstance(thing, MethodType | staticmethod | classmethod):
        return [thing.__func__]
    if isinstance(thing, FunctionType):
        if _is_ours(thing):
            return []
        return [thing.__code__, thing.__defaults__, *_outer_values(thing)]
    kind = thing if isinstance(thing, type) else type(thing)
    methods = []
    for base in kind.__mro__:
        if not _is_ours(base):
            for definition in vars(base).values():
                if isinstance(definition, FunctionType | staticmethod | classmethod):
                    methods.append(definition)
    return methods


def _outer_values(function: FunctionType) -> Iterator[Any]:
    """Yield the constants and helper functions that a function reads from outside itself.

    A variable that the function assigns to is left out, because it changes without any edit.
    """
    code = function.__code__
    outer = dict(function.__globals__)
    for name, cell in zip(code.co_freevars, function.__closure__ or ()):
        try:
            outer[name] = cell.cell_contents
        except ValueError:  # The variable has no value yet.
            continue
    instructions = list(_instructions(code))
    assigned = {each.argval for each in instructions if each.opname.startswith("STORE")}
    for each in instructions:
        if each.opname in ("LOAD_GLOBAL", "LOAD_DEREF") and each.argval not in assigned:
            value = outer.get(each.argval)
            is_helper = isinstance(value, FunctionType) and value.__module__ == function.__module__
            if is_helper or isinstance(value, _CONSTANTS):
                yield value


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def _is_ours(thing: Any) -> bool:
    return str(thing.__module__).partition(".")[0] == "swarmlab"
