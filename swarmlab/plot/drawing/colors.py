"""The colours of the figures. They follow rcParams, so a dark style gets light lines."""

from __future__ import annotations

from math import lcm
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.colors import Colormap, LinearSegmentedColormap, to_hex, to_rgb, to_rgba

from ...record.history import History
from ..common.palette import COLORS, force_palette
from . import Options

LINE_COLORS = (
    "#222222",
    "#E69F00",
    "#56B4E9",
    "#CC79A7",
    "#332288",
    "#999933",
    "#882255",
    "#44AA99",
    "#CC3311",
    "#117733",
)
DASH_PATTERNS: tuple[Any, ...] = (
    "-",
    "--",
    "-.",
    ":",
    (0, (6, 1.5, 1, 1.5, 1, 1.5)),
    (0, (8, 3)),
    (0, (2, 3)),
)
_ROLE_COLORS = {
    **COLORS,
    "particle": "#4B3F8F",
    "trial": "#B5487F",
    "best": "#F0E442",
    "infeasible": "#B2182B",
    "run": "#3A8FC0",
}
_BRIGHTNESS_WEIGHTS = (0.3, 0.59, 0.11)  # how bright red, green and blue look to the eye
_MIN_BRIGHTNESS_ON_DARK = 0.62


def background_color() -> str:
    """The colour behind the data."""
    for color in (mpl.rcParams["axes.facecolor"], mpl.rcParams["figure.facecolor"]):
        opacity = to_rgba(color)[3]
        if opacity > 0:
            return to_hex(color)
    # Both are transparent, so assume a background on which the text can be read.
    text_is_light = np.mean(to_rgb(text_color())) > 0.5
    return "#000000" if text_is_light else "#FFFFFF"


def text_color() -> str:
    """The colour of text, which is also used for plain lines."""
    return to_hex(mpl.rcParams["text.color"])


def grey(strength: float) -> str:
    """A colour between that of the background (strength 0) and that of text (strength 1)."""
    return faded(mpl.rcParams["text.color"], strength)


def faded(color: Any, strength: float) -> str:
    """A mix of the background (strength 0) and this colour (strength 1)."""
    foreground = np.array(to_rgb(color))
    background = np.array(to_rgb(background_color()))
    return to_hex(tuple(strength * foreground + (1 - strength) * background))


def background_is_dark() -> bool:
    return bool(np.mean(to_rgb(background_color())) < 0.45)


def readable(color: str) -> str:
    """The colour itself, or a lighter version if it would be hard to see on a dark background."""
    rgb = np.array(to_rgb(color))
    missing_brightness = _MIN_BRIGHTNESS_ON_DARK - rgb @ _BRIGHTNESS_WEIGHTS
    if background_is_dark() and missing_brightness > 0:
        return to_hex(tuple(rgb + (1 - rgb) * 1.3 * missing_brightness))
    return color


def color_of(role: str) -> str:
    """The colour of something that many figures show, such as "particle" or "social"."""
    return readable(_ROLE_COLORS[role])


def force_colors(*histories: History) -> dict[str, str]:
    """The colour of each force of these runs."""
    return {name: readable(color) for name, color in force_palette(*histories).items()}


def line_style(index: int) -> Options:
    """The colour and dash pattern of curve number `index`. The dashes help in a greyscale print.

    If the user's style has a colour cycle of its own, the colour is taken from that.
    """
    colors = mpl.rcParams["axes.prop_cycle"].by_key().get("color")
    matplotlib_colors = mpl.rcParamsDefault["axes.prop_cycle"].by_key()["color"]
    if not colors or colors == matplotlib_colors:
        colors = LINE_COLORS
    color = readable(to_hex(colors[index % len(colors)]))

    # Each time that the colours and the dashes would both start again, the dashes are shifted.
    repeats = index // lcm(len(colors), len(DASH_PATTERNS))
    dashes = DASH_PATTERNS[(index + 3 * repeats) % len(DASH_PATTERNS)]
    return {"color": color, "linestyle": dashes}


def landscape_colormap(maximize: bool) -> Colormap:
    """The shades of a landscape. The best costs are closest to the colour of the background."""
    if background_is_dark():
        shades = ["#0C0F12", "#26313A", "#4B5D6B"]
    else:
        shades = ["#FFFDF5", "#DCE3E6", "#9FB0BD"]
    if maximize:
        shades.reverse()
    return LinearSegmentedColormap.from_list("landscape", shades)
