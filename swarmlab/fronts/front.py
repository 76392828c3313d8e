"""What a run with several objectives found."""

from __future__ import annotations

import csv
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, NoReturn

from attrs import field, frozen

from ..checks import is_number, warn
from ..files import csv_cell, csv_encoding, distinct, replacing
from ..problem.encoding import FilePath, describe_variables, value_text, variable_names
from ..problem.labels import by_row_number
from ..problem.numbers import is_list, labelled, leaves
from ..problem.problem import Trial
from ..problem.result import BROKEN, how_it_ended
from ..vector import Vector
from .archive import scaled
from .problem import ParetoProblem

# For each number of objectives, the size of a front whose exact hypervolume takes about a second.
_MOST_POINTS_FOR_EXACT_VOLUME = {5: 5000, 6: 700, 7: 200, 8: 100, 9: 60, 10: 45, 11: 30, 12: 25}


class Member(NamedTuple):
    """One point of a front."""

    position: Any
    costs: Vector


@frozen(repr=False)
class Front:
    """The best trade-offs of a run, from the best in the first objective to the worst.

    `positions` are in the user's own values, and `costs[i]` are those of `positions[i]`. None
    dominates another. All are `feasible` if any point was; otherwise they have the least violation.
    """

    positions: list[Any]
    costs: list[Vector]
    objectives: tuple[str, ...]  # their names
    maximize: tuple[bool, ...]
    iterations: int
    evaluations: int
    stop_reason: str
    feasible: bool
    seed: int
    notes: tuple[str, ...]
    _bounds: Any = field(eq=False)
    _name: str = field(eq=False)
    _true_front: Sequence[Vector] = field(eq=False)  # of a test problem

    def __len__(self) -> int:
        return len(self.costs)

    def __iter__(self) -> Iterator[Member]:
        return map(Member, self.positions, self.costs)

    def __getitem__(self, index: int) -> Member:
        return list(self)[index]

    def __repr__(self) -> str:
        return (
            f"Front({len(self)} points, objectives={self.objectives}, "
            f"evaluations={self.evaluations}, seed={self.seed}, message={self.message!r})"
        )

    @property
    def success(self) -> bool:
        """The run ended in good order, with feasible points."""
        return bool(self.costs) and self.feasible and self.stop_reason not in BROKEN

    @property
    def message(self) -> str:
        """How the run ended, in a sentence or two."""
        ending = how_it_ended(self.stop_reason, bool(self.costs), self.feasible, front=True)
        return " ".join([ending, *self.notes])

    def _no_best(self) -> NoReturn:
        raise AttributeError("A front has no one best: use positions and costs, or compromise().")

    best_position = best_cost = x = fun = property(_no_best)

    def compromise(self, weights: Sequence[float] | Mapping[str, float] | None = None) -> Member:
        """The member whose worst shortfall is least. `weights` say how much each objective matters.

        A shortfall runs from 0, at the front's best in that objective, to 1 at its worst.
        """
        self._check_not_empty()
        given = [1.0] * len(self.objectives) if weights is None else self._row("weights", weights)
        fits = len(given) == len(self.objectives) and all(is_number(w) and w >= 0 for w in given)
        if not (fits and any(given)):
            raise ValueError(
                f"weights needs a number, 0 or more, for each of {list(self.objectives)}, and not "
                f"all 0: {weights!r} will not do."
            )
        signs = [-1.0 if highest else 1.0 for highest in self.maximize]
        return self[balanced([tuple(costs * signs) for costs in self.costs], given)]

    def hypervolume(self, reference: Sequence[float]) -> float:
        """The volume that the front dominates, out to a poor `reference` point. More is better.

        With many objectives the exact value would take too long. It is then approximated, with a
        warning, and is usually right to within 1%.
        """
        (point,) = self._rows("reference", [reference])
        table = self._table()
        count = len(self.objectives)
        if count <= 4 or len(table) <= _MOST_POINTS_FOR_EXACT_VOLUME.get(count, 10):
            return float(_moocore().hypervolume(table, point, maximise=list(self.maximize)))
        warn(
            f"The hypervolume of {len(table)} points in {count} objectives is approximated, "
            "because the exact value would take too long. It is usually right to within 1%."
        )
        volume = _moocore().hv_approx(
            table, point, maximise=list(self.maximize), nsamples=250_000, method="DZ2019-HW"
        )
        return float(volume)

    def igd(self, true_front: Any = None) -> float:
        """The mean distance from the true front's points to the nearest member. Less is better.

        A test problem knows its own. For any other, give `true_front` as rows of costs.
        """
        if true_front is None and not self._true_front:
            raise ValueError("The true front is not known: give it as rows of costs.")
        given = self._true_front if true_front is None else true_front
        return float(_moocore().igd(self._table(), self._rows("true_front", given)))

    def to_csv(self, path: FilePath) -> None:
        """Write one row for each member: its variables, and then its costs."""
        problem = ParetoProblem(None, self._bounds)
        header = distinct([*variable_names(problem), *self.objectives])
        with replacing(path, csv_encoding(f"{header}{describe_variables(problem)}")) as file:
            writer = csv.writer(file)
            writer.writerow(map(csv_cell, header))
            for position, costs in self:
                values = position.values() if problem.names else position
                texts = map(value_text, problem.variables, values)
                writer.writerow([*map(csv_cell, texts), *costs])

    def _table(self) -> list[list[float]]:
        self._check_not_empty()
        return [list(costs) for costs in self.costs]

    def _rows(self, name: str, given: Any) -> list[list[float]]:
        """A user's table of costs, or another front, checked and in the order of this one."""
        if isinstance(given, Front):
            named = [dict(zip(given.objectives, costs)) for costs in given.costs]
            given = named if given._is_named else given.costs
        table, count = labelled(given), len(self.objectives)
        rows = [self._row(name, row) for row in table] if is_list(table) else []
        if not rows or not all(len(row) == count and all(map(is_number, row)) for row in rows):
            raise ValueError(
                f"{name} needs {count} finite numbers for a point: one for each objective."
            )
        return [list(map(float, row)) for row in rows]

    def _row(self, name: str, given: Any) -> list[Any]:
        """A value for each objective. Those with labels are matched by name."""
        if not isinstance(row := labelled(by_row_number(given)), Mapping):
            return list(leaves(row))
        if set(row) >= set(self.objectives):
            return [row[objective] for objective in self.objectives]
        if self._is_named:
            raise ValueError(f"{name} has {list(row)}, and needs {list(self.objectives)}.")
        return list(row.values())

    @property
    def _is_named(self) -> bool:
        return any(name != f"f{i}" for i, name in enumerate(self.objectives, 1))

    def _check_not_empty(self) -> None:
        if not self.costs:
            raise ValueError(f"This front is empty. {self.message}")


def front_of(problem: ParetoProblem, members: Sequence[Trial], **ending: Any) -> Front:
    """`ending` has the iterations, evaluations, stop_reason, seed, notes and true_front."""
    found: list[Any] = [trial for trial in members if isinstance(trial.cost, Vector)]
    found.sort(key=lambda trial: problem.standing(trial.cost))
    count = len(found[0].cost) if found else len(problem.objectives or problem.senses(2))
    return Front(
        positions=[problem.decode(trial.position) for trial in found],
        costs=[trial.cost for trial in found],
        objectives=problem.titles(count),
        maximize=problem.senses(count),
        feasible=not any(trial.violation for trial in members),
        bounds=problem.bounds,
        name=problem.name,
        **ending,
    )


def balanced(points: list[tuple[float, ...]], weights: Sequence[float]) -> int:
    """The place of the point whose largest weighted shortfall is least (Chebyshev's measure)."""
    merits = [(max(Vector(point) * weights), sum(point)) for point in scaled(points)]
    return merits.index(min(merits))


def _moocore() -> Any:
    try:
        import moocore
    except ImportError:
        raise ImportError(
            "Hypervolume and IGD need the 'pareto' extra: pip install moocore."
        ) from None
    return moocore
