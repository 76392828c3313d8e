"""Shows a progress bar for a run. The budget is the run's limit on iterations or evaluations."""

from __future__ import annotations

from math import inf
from typing import Any

from .budget import Budget


class BudgetBar:
    """Shows a progress bar that counts evaluations if they are limited, and otherwise iterations.

    The library tqdm draws the bar, and `options` are keyword arguments for tqdm.
    """

    def __init__(
        self, budget: Budget, iteration: int, evaluations: int, options: dict[str, Any]
    ) -> None:
        from tqdm.auto import tqdm

        self._counts_evaluations = budget.last_evaluation < inf
        if self._counts_evaluations:
            self._bar = tqdm(
                initial=evaluations, total=budget.last_evaluation, unit=" evaluations", **options
            )
        else:
            total = budget.last_iteration if budget.last_iteration < inf else None
            self._bar = tqdm(initial=iteration, total=total, unit=" iterations", **options)

    def show(self, iteration: int, evaluations: int, status: str) -> None:
        done = evaluations if self._counts_evaluations else iteration
        self._bar.set_postfix_str(status, refresh=False)
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        self._bar.close()
