"""A history as JSON. docs/formats.md describes the file."""

from __future__ import annotations

import json
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

from .._version import __version__
from ..files import read_json, replacing
from ..fronts.problem import ParetoProblem
from ..problem import Log, Permutation, Problem, Trial
from ..problem.encoding import (
    FilePath,
    check_format,
    decode_cost,
    describe_variables,
    encode_cost,
    encode_number,
    read_variables,
)
from ..vector import Vector
from .frames import Frame, PackedStates, ParticleState, pack, pack_trials
from .landscape import Landscape

if TYPE_CHECKING:
    from .history import History

FORMAT, VERSION = "swarmlab-history", 3
_SCALARS = ("cost", "violation", "best_cost", "best_violation")  # costs are lists, if several
_VECTORS = ("position", "velocity", "best_position")


def save(history: History, path: FilePath) -> None:
    problem = history.problem
    new_kinds = any(isinstance(variable, Log | Permutation) for variable in problem.variables)
    head: dict[str, Any] = {
        "format": FORMAT,
        # The oldest version that can hold it, so that older releases open what they can.
        "version": 2 if new_kinds or any(frame._trials for frame in history) else 1,
        "written_by": __version__,
        "name": problem.name,
        "maximize": bool(problem.maximize),
        "variables": describe_variables(problem),
        "known_best": history._known_best,
        "seed": history.seed,
        "every": history.every,
        "settings": history.settings,
        "stop_reason": history.stop_reason,
        "landscapes": [_write_landscape(landscape) for landscape in history._landscapes],
    }
    if isinstance(problem, ParetoProblem):
        head |= {"version": 3, "maximize": problem.maximize, "objectives": problem.objectives}
        head["true_front"] = [list(costs) for costs in history._true_front]
    with replacing(path) as file:  # frame by frame, so that a long run is never in memory twice
        file.write(_dumps(head)[:-1] + ',"frames":[')
        for number, frame in enumerate(history):
            file.write((",\n" if number else "\n") + _dumps(_write_frame(frame)))
        file.write("\n]}\n")


def load(history: History, path: FilePath) -> History:
    data = read_json(path, FORMAT, "Give a file written by History.save.")
    check_format(path, data, VERSION)
    try:
        bounds = read_variables(data["variables"])
        several = "objectives" in data
        kind: Any = partial(ParetoProblem, objectives=data["objectives"]) if several else Problem
        history._problem = problem = kind(
            None, bounds, maximize=data["maximize"], name=data["name"]
        )
        history._true_front = list(map(Vector, data.get("true_front", ())))
        history._known_best, history.seed = data["known_best"], data["seed"]
        history.every, history.stop_reason = int(data["every"]), data["stop_reason"]
        history.settings = dict(data["settings"])
        history._landscapes = [_read_landscape(entry) for entry in data["landscapes"]]
        history._frames = [_read_frame(f, problem.dimensions) for f in data["frames"]]
        if len({len(frame.particles) for frame in history}) != 1 or not history[-1].particles:
            raise ValueError("its frames do not hold one swarm")
    except (KeyError, TypeError, ValueError, IndexError, AttributeError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise ValueError(f"The history {path} is damaged: {cause}. Save it again.") from None
    return history


def _dumps(data: Any) -> str:
    return json.dumps(data, allow_nan=False, separators=(",", ":"))


def _numbers(values: Iterable[float]) -> list[float | str]:
    return [encode_number(value) for value in values]


def _write_trial(trial: Trial) -> dict[str, Any]:
    return {
        "position": list(trial.position),
        "cost": encode_cost(trial.cost),
        "violation": encode_number(trial.violation),
    }


def _write_frame(frame: Frame) -> dict[str, Any]:
    points = {"trials": frame.trials, "front": frame.front}
    return {
        "iteration": frame.iteration,
        "evaluations": frame.evaluations,
        "best_position": _numbers(frame.best_position),
        "best_cost": encode_number(frame.best_cost),
        "best_violation": encode_number(frame.best_violation),
        "before": frame._before and [[_numbers(v) for v in before] for before in frame._before],
        "particles": [_write_state(state, len(frame.particles)) for state in frame.particles],
        **{name: list(map(_write_trial, trials)) for name, trials in points.items() if trials},
    }


def _write_state(state: ParticleState, size: int) -> dict[str, Any]:
    return {
        **{name: _numbers(getattr(state, name)) for name in _VECTORS},
        **{name: encode_cost(getattr(state, name)) for name in _SCALARS},
        "guide": state.guide and _numbers(state.guide),
        "forces": [[name, _numbers(force)] for name, force in state.forces.items()],  # in order
        "informants": "all"
        if state.informants == range(size)
        else list(map(int, state.informants)),
        "draws": [_numbers(draw) for draw in state.draws],
    }


def _read_frame(entry: dict[str, Any], dimensions: int) -> Frame:
    def vector(values: Any) -> Vector:
        if len(values) != dimensions:
            raise ValueError(f"a vector has {len(values)} numbers for {dimensions} variables")
        return Vector(values)

    def trials(name: str) -> list[Trial]:
        return [
            Trial(vector(trial["position"]), decode_cost(trial["cost"]), float(trial["violation"]))
            for trial in entry.get(name, ())
        ]

    packed, everyone = [], range(len(entry["particles"]))
    for stored in entry["particles"]:
        fields: dict[str, Any] = {
            **{name: vector(stored[name]) for name in _VECTORS},
            **{name: decode_cost(stored[name]) for name in _SCALARS},
            "guide": stored["guide"] and vector(stored["guide"]),
            "forces": {name: vector(force) for name, force in stored["forces"]},
            "informants": everyone if stored["informants"] == "all" else stored["informants"],
            "draws": tuple(map(vector, stored["draws"])),
        }
        state = ParticleState(**fields)
        packed.append(pack(state, state.forces, state.guide, state.informants, state.draws))
    return Frame(
        int(entry["iteration"]),
        int(entry["evaluations"]),
        vector(entry["best_position"]),
        float(entry["best_cost"]),
        float(entry["best_violation"]),
        PackedStates(packed),
        entry["before"] and [(vector(x), vector(v), vector(p)) for x, v, p in entry["before"]],
        pack_trials(trials("trials")),
        tuple(trials("front")),
    )


def _write_landscape(landscape: Landscape) -> dict[str, Any]:
    return {
        "coordinates": landscape.coordinates,
        "through": landscape.through,
        "grid": landscape.grid,
        "costs": _numbers(landscape.costs),
        "violations": landscape.violations and _numbers(landscape.violations),
        **(
            {"equalities": list(map(_numbers, landscape.equalities))}
            if landscape.equalities
            else {}
        ),
    }


def _read_landscape(entry: dict[str, Any]) -> Landscape:
    return Landscape(
        tuple(entry["coordinates"]),
        tuple(entry["through"]),
        tuple(tuple(axis) for axis in entry["grid"]),
        tuple(map(float, entry["costs"])),
        entry["violations"] and tuple(map(float, entry["violations"])),
        tuple(tuple(map(float, values)) for values in entry.get("equalities", ())),
    )
