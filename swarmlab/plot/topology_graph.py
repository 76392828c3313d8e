"""A topology as a graph."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from math import isqrt
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch

from ..core import Optimizer, Topology
from ..problem import Problem
from ..record.history import History
from .common.inputs import recorded
from .drawing.colors import color_of, ink, paper
from .drawing.contours import Array
from .drawing.layout import finish, letters, one_axes, set_text
from .drawing.styles import weight


def topology(
    source: History | Topology,
    iteration: int = -1,
    *,
    particles: int = 12,
    highlight: int | None = 0,
    ax: Axes | None = None,
) -> Axes:
    """Who informed whom in one iteration of a history, or in a swarm of `particles` of a topology.

    A line joins two particles that hear each other, and an arrow runs to one that only listens.
    The informants of particle `highlight` are coloured.
    """
    heard: list[Sequence[int]]
    if isinstance(source, Topology):
        problem = Problem(lambda x: 0.0, [(0, 1)] * 2)
        optimizer = Optimizer(problem, particles=particles, seed=0)
        optimizer.step()
        heard = [list(source.neighbours(i, optimizer.swarm)) for i in range(particles)]
        title = type(source).__name__
    else:
        frame = recorded(source)[iteration]
        if "topology" not in source.settings:
            raise ValueError("This run was recorded by hand, so who heard whom is not known.")
        if frame.front:
            raise ValueError(
                "With several objectives, guides come from the archive and not from neighbours, so "
                "there is no topology to draw."
            )
        if iteration == -1:  # a budget may have ended before all had their last turn
            whole = (f for f in reversed(list(source)) if all(p.informants for p in f.particles))
            frame = next(whole, frame)
        heard = [state.informants for state in frame.particles]
        kind = re.split(r"\(| object", source.settings["topology"])[0].rpartition(".")[2]
        title = f"{kind}, iteration {frame.iteration}"
    size, ax = len(heard), one_axes(ax)
    links = {
        (int(speaker), i)
        for i, speakers in enumerate(heard)
        for speaker in speakers
        if speaker != i
    }
    spots, grid = _spots(size, title, links)
    gap = min((np.hypot(*(a - b)) for a, b in pairwise(spots)), default=1.0)
    width = 0.55 * mpl.rcParams["font.size"] * min(letters(ax), letters(ax, upright=True))  # points
    node = min(17 * weight() ** 0.8, 0.33 * gap * width)
    for speaker, listener in sorted(links):
        mutual = (listener, speaker) in links
        if mutual and speaker > listener:
            continue
        look: dict[str, Any] = {
            "color": ink(0.45),
            "lw": min(0.9, 100 / len(links) + 0.05) * weight(),
            "zorder": 1,
        }
        if listener == highlight or (mutual and speaker == highlight):
            look = {
                "color": color_of("social"),
                "lw": (1.6 if len(links) < 300 else 0.9) * weight(),
                "zorder": 2,
            }
        if grid and (span := np.hypot(*(spots[speaker] - spots[listener]))) > 1.5 * gap:
            look |= {
                "connectionstyle": f"arc3,rad={0.85 * gap / span}",
                "ls": "--",
            }  # round the back
        look.update(arrowstyle="-" if mutual else "-|>", shrinkA=node / 2, shrinkB=node / 2)
        link = FancyArrowPatch(spots[speaker], spots[listener], mutation_scale=9 * weight(), **look)
        ax.add_artist(link).set(
            gid=f"{speaker} {'with' if mutual else 'to'} {listener}", in_layout=False
        )
    ax.plot(
        *spots.T,
        "o",
        ms=node,
        mfc=paper(),
        mec=color_of("particle"),
        mew=min(1, node / 12),
        zorder=3,
    )
    for index, (x, y) in enumerate(spots if node > 7.5 else []):
        ax.text(x, y, str(index), ha="center", va="center_baseline", fontsize=0.58 * node)
    margin = max(0.14, 0.55 * gap * grid)
    (left, bottom), (right, top) = spots.min(axis=0) - margin, spots.max(axis=0) + margin
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    ax.set_axis_off()
    set_text(ax, title)
    key = Line2D([], [], color=color_of("social"), ls="-")
    shown = any(listener == highlight for _, listener in links)
    notes = ["Dashed links wrap round."] * grid + ["Nobody hears another."] * (not links)
    finish(ax, {f"informs particle {highlight}": key} if shown else {}, notes)
    return ax


def _spots(size: int, title: str, links: set[tuple[int, int]]) -> tuple[Array, bool]:
    """Where to draw each particle, and whether that is a grid. A hub goes in the middle."""
    rows = max(n for n in range(1, isqrt(size) + 1) if size % n == 0)
    if title.startswith("VonNeumann") and rows > 1:
        row, column = np.divmod(np.arange(size), size // rows)
        spots = np.column_stack([column - column.mean(), row.mean() - row])
        return spots / np.abs(spots).max(), True
    hub = size > 3 and len(links) > 3 and all(0 in link for link in links)
    angles = np.pi / 2 - 2 * np.pi * np.arange(size - hub) / (size - hub)
    return np.array([*[(0.0, 0.0)] * hub, *zip(np.cos(angles), np.sin(angles))]), False
