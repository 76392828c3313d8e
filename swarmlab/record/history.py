"""Defines `History`, which records a run so that you can draw it and study it afterwards.

These terms are used in this file:

- An observer is an object that the optimizer calls at the start of a run, after each iteration, and
  at the end.
- A frame is the stored state of the whole swarm at the end of one iteration.
- A force is one named term of a particle's move, such as "inertia" or "social".
- The objective is the function that is optimized, and a cost is its value at one point.
- A landscape holds the costs on a grid of points. Figures draw it as their background.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from copy import copy
from functools import partial
from math import inf
from time import monotonic
from typing import Any, overload

from attrs import evolve

from ..checks import check_instance, check_whole
from ..core import Context, Optimizer, Particle
from ..core.context import inputs_of_move
from ..core.observer import Observer
from ..core.optimizer import bookkeeper_of
from ..files import FilePath
from ..fronts.front import Front, make_front
from ..fronts.problem import ParetoProblem
from ..fronts.swarm import ParetoSwarm
from ..fronts.test_problems import known_front
from ..functions import known_best
from ..problem import Problem
from ..problem.notes import Note
from ..vector import Vector
from . import csv_export, diagnosis, explanation, storage
from .evaluations import EvaluationLog, as_rows, listen
from .frames import Frame, Move, PreviousState, pack_trials, previous_states
from .measures import rounding_error
from .own_swarm import frame_of_own_swarm
from .packing import PackedState, PackedStates, pack_state
from .recording import Recording
from .run_facts import RunFacts

_MOST_BYTES_IF_THINNED = 20e6  # For the list of evaluations, in a history that skips iterations.
_RECORDED_SETTINGS = ("particles", "rule", "topology", "modifiers", "walls", "start", "update")


class History(Observer):
    """Records every particle in every iteration of a run.

    `history[t]` is the `Frame` of iteration t. A negative index counts frames from the end, so
    `history[-1]` is the last frame. If a history is given to a new optimizer, it forgets the old
    run.

    Args:
        every: With `every=n`, only every n-th iteration and the last one are kept, to save memory.
            Default: 1, which keeps them all.

    Attributes:
        seed: The seed of the run.
        settings: The optimizer's settings, such as its rule and its topology, as text.
        stop_reason: Why the run ended, or None if it has not ended yet.

    Example:
        >>> from swarmlab import History, Optimizer, functions
        >>> history = History()
        >>> problem = functions.sphere.problem()
        >>> result = Optimizer(problem, particles=5, observers=[history], seed=0).run(3)
        >>> history.iterations
        [0, 1, 2, 3]
        >>> history[-1].best_cost == result.best_cost
        True
        >>> list(history[1].particles[0].forces)[:3]
        ['inertia', 'cognitive', 'social']
    """

    def __init__(self, every: int = 1) -> None:
        check_whole("every", every, 1)
        self.every = int(every)
        # Each run has its own `swarm.memory(self)`, so that object tells us which run this is.
        self._run_marker: object = None
        self._clear()

    def _clear(self) -> None:
        self.seed: int | None = None
        self.settings: dict[str, str] = {}
        self.stop_reason: str | None = None
        self._recording = Recording()
        self._clock = (0.0, 0)  # The time and the number of evaluations when the run last began.
        self._previous_states: list[PreviousState] = []
        self._contexts_before_recording: dict[int, Context] = {}
        self._skipped_frame: Frame | None = None  # It is kept after all if it is the last one.

    # Recording a run.

    def on_start(self, optimizer: Optimizer) -> None:
        """Begin a new recording, or keep the stored frames if the same run is being continued.

        Args:
            optimizer: The optimizer that calls this method.
        """
        if not self._is_recording(optimizer):
            self._begin_recording(optimizer)
        self.settings = {name: repr(getattr(optimizer, name)) for name in _RECORDED_SETTINGS}
        assert self._recording.facts is not None
        self._recording.facts.note_start(optimizer)
        self._clock = (monotonic(), optimizer.evaluations)

    def on_iteration(self, optimizer: Optimizer) -> None:
        """Store the frame of the iteration that has just ended, unless `every` skips it.

        Args:
            optimizer: The optimizer that calls this method.
        """
        if not self._is_recording(optimizer):
            raise ValueError(
                "This History is recording another optimizer. Give each optimizer its own History."
            )
        frame = self._make_frame(optimizer)
        if frame.iteration % self.every == 0:
            self._recording.frames.append(frame)
            self._skipped_frame = None
        else:
            self._skipped_frame = frame
        self._remember_particles(optimizer)

    def on_finish(self, optimizer: Optimizer) -> None:
        """Store why the run ended, and store its last frame if `every` had skipped that frame.

        Args:
            optimizer: The optimizer that calls this method.
        """
        if self._skipped_frame is not None:
            self._recording.frames.append(self._skipped_frame)
            self._skipped_frame = None
        result = optimizer.result
        self.stop_reason = result.stop_reason
        recording = self._recording
        if recording.facts:
            recording.facts.note_end(optimizer.problem)
        if recording.facts and not isinstance(optimizer.problem, ParetoProblem):
            best, _ = bookkeeper_of(optimizer).best()
            recording.facts.note_answer(optimizer.problem, best, result, recording.log)
        start_time, start_count = self._clock
        seconds = (monotonic() - start_time) * (optimizer.workers or 1)
        if optimizer.evaluations > start_count:
            recording.seconds_per_evaluation = seconds / (optimizer.evaluations - start_count)

    def record(self, problem: Problem, particles: Any) -> None:
        """Store the current state of a swarm that you have written yourself, as the next frame.

        Call this method once before the first move (iteration 0), and then after each iteration.

        Args:
            problem: The problem that the swarm solves. It must have one objective.
            particles: Your particles, or an object that has them as `.particles`. Each needs the
                attributes `position`, `velocity`, `cost`, `best_position` and `best_cost`. If it
                also has a dict of `forces` and a `guide`, the figures show them.
        """
        check_instance("problem", problem, Problem)
        if isinstance(problem, ParetoProblem):
            raise ValueError("record needs a problem with one objective, and this one has several.")
        if self._run_marker is not None or self.every != 1:
            raise ValueError(
                "record needs a History of its own, which keeps every iteration and does not "
                "observe an optimizer. Make a new one with History()."
            )
        recording = self._recording
        last_frame = recording.frames[-1] if recording.frames else None
        recording.frames.append(frame_of_own_swarm(problem, particles, last_frame))
        recording.problem = problem
        recording.known_best = known_best(problem)

    def _is_recording(self, optimizer: Optimizer) -> bool:
        return self._run_marker is optimizer.swarm.memory(self)

    def _begin_recording(self, optimizer: Optimizer) -> None:
        self._clear()
        self._run_marker = optimizer.swarm.memory(self)
        self.seed = optimizer.seed
        problem = optimizer.problem
        most_bytes = inf if self.every == 1 else _MOST_BYTES_IF_THINNED
        log = EvaluationLog(problem, not isinstance(problem, ParetoProblem), most_bytes)
        bookkeeper_of(optimizer).evaluator.listeners.append(partial(listen, log, optimizer))
        self._recording = Recording(
            problem, known_best(problem), known_front(problem), facts=RunFacts(), logged=log
        )
        if optimizer.swarm.iteration >= 0:  # The history was added in the middle of a run.
            self._remember_particles(optimizer)
            self._contexts_before_recording = dict(bookkeeper_of(optimizer).todo.contexts)

    def _remember_particles(self, optimizer: Optimizer) -> None:
        """Store each particle's position, velocity and personal best before its next move."""
        self._previous_states = [
            (particle.position, particle.velocity, particle.best_position)
            for particle in optimizer.swarm
        ]

    def _make_frame(self, optimizer: Optimizer) -> Frame:
        swarm = optimizer.swarm
        frames = self._recording.frames
        follows_last_frame = bool(frames) and frames[-1].iteration == swarm.iteration - 1
        needs_previous_states = swarm.iteration != 0 and not follows_last_frame
        contexts = bookkeeper_of(optimizer).todo.contexts
        states = [self._pack_particle(particle, contexts.get(particle.index)) for particle in swarm]
        return Frame(
            iteration=swarm.iteration,
            evaluations=optimizer.evaluations,
            best_position=swarm.best_position,
            best_cost=swarm.best_cost,
            best_violation=swarm.best_violation,
            particles=PackedStates(states),
            before=self._previous_states if needs_previous_states else None,
            trials=pack_trials(swarm.trials),
            front=tuple(swarm.archive.members) if isinstance(swarm, ParetoSwarm) else (),
        )

    def _pack_particle(self, particle: Particle, context: Context | None) -> PackedState:
        if context is None or context is self._contexts_before_recording.get(particle.index):
            # The particle had no turn to move, or it moved before this history was added.
            return pack_state(particle, forces={}, guide=None, informants=(), draws=())
        forces = particle.forces
        if type(particle) is not Particle:
            forces = self._forces_of_subclass(particle)
        guide, informants, draws = inputs_of_move(context)
        return pack_state(particle, forces, guide, informants, draws)

    def _forces_of_subclass(self, particle: Particle) -> dict[str, Vector]:
        """Return the forces of a particle whose class is a user's subclass of `Particle`.

        If these forces do not add up to the particle's real move, the difference is included as one
        more force, called "unexplained".
        """
        forces = particle.forces
        origin, _, _ = self._previous_states[particle.index]
        position = Vector(particle.position)
        unexplained = position - sum(forces.values(), origin)
        if unexplained.norm() > rounding_error([origin, position, *forces.values()]):
            return {**forces, "unexplained": unexplained}
        return forces

    # Reading the frames.

    @property
    def problem(self) -> Problem:
        """Return the problem of the run.

        In a history that was loaded from a file, the problem has its variables but no objective.
        """
        return self._recording.require_problem()

    @property
    def iterations(self) -> list[int]:
        """Return the iteration number of each stored frame, such as [0, 5, 10] with `every=5`."""
        return [frame.iteration for frame in self._recording.frames]

    @property
    def best_costs(self) -> list[float]:
        """Return the cost of the global best in each frame."""
        self._recording.require_one_objective("best_costs")
        return [frame.best_cost for frame in self._recording.frames]

    def __len__(self) -> int:
        return len(self._recording.frames)

    def __iter__(self) -> Iterator[Frame]:
        return iter(self._recording.frames)

    @overload
    def __getitem__(self, iteration: int) -> Frame: ...
    @overload
    def __getitem__(self, iteration: slice) -> Sequence[Frame]: ...
    def __getitem__(self, iteration: int | slice) -> Frame | Sequence[Frame]:
        if isinstance(iteration, slice):
            return self._frames_in(iteration)
        frames = self._recording.frames
        if -len(frames) <= iteration < 0:
            return frames[iteration]
        index = bisect_left(frames, iteration, key=lambda frame: frame.iteration)
        if index < len(frames) and frames[index].iteration == iteration:
            return frames[index]
        raise IndexError(
            f"Iteration {iteration} was not recorded. This history has {self._describe_frames()}."
        )

    def __repr__(self) -> str:
        return f"History(every={self.every}, frames={len(self)})"

    def _frames_in(self, iterations: slice) -> list[Frame]:
        frame_at = {frame.iteration: frame for frame in self._recording.frames}
        all_iterations = range(max(frame_at, default=-1) + 1)
        return [frame_at[t] for t in all_iterations[iterations] if t in frame_at]

    def _describe_frames(self) -> str:
        frames = self._recording.frames
        if not frames:
            return "no frames"
        text = f"iterations {frames[0].iteration} to {frames[-1].iteration}"
        if self.every > 1:
            text += f", in steps of {self.every}"
        return text

    def front(self, iteration: int = -1) -> Front:
        """Return the Pareto front that a run with several objectives had after an iteration.

        The Pareto front holds the best compromises found: the points that no other point beats in
        one objective without being worse in another.

        Args:
            iteration: The number of the iteration. Default: -1, the last one.
        """
        if not isinstance(self.problem, ParetoProblem):
            raise ValueError(
                "This run has one objective, so it has no Pareto front. Record a run of pareto, "
                "or use history.best_costs."
            )
        frame = self[iteration]
        stop_reason = "running"
        if frame is self[-1] and self.stop_reason:
            stop_reason = self.stop_reason
        notes: tuple[str, ...] = ()
        if stop_reason in ("interrupted", "error"):
            notes = ("A history holds only the iterations that were finished.",)
        logged = self._recording.logged
        return make_front(
            self.problem,
            frame.front,
            logged.outputs if logged else None,
            iterations=frame.iteration,
            evaluations=frame.evaluations,
            stop_reason=stop_reason,
            seed=self.seed,
            notes=notes,
            true_front=self._recording.true_front,
        )

    def move(self, particle: int, iteration: int) -> Move:
        """Return one move of one particle: where it started, its forces and where it ended.

        Args:
            particle: The index of the particle.
            iteration: The number of the iteration, from 1. A negative one counts from the end.
        """
        frame = self[iteration]
        size = len(frame.particles)
        if not -size <= particle < size:
            raise IndexError(f"There is no particle {particle}. Choose one from 0 to {size - 1}.")
        if frame.iteration == 0:
            raise ValueError(
                "Nothing moves in iteration 0, which only evaluates the starting positions. "
                "Choose iteration 1 or later."
            )
        origin, velocity, personal_best = self._state_before(frame, particle)
        state = frame.particles[particle]
        return Move(
            particle=particle % size,
            iteration=frame.iteration,
            origin=origin,
            velocity=velocity,
            personal_best=personal_best,
            guide=state.guide,
            forces=state.forces,
            position=state.position,
            draws=state.draws,
        )

    def _state_before(self, frame: Frame, particle: int) -> PreviousState:
        stored_states = previous_states(frame)
        if stored_states is not None:
            return stored_states[particle]
        state = self[frame.iteration - 1].particles[particle]
        return state.position, state.velocity, state.best_position

    def evaluated(self) -> list[dict[str, Any]]:
        """Return a list with a dict for each evaluation of the objective, in order.

        Each dict has the number of the `evaluation`, its `iteration`, the value of each variable,
        the `cost` (or one for each objective), the `violation` of the constraints, and
        `proposed_by`, which names the method that chose the point. `pandas.DataFrame` accepts the
        list as it is.

        Example:
            >>> from swarmlab import History, minimize
            >>> history = History()
            >>> bounds = {"a": (-5, 5)}
            >>> _ = minimize(lambda a: a * a, bounds, evaluations=60, observers=[history], seed=0)
            >>> rows = history.evaluated()
            >>> len(rows), rows[0]["proposed_by"]
            (60, 'initial swarm')
            >>> list(rows[0])
            ['evaluation', 'iteration', 'a', 'cost', 'violation', 'proposed_by']
        """
        problem = self.problem
        objectives = self.front().objectives if isinstance(problem, ParetoProblem) else ()
        return as_rows(self._recording.log, problem, objectives)

    # Explaining the run in words.

    def explain(self, particle: int, iteration: int) -> str:
        """Return a text that shows one move as its velocity equation, with the actual numbers.

        Args:
            particle: The index of the particle.
            iteration: The number of the iteration, from 1. A negative one counts from the end.

        Example:
            >>> from swarmlab import History, Inertia, Optimizer, Problem
            >>> history = History()
            >>> problem = Problem(lambda x: x[0] ** 2, [(-10, 10)])
            >>> rule = Inertia(w=0.5, c1=1, c2=1)
            >>> result = Optimizer(problem, rule=rule, observers=[history], seed=0).run(3)
            >>> print(history.explain(particle=2, iteration=3))
            Particle 2, iteration 3
            x = (-0.2918), v = (0.03279)
            p = (0.2255), g = (0.05763)
            inertia   = w v = 0.5 * (0.03279)
                      = (0.01639)
            cognitive = c1 r1 (p - x) = 1 * (0.6508) * (0.5173)
                      = (0.3366)
            social    = c2 r2 (g - x) = 1 * (0.3471) * (0.3494)
                      = (0.1213)
            move      = the sum = (0.4743)
            new v     = move
            new x     = x + move = (0.1825)
        """
        move = self.move(particle, iteration)
        new_velocity = self[iteration].particles[particle].velocity
        return explanation.explain(move, new_velocity)

    def diagnose(self) -> list[Note]:
        """Return notes that say what went wrong in the run, and which setting to change.

        Returns:
            A list of notes, which is empty if nothing was found. Each note is a string that also
            has a `kind`. docs/diagnosis.md lists the kinds.

        Example:
            >>> from swarmlab import History, Inertia, Optimizer, functions
            >>> history = History()
            >>> problem = functions.sphere.problem()
            >>> rule = Inertia(w=1.3)
            >>> result = Optimizer(problem, rule=rule, observers=[history], seed=0).run(40)
            >>> [note.kind for note in history.diagnose()]
            ['exploding']
        """
        self._recording.require_one_objective("diagnose")
        return diagnosis.diagnose(self, self._recording.known_best)

    # Writing and reading files.

    def save(self, path: FilePath, *, landscape: bool = False) -> None:
        """Write the history to a JSON file, with any landscapes that figures have already used.

        Args:
            path: The file to write.
            landscape: Whether to evaluate the objective on a grid now, so that plots of the loaded
                history have contour lines. Default: False.
        """
        if landscape:
            self._recording.landscape()
        storage.save(self, self._recording, path)

    @classmethod
    def load(cls, path: FilePath) -> History:
        """Read a history from a file, and return it.

        You can plot the loaded history, although the file does not contain the objective.

        Args:
            path: A file that `save` wrote.
        """
        history = cls()
        storage.load_into(history, history._recording, path)
        return history

    def to_csv(self, path: FilePath, *, evaluated: bool = False) -> None:
        """Write a CSV file with one row for each particle in each frame.

        That table has no points that a local search has tried. For those, use `evaluated=True`.

        Args:
            path: The file to write.
            evaluated: Whether to write the table of the method `evaluated` instead, which has a
                row for each evaluation. Default: False.
        """
        if evaluated:
            csv_export.write_rows(self.evaluated(), path)
        else:
            csv_export.write_csv(self, path)


def recording_of(history: History) -> Recording:
    """Return the object that holds a history's frames, problem and landscapes.

    Other modules of swarmlab call this function, so that they need no private attribute.
    """
    return history._recording


def first_frames(history: History, count: int) -> History:
    """Return a history that has only the first frames of another one."""
    shorter = copy(history)
    frames = history._recording.frames[:count]
    shorter._recording = evolve(history._recording, frames=frames, logged=None, facts=None)
    return shorter
