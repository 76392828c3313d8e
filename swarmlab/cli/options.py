"""Defines the options of each command, with their help texts."""

from __future__ import annotations

import math
import re
from argparse import Action, ArgumentParser, ArgumentTypeError, Namespace
from functools import partial
from pathlib import Path
from typing import Any

from ..checks import warn
from . import formula, limits

_OBJECTIVE_HELP = 'a test function, file.py:function, or a formula such as "x^2 + y^2"'
_NUMBER_WITH_COMMAS = re.compile(r"\d{1,3}(,\d{3})+")  # such as 10,000
_MAX_DIGITS = 100  # `int` is slow for a very long text, or refuses it.


def add_demo_options(parser: ArgumentParser) -> None:
    """Add the options of `swarmlab demo`."""
    _add_output_folder(parser, "swarmlab-demo")


def add_run_options(parser: ArgumentParser) -> None:
    """Add the options of `swarmlab run`."""
    parser.add_argument(
        "objectives",
        nargs="+",
        metavar="objective",
        help=f'{_OBJECTIVE_HELP}; or several formulas, with "max:" before each one to maximize',
    )
    _add_problem_options(parser)
    _add_swarm_options(parser)
    _add_algorithm_options(parser)
    parser.add_argument(
        "--iterations",
        type=partial(_whole_number, 0, limits.MAXIMUM["iterations"]),
        metavar="T",
        help="stop after this many iterations (default: the preset's own limit, or else 200)",
    )
    _add_evaluation_options(parser, "stop after this many calls of the objective")
    parser.add_argument(
        "--batch",
        type=partial(_whole_number, 1, limits.MAXIMUM["batch"]),
        metavar="N",
        help="with the preset recommended, plan for this many evaluations at a time",
    )
    parser.add_argument(
        "--journal",
        type=_path,
        metavar="FILE",
        help="store every evaluation in this file, so that the same command can resume the run",
    )
    parser.add_argument(
        "--out", type=_path, metavar="DIR", help="write the figures and the history in this folder"
    )
    parser.add_argument(
        "--no-landscape",
        action="store_true",
        help="draw no contours in the figures, because they need extra calls of the objective",
    )
    parser.add_argument("--json", action="store_true", help="print only the result, as JSON")
    parser.add_argument(
        "--front-size",
        type=partial(_whole_number, 1, limits.MAXIMUM["front"]),
        metavar="N",
        help="the largest number of points in a Pareto front (default: 100)",
    )


def add_pareto_options(parser: ArgumentParser) -> None:
    """Add the options of `swarmlab pareto`, which include all those of `swarmlab run`."""
    add_run_options(parser)
    _add_cost_names(parser)


def _add_cost_names(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--objectives",
        dest="cost_names",
        nargs="+",
        action=_StoreList,
        metavar="NAME",
        help='the names of the costs that a function returns, with "max:" before each one to '
        "maximize",
    )


def add_compare_options(parser: ArgumentParser) -> None:
    """Add the options of `swarmlab compare`."""
    parser.add_argument(
        "objectives",
        nargs="*",
        default=["sphere", "rastrigin"],
        metavar="OBJECTIVE",
        help=f"{_OBJECTIVE_HELP} (default: sphere rastrigin)",
    )
    _add_problem_options(parser)
    _add_swarm_options(parser, seed_help="the seed of the first run (default: 0)")
    parser.add_argument(
        "--presets",
        nargs="+",
        action=_StoreList,
        metavar="NAME",
        help="presets, random_search or file.py:recipe; the others are tested against the first "
        "(default: textbook classic recommended random_search, or only textbook in a sweep; "
        "for several objectives, smpso recommended random_search, or only recommended)",
    )
    parser.add_argument(
        "--target",
        metavar="COST",
        help="the cost that counts as a success (default: within 1e-8 of a known optimum)",
    )
    _add_cost_names(parser)
    parser.add_argument(
        "--reference-point",
        nargs="+",
        metavar="COST",
        help="with several objectives, the point at which the hypervolume ends (default: a little "
        "worse than the reference front)",
    )
    parser.add_argument(
        "--sweep",
        action="append",
        default=[],
        metavar="NAME=A,B,...",
        help="try each of these values of a setting; sweep two settings to get a heat map",
    )
    parser.add_argument(
        "--runs",
        type=partial(_whole_number, 2, limits.MAXIMUM["runs"]),
        default=30,
        help="the number of runs of each preset on each objective (default: 30)",
    )
    _add_evaluation_options(parser, "the calls of the objective in each run (default: 4000)")
    parser.add_argument(
        "--journal",
        type=_path,
        metavar="FILE",
        help="store each finished run in this file, so that the same command can resume",
    )
    _add_output_folder(parser, "swarmlab-comparison")


def add_report_options(parser: ArgumentParser) -> None:
    """Add the options of `swarmlab report`."""
    parser.add_argument(
        "file", type=_path, help="a history.json, a comparison.json, or the folder that holds one"
    )
    _add_output_folder(parser, "swarmlab-report")
    parser.add_argument("--title", help="the title (default: one from the name of the problem)")


