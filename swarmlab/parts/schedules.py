"""Schedules are coefficients, such as the inertia weight w, that change during a run.

In the equations, t is the progress of the run (`context.progress`). It is 0 at the first move and 1
at the last move.
"""

from __future__ import annotations

from attrs import define, field

from swarmlab.checks import number, whole
from swarmlab.core import Context, Schedule, Swarm


@define
class Linear(Schedule):
    """This schedule goes from `start` to `end` in equal steps during the run.

        value = (1 - t) start + t end

    With the inertia weight `Linear(0.9, 0.4)`, the swarm explores at first and converges later
    (Shi and Eberhart 1999).

    Args:
        start: The value at the first move.
        end: The value at the last move.

    Example:
        >>> from swarmlab import Inertia, Linear, Optimizer, functions
        >>> rule = Inertia(w=Linear(0.9, 0.4))
        >>> optimizer = Optimizer(functions.sphere.problem(), rule=rule, seed=0)
        >>> optimizer.run(iterations=50).best_cost < 0.001
        True
    """

    start: float = field(validator=number())
    end: float = field(validator=number())

    def value(self, context: Context) -> float:
        t = context.progress
        return (1 - t) * self.start + t * self.end


@define
class Exponential(Schedule):
    """This schedule goes from `start` to `end`, and changes by the same factor in each step.

        value = start (end / start)^t

    For example, `Exponential(1, 0.01)` is 0.1 in the middle of the run.

    Args:
        start: The value at the first move. It must not be 0.
        end: The value at the last move. It must have the same sign as `start`.
    """

    start: float = field(validator=number())
    end: float = field(validator=number())

    def __attrs_post_init__(self) -> None:
        if self.start * self.end <= 0:
            raise ValueError(f"{self} cannot reach or cross zero. Use Linear for that.")

    def value(self, context: Context) -> float:
        t = context.progress
        return float(self.start * (self.end / self.start) ** t)


@define
class Uniform(Schedule):
    """This schedule gives a new uniform random number between `low` and `high` for each move.

    The random inertia weight `Uniform(0.5, 1)` is from Eberhart and Shi 2001. Use it if you do not
    know in advance how long the run will be.

    Args:
        low: The lowest value.
        high: The highest value.
    """

    low: float = field(validator=number())
    high: float = field(validator=number())

    def value(self, context: Context) -> float:
        return context.rng.uniform(self.low, self.high)


@define
class ShrinkOnStagnation(Schedule):
    """This schedule gets smaller whenever the global best has not improved for a while.

    Use it to slow the swarm down only when it has stopped making progress. It also works in a run
    that has no limit on iterations or evaluations. The idea is from Duvigneau and Praveen, and the
    defaults are our choice.

    Args:
        start: The first value. Default: 1.2.
        factor: The number by which the value is multiplied when it shrinks. Default: 0.95.
        patience: The value shrinks each time that this many iterations in a row have brought no
            new global best. Default: 3.
    """

    start: float = field(default=1.2, validator=number())
    factor: float = field(default=0.95, validator=number(0, 1))
    patience: int = field(default=3, validator=whole(1))

    def prepare(self, swarm: Swarm) -> None:
        """Multiply the value by `factor` after every `patience` iterations with no new global best.

        The optimizer calls this method once in each iteration, before the value is read.

        Args:
            swarm: The swarm of the run.
        """
        memory = swarm.memory(self)
        value = memory.get("value", self.start)
        if swarm.stalled > 0 and swarm.stalled % self.patience == 0:
            value = value * self.factor
        memory["value"] = value

    def value(self, context: Context) -> float:
        memory = context.swarm.prepared(self)
        return float(memory["value"])
