"""Every colour of every figure. They follow rcParams, so a dark style gets light ink."""

from __future__ import annotations

from math import lcm
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.colors import Colormap, LinearSegmentedColormap, to_hex, to_rgb, to_rgba

from ...record.history import History
from ..common.palette import COLORS, force_palette

SERIES = (
    *("#222222", "#E69F00", "#56B4E9", "#CC79A7", "#332288"),
    *("#999933", "#882255", "#44AA99", "#CC3311", "#117733"),
)
DASHES: tuple[Any, ...] = (
    "-",
    "--",
    "-.",
    ":",
    (0, (6, 1.5, 1, 1.5, 1, 1.5)),
    (0, (8, 3)),
    (0, (2, 3)),
)
_ROLES = {
    "particle": "#4B3F8F",
    "trial": "#B5487F",
    "gold": "#F0E442",
    "bad": "#B2182B",
    "dots": "#3A8FC0",
}


def paper() -> str:
    """The colour behind the data."""
    for key in ("axes.facecolor", "figure.facecolor"):
        if to_rgba(settings()[key])[3]:
            return to_hex(settings()[key])
    return "#000000" if np.mean(to_rgb(ink())) > 0.5 else "#FFFFFF"


def settings() -> Any:
    return mpl.rcParams


def ink(strength: float = 1.0) -> str:
    """The colour of text, or at less than full strength a grey."""
    text = settings()["text.color"]
    return to_hex(text) if strength == 1 else blend(text, strength)


def blend(color: Any, strength: float) -> str:
    return to_hex(
        tuple(strength * np.array(to_rgb(color)) + (1 - strength) * np.array(to_rgb(paper())))
    )


def is_dark() -> bool:
    return bool(np.mean(to_rgb(paper())) < 0.45)


def visible(color: str) -> str:
    """The colour itself, or on a dark ground a lighter one of the same hue."""
    rgb = np.array(to_rgb(color))
    lift = 0.62 - rgb @ (0.3, 0.59, 0.11)
    return to_hex(tuple(rgb + (1 - rgb) * 1.3 * lift)) if is_dark() and lift > 0 else color


def color_of(role: str) -> str:
    return visible(_ROLES.get(role) or COLORS[role])


def force_colors(*histories: History) -> dict[str, str]:
    return {name: visible(color) for name, color in force_palette(*histories).items()}


def series(index: int) -> dict[str, Any]:
    """A line of the style's own colour cycle, if it has one. Dashes differ too, for greyscale."""
    cycle = settings()["axes.prop_cycle"].by_key().get("color")
    if not cycle or cycle == mpl.rcParamsDefault["axes.prop_cycle"].by_key()["color"]:
        cycle = SERIES
    color = visible(to_hex(cycle[index % len(cycle)]))
    laps = index // lcm(len(cycle), len(DASHES))  # after which colour and dashes would both repeat
    return {"color": color, "linestyle": DASHES[(index + 3 * laps) % len(DASHES)]}


def terrain(maximize: bool) -> Colormap:
    """The best ground is nearest to the colour of the paper."""
    shades = ["#0C0F12", "#26313A", "#4B5D6B"] if is_dark() else ["#FFFDF5", "#DCE3E6", "#9FB0BD"]
    return LinearSegmentedColormap.from_list("terrain", shades[::-1] if maximize else shades)
