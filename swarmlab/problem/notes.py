"""Writes notes, which are sentences in the result of a run that warn of a possible problem."""

from __future__ import annotations

from math import inf

from ..vector import Vector
from .encoding import coordinate_names
from .problem import Problem
from .trial import Trial
from .variables import Integer

_MOST_NAMES_SHOWN = 8


class Note(str):
    """A string that holds the text of a note. Its `kind` names the topic, such as "errors"."""

    kind: str


def note(kind: str, text: str) -> Note:
    new_note = Note(text)
    new_note.kind = kind
    return new_note


def variables_on_a_bound(problem: Problem, position: Vector) -> list[str]:
    """Return the names of the variables that lie exactly on one of their bounds.

    Variables with only a few possible values are left out, and so are choices and permutations.
    """
    names = []
    for d, name in enumerate(coordinate_names(problem)):
        kind = problem.kinds[d]
        bounds = (problem.low[d], problem.high[d])
        # A variable with only a few values is often on a bound by chance.
        has_many_values = not kind.discrete or (isinstance(kind, Integer) and kind.count >= 10)
        if has_many_values and bounds[0] < bounds[1] and position[d] in bounds:
            names.append(name)
    return names


def notes_on_bounds(problem: Problem, position: Vector) -> list[Note]:
    """Return a list with one note if the best position lies on a bound, and otherwise `[]`."""
    names = variables_on_a_bound(problem, position)
    if not names:
        return []
    listed = ", ".join(names[:_MOST_NAMES_SHOWN])
    if len(names) > _MOST_NAMES_SHOWN:
        listed += f" and {len(names) - _MOST_NAMES_SHOWN} more"
    text = (
        f"The best point lies on a wall in {listed}. A swarm can stick to walls that clamp, so "
        "unless the optimum is there, try walls=Reflect() or the recommended preset."
    )
    return [note("pinned", text)]


class FailureCounter:
    """Counts two kinds of failed point, and writes a note about each kind that occurred.

    At the first kind, a function of the user's raised an error. At the second kind, the cost was
    infinitely good, which is minus infinity when minimizing.
    """

    def __init__(self, problem: Problem) -> None:
        self._infinitely_good = inf if problem.maximize else -inf
        self._infinitely_good_count = 0
        self.error_count = 0
        self._first_error = ""

    def add(self, trial: Trial) -> None:
        if trial.cost == self._infinitely_good:
            self._infinitely_good_count += 1
        if trial.error:
            self.error_count += 1
            self._first_error = self._first_error or trial.error

    def notes(self) -> list[Note]:
        notes = []
        if self.error_count:
            text = (
                f"{self.error_count} of the points raised an error, and counted as NaN. The first "
                f"was {self._first_error}."
            )
            notes.append(note("errors", text))
        if self._infinitely_good_count:
            text = (
                f"{self._infinitely_good_count} of the costs were {self._infinitely_good}, which "
                "counts as undefined and not as the best. If those points are the best, return a "
                "finite cost there."
            )
            notes.append(note("infinite", text))
        return notes
