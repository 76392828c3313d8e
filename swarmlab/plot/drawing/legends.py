"""Places the legend and the notes of a figure so that they fit and do not cover the data.

The legend says what each line or marker means. Its entries are a dict from each label to an artist,
which is an object that matplotlib draws. A note is a sentence under the plot. A panel is one
drawing area of a figure, which matplotlib calls an Axes. A point is a length of 1/72 inch.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import ceil
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.transforms import Bbox, ScaledTranslation, Transform

from ..common.wording import display_text
from . import LegendEntries, Options
from .colors import grey
from .fonts import escape_label, font_options
from .layout import POINTS_PER_INCH, characters_in, figure_of, is_3d, top_edge

_MAX_ENTRIES_INSIDE = 4


def finish_figure(
    panels: Axes | Sequence[Axes],
    entries: LegendEntries | None = None,
    notes: Iterable[str] = (),
    legend_may_be_inside: bool = False,
) -> None:
    """Add the legend and the notes under the plot, and make sure that everything fits.

    In a figure that swarmlab creates, matplotlib makes room for them automatically. In a figure
    without that automatic layout, the Axes are made smaller instead, and a short legend goes inside
    the Axes if `legend_may_be_inside` is true.
    """
    axes = [panels] if isinstance(panels, Axes) else list(panels)
    first = axes[0]
    figure = figure_of(first)
    entries = entries or {}
    notes = _without_repeats(notes)
    automatic_layout = figure.get_constrained_layout()

    if automatic_layout and len(axes) > 1 and set(axes) == set(figure.axes):
        _add_under_figure(first, entries, notes)
    else:
        entries = _merge_with_earlier_entries(first, entries)
        is_short = len(entries) <= _MAX_ENTRIES_INSIDE
        inside = legend_may_be_inside and is_short and not automatic_layout
        _add_to_axes(first, entries, notes, inside)

    if not automatic_layout:
        _shrink_panels(axes)
    elif first.get_aspect() != "auto" and all(ax.has_data() for ax in figure.axes):
        # With a fixed aspect ratio, the automatic layout needs several rounds to settle.
        engine: Any = figure.get_layout_engine()
        engine.execute(figure)
        engine.execute(figure)


def _without_repeats(notes: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(notes))


def _note_options(text: str) -> Options:
    return {"fontsize": 0.8 * mpl.rcParams["font.size"], "color": grey(0.75), **font_options(text)}


def _add_under_figure(ax: Axes, entries: LegendEntries, notes: list[str]) -> None:
    """Add one legend and one note for all the panels of the figure that holds `ax`."""
    figure = figure_of(ax)
    width = characters_in(0.95 * figure.bbox.width, ax, font_scale=0.8)
    note = display_text(" ".join(notes), width, max_lines=6)
    if entries:
        room = 0.97 * figure.bbox.width
        legend = _add_wide_legend(figure, entries, room, loc="outside lower center")
        if note:
            legend.set_title(note)
            legend.get_title().set(multialignment="center", **_note_options(note))
    elif note:
        figure.supxlabel(note, **_note_options(note))


def _merge_with_earlier_entries(ax: Axes, entries: LegendEntries) -> LegendEntries:
    """Return `entries` together with the legend entries that the Axes already had.

    The earlier entries come from other swarmlab plots on this Axes, or from the user's own lines.
    Each artist also gets its label, so that the user can call `ax.legend()` to move the legend.
    """
    ours: LegendEntries = vars(ax).setdefault("_swarmlab_entries", {})
    for label, artist in list(ours.items()):
        if artist.axes is None:  # The Axes has been cleared since then.
            del ours[label]

    for label, artist in entries.items():
        if label in ours:
            ours[label].set_label("_shown once")  # A legend skips labels that start with "_".
        if artist.axes is None:  # It was made only for the legend.
            ax.add_artist(artist).set_in_layout(False)
        artist.set_label(escape_label(display_text(label)))
        ours[label] = artist
    if not ours:
        return {}

    users = {}
    artists, labels = ax.get_legend_handles_labels()
    for artist, label in zip(artists, labels):
        if not any(artist is own for own in ours.values()):
            users[label] = artist
    return users | ours


def _add_to_axes(ax: Axes, entries: LegendEntries, notes: list[str], inside: bool) -> None:
    """Add a legend under one Axes (in it if `inside` is true), and add the notes at the bottom."""
    notes = _without_repeats([*_remove_earlier_notes(ax), *notes])
    earlier_legend = ax.get_legend()
    if earlier_legend and entries:
        earlier_legend.remove()

    axes_share = ax.get_position(original=True).width
    room = min(_own_area(ax).width * 0.9, 1.15 * axes_share * ax.figure.bbox.width)
    pixels_per_point = figure_of(ax).dpi / POINTS_PER_INCH
    depth = _depth_of_x_axis(ax, pixels_per_point)

    if entries and inside:
        texts = _legend_texts(ax, entries, 0.75 * ax.bbox.width)
        _add_legend(ax, entries, texts, ncols=1, loc="best", frameon=True, framealpha=0.85)
    elif entries:
        legend = _add_wide_legend(
            ax,
            entries,
            room,
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=_shifted_down(ax, depth),
            borderaxespad=0,
        )
        depth += legend.get_window_extent().height / pixels_per_point
    if notes:
        _add_notes(ax, notes, room, depth + 1)


def _add_notes(ax: Axes, notes: list[str], room: float, depth: float) -> None:
    """Write the notes `depth` points under an Axes, at most `room` pixels wide."""
    width = characters_in(room, ax, font_scale=0.76)
    text = display_text(" ".join(notes), width, max_lines=8)
    add_text = getattr(ax, "text2D", ax.text)  # In a 3-D Axes, `text` takes three coordinates.
    artist = add_text(
        0.5,
        0,
        text,
        transform=_shifted_down(ax, depth),
        ha="center",
        va="top",
        gid="note",
        **_note_options(text),
    )
    vars(artist)["_swarmlab_notes"] = notes


def _remove_earlier_notes(ax: Axes) -> list[str]:
    """Remove the notes that earlier plots wrote under an Axes, and return their texts."""
    notes: list[str] = []
    for artist in list(ax.texts):
        if artist.get_gid() == "note":
            notes = vars(artist).get("_swarmlab_notes", []) + notes
            artist.remove()
    return notes


def _depth_of_x_axis(ax: Axes, pixels_per_point: float) -> float:
    """Return the height, in points, of the numbers and the label under an Axes, plus a gap."""
    bottom = ax.bbox.y0
    if ax.axison and not is_3d(ax):
        labels_box = ax.xaxis.get_tightbbox()
        if labels_box is not None:
            bottom = min(bottom, labels_box.y0)
    depth: float = (ax.bbox.y0 - bottom) / pixels_per_point + 4
    if is_3d(ax):
        depth += 1.5 * mpl.rcParams["font.size"] + ax.xaxis.labelpad
    return depth


def _shifted_down(ax: Axes, points: float) -> Transform:
    """Return a coordinate system that runs from 0 to 1 across the Axes, but lies `points` lower."""
    inches = points / POINTS_PER_INCH
    return ax.transAxes + ScaledTranslation(0, -inches, figure_of(ax).dpi_scale_trans)


def _legend_texts(ax: Axes, entries: LegendEntries, room: float) -> list[str]:
    """Return the legend's labels, broken into lines to fit in `room` pixels with their symbols."""
    width = max(12, characters_in(room, ax, font_scale=0.83) - 6)
    return [display_text(label, width, max_lines=2) for label in entries]


