"""A recorded run as one web page. The page draws this data and computes no PSO of its own."""

from __future__ import annotations

import gzip
import json
import re
from base64 import b64encode
from html import escape
from importlib.resources import files
from io import BytesIO
from typing import Any

import matplotlib.style
import numpy as np
from attrs import field, frozen
from matplotlib.figure import Figure

from ..files import replacing
from ..problem import Choice, Log
from ..problem.encoding import FilePath, plain_value
from ..record.explanation import explain
from ..record.frames import Frame
from ._colors import force_colors
from ._inputs import Histories, labelled, thinning
from ._plane import Coordinates, Plane
from ._scales import cost_label
from ._words import say


@frozen
class Replay:
    """The page, which displays itself in a notebook."""

    html: str = field(repr=False)

    def _repr_html_(self) -> str:
        return (
            '<iframe title="swarmlab replay" sandbox="allow-scripts" '
            f'style="width: 100%; height: 780px; border: 0" srcdoc="{escape(self.html)}"></iframe>'
        )


def replay(
    history: Histories,
    path: FilePath | None = None,
    *,
    coordinates: Coordinates = None,
    landscape: bool = True,
) -> Replay:
    """Write an interactive replay that needs no network. A dict of histories gets a slider."""
    histories = labelled(history)
    with matplotlib.style.context("default"):  # the page has its own colours
        runs = [_run(label, Plane(run, coordinates), landscape) for label, run in histories.items()]
        colors = list(force_colors(*histories.values()).items())
    data = json.dumps({"runs": runs, "colors": colors}, separators=(",", ":"), allow_nan=False)
    folder = files(__package__) / "page"
    pieces = {
        "style": (folder / "replay.css").read_text(encoding="utf-8"),
        "script": (folder / "replay.js").read_text(encoding="utf-8"),
        # Packed to keep the page small. As base64, no label can close the script element either.
        "data": b64encode(gzip.compress(data.encode(), mtime=0)).decode(),
    }
    template = (folder / "replay.html").read_text(encoding="utf-8")
    page = Replay(re.sub(r"/\* (style|script|data) \*/", lambda slot: pieces[slot[1]], template))
    if path is not None:
        with replacing(path) as file:
            file.write(page.html)
    return page


def _run(label: str, plane: Plane, landscape: bool) -> dict[str, Any]:
    figure = Figure(figsize=(7, 7), dpi=100)
    ax = figure.add_axes((0, 0, 1, 1))
    shades = plane.background(ax, landscape, colorbar=False)
    if plane.is_line:
        ax.plot(*plane.paths().reshape(-1, 2).T, ls="none")  # makes room for every recorded cost
    ax.set(aspect="auto")
    ax.set_axis_off()
    figure.savefig(picture := BytesIO(), format="png", dpi=100, metadata={"Software": None})
    variables = [plane.problem.kinds[d] for d in plane.coordinates]
    return {
        "label": label,
        "title": say(plane.title()),
        "notes": " ".join([*plane.notes(landscape, colorbar=False), *thinning(plane.history)]),
        "measure": say(cost_label("best cost", plane.problem.maximize)),
        "stretch": 1.0 if plane.is_line else plane.units[0] / plane.units[1],
        "axes": [text.replace("\n", " ") for text in (ax.get_xlabel(), ax.get_ylabel())],
        "choices": [
            [str(plain_value(x)) for x in v.values] if isinstance(v, Choice) else None
            for v in variables
        ],
        "logs": [isinstance(variable, Log) for variable in variables],
        "box": [*ax.get_xlim(), *ax.get_ylim()],
        "line": plane.is_line,
        "shades": list(shades),
        "picture": b64encode(picture.getvalue()).decode(),
        "frames": [_frame(plane, frame) for frame in plane.history],
    }


def _frame(plane: Plane, frame: Frame) -> dict[str, Any]:
    particles, size = [], len(frame.particles)
    for index, state in enumerate(frame.particles):
        entry: dict[str, Any] = {
            "x": _plain(plane.point(state.position, state.cost)),
            "cost": f"{state.cost:.6g}",
            "forces": [
                [name, _plain(plane.project(force), 6)] for name, force in state.forces.items()
            ],
            "informants": None
            if len(state.informants) == size
            else list(map(int, state.informants)),
            "text": f"Particle {index} starts here. Step forward to see it move.",
        }
        if frame.iteration:
            move = plane.history.move(index, frame.iteration)
            shown = plane.coordinates if plane.problem.dimensions > 4 else None
            entry["text"] = explain(move, state.velocity, shown)
            goals = dict(plane.history._pulls(move))
            points = {"from": move.origin, "p": goals.get("personal best"), "g": goals.get("guide")}
            entry |= {name: _plain(plane.project(x)) for name, x in points.items() if x is not None}
            entry |= {"turn": move.guide is not None, "restart": "restart" in move.forces}
        particles.append(entry)
    (cost,) = _plain([frame.best_cost])
    return {
        "iteration": frame.iteration,
        "cost": cost,
        "best": _plain([*plane.bests(frame), [np.nan] * 2][0]),
        "particles": particles,
        "trials": [_plain(point, 9) for point in plane.trials([frame])],
    }


def _plain(values: Any, digits: int = 15) -> list[float | None]:
    return [float(f"{value:.{digits}g}") if np.isfinite(value) else None for value in values]
