"""Chooses the colours of the figures.

The colours follow matplotlib's current settings (`rcParams`), so a dark background gets light
lines. A colour is returned as a text such as "#FF0000".
"""

from __future__ import annotations

from math import lcm
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.colors import Colormap, LinearSegmentedColormap, to_hex, to_rgb, to_rgba

from ...record.history import History
from ..common.palette import COLORS, force_palette
from . import Options

# Neighbours in these two lists differ in brightness and in pattern, for a print in grey.
# The first four colours all differ in brightness.
LINE_COLORS = (
    "#222222",
    "#E69F00",
    "#00578F",
    "#B8578F",
    "#332288",
    "#56B4E9",
    "#882255",
    "#44AA99",
    "#CC3311",
    "#999933",
)
DASH_PATTERNS: tuple[Any, ...] = (
    "-",
    "--",
    (0, (1, 1)),
    (0, (7, 2, 1, 2)),
    (0, (3, 1.5, 1, 1.5, 1, 1.5)),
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
    """Return the colour of the background on which the data is drawn."""
    for color in (mpl.rcParams["axes.facecolor"], mpl.rcParams["figure.facecolor"]):
        opacity = to_rgba(color)[3]
        if opacity > 0:
            return to_hex(color)
    # Both are transparent, so assume a background on which the text can be read.
    text_is_light = np.mean(to_rgb(text_color())) > 0.5
    return "#000000" if text_is_light else "#FFFFFF"


def text_color() -> str:
    """Return the colour of text, which is also used for plain lines."""
    return to_hex(mpl.rcParams["text.color"])


def grey(strength: float) -> str:
    """Return a mix of the background colour (`strength` 0) and the text colour (`strength` 1)."""
    return faded(mpl.rcParams["text.color"], strength)


def faded(color: Any, strength: float) -> str:
    """Return a mix of the background colour (`strength` 0) and `color` (`strength` 1)."""
    foreground = np.array(to_rgb(color))
    background = np.array(to_rgb(background_color()))
    return to_hex(tuple(strength * foreground + (1 - strength) * background))


def background_is_dark() -> bool:
    return bool(np.mean(to_rgb(background_color())) < 0.45)


def readable(color: str) -> str:
    """Return `color`, made lighter if both it and the background are dark."""
    rgb = np.array(to_rgb(color))
    missing_brightness = _MIN_BRIGHTNESS_ON_DARK - rgb @ _BRIGHTNESS_WEIGHTS
    if background_is_dark() and missing_brightness > 0:
        return to_hex(tuple(rgb + (1 - rgb) * 1.3 * missing_brightness))
    return color


def color_of(role: str) -> str:
    """Return the colour that all figures use for a kind of thing, such as "particle" or "best"."""
    return readable(_ROLE_COLORS[role])


def force_colors(*histories: History) -> dict[str, str]:
    """Return a dict from the name of each force in these runs to its colour.

    A force is one named part of a particle's move, such as the "inertia" term of the velocity.
    """
    return {name: readable(color) for name, color in force_palette(*histories).items()}


def line_style(index: int) -> Options:
    """Return the colour and the dash pattern of curve number `index`, as options for `ax.plot`.

    The dashes tell the curves apart in a black-and-white print. If the user has given matplotlib a
    list of line colours, the colour comes from that list.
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
    """Return the range of colours in which the costs of the objective are drawn.

    The best costs get the colours that are closest to the background.
    """
    if background_is_dark():
        shades = ["#0C0F12", "#26313A", "#4B5D6B"]
    else:
        shades = ["#FFFDF5", "#DCE3E6", "#9FB0BD"]
    if maximize:
        shades.reverse()
    return LinearSegmentedColormap.from_list("landscape", shades)
