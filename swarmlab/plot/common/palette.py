"""Chooses the colour of each force, for the figures and for the replay in a web browser.

A force is one named part of a particle's move. Most are terms of the velocity equation, such as
"inertia", "cognitive" and "social".
"""

from __future__ import annotations

from types import MappingProxyType
from zlib import crc32

from ...record.history import History
from ...record.packing import force_names

# From the palette of Okabe and Ito, which people with colour blindness can tell apart.
COLORS = MappingProxyType({"inertia": "#0072B2", "cognitive": "#009E73", "social": "#D55E00"})

# Forces that share a colour seldom appear in the same run.
_OTHER_FORCES = {
    "#CC79A7": ("noise", "mutation", "jump", "search", "cohesion", "global", "coin toss"),
    "#B8860B": ("wall",),
    "#882255": ("speed limit",),
    "#2A9D9F": ("drift", "winner", "return"),
    "#777777": ("restart", "step size"),
    "#6A4FC9": ("craziness", "unexplained"),
}
_SPARE = ("#999933", "#E7298A", "#3FA7D6", "#8C510A", "#332288", "#E69F00", "#5AAE61", "#B2182B")


def force_palette(*histories: History) -> dict[str, str]:
    """Return a dict from the name of each force in these runs to its colour.

    The colour depends on the name, so that most figures agree. The names are in the order in which
    the forces first appear.
    """
    all_names: list[str] = []
    for history in histories:
        all_names.extend(force_names(history))
    names = list(dict.fromkeys(all_names))

    # The forces that have a usual colour choose first.
    chosen: dict[str, str] = {}
    for name in sorted(names, key=lambda name: (_usual_color(name) is None, str(name))):
        preferred = _preferred_colors(name)
        unused = [color for color in preferred if color not in chosen.values()]
        chosen[name] = unused[0] if unused else preferred[0]
    return {name: chosen[name] for name in names}


def _usual_color(name: str) -> str | None:
    for color, names in _OTHER_FORCES.items():
        if name in names:
            return color
    return COLORS.get(name)


def _preferred_colors(name: str) -> list[str]:
    """Return all the colours that the force `name` may have, starting with the preferred one."""
    # Unlike `hash`, a checksum of the name is the same in every process.
    start = crc32(str(name).encode()) % len(_SPARE)
    colors = [*_SPARE[start:], *_SPARE[:start]]
    usual = _usual_color(name)
    if usual is not None:
        colors.insert(0, usual)
    return colors