def _add_wide_legend(owner: Any, entries: LegendEntries, room: float, **options: Any) -> Legend:
    """Add a legend to an Axes or a Figure, with as many columns as fit in `room` pixels."""
    ax = owner if isinstance(owner, Axes) else owner.axes[0]
    texts = _legend_texts(ax, entries, room)
    # Only the column counts that fill the rows evenly are tried.
    column_counts = {ceil(len(texts) / rows) for rows in range(1, len(texts) + 1)}
    for columns in sorted(column_counts, reverse=True):
        legend = _add_legend(owner, entries, texts, ncols=columns, frameon=False, **options)
        if columns == 1 or legend.get_window_extent().width <= room:
            break
        legend.remove()
    return legend


def _add_legend(owner: Any, entries: LegendEntries, texts: list[str], **options: Any) -> Legend:
    # The texts are set afterwards, because matplotlib would skip one that starts with "_".
    blanks = [" "] * len(texts)
    legend: Legend = owner.legend(
        list(entries.values()),
        blanks,
        fontsize="small",
        columnspacing=1.2,
        handletextpad=0.5,
        **options,
    )
    for artist, text in zip(legend.get_texts(), texts):
        artist.set(text=text, **font_options(text))
    # A faint line is visible among many others, but not alone in the legend.
    for line in legend.get_lines():
        line.set_alpha(max(line.get_alpha() or 1.0, 0.6))
    return legend


