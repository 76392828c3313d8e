"""A local search tries to improve the best point of the swarm. This file holds the base class.

PSO is good at finding the region of a good minimum, but slow to find that minimum precisely. A
local search is the opposite. So the rule `Restarts` uses first PSO and then local searches.

The leader is the particle with the best personal best. A `Trial` is a point that has been
evaluated. It has a `position`, a `cost` and a `violation`, which is 0 if the point satisfies all
constraints.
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
    """This is the base class of the searches that try to improve the best point of the swarm.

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
        """Try some points that may improve the best point, and return whether to continue.

        This method does the work of one iteration. It must be a generator, which uses both `yield`
        and `return`:

            def step(self, swarm):
                x = swarm.leader.best_position
                scored = yield [x + 0.01]  # Pause here, until this point has been evaluated.
                has_improved = swarm.offer(swarm.leader, scored[0])
                return has_improved  # End this step. True asks for another step.

        `yield` does not end the method. It hands a list of points to the optimizer, which evaluates
        them. The method then continues at the same line, and `scored` holds a `Trial` for each
        point. Use `yield` as often as you need, and do not call the objective yourself.
        `swarm.offer` makes a trial the leader's personal best if the trial is better.

        If the run reaches its limit on evaluations, the method stops at a `yield`. So save your
        progress in `swarm.memory(self)` only after the points have been evaluated.

        Args:
            swarm: The swarm whose best point is to be improved.

        Returns:
            True to have `step` called again in the next iteration, or False if the search is over.
        """
        raise NotImplementedError(f"Give {type(self).__name__} a method step(self, swarm).")

    def finish(self, swarm: Swarm) -> None:
        """Forget what this search has stored, so that the next search starts from the beginning.

        `Restarts` calls this when the search is over, which is usually when `step` has returned
        False. A search that runs all the time beside the swarm (an `escort`) is never over.
        Override this method if your search should remember something from one restart to the next.

        Args:
            swarm: The swarm that the search has worked on.
        """
        swarm.memory(self).clear()


def run_step(search: LocalSearch, swarm: Swarm) -> Steps[bool]:
    """Run `search.step` once, and return True if the search asks for another step."""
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
    """Have the points evaluated, and return a `Trial` for each.

    A point that is better than the leader's personal best becomes the new personal best.
    """
    scored = yield points
    for trial in scored:
        swarm.offer(swarm.leader, trial)
    return scored
