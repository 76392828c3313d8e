"""Where scores come from: the objective, a journal, or a person who tells them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Set
from math import inf, isfinite, nan
from time import monotonic
from typing import TYPE_CHECKING, Any

from ..problem.labels import in_the_order_of
from ..problem.notes import Mishaps, note
from ..problem.problem import Problem, Trial
from ..vector import Vector
from .cache import Cache
from .pending import Shelf

if TYPE_CHECKING:
    from .journal import Journal


class Evaluator:
    """Scores points one by one, and counts them. `with` holds any journal or pool open."""

    def __init__(self, problem: Problem, journal: Journal | None, cache: bool | str) -> None:
        self.problem, self.journal, self.mishaps = problem, journal, Mishaps(problem)
        self.count = 0
        self.limit = self.deadline = inf
        self.unscored: list[Vector] = []  # of the points that were last expected
        self.watch: Callable[[Trial, int], object] | None = None  # hears of each evaluation
        self.inherited = journal.inherited if journal else []
        self._ready = Shelf()  # told, replayed, or worked out together with another point
        self._cache = Cache(problem, is_checked=cache == "checked") if cache else None
        self._cache_note: str | None = None
        self._has_begun = False
        self._asked = False
        self._depth = 0

    def score(self, position: Vector) -> Trial:
        """One evaluation. Once the budget is spent there is none, and the cost is NaN."""
        if self._cache and (seen := self._cache.get(position)):
            return seen
        trial = self.problem._screen(position) if self.problem.skip_infeasible else None
        if trial is None and self.count < self.limit:
            trial = self._recall(position, self._ready) if self._ready or self.journal else None
            if trial is None and (self.deadline == inf or not self.out_of_time):
                trial = self._work_out(position)
            self.count += trial is not None
            if self.watch and trial:
                self.watch(trial, self.count)
        if trial is None:
            return Trial(position, nan, inf)
        if self._cache:
            self._cache.put(trial)
        if isinstance(trial.cost, float) and not isfinite(trial.cost):
            self.mishaps.add(trial)
        return trial

    def _work_out(self, position: Vector) -> Trial | None:
        trial = self.problem.score(position)
        if not self.journal:
            return trial
        self._shelve([trial])
        return self._ready.take(position)

    def _recall(self, position: Vector, shelf: Shelf) -> Trial | None:
        return shelf.take(position) or (self.journal.take(position) if self.journal else None)

    def _shelve(self, trials: list[Trial]) -> None:
        for trial in trials:  # first, so that a full disk loses nothing
            self._ready.put(trial)
        if self.journal:
            self.journal.append(trials)

    @property
    def out_of_time(self) -> bool:
        return self.deadline < inf and self.count > 0 and monotonic() >= self.deadline

    @property
    def exhausted(self) -> bool:
        """Every point that there is has been scored."""
        return self._cache is not None and self._cache.is_complete

    @property
    def affordable(self) -> float:
        """How many more points may be put forward. If some are free, there is no telling."""
        if self.count >= self.limit or (self.out_of_time and not self._ready):
            return 0
        some_are_free = self._cache is not None or self.problem.skip_infeasible
        return inf if some_are_free else self.limit - self.count

    def expect(self, positions: list[Vector]) -> None:
        """These points are next, so they can be worked out together or asked for."""
        earlier, self._ready, self._asked = self._ready, Shelf(), False
        self._has_begun = True
        if self._cache and self._cache.disagreement:
            self._cache_note = self._cache.disagreement
            self._cache = None
        if self._cache:
            positions = self._cache.missing(positions)
        if self.problem.skip_infeasible:
            positions = [position for position in positions if not self.problem._screen(position)]
        self.unscored = positions[: int(min(len(positions), self.limit - self.count))]
        if earlier or self.journal:
            positions, self.unscored = self.unscored, []
            for position in positions:
                trial = self._recall(position, earlier)
                self._ready.put(trial) if trial else self.unscored.append(position)
        if self.journal and self.unscored:
            self.journal.note_misses(len(self.unscored))

    def ask(self) -> list[Any]:
        self._asked = True
        return [self.problem.decode(position) for position in self.unscored]

    def tell(self, costs: Any) -> int:
        """Returns how many costs it took. Bad ones are refused before any is kept."""
        problem, points = self.problem, self.unscored
        if not self._asked:
            raise RuntimeError("No points are waiting for costs: call ask() before each tell().")
        if isinstance(costs, Mapping | Set | str):
            raise TypeError(f"tell() takes a list of costs in the order of ask(), not {costs!r}.")
        costs = in_the_order_of(costs, [problem.decode(x) for x in points], told=True)
        if len(costs := problem._split(costs)) != len(points):
            raise ValueError(
                f"tell() got {len(costs)} costs for {len(points)} points. Give one for each "
                "point from ask(), in the same order."
            )
        costs = [
            problem._read_cost(cost, None, problem.decode(x)) for x, cost in zip(points, costs)
        ]
        trials, self._asked = list(map(problem._judge, points, costs)), False
        self._shelve(trials)
        return len(costs)

    def spare(self, ended: bool) -> list[Trial]:
        """Scores that were paid for and never handed out, if they may count by now."""
        if not (ended or not self._has_begun or (self.journal and self.journal.departed)):
            return []
        return self._ready.trials() + (self.journal.unused() if self.journal else [])

    @property
    def reported_count(self) -> int:
        """The evaluations so far. Before a run begins, those are the ones in its journal."""
        if self.journal and not (self._has_begun or self.count):
            return len(self.journal.unused())
        return self.count

    def notes(self) -> list[str]:
        notes: list[str] = list(self.mishaps.notes())
        disagreement = self._cache.disagreement if self._cache else self._cache_note
        if disagreement:
            notes.append(note("noise", disagreement))
        return notes

    def _group_of(self, position: Vector) -> list[Vector]:
        """The points to work out together with this one. They are given out only once."""
        if position not in self.unscored:
            return [position]
        group, self.unscored = self.unscored, []
        return group

    def __enter__(self) -> None:
        if self.journal and not self._depth:
            self.journal.open()
        self._depth += 1

    def __exit__(self, *_: object) -> None:
        self._depth -= 1
        if not self._depth:
            self._close()

    def _close(self) -> None:
        if self.journal:
            self.journal.close()
