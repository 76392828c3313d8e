"""The colour of each force, in the figures and in the replay."""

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
    """A colour for each force of these runs, in the order in which the forces first appear.

    The colour depends on the name of the force, so that all figures agree.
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
    """All the colours that this force may have, with its first choice first."""
    # Unlike `hash`, a checksum of the name is the same in every process.
    start = crc32(str(name).encode()) % len(_SPARE)
    colors = [*_SPARE[start:], *_SPARE[:start]]
    usual = _usual_color(name)
    if usual is not None:
        colors.insert(0, usual)
    return colors
