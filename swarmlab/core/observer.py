"""Objects that watch a run, for example to record it or to stop it early."""

from __future__ import annotations

from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

from ..checks import Settings, check_instance
from ..evaluation.progress import BudgetBar

if TYPE_CHECKING:
    from .optimizer import Optimizer


class Observer(Settings):
    """Watches a run. The optimizer calls its four methods, so override those that you need.

    An observer may call `optimizer.stop()`. It must not move a particle or use `optimizer.rng`,
    because that would change the run.

    Example:
        >>> from swarmlab import Observer, Optimizer, functions
        >>> class Reporter(Observer):
        ...     def on_finish(self, optimizer):
        ...         print(optimizer.evaluations, "evaluations")
        >>> optimizer = Optimizer(functions.sphere.problem(), particles=10, observers=[Reporter()])
        >>> result = optimizer.run(iterations=4)
        50 evaluations
    """

    def on_start(self, optimizer: Optimizer) -> None:
        """Called when a run begins.

        Args:
            optimizer: The optimizer that is running.
        """

    def on_new_best(self, optimizer: Optimizer) -> None:
        """Called after an iteration that has improved the best cost of the run.

        Args:
            optimizer: The optimizer that is running.
        """

    def on_iteration(self, optimizer: Optimizer) -> None:
        """Called after each iteration, including iteration 0.

        Args:
            optimizer: The optimizer that is running.
        """

    def on_finish(self, optimizer: Optimizer) -> None:
        """Called when `run` ends, even if Ctrl-C or an error has ended it.

        Args:
            optimizer: The optimizer that was running.
        """


def check_observers(_: Any, field: Any, observers: list[Any]) -> None:
    """Raise an error unless each item is an `Observer` or a plain function. attrs calls this."""
    for observer in observers:
        if isinstance(observer, type) or not callable(observer):
            check_instance(field.name, observer, Observer)


class Notifier:
    """Calls the observers of an optimizer. Each one that gets `on_start` also gets `on_finish`."""

    def __init__(self) -> None:
        self._started: list[Observer] = []

    def notify_start(self, optimizer: Optimizer) -> None:
        for observer in optimizer.observers:
            has_started = any(observer is other for other in self._started)
            if isinstance(observer, Observer) and not has_started:
                self._started.append(observer)
                observer.on_start(optimizer)

    def notify_iteration(self, optimizer: Optimizer, has_improved: bool) -> None:
        for observer in optimizer.observers:
            if not isinstance(observer, Observer):
                observer(optimizer)
                continue
            if has_improved:
                observer.on_new_best(optimizer)
            observer.on_iteration(optimizer)

    def notify_finish(self, optimizer: Optimizer) -> None:
        # An ExitStack makes all of the calls, even if one of them raises an error.
        with ExitStack() as calls:
            while self._started:
                calls.callback(self._started.pop().on_finish, optimizer)


class ProgressBar(Observer):
    """Shows a progress bar during a run. `options` go to the library tqdm, which draws it."""

    def __init__(self, **options: Any) -> None:
        self._options = options
        self._bar: BudgetBar | None = None

    def on_start(self, optimizer: Optimizer) -> None:
        budget = optimizer._bookkeeper.budget
        self._bar = BudgetBar(budget, optimizer.iteration, optimizer.evaluations, self._options)

    def on_iteration(self, optimizer: Optimizer) -> None:
        if self._bar is not None:
            self._bar.show(optimizer.iteration, optimizer.evaluations, optimizer.swarm._status())

    def on_finish(self, optimizer: Optimizer) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar = None
