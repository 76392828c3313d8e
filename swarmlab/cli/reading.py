"""From options to a problem and its parts."""

from __future__ import annotations

import re
from argparse import Namespace
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any

from .. import functions, parts
from ..checks import suggest
from ..core import Inertia, Ring, Star, Topology, VelocityRule
from ..fronts.problem import ParetoProblem
from ..problem import Problem
from . import formula, limits, user_code
from .fronts import Formulas, named_objectives


def read_problem(texts: Sequence[str], options: Namespace, several: bool = False) -> Problem:
    """`several` says that even a single text gives several costs."""
    relations = [relation for line in options.constraint for relation in formula.constraints(line)]
    settings: dict[str, Any] = {
        "constraints": [f for f, equality in relations if not equality],
        "equalities": [f for f, equality in relations if equality],
    }
    bounds = _bounds(options.bounds or [])
    dimensions = options.dimensions or (len(bounds) if len(bounds) > 1 else None)
    needed = max((f.dimensions for f, _ in relations), default=0)
    if several and len(texts) == 1 and not user_code.names_a_file(texts[0]):
        texts = _split(texts[0])
    objective = _objective(texts[0]) if len(texts) == 1 else Formulas(texts)
    if several and isinstance(objective, functions.Function | formula.Formula):
        raise ValueError('That is one objective. Give two or more, as in "x^2" "(x-2)^2".')
    if isinstance(objective, functions.Tradeoff):
        settings["constraints"] += objective.constraints
    if isinstance(objective, functions.Function | functions.Tradeoff):
        usual = objective.bounds(dimensions)
        bounds, dimensions = bounds or usual, len(usual)
    elif isinstance(objective, formula.Formula | Formulas):
        needed = max(needed, objective.dimensions)
    else:
        dimensions = dimensions or objective.dimensions
    if not bounds:
        raise ValueError("Say where to search, as in --bounds -5 5.")
    dimensions = dimensions or max(
        needed, 2 if isinstance(objective, user_code.FileObjective) else 1
    )
    if dimensions < needed or len(bounds) not in (1, dimensions):
        raise ValueError(
            f"The problem has {max(needed, dimensions)} variables, which does not fit the options. "
            "Give --bounds once for all or once for each variable, "
            "and a --dimensions that agrees."
        )
    limits.check_swarm(options.particles or 40, dimensions)
    if getattr(objective, "_rotation", None) is not None and dimensions > limits.ROTATED_DIMENSIONS:
        raise ValueError(
            f"A rotated function has a limit of {limits.ROTATED_DIMENSIONS:,} variables."
        )
    maximize = options.maximize or getattr(objective, "maximize", False)
    if named := named_objectives(objective, getattr(options, "names", None)):
        maximize = [sense == "max" if sense else maximize for sense, _ in named]
        settings["objectives"] = [name for _, name in named]
    several = several or isinstance(objective, Formulas | functions.Tradeoff)
    kind = ParetoProblem if several else Problem
    return kind(objective, bounds * (dimensions // len(bounds)), maximize=maximize, **settings)


def _split(text: str) -> list[str]:
    """At semicolons, and at commas that lie outside brackets and are no decimal commas."""
    pieces, depth = [""], 0
    for token in re.findall(r"\d,\d|.", text, re.DOTALL):
        depth += (token in "([{") - (token in ")]}")
        if token in (",", ";") and not depth:
            pieces.append("")
        else:
            pieces[-1] += token
    return [piece for piece in pieces if piece.strip()] or [text]


def _objective(text: str) -> Any:
    if user_code.names_a_file(text):
        return user_code.FileObjective(text)
    words = re.split(r"[\s_-]+", text.strip().lower())
    forms = [word for word in words if word in ("shifted", "rotated")]
    name = "_".join(word for word in words if word not in forms)
    known = {**functions.ALL, **functions.TRADEOFFS}
    if name in known:
        function = known[name]
        for form in reversed(forms):
            if not hasattr(function, form):
                raise ValueError(f"{name} has no {form} form. Try 'shifted {name}'.")
            function = getattr(function, form)()
        return function
    is_word = re.fullmatch(r"(?!(pi|[xyz0-9_])+$)[a-z]\w{3,40}", name, re.ASCII)
    if is_word and (len(words) == 1 or get_close_matches(name, known)):
        mend = suggest(name, known)
        raise ValueError(f"There is no test function {text.strip()!r}. {mend}")
    if re.match(r"\s*(max|min)[a-z]*\s*:", text, re.IGNORECASE):
        raise ValueError("max: and min: are for several objectives. For one, use --maximize.")
    if not text.strip():
        raise ValueError(
            'The objective is empty. Give a name, file.py:function or a formula like "x^2".'
        )
    return formula.Formula(text)


def _bounds(given: list[list[str]]) -> list[tuple[float, float]]:
    pairs = []
    for words in given:
        if len(words) % 2:
            raise ValueError(
                "--bounds takes a low and a high, as in --bounds -5 5. Put the objective before it."
            )
        try:
            values = [formula.number(word) for word in words]
        except ValueError as error:
            raise ValueError(f"--bounds: {error}.") from None
        for low, high in zip(values[::2], values[1::2]):
            if low > high:
                raise ValueError(f"The bounds are reversed: write --bounds {high:g} {low:g}.")
            pairs.append((low, high))
    return pairs


def built_in(kind: type) -> dict[str, type]:
    """Our subclasses of `kind` by their names on the command line, such as von-neumann."""
    classes = Star, Ring, Inertia, *(getattr(parts, name) for name in parts.__all__)
    return {
        re.sub(r"(?<=[a-z])(?=[A-Z])", "-", each.__name__).lower(): each
        for each in classes
        if issubclass(each, kind)
    }


def read_part(text: str, kind: type[VelocityRule] | type[Topology]) -> Any:
    if user_code.names_a_file(text):
        part = user_code.load(text)
    else:
        known = built_in(kind)
        spellings = {name.replace("-", ""): value for name, value in known.items()}
        spellings.setdefault("random", spellings.get("randominformants", object))
        part = spellings.get(re.sub(r"[\s_-]", "", text.lower()), object)
        if part is object:
            raise ValueError(
                f"There is no {kind.__name__} {text!r}. "
                f"{suggest(text.lower(), known)} Or give file.py:MyClass."
            )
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