def _own_area(ax: Axes) -> Bbox:
    """Return the rectangle, in pixels, that an Axes and its text may use.

    The rectangle ends at the edge of the figure, or in the gap before the next Axes.
    """
    whole_page = Bbox(ax.figure.bbox.get_points())
    cell = ax.get_subplotspec()
    if cell is None:
        return whole_page
    grid = cell.get_topmost_subplotspec().get_gridspec()
    if grid is not cell.get_gridspec():
        return whole_page

    # The labels of an Axes are mostly at its left and under it, so those sides get more of a gap.
    bottoms, tops, lefts, rights = grid.get_grid_positions(figure_of(ax))
    between_columns = [0.8 * right + 0.2 * left for right, left in zip(rights, lefts[1:])]
    between_rows = [0.45 * bottom + 0.55 * top for bottom, top in zip(bottoms, tops[1:])]
    x_borders = [0, *between_columns, 1]
    y_borders = [1, *between_rows, 0]
    lower_left = [x_borders[cell.colspan.start], y_borders[cell.rowspan.stop]]
    upper_right = [x_borders[cell.colspan.stop], y_borders[cell.rowspan.start]]
    return Bbox(ax.figure.transSubfigure.transform([lower_left, upper_right]))


def _shrink_panels(axes: list[Axes]) -> None:
    """Shrink each panel until its text fits. Panels in a single row get the same top and bottom."""
    in_one_row = len({top_edge(ax) for ax in axes}) == 1
    for ax in axes:
        _shrink_to_fit(ax)
    if len(axes) > 1 and in_one_row:
        boxes = [ax.get_position(original=True) for ax in axes]
        bottom = max(box.y0 for box in boxes)
        top = min(box.y1 for box in boxes)
        for ax, box in zip(axes, boxes):
            _set_corners(ax, (box.x0, bottom), (box.x1, top))


def _shrink_to_fit(ax: Axes) -> None:
    """Shrink an Axes until its text no longer reaches past the figure's edge or into a neighbour.

    Give up if the Axes would become too small.
    """
    area = _own_area(ax).padded(-2)
    page_size = ax.figure.bbox.size
    for _ in range(4):  # Shrinking moves the text, so it may take several rounds.
        used = ax.get_tightbbox()
        if used is None or ax.get_axes_locator() is not None:
            return
        # Each is a pair: left and bottom, or right and top.
        excess_low = np.maximum(0, np.subtract(area.min, used.min)) / page_size
        excess_high = np.maximum(0, np.subtract(used.max, area.max)) / page_size
        if not excess_low.any() and not excess_high.any():
            return

        # With a fixed aspect ratio, an Axes may not fill the box that it was given.
        given = ax.get_position(original=True)
        filled = ax.get_position()
        lower_left = np.where(excess_low > 0, filled.min + excess_low, given.min)
        upper_right = np.where(excess_high > 0, filled.max - excess_high, given.max)
        too_small = upper_right - lower_left < 0.3 * np.array(given.size)
        if too_small.any():
            return
        _set_corners(ax, lower_left, upper_right)


def _set_corners(ax: Axes, lower_left: Any, upper_right: Any) -> None:
    ax.set_position(Bbox([lower_left, upper_right]))
    ax.set_in_layout(True)  # set_position turns this off, but tight_layout needs it.
