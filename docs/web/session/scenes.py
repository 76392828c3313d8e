"""Keeps the run that each viewer shows, so that the viewer can ask for more about it."""

from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any

from swarmlab import History
from swarmlab.plot.common.view import Coordinates
from swarmlab.plot.viewer.run_data import Scene
from swarmlab.record.history import recording_of

_MOST_POSITIONS = 200_000
_scenes: dict[str, Scene] = {}
_probes: dict[str, str] = {}


def show(
    viewer: str,
    history: History,
    coordinates: Coordinates = None,
    landscape: bool = True,
    may_reuse_landscape: bool = False,
    moves: bool = False,
) -> dict[str, Any]:
    """Return the data from which a viewer draws a run."""
    scene = Scene(history, coordinates)
    if len(history) * len(history[-1].particles) > _MOST_POSITIONS:
        raise ValueError(
            f"This page draws at most {_MOST_POSITIONS:,} positions. Record fewer iterations, with "
            "History(every=10)."
        )
    probe = _probe(history)
    if may_reuse_landscape and _probes.get(viewer) == probe:
        recording_of(history).landscapes = list(recording_of(_scenes[viewer].history).landscapes)
    data = scene.data(landscape=landscape, moves=moves)
    _scenes[viewer] = scene
    _probes[viewer] = probe
    return data


def move(viewer: str, particle: int, iteration: int) -> dict[str, Any] | None:
    if viewer not in _scenes:
        return None
    return _scenes[viewer].move(particle, iteration)


def download(viewer: str) -> str | None:
    if viewer not in _scenes:
        return None
    with TemporaryDirectory() as folder:
        path = Path(folder, "history.json")
        _scenes[viewer].history.save(path)
        return path.read_text(encoding="utf-8")


def _probe(history: History) -> str:
    """Return the problem's costs at a few points, which tell one landscape from another."""
    problem = history.problem
    rng = Random(0)
    try:
        trials = [problem.score(problem.random_position(rng)) for _ in range(8)]
    except Exception:
        return repr(Random().random())  # This matches no other landscape.
    return repr([problem.maximize, *((trial, trial.residuals) for trial in trials)])
