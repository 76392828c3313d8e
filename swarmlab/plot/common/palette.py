"""The colour of each force, in figures and in the replay."""

from __future__ import annotations

from collections.abc import Iterable
from types import MappingProxyType
from zlib import crc32

from ...record.history import History

# From the palette of Okabe and Ito, which people with colour blindness can tell apart.
COLORS = MappingProxyType({"inertia": "#0072B2", "cognitive": "#009E73", "social": "#D55E00"})
_OTHER_FORCES = {
    color: names.split(", ")
    for color, names in {
        "#CC79A7": "noise, mutation, jump, search, cohesion, global, coin toss",
        "#B8860B": "wall",
        "#882255": "speed limit",
        "#2A9D9F": "drift, winner, return",
        "#777777": "restart, step size",
        "#6A4FC9": "craziness, unexplained",
    }.items()
}
_SPARE = ("#999933", "#E7298A", "#3FA7D6", "#8C510A", "#332288", "#E69F00", "#5AAE61", "#B2182B")


def force_palette(*histories: History) -> dict[str, str]:
    """A colour for each force of these runs. It comes from the name, so all figures agree."""
    names: Iterable[str] = {name: 0 for run in histories for name in run._force_names()}
    colors = {name: color for color, own in _OTHER_FORCES.items() for name in own} | {**COLORS}
    chosen: dict[str, str] = {}
    for name in sorted(names, key=lambda name: (name not in colors, str(name))):
        first = crc32(str(name).encode()) % len(_SPARE)
        wishes = [*filter(None, [colors.get(name)]), *_SPARE[first:], *_SPARE[:first]]
        chosen[name] = next((color for color in wishes if color not in chosen.values()), wishes[0])
    return {name: chosen[name] for name in names}
