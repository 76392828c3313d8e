"""Defines the data inside a `Comparison`, and the functions with which other modules read it.

A comparison holds many runs of several algorithms on several problems. Each algorithm is called a
recipe, and its label is the name that the user gave it.

This file is not in `study`, because the plots need it, and `study` imports the plots.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

from attrs import Factory, define, frozen

from .._version import __version__
from ..problem import Problem
from ..settings import without_numpy

if TYPE_CHECKING:
    from ..study.fronts.reference import Reference
    from ..study.outcome import Run

# With several objectives, a run is judged by an indicator. These are their names in a sentence.
INDICATOR_NAMES = {"hypervolume": "hypervolume", "igd": "IGD"}


@frozen(eq=False, repr=False)
class ComparisonData:
    """Holds all the runs and settings of a comparison. The file comparison.json stores them too."""

    evaluations: int
    seed: int
    checkpoints: list[int]
    problems: dict[str, Problem]  # By the name of the problem, as are `targets` and `optima`.
    targets: dict[str, float | None]  # The cost that counts as a success.
    optima: dict[str, float | None]  # The optimal cost, if it is known.
    settings: dict[tuple[Hashable, str], dict[str, str]]  # By label and problem, as is `runs`.
    runs: dict[tuple[Hashable, str], list[Run]]
    version: str  # The version of swarmlab that made the runs.
    references: dict[str, Reference] = Factory(dict)  # Only with several objectives.
    indicator: str | None = None  # It is None with one objective.


@define(eq=False, repr=False, slots=False)
class ComparisonFields:
    """Declares the attributes of `Comparison`, which is a subclass of this class.

    They hold the runs and the settings. Most of them are private, so that users do not see them.
    """

    evaluations: int
    seed: int
    checkpoints: list[int]
    _problems: dict[str, Problem]
    _targets: dict[str, float | None]
    _settings: dict[tuple[Hashable, str], dict[str, str]]
    _runs: dict[tuple[Hashable, str], list[Run]]
    _optima: dict[str, float | None] = Factory(dict)
    _version: str = __version__
    _references: dict[str, Reference] = Factory(dict)
    _indicator: str | None = None


def data_of(comparison: ComparisonFields) -> ComparisonData:
    """Return all the runs and settings of a comparison, including its private attributes."""
    return ComparisonData(
        evaluations=comparison.evaluations,
        seed=comparison.seed,
        checkpoints=comparison.checkpoints,
        problems=comparison._problems,
        targets=comparison._targets,
        optima=comparison._optima,
        settings=comparison._settings,
        runs=comparison._runs,
        version=comparison._version,
        references=comparison._references,
        indicator=comparison._indicator,
    )


def quantity_of(comparison: ComparisonFields) -> str:
    """Return the word for what the runs are judged by: "cost", "hypervolume" or "IGD"."""
    if comparison._indicator is None:
        return "cost"
    return INDICATOR_NAMES[comparison._indicator]


def runs_of(comparison: ComparisonFields, label: Hashable, problem: str) -> list[Run]:
    """Return the runs of one recipe on one problem."""
    label = without_numpy(label)
    if (label, problem) not in comparison._runs:
        labels = list(dict.fromkeys(known for known, _ in comparison._runs))
        raise KeyError(
            f"There are no runs of {label!r} on {problem!r}. Choose a label from "
            f"{labels} and a problem from {list(comparison._problems)}."
        )
    return comparison._runs[label, problem]
