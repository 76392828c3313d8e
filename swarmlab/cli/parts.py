"""Finds the velocity rule or the topology that --rule or --topology names.

Rules and topologies are both called parts. The parameter `kind` says which of the two is wanted: it
is the class `VelocityRule` or the class `Topology`.
"""

from __future__ import annotations

import re
from typing import Any

from .. import parts
from ..advice import suggest
from ..core import Inertia, Ring, Star, Topology, VelocityRule
from . import user_code

# The place between a small letter and a capital, as in the middle of VonNeumann.
_BETWEEN_WORDS = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD_SEPARATOR = re.compile(r"[\s_-]")
_SHORT_NAMES = {"random": "randominformants"}


def built_in_parts(kind: type) -> dict[str, type]:
    """Return a dict of swarmlab's own subclasses of `kind`, by their names on the command line.

    For example, the key "von-neumann" gives the class `VonNeumann`.
    """
    classes: list[type] = [Star, Ring, Inertia]
    for class_name in parts.__all__:
        classes.append(getattr(parts, class_name))

    by_name = {}
    for part_class in classes:
        if issubclass(part_class, kind):
            name = _BETWEEN_WORDS.sub("-", part_class.__name__).lower()
            by_name[name] = part_class
    return by_name


def read_part(text: str, kind: type[VelocityRule] | type[Topology]) -> Any:
    """Return the rule or topology object that the text names.

    The text is the name of a built-in part, such as "ring", or has the form file.py:name.
    """
    part = user_code.load(text) if user_code.names_a_file(text) else _find_built_in(text, kind)
    if isinstance(part, type) and issubclass(part, kind):
        try:
            part = part()
        except TypeError:
            raise ValueError(
                f"{text} needs arguments. Make an instance in a file, and give file.py:name."
            ) from None
    if not isinstance(part, kind):
        raise ValueError(
            f"{text} is not a {kind.__name__}. Make it a subclass of swarmlab.{kind.__name__}."
        )
    return part


def _find_built_in(text: str, kind: type) -> type:
    """Return the built-in class whose name is `text`, or raise an error if there is none.

    Capitals, spaces, hyphens and underscores in the name make no difference.
    """
    wanted = _WORD_SEPARATOR.sub("", text.lower())
    wanted = _SHORT_NAMES.get(wanted, wanted)
    known = built_in_parts(kind)
    for name, part_class in known.items():
        if name.replace("-", "") == wanted:
            return part_class
    raise ValueError(
        f"There is no {kind.__name__} {text!r}. {suggest(text.lower(), known)} "
        "For a class of your own, give file.py:MyClass."
    )
