"""Saves a history as JSON, and loads it again. docs/formats.md describes the file.

A `History` is a recorded run, and it keeps most of its data in a `Recording`. A frame is the stored
state of the whole swarm at the end of one iteration.
"""

from __future__ import annotations

import json
from collections.abc import Iterable
from math import inf
from typing import TYPE_CHECKING, Any

from attrs import asdict, fields_dict

from .._version import __version__
from ..files import FilePath, read_json, replacing
from ..fronts.problem import ParetoProblem
from ..problem import Log, Permutation, Problem, Trial
from ..problem.answers import Details
from ..problem.encoding import (
    check_format,
    decode_cost,
    decode_named_numbers,
    describe_variables,
    encode_cost,
    encode_named_numbers,
    encode_number,
    read_variables,
)
from ..vector import Vector
from .evaluations import EvaluationLog, LoggedEvaluation
from .frames import Frame, ParticleState, PreviousState, pack_trials, previous_states
from .landscape import Landscape
from .packing import PackedState, PackedStates, pack_state
from .recording import Recording
from .run_facts import RunFacts

if TYPE_CHECKING:
    from .history import History

FORMAT = "swarmlab-history"
VERSION = 3

JsonObject = dict[str, Any]


def save(history: History, recording: Recording, path: FilePath) -> None:
    header = _as_json(_write_header(history, recording))
    with replacing(path) as file:
        # The frames are written one at a time, so that a long run is never in memory twice.
        file.write(header.removesuffix("}") + ',"frames":[')
        separator = "\n"
        for frame in history:
            file.write(separator + _as_json(_write_frame(frame)))
            separator = ",\n"
        file.write("\n]")
        if recording.logged is not None:
            file.write(',"evaluated":[')
            separator = "\n"
            for evaluation in recording.logged:
                file.write(separator + _as_json(_write_evaluation(evaluation)))
                separator = ",\n"
            file.write("\n]")
        file.write("}\n")


def _as_json(data: JsonObject | list[Any]) -> str:
    return json.dumps(data, allow_nan=False, separators=(",", ":"))


def _oldest_possible_version(history: History) -> int:
    """Return the lowest version number of the file format that can hold this history.

    With a lower number, older releases of swarmlab can also open the file.
    """
    if isinstance(history.problem, ParetoProblem):
        return 3
    if any(isinstance(variable, Log | Permutation) for variable in history.problem.variables):
        return 2
    if any(frame.trials for frame in history):
        return 2
    return 1


def _write_header(history: History, recording: Recording) -> JsonObject:
    problem = history.problem
    header: JsonObject = {
        "format": FORMAT,
        "version": _oldest_possible_version(history),
        "written_by": __version__,
        "name": problem.name,
        "maximize": bool(problem.maximize),
        "variables": describe_variables(problem),
        "known_best": recording.known_best,
        "seed": history.seed,
        "every": history.every,
        "settings": history.settings,
        "stop_reason": history.stop_reason,
        "landscapes": [_write_landscape(landscape) for landscape in recording.landscapes],
    }
    if recording.facts is not None:
        header["facts"] = asdict(recording.facts)
    if recording.logged is not None:
        header["has_every_evaluation"] = recording.logged.is_complete
    if isinstance(problem, ParetoProblem):
        header["maximize"] = problem.maximize  # It may differ from one objective to the next.
        header["objectives"] = problem.objectives
        header["true_front"] = [list(costs) for costs in recording.true_front]
    return header


def _write_landscape(landscape: Landscape) -> JsonObject:
    entry: JsonObject = {
        "coordinates": landscape.coordinates,
        "through": landscape.through,
        "grid": landscape.grid,
        "costs": _write_numbers(landscape.costs),
        "violations": _write_numbers(landscape.violations) if landscape.violations else None,
    }
    if landscape.equalities:
        entry["equalities"] = [_write_numbers(values) for values in landscape.equalities]
    return entry


