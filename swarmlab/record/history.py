"""The observer that records a run."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Any, overload

from ..checks import check_instance, check_whole
from ..core import Context, Optimizer, Particle
from ..core.observer import Observer
from ..fronts.front import Front, front_of
from ..fronts.problem import ParetoProblem
from ..fronts.swarm import ParetoSwarm
from ..fronts.test_problems import known_front
from ..functions import known_best
from ..problem import Problem
from ..problem.encoding import FilePath
from ..problem.notes import Note
from ..vector import Vector
from .diagnosis import diagnose
from .explanation import explain, pulls
from .frames import Before, Frame, Move, Packed, PackedStates, pack, pack_trials
from .landscape import Landscape, landscape_of
from .own_swarm import frame_of
from .storage import load, save
from .table import to_csv


class History(Observer):
    """Records every particle at every iteration. `history[t]` is the `Frame` of iteration t.

    `History(every=10)` keeps every tenth iteration and the last. Negative indices count frames
    from the end. Attached to a new optimizer, a history starts afresh.
    """

    def __init__(self, every: int = 1) -> None:
        check_whole("every", every, 1)
        self.every = int(every)
        self._run: object = None  # a token of the run being recorded
        self._clear()

    def _clear(self) -> None:
        self.seed: int | None = None
        self.settings: dict[str, str] = {}  # the parts of the optimizer, as text
        self.stop_reason: str | None = None
        self._problem: Problem | None = None
        self._known_best: float | None = None  # a test function's optimum
        self._true_front: Sequence[Vector] = ()
        self._frames: list[Frame] = []
        self._landscapes: list[Landscape] = []
        self._before: list[Before] = []
        self._contexts: list[Context | None] = []
        self._unkept: Frame | None = None

    def on_start(self, optimizer: Optimizer) -> None:
        if self._run is not optimizer.swarm.memory(self):
            self._clear()
            self._run = optimizer.swarm.memory(self)
            self._problem, self.seed = optimizer.problem, optimizer.seed
            self._known_best = known_best(optimizer.problem)
            self._true_front = known_front(optimizer.problem)
            if optimizer.swarm.iteration >= 0:
                self._remember(optimizer)
        parts = ("particles", "rule", "topology", "modifiers", "walls", "start", "update")
        self.settings = {name: repr(getattr(optimizer, name)) for name in parts}

    def on_iteration(self, optimizer: Optimizer) -> None:
        if self._run is not optimizer.swarm.memory(self):
            raise ValueError("This History is recording another optimizer: give each its own.")
        swarm = optimizer.swarm
        follows = bool(self._frames) and self._frames[-1].iteration == swarm.iteration - 1
        frame = Frame(
            swarm.iteration,
            optimizer.evaluations,
            swarm.best_position,
            swarm.best_cost,
            swarm.best_violation,
            PackedStates([self._pack(particle) for particle in swarm]),
            None if follows or not swarm.iteration else self._before,
            pack_trials(swarm.trials),
            tuple(swarm.archive.members) if isinstance(swarm, ParetoSwarm) else (),
        )
        self._unkept = frame if swarm.iteration % self.every else None
        if self._unkept is None:
            self._frames.append(frame)
        self._remember(optimizer)

    def on_finish(self, optimizer: Optimizer) -> None:
        if self._unkept is not None:
            self._frames.append(self._unkept)
        self._unkept, self.stop_reason = None, optimizer.result.stop_reason

    def record(self, problem: Problem, particles: Any) -> None:
        """Add one iteration of a swarm that you have written yourself, beginning with iteration 0.

        Each particle needs `position`, `velocity`, `cost`, `best_position` and `best_cost`. If it
        has a dict of `forces` and a `guide`, those are drawn too.
        """
        check_instance("problem", problem, Problem)
        if self._run is not None or self.every != 1 or problem._several:
            raise ValueError("record takes one objective, and a plain History() of its own.")
        self._frames.append(frame_of(problem, particles, self[-1] if self._frames else None))
        self._problem, self._known_best = problem, known_best(problem)

    def _remember(self, optimizer: Optimizer) -> None:
        self._before = [(p.position, p.velocity, p.best_position) for p in optimizer.swarm]
        self._contexts = [particle._context for particle in optimizer.swarm]

    def _pack(self, particle: Particle) -> Packed:
        context, forces = particle._context, particle.forces
        if context is None or context is self._contexts[particle.index]:  # it had no turn
            return pack(particle, {}, None, (), ())
        if type(particle) is not Particle:  # a subclass may move without saying why
            origin, position = self._before[particle.index][0], Vector(particle.position)
            rest = position - sum(forces.values(), origin)
            if rest.norm() > 1e-13 * sum(v.norm() for v in (origin, position, *forces.values())):
                forces = {**forces, "unexplained": rest}
        return pack(particle, forces, context._guide, context._informants, context._draws)

    @property
    def problem(self) -> Problem:
        """The problem of the run. After `load` it has variables, but no objective."""
        if self._problem is None or not self._frames:
            raise ValueError("This History is empty: pass it in observers=[...] and run first.")
        return self._problem

    @property
    def iterations(self) -> list[int]:
        """The iteration of each frame."""
        return [frame.iteration for frame in self._frames]

    @property
    def best_costs(self) -> list[float]:
        """The swarm's best cost in each frame."""
        self._need_one_objective("best_costs")
        return [frame.best_cost for frame in self._frames]

    def front(self, iteration: int = -1) -> Front:
        """The front of a run with several objectives, as it stood after an iteration."""
        if not isinstance(self.problem, ParetoProblem):
            raise ValueError("This run has one objective, and so no front. Record a pareto run.")
        frame = self[iteration]
        ending = (frame is self[-1] and self.stop_reason) or "running"
        cut_short = ending in ("interrupted", "error")
        return front_of(
            self.problem,
            frame.front,
            iterations=frame.iteration,
            evaluations=frame.evaluations,
            stop_reason=ending,
            seed=self.seed,
            notes=("A history holds only the iterations that were finished.",) * cut_short,
            true_front=self._true_front,
        )

    def _need_one_objective(self, what: str) -> None:
        if isinstance(self._problem, ParetoProblem):
            raise ValueError(
                f"{what} needs a single best, and a run with several objectives has none. Use "
                "history.front() or plot.pareto."
            )

    def _force_names(self) -> list[str]:
        return list({name: 0 for frame in self._frames for name in frame._force_names()})

    def __len__(self) -> int:
        return len(self._frames)

    def __iter__(self) -> Iterator[Frame]:
        return iter(self._frames)

    @overload
    def __getitem__(self, iteration: int) -> Frame: ...
    @overload
    def __getitem__(self, iteration: slice) -> Sequence[Frame]: ...
    def __getitem__(self, iteration: int | slice) -> Frame | Sequence[Frame]:
        frames = self._frames
        if isinstance(iteration, slice):
            kept_at = {frame.iteration: frame for frame in frames}
            wanted = range(max(kept_at, default=-1) + 1)[iteration]
            return [kept_at[t] for t in wanted if t in kept_at]
        if -len(frames) <= iteration < 0:
            return frames[iteration]
        place = bisect_left(frames, iteration, key=lambda frame: frame.iteration)
        if place < len(frames) and frames[place].iteration == iteration:
            return frames[place]
        kept = f"iterations {frames[0].iteration} to {frames[-1].iteration}" if frames else "none"
        steps = f", in steps of {self.every}" if self.every > 1 else ""
        raise IndexError(f"Iteration {iteration} was not recorded. This history has {kept}{steps}.")

    def __repr__(self) -> str:
        return f"History(every={self.every}, frames={len(self)})"

    def move(self, particle: int, iteration: int) -> Move:
        """The move that `particle` made in `iteration`."""
        frame = self[iteration]
        size = len(frame.particles)
        if not -size <= particle < size:
            raise IndexError(f"There is no particle {particle}: choose from 0 to {size - 1}.")
        if frame.iteration == 0:
            raise ValueError(
                "Nothing moves in iteration 0, which evaluates the start: choose 1 or later."
            )
        if frame._before is not None:
            x, v, p = frame._before[particle]
        else:
            last = self[frame.iteration - 1].particles[particle]
            x, v, p = last.position, last.velocity, last.best_position
        now = frame.particles[particle]
        return Move(
            particle % size,
            frame.iteration,
            x,
            v,
            p,
            now.guide,
            now.forces,
            now.position,
            now.draws,
        )

    def _pulls(self, move: Move) -> list[tuple[str, Vector]]:
        frame = self[move.iteration]
        others = [i for i in frame.particles[move.particle].informants if i != move.particle]
        if len(others) != len(move.draws):
            return pulls(move)
        return pulls(move, [self.move(other, move.iteration).personal_best for other in others])

    def explain(self, particle: int, iteration: int) -> str:
        """One move, written as its equation with the actual numbers."""
        return explain(self.move(particle, iteration), self[iteration].particles[particle].velocity)

    def diagnose(self) -> list[Note]:
        """What went wrong in the run and which knob to turn, in sentences. Empty if all is well."""
        self._need_one_objective("diagnose")
        return diagnose(self)

    def save(self, path: FilePath, *, landscape: bool = False) -> None:
        """Write the history as JSON, with any landscape that a plot has sampled.

        `landscape=True` samples one now, so that plots of the loaded history have contours.
        """
        if landscape:
            landscape_of(self)
        save(self, path)

    @classmethod
    def load(cls, path: FilePath) -> History:
        """Read a saved history. Every plot can draw it, and none needs the objective."""
        return load(cls(), path)

    def to_csv(self, path: FilePath) -> None:
        """Write one row for each particle and iteration."""
        to_csv(self, path)