def add_plot_options(parser: ArgumentParser) -> None:
    """Add the options of `swarmlab plot`."""
    parser.add_argument(
        "history", type=_path, help="a history.json, a comparison.json, or a comparison's folder"
    )
    _add_output_folder(parser, "swarmlab-plots")
    parser.add_argument(
        "--format",
        choices=["png", "pdf", "svg"],
        default="png",
        help="the file format of the figures (default: png)",
    )
    parser.add_argument(
        "--style", choices=["paper", "slides"], help="use sizes and fonts for a paper or for slides"
    )
    parser.add_argument("--animate", action="store_true", help="also write a GIF of the run")


def add_explore_options(parser: ArgumentParser) -> None:
    """Add the options of `swarmlab explore`."""
    parser.add_argument(
        "objective", nargs="?", default="rastrigin", help=f"{_OBJECTIVE_HELP} (default: rastrigin)"
    )
    _add_problem_options(parser)
    _add_swarm_options(parser, seed_help="the same seed gives the same run (default: 0)")


def _add_problem_options(parser: ArgumentParser) -> None:
    """Add the options --bounds, --dimensions, --maximize and --constraint."""
    parser.add_argument(
        "--bounds",
        nargs="+",
        action="append",
        metavar="LOW HIGH",
        help="the range to search; give it once for all variables, or once for each variable",
    )
    parser.add_argument(
        "--dimensions",
        type=partial(_whole_number, 1, limits.MAXIMUM["dimensions"]),
        metavar="D",
        help="the number of variables",
    )
    parser.add_argument(
        "--maximize", action="store_true", help="look for the highest value instead of the lowest"
    )
    parser.add_argument(
        "--constraint",
        action="append",
        default=[],
        metavar="TEXT",
        help='a condition such as "x <= y" or "x + y = 2"; repeat the option for several',
    )


def _add_swarm_options(
    parser: ArgumentParser, seed_help: str = "the same seed gives the same run (default: random)"
) -> None:
    parser.add_argument(
        "--particles",
        type=partial(_whole_number, 1, limits.MAXIMUM["particles"]),
        metavar="N",
        help="the number of particles",
    )
    parser.add_argument("--seed", type=partial(_whole_number, 0, math.inf), help=seed_help)


def _add_algorithm_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--preset",
        help="an algorithm from 'swarmlab list' (default: textbook for one objective, and "
        "recommended for several)",
    )
    parser.add_argument(
        "--rule",
        metavar="FILE:CLASS",
        help="the velocity rule: a built-in one such as constriction, or file.py:MyRule",
    )
    parser.add_argument(
        "--topology", metavar="NAME", help="a topology from 'swarmlab list', or file.py:MyTopology"
    )
    parser.add_argument("--w", type=_real_number, help="the inertia weight")
    parser.add_argument("--c1", type=_real_number, help="the cognitive coefficient")
    parser.add_argument("--c2", type=_real_number, help="the social coefficient")


def _add_evaluation_options(parser: ArgumentParser, evaluations_help: str) -> None:
    parser.add_argument(
        "--evaluations",
        type=partial(_whole_number, 1, limits.MAXIMUM["evaluations"]),
        metavar="E",
        help=evaluations_help,
    )
    parser.add_argument(
        "--workers",
        type=partial(_whole_number, 1, limits.MAXIMUM["workers"]),
        metavar="N",
        help="the number of processes that work in parallel",
    )
    parser.add_argument(
        "--timeout",
        type=_real_number,
        metavar="SECONDS",
        help="end an evaluation that takes longer than this, and count it as an error",
    )
    parser.add_argument(
        "--errors",
        choices=["raise", "skip"],
        default="raise",
        help="whether an evaluation that fails ends the run or is skipped (default: raise)",
    )


def _add_output_folder(parser: ArgumentParser, default: str) -> None:
    parser.add_argument(
        "--out",
        type=_path,
        default=Path(default),
        metavar="DIR",
        help=f"write the files in this folder (default: {default})",
    )


class _StoreList(Action):
    """Stores the list of values that follows an option on the command line.

    If the option is given twice, the second list replaces the first, and a warning is printed.
    """

    def __call__(
        self, parser: ArgumentParser, options: Namespace, values: Any, flag: str | None = None
    ) -> None:
        if getattr(options, self.dest) is not None:
            warn(
                f"An earlier {flag} has no effect, because only the last one is used. "
                f"Put all the names after one {flag}."
            )
        setattr(options, self.dest, values)


def _whole_number(minimum: int, maximum: float, text: str) -> int:
    """Return the whole number in a text such as "10000", "10,000" or "1e4".

    Raise an error if the text is not a whole number from `minimum` to `maximum`.
    """
    digits = text
    if _NUMBER_WITH_COMMAS.fullmatch(text):
        digits = text.replace(",", "")

    value: float
    if digits.isdecimal() and len(digits) < _MAX_DIGITS:
        value = int(digits)  # A float would round a long seed.
    else:
        value = _real_number(digits)

    if value == int(value) and minimum <= value <= maximum:
        return int(value)
    if maximum == math.inf:
        allowed = f"of {minimum} or more"
    else:
        allowed = f"from {minimum} to the limit of {maximum:,}"
    raise ArgumentTypeError(f"{text.strip()} is not a whole number {allowed}")


def _real_number(text: str) -> float:
    try:
        return formula.number(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def _path(text: str) -> Path:
    return Path(text.strip()).expanduser()
