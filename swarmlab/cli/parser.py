"""The commands and their options."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from .._version import __version__
from ..checks import suggest
from . import commands, limits
from .formula import number
from .run import run


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message.rstrip('.')}. See '{self.prog} --help'.")


def _whole(name: str, least: int) -> Callable[[str], int]:
    most = limits.MOST.get(name, math.inf)

    def read(text: str) -> int:
        digits = text.replace(",", "") if re.fullmatch(r"\d{1,3}(,\d{3})+", text) else text
        value = int(digits) if digits.isdecimal() and len(digits) < 100 else _real(digits)
        if value != int(value) or not least <= value <= most:
            span = (
                f"from {least} to the limit of {most:,}" if most < math.inf else f"{least} or more"
            )
            raise argparse.ArgumentTypeError(f"{text.strip()} is not a whole number {span}")
        return int(value)

    return read


def _real(text: str) -> float:
    try:
        return number(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _path(text: str) -> Path:
    return Path(text.strip()).expanduser()


def _build() -> tuple[_Parser, dict[str, _Parser]]:
    parser = _Parser(
        prog="swarmlab", description="Particle swarm optimization, with every move explained."
    )
    parser.add_argument("--version", action="version", version=f"swarmlab {__version__}")
    parser.set_defaults(command=lambda _: parser.print_help())
    choices = parser.add_subparsers(title="commands", metavar="COMMAND")

    def command(name: str, action: Callable[..., Any], summary: str) -> Callable[..., Any]:
        sub = choices.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.set_defaults(command=action)
        return sub.add_argument

    def problem_options(add: Callable[..., Any]) -> None:
        add(
            "--bounds",
            nargs="+",
            action="append",
            metavar="LOW HIGH",
            help="once for all variables, or once for each",
        )
        add(
            "--dimensions",
            type=_whole("dimensions", 1),
            metavar="D",
            help="the number of variables",
        )
        add("--maximize", action="store_true", help="look for the highest value")
        add(
            "--constraint",
            action="append",
            default=[],
            metavar="TEXT",
            help='such as "x <= y" or "x + y = 2"',
        )
        add("--particles", type=_whole("particles", 1), metavar="N", help="the size of the swarm")
        add("--seed", type=_whole("seed", 0), help="repeats a run")

    def budget_options(add: Callable[..., Any]) -> None:
        add(
            "--evaluations",
            type=_whole("evaluations", 1),
            metavar="E",
            help="the most calls of the objective",
        )
        add("--workers", type=_whole("workers", 1), metavar="N", help="use N processes")

    objective = 'a test function, file.py:function, or a formula such as "x^2 + y^2"'
    add = command("demo", commands.demo, "run the tutorial swarm and draw it")
    add(
        "--out",
        type=_path,
        default=Path("swarmlab-demo"),
        metavar="DIR",
        help="default: swarmlab-demo",
    )

    for name, summary in (
        ("run", "optimize an objective"),
        ("pareto", "find the best trade-offs between several objectives"),
    ):
        add = command(name, run, summary)
        choices.choices[name].set_defaults(several=name == "pareto")
        several = 'or several formulas, with "max:" before any to maximize'
        add("objectives", nargs="+", metavar="objective", help=f"{objective}; {several}")
        problem_options(add)
        add("--preset", help="see 'swarmlab list' (default: textbook, or for several, recommended)")
        add(
            "--rule",
            metavar="FILE:CLASS",
            help="a velocity rule of your own, or the name of one of ours",
        )
        add("--topology", metavar="NAME", help="see 'swarmlab list', or give file.py:MyTopology")
        for name, meaning in (
            ("w", "inertia weight"),
            ("c1", "cognitive pull"),
            ("c2", "social pull"),
        ):
            add(f"--{name}", type=_real, help=f"the {meaning}")
        add(
            "--iterations",
            type=_whole("iterations", 0),
            metavar="T",
            help="default: the preset's, or 200",
        )
        budget_options(add)
        add(
            "--journal",
            type=_path,
            metavar="FILE",
            help="keep every evaluation, and resume from them",
        )
        add("--out", type=_path, metavar="DIR", help="write the figures and the history here")
        add("--no-landscape", action="store_true", help="do not call the objective for contours")
        add("--json", action="store_true", help="print only the result, as JSON")
        add("--front-size", type=_whole("front", 1), metavar="N", help="default: 100")
    choices.choices["pareto"].add_argument(
        "--objectives",
        dest="names",
        nargs="+",
        metavar="NAME",
        help='the names of a function\'s costs, with "max:" before any to maximize',
    )

    add = command("compare", commands.compare, "compare presets over many runs")
    add(
        "objectives",
        nargs="*",
        default=["sphere", "rastrigin"],
        metavar="OBJECTIVE",
        help=objective,
    )
    problem_options(add)
    add(
        "--presets",
        nargs="+",
        metavar="NAME",
        help="presets, random_search or file.py:recipe; the first is the baseline",
    )
    add(
        "--sweep",
        action="append",
        default=[],
        metavar="NAME=A,B,...",
        help="vary a setting; twice for a heat map",
    )
    add("--runs", type=_whole("runs", 2), default=30, help="default: 30")
    budget_options(add)
    add(
        "--journal",
        type=_path,
        metavar="FILE",
        help="store each finished run, and resume from them",
    )
    add(
        "--out",
        type=_path,
        default=Path("swarmlab-comparison"),
        metavar="DIR",
        help="default: swarmlab-comparison",
    )

    add = command("plot", commands.redraw, "draw a saved history or comparison")
    add("history", type=_path, help="a history.json or a comparison.json")
    add(
        "--out",
        type=_path,
        default=Path("swarmlab-plots"),
        metavar="DIR",
        help="default: swarmlab-plots",
    )
    add("--format", choices=["png", "pdf", "svg"], default="png")
    add("--style", choices=["paper", "slides"])
    add("--animate", action="store_true", help="write a GIF too")

    add = command("explore", commands.explore, "open a window with sliders and a live swarm")
    add("objective", nargs="?", default="rastrigin", help=objective)
    problem_options(add)

    command("list", commands.catalogue, "show the presets, test functions and topologies")
    return parser, choices.choices


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser, by_name = _build()
    if arguments and not arguments[0].startswith("-") and arguments[0] not in by_name:
        raise ValueError(
            f"There is no command {arguments[0][:40]!r}. {suggest(arguments[0][:40], by_name)}"
        )
    # argparse would take -1e3 or "-x^2" for an option. A leading space makes each a value.
    shielded = [f" {word}" if re.match(r"-(?!-|h$)", word) else word for word in arguments]
    options, unknown = parser.parse_known_args(shielded)
    if unknown:
        word, sub = unknown[0].strip()[:40], by_name.get(arguments[0], parser)
        if word.startswith("--"):
            known = re.findall(r"\[(--[\w-]+)", sub.format_usage())
            raise ValueError(f"There is no option {word}. {suggest(word, known)}")
        sub.error(
            f"{word!r} was not expected. If it is part of a formula, put the formula in quotes"
        )
    return options
