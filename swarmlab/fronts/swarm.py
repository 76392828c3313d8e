"""This swarm is for several objectives. The loop is the usual one, but "best" means something else.

One point dominates another if it is no worse in every objective, and better in at least one. The
archive keeps the non-dominated points, which no other point in it dominates. They are called its
members, and together they form the front. The guide of a particle is the g in its velocity
equation.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import frexp, ldexp
from typing import TYPE_CHECKING

from attrs import define, field, setters

from ..core import Particle, Swarm
from ..problem import Rank, Trial
from ..vector import Vector
from .archive import Archive
from .front import most_balanced
from .problem import Costs, ParetoProblem, dominates

_MOST_CELLS = 50_000  # No more are remembered, so that a long run needs no more memory.


@define(eq=False, on_setattr=setters.NO_OP)
class ParetoSwarm(Swarm):
    """This swarm keeps an archive of non-dominated points, and takes its guides from it.

    It has no `best_cost`. Its `best_position` is a compromise between the objectives.

    Args:
        particles: The particles, in the order of their indices.
        problem: A `ParetoProblem`.
        rng: The random generator of the run. Default: a new one.
        ties: This is not used. Default: "keep".

    Attributes:
        archive: The `Archive`, which the `ParetoOptimizer` makes.
    """

    if TYPE_CHECKING:
        problem: ParetoProblem = field(init=False)

    archive: Archive = field(init=False, repr=False)
    # For `patience`: the front has moved if it has reached a new cell of a grid.
    _reached_cells: set[int] = field(factory=set, init=False, repr=False)
    _reached_count: int = field(default=0, init=False, repr=False)

    def update_bests(self, particle: Particle) -> None:
        """Make the particle's position its personal best, unless the old one dominates it.

        Also add the position to the archive, unless a member is at least as good.
        """
        if self._improves(point=particle, best_of=particle):
            particle.remember()
        self.update_record(particle)

    def update_record(self, point: Particle | Trial) -> None:
        if self.archive.add(Trial(point.position, point.cost, point.violation)):
            self._has_new_record = True

    def guide(self, particle: Particle, neighbours: Sequence[int]) -> Vector:
        """Return the position of an archive member for the particle to follow.

        The neighbours are not used.
        """
        return self.archive.pick(self.rng).position

    def _improves(self, point: Particle | Trial, best_of: Particle) -> bool:
        personal_best = self.problem.standing(best_of.best_cost, best_of.best_violation)
        return not dominates(personal_best, self.problem.standing(point.cost, point.violation))

    def _update_leader(self, particle: Particle, new_best: Particle | Trial) -> None:
        """Do nothing. With several objectives, no particle is the best one (the leader)."""

    def _choose_leader(self) -> None:
        self._check_particles()

    def _end_iteration(self) -> bool:
        self._check_particles()
        self.archive.thin()
        members = self.archive.members
        # A member whose costs are undefined counts as having the single cost 0.
        points = [self.problem.standing(member.cost)[1] or (0.0,) for member in members]
        compromise = members[most_balanced(points, [1.0] * len(points[0]))]
        self.best_position = compromise.position
        self.best_violation = compromise.violation

        cells = set(map(hash, grid_cells(points, self.archive.size, compromise.violation)))
        self._reached_count += len(cells - self._reached_cells)
        if len(self._reached_cells) > _MOST_CELLS:
            self._reached_cells.clear()
        self._reached_cells |= cells

        has_improved = self._has_new_record
        self._has_new_record = False
        self.stalled = 0 if has_improved else self.stalled + 1
        return has_improved

    def _measures_of_progress(self) -> list[Rank]:
        return [(0.0, self._reached_count)]

    def _status(self) -> str:
        return f"front of {len(self.archive.members)}"


def grid_cells(points: list[Costs], size: int, violation: float) -> list[object]:
    """Lay a grid over the costs, and return for each point a value that identifies its cell.

    The grid is so fine that a front covers roughly `size` cells. The swarm uses the cells to see
    whether the front still moves.
    """
    cells_across = size ** (1 / max(1, len(points[0]) - 1))
    widths = []
    for values in zip(*points):
        span = max(values) - min(values)
        # A power of two, so that the grid does not change when an end of the front moves a little.
        _, exponent = frexp(span / cells_across)
        widths.append(ldexp(1, exponent) if span else 0.0)
    cells: list[object] = []
    for point in points:
        cell = tuple(f // width if width else f for f, width in zip(point, widths))
        cells.append((violation, tuple(widths), cell))
    return cells