def _write_frame(frame: Frame) -> JsonObject:
    swarm_size = len(frame.particles)
    entry: JsonObject = {
        "iteration": frame.iteration,
        "evaluations": frame.evaluations,
        "best_position": _write_numbers(frame.best_position),
        "best_cost": encode_number(frame.best_cost),
        "best_violation": encode_number(frame.best_violation),
        "before": _write_previous_states(frame),
        "particles": [_write_state(state, swarm_size) for state in frame.particles],
    }
    trials = frame.trials
    if trials:
        entry["trials"] = [_write_trial(trial) for trial in trials]
    if frame.front:
        entry["front"] = [_write_trial(trial) for trial in frame.front]
    return entry


def _write_previous_states(frame: Frame) -> list[Any] | None:
    states = previous_states(frame)
    if states is None:
        return None
    return [[_write_numbers(x), _write_numbers(v), _write_numbers(p)] for x, v, p in states]


def _write_state(state: ParticleState, swarm_size: int) -> JsonObject:
    informants: str | list[int] = "all"
    if state.informants != range(swarm_size):
        informants = [int(index) for index in state.informants]
    return {
        "position": _write_numbers(state.position),
        "velocity": _write_numbers(state.velocity),
        "best_position": _write_numbers(state.best_position),
        "cost": encode_cost(state.cost),
        "violation": encode_cost(state.violation),
        "best_cost": encode_cost(state.best_cost),
        "best_violation": encode_cost(state.best_violation),
        "guide": None if state.guide is None else _write_numbers(state.guide),
        # The forces are a list of pairs, because JSON does not promise to keep the order of keys.
        "forces": [[name, _write_numbers(force)] for name, force in state.forces.items()],
        "informants": informants,
        "draws": [_write_numbers(draw) for draw in state.draws],
    }


def _write_trial(trial: Trial) -> JsonObject:
    return {
        "position": list(trial.position),
        "cost": encode_cost(trial.cost),
        "violation": encode_number(trial.violation),
    }


def _write_evaluation(evaluation: LoggedEvaluation) -> list[Any]:
    number, iteration, proposed_by, trial = evaluation
    scores = [encode_cost(trial.cost), encode_number(trial.violation)]
    row = [number, iteration, proposed_by, *scores, _write_numbers(trial.position)]
    outputs = trial.details.outputs if trial.details else {}
    if outputs or trial.error:
        row += [encode_named_numbers(outputs), trial.error]
    return row


def _write_numbers(values: Iterable[float]) -> list[float | str]:
    return [encode_number(value) for value in values]


