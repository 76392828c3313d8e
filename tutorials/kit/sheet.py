"""The parts of which a question is made. A text may have LaTeX mathematics between $ signs."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple


class Table(NamedTuple):
    header: list[str]
    rows: list[list[str]]


class Picture(NamedTuple):
    save: Callable[[Path], None]


Block = str | Table | Picture


class Question(NamedTuple):
    title: str
    question: list[Block]
    answer: list[Block]


class GivenNumbers(Random):
    """Takes the place of a swarm's random generator, and gives the numbers of a question."""

    def __new__(cls, numbers: Iterable[float]) -> "GivenNumbers":
        return super().__new__(cls)  # Python 3.10 would take the numbers for a seed.

    def __init__(self, numbers: Iterable[float]) -> None:
        super().__init__(0)
        self._numbers = iter(numbers)

    def random(self) -> float:
        return next(self._numbers)


def number(value: float) -> str:
    return f"{round(value, 6) + 0:.10g}"  # Adding 0 turns -0.0 into 0.0.


def factor(value: float) -> str:
    """Return a number, in brackets if it is negative."""
    return f"({number(value)})" if round(value, 6) < 0 else number(value)


def point(values: Sequence[float]) -> str:
    return f"({', '.join(map(number, values))})"


def listed(items: Sequence[object]) -> str:
    """Return a text such as "A, B and C"."""
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last
