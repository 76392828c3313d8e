"""Decides what the caption of each panel shows, so that a figure does not repeat itself.

A panel is one drawing area of a figure. Its caption is the legend and the notes under it.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .. import LegendEntries


class LegendNote(str):
    """A note that only explains a legend. Unlike other notes, it is true under any panel."""


class Caption(NamedTuple):
    entries: LegendEntries
    notes: list[str]


def without_repeats(captions: list[Caption]) -> list[Caption]:
    """Return the captions, with each repeated legend or note kept only in the last of them."""
    legends = [caption.entries for caption in captions]
    for i in range(len(legends)):
        for j in range(i + 1, len(legends)):
            if _can_be_joined(legends[i], legends[j]):
                legends[j] = legends[i] | legends[j]
                legends[i] = {}
                break

    shown = []
    for i, caption in enumerate(captions):
        notes = []
        for note in caption.notes:
            comes_later = any(note in later.notes for later in captions[i + 1 :])
            # A note that is true of only some panels must stay under each of them.
            is_true_of_all = all(note in other.notes for other in captions)
            if not (comes_later and (is_true_of_all or isinstance(note, LegendNote))):
                notes.append(note)
        shown.append(Caption(legends[i], notes))
    return shown


def _can_be_joined(first: LegendEntries, second: LegendEntries) -> bool:
    """Return whether one legend can explain two panels.

    They must have the same lines. Each may have a few markers that the other does not have.
    """
    common = first.keys() & second.keys()
    if not common or len(common) < len(first | second) / 2:
        return False
    if any(_look(first[label]) != _look(second[label]) for label in common):
        return False
    joined = first | second
    for label in joined.keys() - common:
        artist = joined[label]
        is_marker = isinstance(artist, Line2D) and artist.get_linestyle() == "None"
        alike = [other for other in joined.values() if _look(other) == _look(artist)]
        if not is_marker or len(alike) > 1:
            return False
    return True


def _look(artist: Any) -> object:
    """Return a value that is equal for two artists if they look alike in a legend."""
    if isinstance(artist, Line2D):
        marker = artist.get_marker()
        shape = str(getattr(marker, "vertices", marker))  # The head of an arrow is a path.
        if artist.get_linestyle() == "None":
            face = artist.get_markerfacecolor()
            return shape, to_rgba(artist.get_markeredgecolor() if face == "none" else face)
        return shape, to_rgba(artist.get_color()), artist.get_linestyle()
    if isinstance(artist, Patch):
        return artist.get_facecolor(), artist.get_hatch()
    return id(artist)
