"""A `Front` is the result of a run with several objectives.

One point dominates another if it is no worse in every objective, and better in at least one. The
front holds the non-dominated points, which are those that no other point of the result dominates.
The true front is the exact answer to the problem. It is known for the test problems.
"""

from __future__ import annotations

import csv
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, NoReturn

from attrs import field, frozen

from ..checks import is_number, warn
from ..evaluation.outputs import OutputStore
from ..files import FilePath, csv_cell, csv_encoding, distinct, replacing
from ..problem import Trial
from ..problem.encoding import describe_variables, value_text, variable_names
from ..problem.labels import by_row_number
from ..problem.numbers import is_list, labelled, leaves
from ..problem.result import FAILED_STOP_REASONS, describe_ending
from ..vector import Vector
from .archive import scale_to_unit_range
from .problem import Costs, ParetoProblem

# For each number of objectives, the size of a front whose exact hypervolume takes about a second.
_MOST_POINTS_FOR_EXACT_VOLUME = {5: 5000, 6: 700, 7: 200, 8: 100, 9: 60, 10: 45, 11: 30, 12: 25}


class Member(NamedTuple):
    """A member is one point of a front, with its position and its cost in each objective."""

    position: Any
    costs: Vector


@frozen(repr=False)
class Front:
    """A front holds the non-dominated points of a run. `pareto` makes it for you.

    The points are sorted from the best in the first objective to the worst. A loop over a front
    gives the `position` and the `costs` of each point.

    Attributes:
        positions: The points, as the objective function receives them.
        costs: For each point, a vector with one cost for each objective.
        objectives: The names of the objectives.
        maximize: For each objective, whether it is maximized.
        feasible: Whether the points satisfy the constraints. If no point of the run did, the front
            has those with the smallest violation.
        outputs: For each point, a dict with the other numbers of its `Evaluation`.
        iterations, evaluations, stop_reason, seed, notes: The same as in a `Result`.

    Example:
        >>> from swarmlab import pareto
        >>> def costs(x):
        ...     return x[0] ** 2, (x[0] - 2) ** 2
        >>> front = pareto(costs, [(-5, 5)], evaluations=800, seed=0)
        >>> print(f"{front.compromise().position:.1f}")
        (1.0)
    """

    positions: list[Any]
    costs: list[Vector]
    objectives: tuple[str, ...]
    maximize: tuple[bool, ...]
    iterations: int
    evaluations: int
    stop_reason: str
    feasible: bool
    seed: int
    notes: tuple[str, ...]
    _bounds: Any = field(eq=False)
    _name: str = field(eq=False)
    _true_front: Sequence[Vector] = field(eq=False)  # It is known only for a test problem.
    outputs: list[dict[str, float]] = field(factory=list, eq=False)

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
        """Return whether the run ended normally, and found points that satisfy the constraints."""
        return bool(self.costs) and self.feasible and self.stop_reason not in FAILED_STOP_REASONS

    @property
    def message(self) -> str:
        """Return a sentence on how the run ended, followed by any notes about the run."""
        ending = describe_ending(
            self.stop_reason, bool(self.costs), self.feasible, best="the front", answer="this front"
        )
        return " ".join([ending, *self.notes])

    def _refuse_single_best(self) -> NoReturn:
        raise AttributeError(
            "A front has no single best point. Use positions and costs, or compromise()."
        )

    best_position = best_cost = x = fun = property(_refuse_single_best)

    def compromise(self, weights: Sequence[float] | Mapping[str, float] | None = None) -> Member:
        """Return the point that is reasonably good in every objective.

        Each objective is scaled from 0, for the best point of the front, to 1, for the worst, and
        is multiplied by its weight. The compromise is the point whose largest value is smallest.

        Args:
            weights: How much each objective matters, as a list or a dict. Default: all equally.
        """
        self._check_not_empty()
        count = len(self.objectives)
        row = [1.0] * count if weights is None else _read_row(self, "weights", weights)
        if len(row) != count or not all(is_number(w) and w >= 0 for w in row) or not any(row):
            raise ValueError(
                f"weights needs a number, 0 or more, for each of {list(self.objectives)}, and not "
                f"all of them may be 0. You gave {weights!r}."
            )
        signs = [-1.0 if maximized else 1.0 for maximized in self.maximize]
        return self[most_balanced([tuple(costs * signs) for costs in self.costs], row)]

    def hypervolume(self, reference: Sequence[float]) -> float:
        """Return the volume of the region of costs that the front dominates. Larger is better.

        For example, the single point (1, 1) and the reference (3, 4) give the area 2 * 3 = 6.

        With many objectives the exact value would take too long. It is then approximated, with a
        warning, and is usually right to within 1%.

        Args:
            reference: A point that is bad in every objective. The region ends there.
        """
        (point,) = read_cost_rows(self, "reference", [reference])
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
        """Return how far this front is from the true front. Smaller is better.

        The result is the inverted generational distance (IGD). That is the mean distance from each
        point of the true front to the nearest point of this front, measured between their costs.

        Args:
            true_front: Rows of costs. Default: the true front of a built-in test problem.
        """
        if true_front is None:
            true_front = self._true_front
            if not true_front:
                raise ValueError("The true front is not known. Give it as rows of costs.")
        return float(_moocore().igd(self._table(), read_cost_rows(self, "true_front", true_front)))

    def to_csv(self, path: FilePath) -> None:
        """Write a CSV file with a row for each point, which has its variables, costs and outputs.

        Args:
            path: The file to write.
        """
        problem = ParetoProblem(None, self._bounds)
        output_names = list({name: None for outputs in self.outputs for name in outputs})
        header = distinct([*variable_names(problem), *self.objectives, *output_names])
        with replacing(path, csv_encoding(f"{header}{describe_variables(problem)}")) as file:
            writer = csv.writer(file)
            writer.writerow(map(csv_cell, header))
            for i, (position, costs) in enumerate(self):
                values = position.values() if problem.names else position
                texts = map(value_text, problem.variables, values)
                outputs = [self.outputs[i].get(name, "") for name in output_names]
                writer.writerow([*map(csv_cell, texts), *costs, *outputs])

    def _table(self) -> list[list[float]]:
        self._check_not_empty()
        return [list(costs) for costs in self.costs]

    def _check_not_empty(self) -> None:
        if not self.costs:
            raise ValueError(f"This front is empty. {self.message}")


