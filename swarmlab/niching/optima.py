"""`Optima` is the result of `find_optima`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from attrs import field, frozen

from ..problem.result import FAILED_STOP_REASONS, describe_ending


class Optimum(NamedTuple):
    position: Any
    cost: float


@frozen
class Optima:
    """Holds the distinct optima of a run, with the best first. `find_optima` makes it for you.

    A loop over it gives the `position` and the `cost` of each optimum.

    Attributes:
        positions: The optima, as the objective function receives them. They are all feasible.
        costs: The cost of each.
        outputs: For each, a dict with the other numbers of its `Evaluation`.
        iterations, evaluations, stop_reason, seed, notes: The same as in a `Result`.
    """

    positions: list[Any]
    costs: list[float]
    iterations: int
    evaluations: int
    stop_reason: str
    seed: int
    notes: tuple[str, ...]
    outputs: list[dict[str, float]] = field(eq=False, repr=False)

    def __len__(self) -> int:
        return len(self.costs)

    def __iter__(self) -> Iterator[Optimum]:
        return map(Optimum, self.positions, self.costs)

    def __getitem__(self, index: int) -> Optimum:
        return list(self)[index]

    @property
    def success(self) -> bool:
        """Whether the run ended normally, and found at least one optimum."""
        return bool(self.costs) and self.stop_reason not in FAILED_STOP_REASONS

    @property
    def message(self) -> str:
        """A sentence that says how the run ended, followed by the sentences in `notes`."""
        ending = describe_ending(self.stop_reason, is_finite=True, is_feasible=True)
        return " ".join([ending, *self.notes])
