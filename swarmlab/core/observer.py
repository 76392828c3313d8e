"""Watching a run."""

from __future__ import annotations

from contextlib import ExitStack
from math import inf
from typing import TYPE_CHECKING, Any

from ..checks import Settings, check_instance

if TYPE_CHECKING:
    from . import Optimizer


class Observer(Settings):
    """Override the hooks that you need. Any of them may call `optimizer.stop()`.

    An observer reads; it must not move a particle or draw from `optimizer.rng`.
    """

    def on_start(self, optimizer: Optimizer) -> None:
        """A run begins."""

    def on_new_best(self, optimizer: Optimizer) -> None:
        """The iteration that has just ended improved the swarm's best."""

    def on_iteration(self, optimizer: Optimizer) -> None:
        """An iteration has ended. Iteration 0 counts."""

    def on_finish(self, optimizer: Optimizer) -> None:
        """The run has ended, even if by Ctrl-C or an error."""


def check_observers(_: Any, field: Any, observers: list[Any]) -> None:
    for observer in observers:
        if isinstance(observer, type) or not callable(observer):
            check_instance(field.name, observer, Observer)


class Audience:
    """Tells an optimizer's observers what happens. Whoever heard of the start hears of the end."""

    def __init__(self) -> None:
        self._started: list[Observer] = []

    def start(self, optimizer: Optimizer) -> None:
        for observer in optimizer.observers:
            if isinstance(observer, Observer) and all(observer is not o for o in self._started):
                self._started.append(observer)
                observer.on_start(optimizer)

    def iteration(self, optimizer: Optimizer, improved: bool) -> None:
        for observer in optimizer.observers:
            if not isinstance(observer, Observer):
                observer(optimizer)
                continue
            if improved:
                observer.on_new_best(optimizer)
            observer.on_iteration(optimizer)

    def finish(self, optimizer: Optimizer) -> None:
        with ExitStack() as hooks:  # one failing hook must not silence the rest
            while self._started:
                hooks.callback(self._started.pop().on_finish, optimizer)


class ProgressBar(Observer):
    """Counts evaluations if they are the budget, and iterations if not. `options` go to tqdm."""

    def __init__(self, **options: Any) -> None:
        self._options = options
        self._bar: Any = None

    def on_start(self, optimizer: Optimizer) -> None:
        from tqdm.auto import tqdm

        budget = optimizer._budget
        self._unit = "evaluations" if budget.last_evaluation < inf else "iterations"
        last = budget.last_evaluation if self._unit == "evaluations" else budget.last_iteration
        self._bar = tqdm(
            initial=self._done(optimizer),
            total=last if last < inf else None,
            unit=f" {self._unit}",
            **self._options,
        )

    def on_iteration(self, optimizer: Optimizer) -> None:
        swarm: Any = optimizer.swarm
        several = optimizer.problem._several
        status = (
            f"front of {len(swarm.archive.members)}" if several else f"best {swarm.best_cost:.6g}"
        )
        self._bar.set_postfix_str(status, refresh=False)
        self._bar.update(self._done(optimizer) - self._bar.n)

    def on_finish(self, optimizer: Optimizer) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar = None

    def _done(self, optimizer: Optimizer) -> int:
        return optimizer.evaluations if self._unit == "evaluations" else optimizer.iteration
