"""The base class of the local searches, with which `Restarts` improves the result of PSO.

PSO is good at finding the region of a good minimum, but slow to find that minimum precisely. For a
local search it is the other way round. So the two work well together.
"""

from __future__ import annotations

from collections.abc import Generator
from typing import TypeVar

from attrs import define

from swarmlab.core import Part, Swarm
from swarmlab.problem import Trial
from swarmlab.vector import Vector

T = TypeVar("T")

# `Steps[T]` is a generator that has points evaluated. It yields a list of points, and receives a
# `Trial` for each of them. At its end it returns a value of type T. To call one such generator
# from another, write `value = yield from other_generator(...)`.
Steps = Generator[list[Vector], list[Trial], T]


@define(eq=False)
class LocalSearch(Part):
    """The base class of the searches that try to improve the best point of the swarm.

    That point is `swarm.leader.best_position`. To write your own search, override `step`, and give
    the search to `Restarts`. Keep its settings on `self`. Keep everything that changes during a run
    in the dict `swarm.memory(self)`.

    Example:
        This search tries a step of 0.01 to each side, for as long as that helps.

        >>> from swarmlab import Inertia, LocalSearch, Optimizer, Problem, Restarts
        >>> class HillClimbing(LocalSearch):
        ...     def step(self, swarm):
        ...         x = swarm.leader.best_position
        ...         scored = yield [x - 0.01, x + 0.01]
        ...         has_improved = False
        ...         for trial in scored:
        ...             if swarm.offer(swarm.leader, trial):
        ...                 has_improved = True
        ...         return has_improved
        >>> problem = Problem(lambda x: (x[0] - 3) ** 2, [(0, 10)])
        >>> rule = Restarts(Inertia(), polish=[HillClimbing()], patience=2)
        >>> result = Optimizer(problem, particles=5, rule=rule, seed=0).run(iterations=100)
        >>> print(f"{result.best_position:.1f}")
        (3.0)
    """

    def step(self, swarm: Swarm) -> Steps[bool]:
        """Do the work of one iteration. This method must be a generator, so it must use `yield`.

        Do not call the objective yourself. Write `scored = yield points` instead, as often as you
        need. The optimizer evaluates the list of points, and gives back a `Trial` for each, with
        its `position`, `cost` and `violation`. Then call `swarm.offer(swarm.leader, trial)`, which
        makes a trial the leader's personal best if it is better.

        If the budget runs out, the step ends at a `yield`. So record your progress in
        `swarm.memory(self)` only after the points have been evaluated.

        Args:
            swarm: The swarm whose best point is to be improved.

        Returns:
            True to have `step` called again in the next iteration, or False if the search is over.
        """
        raise NotImplementedError(f"Give {type(self).__name__} a method step(self, swarm).")

    def finish(self, swarm: Swarm) -> None:
        """Clear `swarm.memory(self)`, so that the next search starts from the beginning.

        `Restarts` calls this when the search is over, which is usually when `step` has returned
        False. It is not called for an `escort`. Override it if your search should remember
        something from one restart to the next.

        Args:
            swarm: The swarm that the search has worked on.
        """
        swarm.memory(self).clear()


def run_step(search: LocalSearch, swarm: Swarm) -> Steps[bool]:
    """Run one step of a search, and return whether it wants another."""
    steps: object = search.step(swarm)
    if not isinstance(steps, Generator):
        raise TypeError(
            f"{type(search).__name__}.step must be a generator, but it has no yield. Write "
            "`scored = yield points` to have a list of points evaluated. Then return True for "
            "another step, or False to end the search."
        )
    wants_another_step = yield from steps
    return bool(wants_another_step)


def try_points(swarm: Swarm, points: list[Vector]) -> Steps[list[Trial]]:
    """Have the points evaluated. If one beats the leader's personal best, it takes its place."""
    scored = yield points
    for trial in scored:
        swarm.offer(swarm.leader, trial)
    return scored
