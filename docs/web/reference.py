"""The reference pages, as MyST, from the docstrings."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

import attrs

import swarmlab
from swarmlab import functions, plot, presets, stability


def pages() -> dict[str, str]:
    """Each page's text, by its title."""
    homes = {
        "core": "The core",
        "vector": "The core",
        "parts": "Parts",
        "search": "Parts",
        "problem": "Problems and results",
        "fronts": "Problems and results",
    }
    entries: dict[str, list[str]] = {
        title: [] for title in (*homes.values(), "Running and studying")
    }
    for name, thing in _public(swarmlab):
        title = homes.get(thing.__module__.split(".")[1], "Running and studying")
        entries[title].append(_entry(name, thing, "swarmlab"))
    for module in (presets, functions, plot, stability):
        own = (_entry(name, thing, module.__name__) for name, thing in _public(module))
        entries[module.__name__] = [_prose(module), *own]
    return {title: "\n\n".join([f"# {title}", *texts]) for title, texts in entries.items()}


def _public(module: ModuleType) -> Iterator[tuple[str, Any]]:
    for name in module.__all__:
        thing = getattr(module, name)
        if callable(thing):
            yield name, thing


def _entry(name: str, thing: Any, module: str) -> str:
    if not (inspect.isclass(thing) or inspect.isroutine(thing)):
        return f"```{{py:data}} {name}\n:module: {module}\n\n`{thing!r}`\n```"
    kind, body = "class" if inspect.isclass(thing) else "function", [_prose(thing)]
    source = Path(inspect.getfile(inspect.unwrap(thing)))
    file = source.relative_to(Path(swarmlab.__file__).parent.parent).as_posix()
    body.append(f"Source: [{file}](../{file})")
    if inspect.isclass(thing):
        bases = [base.__name__ for base in thing.__bases__ if base.__name__ in swarmlab.__all__]
        body += [f"A kind of {{py:class}}`~swarmlab.{base}`." for base in bases]
        for own, member in vars(thing).items():
            described = callable(member) or isinstance(member, property | classmethod)
            if described and member.__doc__ and not own.startswith("_"):
                member = getattr(thing, own)
                head = (
                    f"method}} {own}{_signature(member)}"
                    if callable(member)
                    else f"property}} {own}"
                )
                body.append(f"````{{py:{head}\n\n{_prose(member)}\n````")
    head = f"{{py:{kind}}} {name}{_signature(thing)}\n:module: {module}"
    return "\n\n".join([f"`````{head}", *body, "`````"])


def _signature(function: Any) -> str:
    """Without the annotations, which would crowd it."""
    shown, starred = [], False
    for name, parameter in inspect.signature(function).parameters.items():
        stars = {"VAR_POSITIONAL": "*", "VAR_KEYWORD": "**"}.get(parameter.kind.name, "")
        if parameter.kind is parameter.KEYWORD_ONLY and not starred:
            shown.append("*")
        starred = parameter.kind in (parameter.KEYWORD_ONLY, parameter.VAR_POSITIONAL)
        default = parameter.default
        text = "..." if default is attrs.NOTHING else getattr(default, "__name__", repr(default))
        shown += [stars + name + f"={text}" * (default is not parameter.empty)] * (name != "self")
    return f"({', '.join(shown)})"


def _prose(thing: Any) -> str:
    paragraphs = []
    for text in inspect.cleandoc(thing.__doc__ or "").split("\n\n"):
        heading, _, rest = text.partition("\n")
        if heading in ("Args:", "Attributes:"):
            title = "Parameters" if heading == "Args:" else "Attributes"
            paragraphs += [f"**{title}**", _as_list(textwrap.dedent(rest))]
        elif heading == "Example:":
            paragraphs += ["**Example**", _as_code(rest)]
        elif heading in ("Returns:", "Raises:"):
            paragraphs.append(f"**{heading}** {' '.join(rest.split())}")
        elif text.startswith((">>>", "    ")):
            paragraphs.append(_as_code(text))
        else:
            paragraphs.append(text)
    return "\n\n".join(paragraphs)


def _as_list(text: str) -> str:
    """Each entry has the form "name: meaning". Its further lines are indented."""
    items = []
    for entry in re.split(r"\n(?=\S)", text):
        names, _, meaning = " ".join(entry.split()).partition(":")
        items.append(f"- `{names}`:{meaning}")
    return "\n".join(items)


def _as_code(text: str) -> str:
    code = textwrap.dedent(text)
    language = "pycon" if code.startswith(">>>") else "text"
    return f"```{language}\n{code}\n```"