def make_front(
    problem: ParetoProblem, members: Sequence[Trial], store: OutputStore | None = None, **run: Any
) -> Front:
    """Return a `Front` of the points in `members` that have defined costs, sorted by their costs.

    `store` has the outputs of the points, if their trials do not.
    `run` gives the other fields: iterations, evaluations, stop_reason, seed, notes and true_front.
    """
    defined: list[Any] = [trial for trial in members if isinstance(trial.cost, Vector)]
    defined.sort(key=lambda trial: problem.standing(trial.cost))
    count = len(defined[0].cost) if defined else len(problem.objectives or problem.senses(2))
    return Front(
        positions=[problem.decode(trial.position) for trial in defined],
        costs=[trial.cost for trial in defined],
        objectives=problem.titles(count),
        maximize=problem.senses(count),
        feasible=not any(trial.violation for trial in members),
        bounds=problem.bounds,
        name=problem.name,
        outputs=[(store or OutputStore(problem)).of(trial) for trial in defined],
        **run,
    )


def most_balanced(points: list[Costs], weights: Sequence[float]) -> int:
    """Return the index of the point that is the best compromise between the objectives.

    First, the costs in each objective are scaled so that the best is 0 and the worst is 1, and are
    multiplied by that objective's weight. A point's score is then the worst of its own costs, and
    the point with the lowest score wins. So (0.4, 0.5) beats (0.1, 0.9). If two points tie, the
    smaller sum of scaled costs wins.
    """
    keys = [(max(Vector(point) * weights), sum(point)) for point in scale_to_unit_range(points)]
    return keys.index(min(keys))


def problem_name_of(front: Front) -> str:
    return front._name


def true_front_of(front: Front) -> Sequence[Vector]:
    """Return the true front if the run was on a test problem, and otherwise an empty sequence."""
    return front._true_front


def has_named_objectives(front: Front) -> bool:
    """Return whether the objectives have other names than the default f1, f2 and so on."""
    return any(name != f"f{number}" for number, name in enumerate(front.objectives, 1))


def read_cost_rows(front: Front, argument: str, given: Any) -> list[list[float]]:
    """Convert `given`, a table of costs or another front, to a list with one row for each point.

    Each row has one number for each objective of `front`, in the same order. If that is not
    possible, raise a ValueError that calls the table by the name in `argument`.
    """
    if isinstance(given, Front) and has_named_objectives(given):
        given = [dict(zip(given.objectives, costs)) for costs in given.costs]
    elif isinstance(given, Front):
        given = given.costs
    table = labelled(given)
    rows = [_read_row(front, argument, row) for row in table] if is_list(table) else []
    count = len(front.objectives)
    if not rows or not all(len(row) == count and all(map(is_number, row)) for row in rows):
        raise ValueError(
            f"{argument} needs {count} finite numbers for a point: one for each objective."
        )
    return [list(map(float, row)) for row in rows]


def _read_row(front: Front, argument: str, given: Any) -> list[Any]:
    """Return `given` as a list, in the order of the front's objectives if its values have names.

    For the objectives mass and price, {"price": 5, "mass": 2} gives [2, 5].
    """
    row = labelled(by_row_number(given))
    if not isinstance(row, Mapping):
        return list(leaves(row))
    if set(row) >= set(front.objectives):
        return [row[objective] for objective in front.objectives]
    if has_named_objectives(front):
        raise ValueError(f"{argument} has {list(row)}, and needs {list(front.objectives)}.")
    return list(row.values())


def _moocore() -> Any:
    try:
        import moocore
    except ImportError:
        raise ImportError(
            "Hypervolume and IGD need the 'pareto' extra: pip install moocore."
        ) from None
    return moocore