def load_into(history: History, recording: Recording, path: FilePath) -> None:
    """Read the JSON file at `path`, and put its data into the empty `history` and `recording`."""
    data = read_json(path, FORMAT, "Give a file written by History.save.")
    check_format(path, data, VERSION)
    try:
        _read_recording(data, recording)
        history.seed = data["seed"]
        history.every = int(data["every"])
        history.stop_reason = data["stop_reason"]
        history.settings = dict(data["settings"])
    except (KeyError, TypeError, ValueError, IndexError, AttributeError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise ValueError(f"The history {path} is damaged: {cause}. Save it again.") from None


def _read_recording(data: JsonObject, recording: Recording) -> None:
    problem = _read_problem(data)
    recording.problem = problem
    recording.true_front = [Vector(costs) for costs in data.get("true_front", ())]
    recording.known_best = data["known_best"]
    recording.landscapes = [_read_landscape(entry) for entry in data["landscapes"]]
    reader = _FrameReader(problem.dimensions)
    recording.frames = [reader.frame(entry) for entry in data["frames"]]

    swarm_sizes = {len(frame.particles) for frame in recording.frames}
    if len(swarm_sizes) != 1 or 0 in swarm_sizes:
        raise ValueError("its frames are empty, or have different numbers of particles")
    if "facts" in data:
        known = {
            name: value for name, value in data["facts"].items() if name in fields_dict(RunFacts)
        }
        recording.facts = RunFacts(**known)
    if "evaluated" in data:
        log = EvaluationLog(problem, not isinstance(problem, ParetoProblem), most_bytes=inf)
        if not data["has_every_evaluation"]:
            log.forget_all_but_improvements()
        for number, iteration, proposed_by, cost, violation, position, *rest in data["evaluated"]:
            trial = reader.trial({"position": position, "cost": cost, "violation": violation})
            if rest:
                outputs, trial.error = rest
                trial.details = Details({}, {}, decode_named_numbers(outputs))
            log.add(int(number), int(iteration), str(proposed_by), trial)
        recording.logged = log


def _read_problem(data: JsonObject) -> Problem:
    variables = read_variables(data["variables"])
    settings = {"maximize": data["maximize"], "name": data["name"]}
    if "objectives" in data:
        return ParetoProblem(None, variables, objectives=data["objectives"], **settings)
    return Problem(None, variables, **settings)


def _read_landscape(entry: JsonObject) -> Landscape:
    return Landscape(
        coordinates=tuple(entry["coordinates"]),
        through=tuple(entry["through"]),
        grid=tuple(tuple(axis) for axis in entry["grid"]),
        costs=_read_numbers(entry["costs"]),
        violations=_read_numbers(entry["violations"]) if entry["violations"] else None,
        equalities=tuple(_read_numbers(values) for values in entry.get("equalities", ())),
    )


def _read_numbers(values: Iterable[float | str]) -> tuple[float, ...]:
    return tuple(float(value) for value in values)


class _FrameReader:
    """Turns the JSON data of frames into `Frame` objects.

    It raises an error if a vector does not have one number for each dimension of the problem.
    """

    def __init__(self, dimensions: int) -> None:
        self.dimensions = dimensions

    def frame(self, entry: JsonObject) -> Frame:
        everyone = range(len(entry["particles"]))
        states = [self._state(state, everyone) for state in entry["particles"]]
        trials = [self.trial(trial) for trial in entry.get("trials", ())]
        return Frame(
            iteration=int(entry["iteration"]),
            evaluations=int(entry["evaluations"]),
            best_position=self._vector(entry["best_position"]),
            best_cost=float(entry["best_cost"]),
            best_violation=float(entry["best_violation"]),
            particles=PackedStates(states),
            before=self._previous_states(entry["before"]),
            trials=pack_trials(trials),
            front=tuple(self.trial(trial) for trial in entry.get("front", ())),
        )

    def _state(self, entry: JsonObject, everyone: range) -> PackedState:
        state = ParticleState(
            position=self._vector(entry["position"]),
            velocity=self._vector(entry["velocity"]),
            best_position=self._vector(entry["best_position"]),
            cost=decode_cost(entry["cost"]),
            violation=decode_cost(entry["violation"]),
            best_cost=decode_cost(entry["best_cost"]),
            best_violation=decode_cost(entry["best_violation"]),
            guide=self._vector(entry["guide"]) if entry["guide"] else None,
            forces={name: self._vector(force) for name, force in entry["forces"]},
            informants=everyone if entry["informants"] == "all" else entry["informants"],
            draws=tuple(self._vector(draw) for draw in entry["draws"]),
        )
        return pack_state(state, state.forces, state.guide, state.informants, state.draws)

    def _previous_states(self, entries: list[Any] | None) -> list[PreviousState] | None:
        if not entries:
            return None
        return [(self._vector(x), self._vector(v), self._vector(p)) for x, v, p in entries]

    def trial(self, entry: JsonObject) -> Trial:
        position = self._vector(entry["position"])
        return Trial(position, decode_cost(entry["cost"]), float(entry["violation"]))

    def _vector(self, values: Any) -> Vector:
        if len(values) != self.dimensions:
            raise ValueError(f"a vector has {len(values)} numbers for {self.dimensions} variables")
        return Vector(values)
