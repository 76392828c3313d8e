"""This file holds the optimizer for problems with several objectives.

Its answer is a front: the points for which no other point was found that is at least as good in
every objective, and better in one. During the run, an archive keeps these points.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from attrs import define, field

from ..checks import as_count, check_instance, fixed_once_made, subclass, whole
from ..core import Optimizer
from ..hooks import warn_about_unused_methods
from ..problem import Stopping
from .archive import Archive, members_after_adding
from .careful_archive import CarefulArchive
from .front import Front, make_front
from .problem import ParetoProblem
from .swarm import ParetoSwarm
from .test_problems import known_front


@define(eq=False, kw_only=True, slots=False, on_setattr=fixed_once_made)
class ParetoOptimizer(Optimizer):
    """This optimizer runs PSO on a problem with several objectives. Its result is a `Front`.

    Args:
        problem: A `ParetoProblem`.
        front_size: The largest number of points in the front. Default: 100.
        careful: Whether to use swarmlab's own archive and not that of the papers. It remembers the
            points that it has removed, and spreads three or more objectives more evenly.
            Default: False.
        archive: A subclass of `Archive`, or any function `f(problem, size)` that makes one.
            Default: the archive that `careful` chooses.
        swarm_type: The class of the swarm. Default: `ParetoSwarm`.
        particles, rule, topology, modifiers, walls, start, update, particle_type, ties, stopping,
            observers, seed, x0, executor, workers, journal, cache, progress:
            Default: the same as for `Optimizer`.

    Example:
        >>> from swarmlab import ParetoOptimizer, ParetoProblem
        >>> problem = ParetoProblem(lambda x: (x[0] ** 2, (x[0] - 2) ** 2), [(-5, 5)])
        >>> len(ParetoOptimizer(problem, front_size=10, seed=0).run(iterations=10))
        10
    """

    swarm_type: type[ParetoSwarm] = field(
        default=ParetoSwarm, validator=subclass(ParetoSwarm), repr=False
    )
    front_size: int = field(default=100, converter=as_count, validator=whole(1))
    careful: bool = False
    archive: Callable[[ParetoProblem, int], Archive] | None = field(default=None, repr=False)

    if TYPE_CHECKING:
        swarm: ParetoSwarm = field(init=False)

    def __attrs_post_init__(self) -> None:
        check_instance("problem", self.problem, ParetoProblem)
        super().__attrs_post_init__()
        self.swarm.archive = self._make_archive()
        bookkeeper = self._bookkeeper
        bookkeeper.is_guide_from_neighbours = type(self.swarm).guide is not ParetoSwarm.guide
        if self.ties != "keep":
            bookkeeper.unused_settings.append(
                "ties had no effect. With several objectives, a new position replaces the personal "
                "best unless the personal best dominates it."
            )
        if self.careful and self.archive is not None:
            bookkeeper.unused_settings.append("careful had no effect, because archive was given.")

    def _make_archive(self) -> Archive:
        make = self.archive
        if make is None:
            make = CarefulArchive if self.careful else Archive
        archive = make(self.swarm.problem, self.front_size) if callable(make) else None
        if not isinstance(archive, Archive):
            raise TypeError(
                "archive takes a subclass of Archive (the class itself, without brackets), not "
                f"{make!r}. To give it settings, write functools.partial(MyArchive, setting=...)."
            )
        warn_about_unused_methods(archive)
        return archive

    def run(self, *budget: Any, **stopping: Any) -> Front:  # type: ignore[override]
        """Run the swarm until one of the given limits is reached, and return the front.

        The stopping conditions `target` and `gain` are not allowed, because they need a single
        cost.

        Args:
            budget: The number of iterations, if you give it without a keyword.
            stopping: `iterations`, `evaluations`, `seconds` or `patience`. `patience` counts the
                iterations in which the front does not move.
        """
        for limits in (self.stopping, Stopping(*budget, **stopping)):
            if limits.target is not None or limits.gain is not None:
                raise ValueError(
                    "target and gain need a single cost. With several, end the run by evaluations, "
                    "iterations, seconds or patience."
                )
        super().run(*budget, **stopping)
        return self.result

    @property
    def result(self) -> Front:  # type: ignore[override]
        """Return the front that has been found so far. It can be read at any time."""
        bookkeeper = self._bookkeeper
        return make_front(
            self.swarm.problem,
            members_after_adding(self.swarm.archive, bookkeeper.unused_trials()),
            bookkeeper.evaluator.outputs,
            iterations=self.iteration,
            evaluations=bookkeeper.evaluator.reported_count,
            stop_reason=bookkeeper.stop_reason or "running",
            seed=self.seed,
            notes=(*bookkeeper.notes_on_settings(), *bookkeeper.evaluator.notes()),
            true_front=known_front(self.problem),
        )
