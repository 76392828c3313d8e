"""Describes a recorded velocity rule for the reader of a report."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from ..fronts import ParetoProblem
from ..parts import Constriction
from ..problem import Problem
from ..record.evaluations import proposer_name
from . import part_words
from .document import Code, Equation, Math, Text, as_text, joined, listed, text
from .recorded_parts import RecordedPart, parts_within

_WRAPPERS = ("Resampling", "Restarts")
_MOST_LISTED_VALUES = 6


class Description(NamedTuple):
    """Holds what is said about a rule, apart from the values of its coefficients."""

    name: str
    equation: Equation
    symbols: Text
    explanation: Text


def unwrapped(rule: Any) -> tuple[Any, dict[str, RecordedPart]]:
    """Return the rule that moves the particles, and the rules around it by their names."""
    wrappers = {}
    while isinstance(rule, RecordedPart) and rule.is_ours and rule.name in _WRAPPERS:
        wrappers[rule.name] = rule
        rule = rule.settings["rule"]
    return rule, wrappers


def describe(rule: Any, problem: Problem) -> Description | None:
    """Return the description of a built-in rule, or None for a rule that the user has written."""
    if not (isinstance(rule, RecordedPart) and rule.is_ours and rule.name in part_words.RULES):
        return None
    name = rule.name
    if name == "LearnedAxes" and not 1 < problem.dimensions <= rule.settings["max_dimensions"]:
        name = "Inertia"  # It has kept the usual axes.
    words = part_words.RULES[name]
    equation = words.equation
    if equation.startswith("v"):
        equation += r", \quad x \leftarrow x + v"
    is_per_coordinate = rule.settings.get("per_coordinate", True)
    if name in ("SpeedConstrained", "Standard2011"):
        is_per_coordinate = False
    symbols = _meaning_of_symbols(problem, equation, is_per_coordinate)
    return Description(words.name, Equation(Math(equation)), symbols, fill(words.explanation, rule))


def has_children(rule: Any) -> bool:
    """Return whether the rule also makes points by crossover and mutation."""
    is_breeding = isinstance(rule, RecordedPart) and rule.is_ours and rule.name == "Breeding"
    return is_breeding and rule.settings.get("children") != 0


def _meaning_of_symbols(problem: Problem, equation: str, is_per_coordinate: bool) -> Text:
    meanings = {"x": "the particle's position", "v": "its velocity", "p": "its personal best"}
    meanings["g"] = "the best personal best among its neighbours"
    if isinstance(problem, ParetoProblem):
        meanings["g"] = "a member of the archive of non-dominated points"
    letters = set(re.sub(r"\\[a-z]+", "", equation))
    phrases = []
    for letter, meaning in meanings.items():
        if letter in letters:
            phrases.append(text("{} is {}", Math(letter), meaning))
    sentence = text("Here {}.", listed(phrases))
    if "r" not in letters:
        return sentence
    scope = "each coordinate and move" if is_per_coordinate else "each move"
    return joined([sentence, text("Each $r$ is a random number from 0 to 1, new for {}.", scope)])


def coefficients(rule: RecordedPart) -> list[Text]:
    """Return a text such as "w = 0.7" for each coefficient of a built-in rule."""
    settings = dict(rule.settings)
    if rule.name == "Constriction" and all(isinstance(c, int | float) for c in settings.values()):
        settings["chi"] = Constriction.chi(settings["c1"], settings["c2"])
    symbols = part_words.SYMBOLS
    return [
        _coefficient(symbols[name], value) for name, value in settings.items() if name in symbols
    ]


def _coefficient(symbol: str, value: Any) -> Text:
    if isinstance(value, int | float):
        return text("{} {}", Math(f"{symbol} ="), in_words(value))
    if isinstance(value, RecordedPart) and value.is_ours and value.name in part_words.SCHEDULES:
        return text("{} {}", Math(symbol), in_words(value))
    return text("{} given by {}", Math(symbol), in_words(value))


def in_words(value: Any) -> Text:
    if isinstance(value, RecordedPart):
        if value.is_ours and value.name in part_words.SCHEDULES:
            return fill(part_words.SCHEDULES[value.name], value)
        return (Code(value.code),)
    if isinstance(value, list):
        if value and all(item == value[0] for item in value):
            return in_words(value[0])
        if 0 < len(value) <= _MOST_LISTED_VALUES:
            return text("{}, in the order of the variables", listed([*map(in_words, value)]))
        return ("a separate value for each variable",)
    if isinstance(value, int | float | Code):
        return as_text(value)
    return (Code(repr(value)),)


def fill(template: str, part: RecordedPart) -> Text:
    return text(template, **{name: in_words(value) for name, value in part.settings.items()})


def local_searches(restarts: RecordedPart, proposers: set[str] | None) -> list[str | Code]:
    """Return the searches that are among the `proposers` of the evaluations, or all if unknown."""
    searches: list[str | Code] = []
    for role in ("opening", "scout", "polish", "escort"):
        for search in parts_within(restarts.settings.get(role, [])):
            if proposers is None or proposer_name(search.name, search.is_ours) in proposers:
                words = part_words.LOCAL_SEARCHES.get(search.name) if search.is_ours else None
                searches.append(words or Code(search.name))
    return list(dict.fromkeys(searches))


def about_restarts(
    restarts: RecordedPart, proposers: set[str] | None = None, may_have_contracted: bool = True
) -> Text:
    """Return the text that follows the words "the swarm"."""
    sentences = [text("was set to restart at random whenever it had converged or stalled.")]
    searches = local_searches(restarts, proposers)
    if searches:
        verb = "could also use" if proposers is None else "also used"
        sentences.append(text("The method {} {}, so it is not a pure PSO.", verb, listed(searches)))
    if restarts.settings.get("contraction") and may_have_contracted:
        sentences.append(
            text(
                "After some restarts, the particles {} first drawn from a normal distribution "
                "around the mean of the better half of the swarm, with a slowly shrinking spread.",
                "could be" if proposers is None else "were",
            )
        )
    batch = restarts.settings.get("batch", 1)
    if batch != 1:
        sentences.append(text("The points were evaluated in batches of {}.", batch))
    return joined(sentences)
