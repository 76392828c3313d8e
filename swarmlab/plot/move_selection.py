"""Choosing a move that is worth drawing."""

from __future__ import annotations

from itertools import combinations
from math import hypot, isfinite

import numpy as np

from ..checks import suggest
from ..record.frames import Move
from ..record.history import History
from ..record.measures import MODIFIERS
from ..vector import Vector
from .common.view import Coordinates
from .drawing.plane import Plane

_KINDS = ("instructive", "exploring", "converging")
_MOST_MOVES = 4000  # looked at, from the start of the run, where the moves are large


def pick_move(
    history: History,
    kind: str = "instructive",
    *,
    particle: int | None = None,
    iteration: int | None = None,
    coordinates: Coordinates = None,
) -> Move:
    """The clearest move of a kind, of one `particle` or `iteration` if you name it.

    "instructive" has all its forces visible. In an "exploring" move the other forces outweigh the
    social one, and in a "converging" move the social force outweighs the rest. If no move is
    of that kind, you get the clearest of any.
    """
    if kind not in _KINDS:
        raise ValueError(f"There is no kind of move {kind!r}. {suggest(kind, _KINDS)}")
    plane = Plane(history, coordinates)
    particles = range(len(history[-1].particles)) if particle is None else [particle]
    iterations = _with_moves(history) if iteration is None else [iteration]
    iterations = iterations[: max(5, _MOST_MOVES // len(particles))]
    moves = (history.move(i, t) for t in iterations for i in particles)
    merits = sorted(((_merit(move, kind, plane), move) for move in moves), key=lambda pair: pair[0])

    def with_goals(pair: tuple[tuple[float, ...], Move]) -> tuple[float, ...]:
        (*first, clarity), move = pair
        return *first, clarity * _aim(move, plane)

    return max(merits[-150:], key=with_goals)[1]


def clear_iteration(plane: Plane) -> int:
    """An iteration in which the swarm is still spread out, and its arrows stay near it."""

    def clarity(iteration: int) -> tuple[int, float]:
        states = plane.history[iteration].particles
        spots = np.array([plane.seen(plane.project(state.position)) for state in states])
        arrows = [plane.seen(plane.project(f)) for state in states for f in state.forces.values()]
        names = {name for state in states for name, f in state.forces.items() if any(f)}
        longest = max((hypot(*arrow) for arrow in arrows), default=0.0)
        spread = float(np.median(np.linalg.norm(spots - np.median(spots, axis=0), axis=1)))
        box = hypot(*plane.seen(plane.project(plane.problem.high - plane.problem.low)))
        fits = min(1.0, 0.3 * box / longest, 10 * longest / box) if longest and box else 0.0
        return len(names - MODIFIERS - {"restart"}), fits * spread / (longest or 1.0)

    return max(_with_moves(plane.history)[:40], key=clarity)


def _with_moves(history: History) -> list[int]:
    if history[-1].iteration == 0:
        raise ValueError("This history has no moves: run for at least one iteration.")
    return [iteration for iteration in history.iterations if iteration]


def is_of_kind(move: Move, kind: str, plane: Plane) -> bool:
    sizes = {name: hypot(*plane.seen(plane.project(force))) for name, force in move.forces.items()}
    if kind == "instructive":
        return True
    if "social" not in sizes or not sum(sizes.values()):
        return False
    social = sizes["social"] / sum(sizes.values())
    return social < 0.25 if kind == "exploring" else social > 0.55


def _aim(move: Move, plane: Plane) -> float:
    """Near 1 if the cognitive and social arrows visibly point at their goals, and less if not."""
    goals, aim = dict(plane.history._pulls(move)), 1.0
    for name, goal in (("cognitive", "personal best"), ("social", "guide")):
        if name in move.forces and goal in goals:
            a, b = (
                plane.seen(plane.project(v)) for v in (move.forces[name], goals[goal] - move.origin)
            )
            aim *= max(0.05, float(a @ b) / (hypot(*a) * hypot(*b) or 1.0)) ** 4
        elif name in move.forces and not goals.keys() - {"personal best", "guide"}:
            aim *= 0.1
    return aim


def _merit(move: Move, kind: str, plane: Plane) -> tuple[float, ...]:
    def length(vector: Vector) -> float:
        return hypot(*plane.seen(plane.project(vector)))

    arrows = {
        name: plane.seen(plane.project(force)).tolist() for name, force in move.forces.items()
    }
    sizes = {name: hypot(*arrow) for name, arrow in arrows.items()}
    visible = [name for name, size in sizes.items() if size > 0]
    if not visible or not isfinite(sum(sizes.values())):
        return -1.0, 0.0
    goals = [move.personal_best, *([move.guide] if move.guide else [])]
    reach = max(*sizes.values(), *(length(goal - move.origin) for goal in goals))
    step = length(move.position - move.origin)
    clarity = min(step, *(sizes[name] for name in visible)) / reach
    if not plane.is_line:  # arrows that point apart are easier to tell apart
        units = [[x / sizes[name] for x in arrows[name]] for name in visible]
        sines = [abs(a[0] * b[1] - a[1] * b[0]) for a, b in combinations(units, 2)]
        clarity *= 0.1 + min(sines, default=1.0)
    box = length(plane.problem.high - plane.problem.low)
    clarity *= min(1.0, 200 * reach / box) if box else 1.0  # tiny moves need awkward tick labels
    own = len(set(visible) - MODIFIERS - {"restart"})
    return is_of_kind(move, kind, plane), own, clarity * (0.5 if "wall" in visible else 1)
