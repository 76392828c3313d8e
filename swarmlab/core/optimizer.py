"""The main loop of PSO. Every variant of PSO in swarmlab runs through `Optimizer.step`.

PSO looks for the position x at which a function f is lowest. f is called the objective, and its
value is called the cost. Each particle has a position x, a velocity v, and a personal best p, which
is the best position that it has visited. Its neighbours are the particles that share their p with
it, and its guide g is the best of those. By default all particles are neighbours, so g is the best
position of the whole swarm.

    The algorithm                                            Where it is
    ---------------------------------------------------      ---------------------
    give each particle a random x and v                      __attrs_post_init__
    evaluate f(x) for each particle, and set p <- x          step, in iteration 0
    repeat until there is a reason to stop:                  run
        for each particle:                                   step
            g <- the best p among its neighbours             _move
            v <- w v + c1 r1 (p - x) + c2 r2 (g - x)         _move
            x <- x + v, and keep x within the bounds         _move
        for each particle:                                   step
            evaluate the cost f(x)                           _evaluate
            if f(x) < f(p), then p <- x                      step

A helper object, the bookkeeper, counts the evaluations, lists the work that is left, and decides
when to stop. You do not need to read its code.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import nan
from random import Random
from typing import Any, Literal

from attrs import define, field

from .. import checks
from ..advice import NOT_FOR_THE_OPTIMIZER
from ..checks import (
    as_count,
    as_list,
    instance,
    instances,
    subclass,
    whole,
    whole_or_none,
)
from ..files import FilePath
from ..problem import Problem, Result, Stopping
from .bookkeeper import Bookkeeper
from .motion import Clamp, Modifier, Walls, keep_within_bounds
from .observer import Observer, check_observers
from .particle import Particle
from .rule import Inertia, VelocityRule
from .start import Start, make_particles
from .swarm import Swarm
from .topology import Star, Topology, neighbours_of
from .update import Synchronous, Update


@define(eq=False, kw_only=True, slots=False, on_setattr=checks.fixed_once_made)
class Optimizer(checks.Settings):
    """Runs PSO on a problem. With the default settings, it is the PSO of the textbooks.

    Args:
        problem: The objective and its bounds.
        particles: The number of particles. Default: 40.
        rule: The velocity equation. Default: `Inertia()`, the equation at the top of this file.
        topology: Which particles are neighbours. Default: `Star()`, in which all are.
        modifiers: Changes to each move, such as a limit on the speed. Default: none.
        walls: What happens to a particle that leaves the bounds. Default: `Clamp()`.
        start: The first positions and velocities. Default: `Start()`, which is random.
        update: When the personal bests are updated. Default: `Synchronous()`, after all have moved.
        particle_type: The class of the particles. Default: `Particle`.
        swarm_type: The class of the swarm. Default: `Swarm`.
        ties: What happens to p if f(x) is exactly equal to f(p): "keep" it, or "replace" it by x.
            Default: "keep".
        stopping: When `run` ends, unless it is given its own limits. Default: after 1,000
            iterations.
        observers: `Observer` objects, or functions that are called as `f(optimizer)` after each
            iteration. Default: none.
        seed: The same seed gives the same run. Default: a random seed, which the result reports.
        x0: A first guess, or a list of guesses. One particle starts at each. Default: none.
        executor: A `concurrent.futures.Executor` that evaluates points in parallel. Default: none.
        workers: The number of processes that evaluate points in parallel. Default: none.
        journal: A file that stores every evaluation, so that the run can be resumed. Default: none.
        cache: Whether to reuse the cost of a point that was evaluated before. "checked" first tests
            that the same x gives the same cost. Default: False.
        progress: Whether to show a progress bar. Default: False.

    Example:
        >>> from swarmlab import Optimizer, Problem
        >>> problem = Problem(lambda x: (x[0] - 3) ** 2 + (x[1] - 1) ** 2, [(-10, 10), (-10, 10)])
        >>> result = Optimizer(problem, particles=20, seed=0).run(iterations=100)
        >>> print(f"{result.best_position:.2f}")
        (3.00, 1.00)
    """

    # The attrs library writes __init__ from these settings. You can skip to the methods.
    problem: Problem = field(kw_only=False, validator=instance(Problem))
    particles: int = field(default=40, converter=as_count, validator=whole(1))
    rule: VelocityRule = field(factory=Inertia, validator=instance(VelocityRule))
    topology: Topology = field(factory=Star, validator=instance(Topology))
    modifiers: list[Modifier] = field(
        factory=list, converter=as_list, validator=instances(Modifier)
    )
    walls: Walls = field(factory=Clamp, validator=instance(Walls))
    start: Start = field(factory=Start, validator=instance(Start))
    update: Update = field(factory=Synchronous, validator=instance(Update))
    particle_type: type[Particle] = field(
        default=Particle, validator=subclass(Particle), repr=False
    )
    swarm_type: type[Swarm] = field(default=Swarm, validator=subclass(Swarm), repr=False)
    ties: Literal["keep", "replace"] = field(default="keep", repr=False)
    stopping: Stopping = field(factory=Stopping, validator=instance(Stopping), repr=False)
    observers: list[Observer | Callable[[Optimizer], object]] = field(
        factory=list, converter=as_list, validator=check_observers, repr=False
    )
    seed: int | None = field(default=None, converter=as_count, validator=whole_or_none(0))
    x0: Any = field(default=None, repr=False)
    executor: Any = field(default=None, repr=False)
    workers: int | None = field(default=None, validator=whole_or_none(1), repr=False)
    journal: FilePath | None = field(default=None, repr=False)
    cache: bool | Literal["checked"] = field(default=False, repr=False)
    progress: bool = field(default=False, repr=False)
    _advice_on_keywords = NOT_FOR_THE_OPTIMIZER

    def __attrs_post_init__(self) -> None:
        """Make the swarm. This is the end of the constructor, which attrs calls from `__init__`."""
        self._bookkeeper = Bookkeeper(self)
        self.seed = self._bookkeeper.seed
        self.rng = Random(self.seed)
        particles = make_particles(self)  # Each gets its first x and v.
        self.swarm = self.swarm_type(particles, self.problem, self.rng, self.ties)
        self._bookkeeper.connect(self.swarm)

    def step(self) -> None:
        """Make one iteration: move the particles, and then evaluate them."""
        # `todo` remembers how far each loop has come, so that an interrupted step can continue.
        # Iteration 0 is special: no particle moves, but every particle is evaluated.
        with self._bookkeeper.iteration() as todo:
            for group in todo.groups_to_move:  # Usually there is one group: the whole swarm.
                for particle in group:
                    self._move(particle)
                if todo.must_wait_for_costs():  # Only if the user supplies the costs. See `ask`.
                    return
                for particle in todo.to_evaluate:
                    self._evaluate(particle)  # f(x)
                    self.swarm.update_bests(particle)  # If f(x) < f(p), then p <- x.
            self._bookkeeper.end_iteration()

    def _move(self, particle: Particle) -> None:
        """Give one particle its new velocity and position, and add it to `todo.to_evaluate`."""
        neighbours = neighbours_of(particle.index, self.topology, self.swarm)
        guide = self.swarm.guide(particle, neighbours)  # g <- the best p among the neighbours
        # The context holds g and the rule. The usual rule is `Inertia`, in rule.py.
        context = self._bookkeeper.make_context(particle, guide, neighbours)

        particle.update_velocity(context)  # v <- w v + c1 r1 (p - x) + c2 r2 (g - x)
        if particle._is_resting:  # The rule has chosen to skip this move. Few rules do that.
            return
        particle.update_position(context)  # x <- x + v

        is_within_bounds = keep_within_bounds(self.walls, particle, context)
        if is_within_bounds:
            self._bookkeeper.todo.add_to_evaluate(particle)
        else:  # Some walls let a particle leave the bounds. There it has no cost.
            particle.cost = nan

    def _evaluate(self, particle: Particle) -> None:
        """Call the objective to find the cost f(x) of one particle."""
        objective = self._bookkeeper.objective_for(particle)  # An object that calls f.
        particle.evaluate(objective)
        objective.update_violation()  # Some problems also have conditions on x, called constraints.

    def run(
        self,
        iterations: int | None = None,
        *,
        evaluations: int | None = None,
        target: float | None = None,
        seconds: float | None = None,
        patience: int | None = None,
        gain: float | None = None,
    ) -> Result:
        """Repeat `step` until there is a reason to stop, and return the best point.

        A second call continues the same run. After Ctrl-C or an error, the best point so far is in
        `optimizer.result`. A limit that is not given here is taken from `optimizer.stopping`.

        Args:
            iterations: Stop after this many iterations. Default: 1,000, if neither `evaluations`
                nor `seconds` is given.
            evaluations: Stop after this many calls of the objective. Default: no limit.
            target: Stop at this cost or a better one, if any constraints are satisfied.
                Default: none.
            seconds: Stop after this much time. Default: no limit.
            patience: Stop after this many iterations without an improvement. Default: no limit.
            gain: The smallest improvement that counts for `patience`. Default: any improvement.
        """
        stopping = Stopping(iterations, evaluations, target, seconds, patience, gain)
        with self._bookkeeper.running(stopping):
            while not self._bookkeeper.should_stop():
                self.step()
        return self.result

    def stop(self, reason: str = "observer") -> None:
        """End the run after this iteration. An observer may call this.

        Args:
            reason: A text that says why the run stopped. Default: "observer".
        """
        self._bookkeeper.stop_reason = reason or "observer"

    def ask(self) -> list[Any]:
        """Move the particles, and return the points whose costs `tell` expects next.

        Use `ask` and `tell` if the costs are measured outside Python.

        Example:
            >>> from swarmlab import Optimizer, Problem
            >>> optimizer = Optimizer(Problem(None, [(0, 10)]), particles=5, seed=0)
            >>> for _ in range(30):
            ...     points = optimizer.ask()
            ...     optimizer.tell([abs(x[0] - 4) for x in points])
            >>> round(optimizer.result.best_position[0])
            4
        """
        # If a subclass has its own `step`, only `tell` calls it, so that it does not run twice.
        return self._bookkeeper.ask(lambda: Optimizer.step(self))

    def tell(self, costs: Sequence[float]) -> None:
        """Take the costs of the points from `ask`, and update the personal bests.

        Args:
            costs: One cost for each point, in the same order. A pandas Series is matched to the
                points by its labels.
        """
        self._bookkeeper.tell(costs, self.step)

    @property
    def iteration(self) -> int:
        """The number of the last finished iteration."""
        return max(0, self._bookkeeper.finished_iteration)

    @property
    def evaluations(self) -> int:
        """How many points have been evaluated."""
        return self._bookkeeper.evaluator.count

    @property
    def result(self) -> Result:
        """The best point so far. It can be read at any time."""
        return self._bookkeeper.result()


def bookkeeper_of(optimizer: Optimizer) -> Bookkeeper:
    """Return the helper object that counts an optimizer's evaluations and decides when to stop."""
    return optimizer._bookkeeper
