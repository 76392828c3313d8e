"""Reads a command line: which command is meant, and with which options."""

from __future__ import annotations

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from typing import NamedTuple, NoReturn

from .._version import __version__
from ..advice import suggest
from . import commands, options
from .compare import compare
from .run import pareto, run

# A word that starts with one dash and is not -h, such as -1e3 or -x^2.
_NEGATIVE_VALUE = re.compile(r"-(?!-|h$)")
# The name of an option in a usage text, such as --seed in "[--seed SEED]".
_OPTION_IN_USAGE = re.compile(r"\[(--[\w-]+)")


class _Command(NamedTuple):
    """Describes one command: its function, the function that adds its options, and its help text.

    `function` does the work. It returns an exit code, or None after success.
    """

    function: Callable[[Namespace], int | None]
    add_options: Callable[[ArgumentParser], None] | None
    summary: str


_COMMANDS = {
    "demo": _Command(commands.demo, options.add_demo_options, "run a small swarm and draw it"),
    "run": _Command(run, options.add_run_options, "minimize or maximize an objective"),
    "pareto": _Command(
        pareto, options.add_pareto_options, "find the Pareto front of several objectives"
    ),
    "compare": _Command(compare, options.add_compare_options, "compare presets over many runs"),
    "plot": _Command(
        commands.plot_saved_file, options.add_plot_options, "draw a saved history or comparison"
    ),
    "report": _Command(
        commands.report_on_saved_file,
        options.add_report_options,
        "write a report of a saved history or comparison",
    ),
    "explore": _Command(
        commands.explore,
        options.add_explore_options,
        "open a window in which sliders control a running swarm",
    ),
    "list": _Command(commands.list_names, None, "show the presets, test functions and topologies"),
}


class _Parser(ArgumentParser):
    """Parses a command line, and raises a ValueError for bad input instead of exiting Python."""

    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message.rstrip('.')}. See '{self.prog} --help'.")


def parse(arguments: Sequence[str]) -> Namespace:
    """Read the words of a command line, and return an object with an attribute for each option.

    Its attribute `command` is the function that does the work. Call it as `parsed.command(parsed)`.
    """
    if arguments:
        _check_command_name(arguments[0])
    main_parser, command_parsers = _make_parsers()
    words = [_protect_negative_value(word) for word in arguments]
    parsed, unknown_words = main_parser.parse_known_args(words)
    if unknown_words:
        parser = command_parsers.get(arguments[0], main_parser)
        _refuse_unknown_word(unknown_words[0], parser)
    return parsed


def _make_parsers() -> tuple[_Parser, dict[str, _Parser]]:
    """Return the main parser, and the parser of each command by its name."""
    main_parser = _Parser(
        prog="swarmlab", description="Particle swarm optimization, with every move explained."
    )
    main_parser.add_argument("--version", action="version", version=f"swarmlab {__version__}")
    main_parser.set_defaults(command=lambda _: main_parser.print_help())

    subparsers = main_parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, command in _COMMANDS.items():
        parser = subparsers.add_parser(
            name, help=command.summary, description=command.summary, allow_abbrev=False
        )
        parser.set_defaults(command=command.function)
        if command.add_options:
            command.add_options(parser)
    return main_parser, subparsers.choices


def _check_command_name(word: str) -> None:
    if word not in _COMMANDS and not word.startswith("-"):
        name = word[:40]
        raise ValueError(f"There is no command {name!r}. {suggest(name, _COMMANDS)}")


def _protect_negative_value(word: str) -> str:
    """Return the word with a space before it if it is a negative value, such as -1e3 or -x^2.

    Without the space, argparse would read the value as an option. Other words are not changed.
    """
    if _NEGATIVE_VALUE.match(word):
        return f" {word}"
    return word


def _refuse_unknown_word(word: str, parser: _Parser) -> NoReturn:
    word = word.strip()[:40]
    if word.startswith("--"):
        known_options = _OPTION_IN_USAGE.findall(parser.format_usage())
        raise ValueError(f"There is no option {word}. {suggest(word, known_options)}")
    parser.error(
        f"{word!r} was not expected. If it is part of a formula, put the formula in quotes"
    )
