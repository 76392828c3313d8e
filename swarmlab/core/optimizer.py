"""The loop. Every variant, preset and command runs through `Optimizer.step`."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence
from math import inf, nan
from random import Random
from typing import Any, Literal

from attrs import define, field

from .. import checks
from ..checks import as_count, as_list, instance, instances, subclass, whole, whole_or_none
from ..evaluation.factory import equip
from ..evaluation.trial_runner import TrialRunner
from ..hooks import find_hook, overrides, warn_about_unused_methods
from ..problem import Problem, Result, Stopping, Trial
from ..problem.encoding import FilePath
from ..problem.notes import note
from ..problem.result import result_of
from ..problem.stopping import Budget, override
from ..settings import values_within
from ..vector import Vector, as_vector, checked
from .context import Context
from .motion import Clamp, Modifier, Walls
from .observer import Audience, Observer, ProgressBar, check_observers
from .particle import Particle
from .rule import Inertia, VelocityRule
from .start import Start, first_states
from .swarm import Swarm
from .topology import Star, Topology
from .update import Asynchronous, Synchronous, Update


@define(eq=False, kw_only=True, slots=False, on_setattr=checks.fixed_once_made)
class Optimizer(checks.Settings):
    """Flies a swarm over a problem. `Optimizer(problem)` alone is the textbook PSO.

    particles: the size of the swarm.
    rule, topology, modifiers, walls, start, update: the parts that make a variant.
    particle_type, swarm_type: subclasses of `Particle` and `Swarm`.
    ties: whether an equally good point should "replace" a best, or "keep" the old one.
    stopping: when `run` ends, unless it is told otherwise.
    observers: `Observer`s, or functions called as `f(optimizer)` after each iteration.
    seed: repeats a run. If there is none, one is drawn and reported.
    x0: a first guess, or a list of them. One particle starts at each.
    executor, workers: evaluate on your `concurrent.futures.Executor`, or on so many processes.
    journal: a file that keeps every evaluation, so that a run can resume.
    cache: never pay twice for the same values. For discrete problems that have no noise.
    progress: show a progress bar.
    """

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
    _misplaced = checks.NOT_THE_OPTIMIZERS

    def __attrs_post_init__(self) -> None:
        problem, one_at_a_time = self.problem, isinstance(self.update, Asynchronous)
        self._evaluator, self.seed = equip(
            problem, self.executor, self.workers, self.journal, self.seed, self.cache, one_at_a_time
        )
        parts = [self.rule, self.topology, self.modifiers, self.walls, self.start, self.update]
        for part in values_within([*parts, self.particle_type, self.swarm_type, self.observers]):
            warn_about_unused_methods(part)
        self.rng = Random(self.seed)
        states = first_states(self.start, self.x0, self.particles, problem, self.rng)
        particles = [self.particle_type(x, v, index) for index, (x, v) in enumerate(states)]
        self.swarm = self.swarm_type(particles, problem, self.rng, self.ties)
        self.swarm.inherited = self._evaluator.inherited
        self.observers += [ProgressBar()] if self.progress else []
        self._audience = Audience()
        self._notes: list[str] = []  # about settings that have no effect
        self._usual_topology: Topology = Star()  # any other was chosen by the user
        self._has_moved = False
        self._is_guide_from_neighbours = True
        self._topology_was_used = False
        self._run: Budget | None = None  # of the `run` that is under way
        self._stop_reason: str | None = None
        # What is left of an iteration is kept here, so a step that is cut short simply goes on.
        self._finished = -1  # the last whole iteration
        self._under_way = False
        self._groups: deque[deque[Particle]] = deque()  # who is yet to move
        self._moved: set[int] = set()
        self._landed: deque[Particle] = deque()  # who has moved, and waits for a cost
        self._trials: TrialRunner | None = None  # if the rule has extra points to try

    def step(self) -> None:
        """Make one iteration. The first, iteration 0, only evaluates the starting positions."""
        with self._evaluator:  # holds any journal or pool of workers open
            while self._move_next_group():  # guide, v <- forces, x <- x + v, walls
                self._evaluate_group()  # f(x), then p and g

    def _move_next_group(self) -> bool:
        """A group is the whole swarm, or one particle if asynchronous. False when none is left."""
        if self.observers:
            self._audience.start(self)
        if not self._under_way:
            self._begin_iteration()
        waiting, affordable = (
            self._groups[0] if self._groups else deque(),
            self._evaluator.affordable,
        )
        while waiting and len(self._landed) < affordable:
            self._take_turn(waiting[0])
            waiting.popleft()
        if self._groups or self._landed:
            self._evaluator.expect([particle.position for particle in self._landed])
        elif not (self._trials and self._trials.propose()):
            self._end_iteration()
        return self._under_way

    def _take_turn(self, particle: Particle) -> None:
        """Move a particle wholly, or after an error not at all."""
        x, v = particle.position, particle.velocity
        earlier = particle.forces if particle.index in self._moved else {}
        try:
            self._move(particle)
        except BaseException:
            particle.position, particle.velocity, particle.forces = x, v, earlier
            raise
        self._moved.add(particle.index)
        for name in earlier:  # an `Update` may put a particle in several groups
            particle.forces[name] = earlier[name] + particle.forces.get(name, 0.0)

    def _move(self, particle: Particle) -> None:
        swarm, origin, particle.forces = self.swarm, particle.position, {}
        neighbours = self.topology.neighbours(particle.index, swarm)
        if hasattr(neighbours, "__next__"):  # a generator can be read only once
            neighbours = list(neighbours)
        guide = swarm.guide(particle, neighbours)
        if type(guide) is not Vector:
            guide = checked(guide, len(origin), swarm, "guide")
        context = Context(guide, neighbours, swarm, self.rule, self.modifiers, swarm._progress)
        particle._context = context if self.observers else None  # for a History
        particle.update_velocity(context)  # v <- w v + c1 r1 (p - x) + c2 r2 (g - x)
        if context._rests:
            return
        particle.update_position(context)  # x <- x + v
        if not self._topology_was_used:
            self._has_moved = True
            self._topology_was_used = self._uses_topology(context)
        if not (self.walls.confine(particle, context) or self.problem.contains(particle.position)):
            particle.cost = nan  # the objective is never called outside the box
        elif particle.forces or particle.position != origin:
            self._landed.append(particle)

    def _uses_topology(self, context: Context) -> bool:
        used_guide = context._guide_was_read and self._is_guide_from_neighbours
        return used_guide or context._neighbours_were_read

    def _notes_on_settings(self) -> list[str]:
        notes = list(self._notes)
        if (
            self._has_moved
            and not self._topology_was_used
            and self.topology != self._usual_topology
        ):
            notes.append(
                f"The topology {self.topology} was not used, because no move depended on the "
                "particle's neighbours. This algorithm chooses in its own way whom to follow."
            )
        return [note("no effect", text) for text in notes]

    def _evaluate_group(self) -> None:
        while self._landed:
            self._evaluate(self._landed[0])  # f(x)
            self.swarm.update_bests(self._landed.popleft())  # if x is better: p <- x, g <- x
        if self.swarm_type is not Swarm or self.particle_type is not Particle:
            self.swarm._choose_leader()  # a subclass may have made a personal best worse
        if self._groups:
            self._groups.popleft()
        elif self._trials:  # after the last group, the rule's extra points
            self._trials.score(self.swarm._keep_trial)

    def _evaluate(self, particle: Particle) -> None:
        """In effect `particle.evaluate(f)`. The rest gives it the violation of where it stands."""
        judged_at = None

        def f(x: Vector) -> float:
            nonlocal judged_at
            trial = self._evaluator.score(x if type(x) is Vector else as_vector(x))
            if x is particle.position or trial.position == particle.position:
                judged_at, particle.violation = particle.position, trial.violation
            return trial.cost

        particle.evaluate(f)
        if particle.position is not judged_at:  # a subclass tried other points, or moved on
            particle.violation = self.problem.violation(particle.position)

    def _begin_iteration(self) -> None:
        swarm = self.swarm
        swarm.iteration, swarm.trials, self._moved = self._finished + 1, [], set()
        swarm._progress = self._budget.progress(swarm.iteration, self.evaluations, len(swarm))
        if swarm.iteration == 0:
            self._landed = deque(swarm[: int(min(len(swarm), self._evaluator.affordable))])
        else:
            swarm._check_particles()
            self._groups = deque(map(deque, self.update.groups(swarm)))
            for part in (self.topology, self.rule, *self.modifiers):
                find_hook(part, "prepare")(swarm)
            swarm._check_particles()
            swarm._choose_leader()  # a part or an observer may have changed a personal best
            if overrides(self.rule, VelocityRule, "trials"):
                self._trials = TrialRunner(self.rule, swarm, self._evaluator)
        self._under_way = True

    def _end_iteration(self) -> None:
        self.swarm._check_particles()
        improved = self.swarm._end_iteration()
        self._finished, self._under_way = self.swarm.iteration, False
        self._trials, self._evaluator.unscored = None, []
        if self.observers:
            self._audience.iteration(self, improved)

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
        """Step until there is a reason to stop (see `Stopping`). A second run goes on from there.

        After Ctrl-C or an error, the best so far is in `optimizer.result`.
        """
        given = Stopping(iterations, evaluations, target, seconds, patience, gain)
        used = self.iteration, self.evaluations
        self._run = Budget(override(self.stopping, given), self.problem, *used)
        self._evaluator.limit, self._evaluator.deadline = (
            self._run.last_evaluation,
            self._run.deadline,
        )
        self._stop_reason = None
        try:
            with self._evaluator:
                self._audience.start(self)
                while not self._should_stop():
                    self.step()
        except BaseException as error:
            self._stop_reason = "interrupted" if isinstance(error, KeyboardInterrupt) else "error"
            raise
        finally:
            self._evaluator.limit, self._evaluator.deadline, self._run = inf, inf, None
            self._audience.finish(self)
        return self.result

    @property
    def _budget(self) -> Budget:
        return self._run or Budget(self.stopping, self.problem)

    def _should_stop(self) -> bool:
        swarm = self.swarm
        if not self._stop_reason and swarm.iteration == self._finished >= 0:
            reason = self._budget.stop_reason(
                swarm.iteration, self.evaluations, *swarm._standings()
            )
            self._stop_reason = "exhausted" if self._evaluator.exhausted else reason
        return self._stop_reason is not None

    def stop(self, reason: str = "observer") -> None:
        """End the run after this iteration."""
        self._stop_reason = reason or "observer"

    def ask(self) -> list[Any]:
        """The first half of a step: the points whose costs `tell` expects next."""
        with self._evaluator:
            count = self.evaluations
            while self._step_if_costs_are_known() and self.evaluations > count:
                count = self.evaluations  # a journal may answer whole steps
        return self._evaluator.ask()

    def tell(self, costs: Sequence[float]) -> None:
        """The second half of a step: the costs of the points from `ask`, in the same order."""
        with self._evaluator:
            if self._evaluator.tell(costs):
                self._step_if_costs_are_known()

    def _step_if_costs_are_known(self) -> bool:
        """Like `step`, but it waits at a group that lacks costs. Returns whether it got through."""
        while self._move_next_group():
            if self._evaluator.unscored:
                return False
            self._evaluate_group()
        return True

    @property
    def iteration(self) -> int:
        """The number of the last whole iteration."""
        return max(0, self._finished)

    @property
    def evaluations(self) -> int:
        """How many costs the swarm has been given."""
        return self._evaluator.count

    @property
    def result(self) -> Result:
        """The best so far. It can be read at any time."""
        best, notes = self.swarm._outcome(self._spare_trials())
        notes = (*notes, *self._notes_on_settings())
        ending = self.iteration, self._stop_reason, self.seed or 0
        return result_of(self._evaluator, best, notes, *ending, isinstance(self.walls, Clamp))

    def _spare_trials(self) -> list[Trial]:
        return self._evaluator.spare(ended=self._stop_reason is not None)
