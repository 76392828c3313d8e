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
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.text import Text

from ..common.wording import current_words, display_sentences, display_text, math_is_on
from . import LegendEntries, Options
from .colors import grey
from .fitting.captions import adopt_legend, caption_of, place_caption
from .fitting.crowded_labels import shrink_long_names
from .fitting.panels import keep_fitted
from .fitting.shared_captions import Caption, without_repeats
from .fonts import escape_label, font_options
from .layout import characters_in, figure_of, is_own_figure

_LEGEND_SCALE = 0.833  # The font size of a legend, as a share of the usual font size.
_NOTE_SCALE = 0.8
_SMALLEST_FONT_SIZE = 6  # in points
_SMALLEST_SCALE = 0.75  # On a slide, even a font of 9 points is too small.
_CAPTION_SHARE = 0.2  # The legend and the notes should need at most this share of a panel's height.


def finish_figure(
    panels: Axes | Sequence[Axes],
    entries: LegendEntries | None = None,
    notes: Iterable[str] = (),
) -> None:
    """Add the legend and the notes under the plot, and make sure that everything fits.

    In a figure that swarmlab creates, matplotlib makes room for them automatically. In a figure
    without that automatic layout, the Axes are made smaller when the figure is drawn.
    """
    axes = [panels] if isinstance(panels, Axes) else list(panels)
    first = axes[0]
    figure = figure_of(first)
    entries = entries or {}
    notes = _distinct(notes)
    automatic_layout = figure.get_constrained_layout()

    if automatic_layout and len(axes) > 1 and set(axes) == set(figure.axes):
        _add_under_figure(first, entries, notes)
    else:
        entries = _merge_with_earlier_entries(axes[-1], entries)
        _add_to_axes(axes[-1], entries, notes)

    keep_fitted(axes)
    is_complete = all(ax.has_data() for ax in figure.axes)
    if automatic_layout and first.get_aspect() != "auto" and is_complete:
        # With a fixed aspect ratio, the automatic layout needs several rounds to settle.
        engine: Any = figure.get_layout_engine()
        engine.execute(figure)
        engine.execute(figure)


def _distinct(notes: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(notes))


def _note_options(text: str, scale: float = 1.0) -> Options:
    size = scale * _NOTE_SCALE * mpl.rcParams["font.size"]
    return {"fontsize": size, "color": grey(0.75), **font_options(text)}


def _add_under_figure(ax: Axes, entries: LegendEntries, notes: list[str]) -> None:
    """Add one legend and one note for all the panels of the figure that holds `ax`."""
    figure = figure_of(ax)
    width = characters_in(0.95 * figure.bbox.width, ax, font_scale=0.8)
    note = display_sentences(notes, width, max_lines=6)
    if entries:
        room = 0.97 * figure.bbox.width
        legend = _add_wide_legend(figure, entries, room, scale=1.0, loc="outside lower center")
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


class _CaptionRecord(Artist):
    """Draws nothing, but remembers the caption of an Axes until that Axes is cleared.

    Attributes:
        full: All that the plots on this Axes have asked for.
        shown: The part that is drawn. The rest is under another panel.
        scale: The factor for the size of the font with which it is drawn.
        largest_scale: The largest factor with which it leaves enough room for the plot.
        parts: The legend and the note that were drawn.
        settings: The font and the user's words at the time of the plot.
    """

    def __init__(self, full: Caption) -> None:
        super().__init__()
        self.set(visible=False, in_layout=False)
        self.full = full
        self.shown: Caption | None = None
        self.scale = 1.0
        self.largest_scale = 1.0
        self.parts: list[Legend | Text] = []
        fonts = [mpl.rcParams[key] for key in ("font.size", "font.family", "text.color")]
        self.settings = (fonts, current_words(), math_is_on())


def _record_of(ax: Axes) -> _CaptionRecord | None:
    return next((each for each in ax.artists if isinstance(each, _CaptionRecord)), None)


def _add_to_axes(ax: Axes, entries: LegendEntries, notes: list[str]) -> None:
    """Add a caption under one Axes, and bring those of the other panels into line with it."""
    earlier = _record_of(ax)
    if earlier:
        notes = _distinct([*earlier.full.notes, *notes])
        earlier.remove()
    new_record = _CaptionRecord(Caption(entries, notes))
    ax.add_artist(new_record)
    if not is_own_figure(figure_of(ax)):
        shrink_long_names(ax, _share_of_figure(ax)[1])

    records = {}
    for panel in figure_of(ax).axes:
        record = _record_of(panel)
        if record and record.settings == new_record.settings:
            is_unchanged_by_user = record.parts == caption_of(panel)
            if panel is ax or is_unchanged_by_user:
                records[panel] = record

    captions = without_repeats([record.full for record in records.values()])
    for (panel, record), caption in zip(records.items(), captions):
        if caption != record.shown:
            record.shown = caption
            _find_largest_scale(panel, record, caption)
    common_scale = min(record.largest_scale for record in records.values())
    for (panel, record), caption in zip(records.items(), captions):
        if record.scale != common_scale:
            _draw_caption(panel, record, caption, common_scale)


def _find_largest_scale(ax: Axes, record: _CaptionRecord, caption: Caption) -> None:
    """Draw the caption. In a small panel, make it smaller until enough room is left."""
    _, height = _share_of_figure(ax)
    for scale in _font_scales():
        _draw_caption(ax, record, caption, scale)
        caption_height = sum(part.get_window_extent().height for part in record.parts)
        if caption_height <= _CAPTION_SHARE * height or is_own_figure(figure_of(ax)):
            break
    record.largest_scale = scale


def _font_scales() -> list[float]:
    """Return the factors for the font size of a legend and its notes, from large to small."""
    readable = _SMALLEST_FONT_SIZE / (_NOTE_SCALE * mpl.rcParams["font.size"])
    smallest = min(1.0, max(_SMALLEST_SCALE, readable))
    return sorted({1.0, (1 + smallest) / 2, smallest}, reverse=True)


def _draw_caption(ax: Axes, record: _CaptionRecord, caption: Caption, scale: float) -> None:
    """Replace the caption of an Axes. `scale` is a factor for the size of its font."""
    room = 0.88 * _share_of_figure(ax)[0]
    if figure_of(ax).get_constrained_layout():  # This layout narrows an Axes with a wide legend.
        room = min(room, 1.15 * ax.get_position(original=True).width * ax.figure.bbox.width)

    for part in caption_of(ax):
        part.remove()
    if caption.entries:
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": 0}
        adopt_legend(_add_wide_legend(ax, caption.entries, room, scale, **place))
    if caption.notes:
        _add_notes(ax, caption.notes, room, scale)
    place_caption(ax)
    record.scale = scale
    record.parts = caption_of(ax)


def _add_notes(ax: Axes, notes: list[str], room: float, scale: float) -> None:
    """Write the notes under an Axes, at most `room` pixels wide."""
    width = characters_in(room, ax, font_scale=0.76 * scale)
    text = display_sentences(notes, width, max_lines=8)
    add_text = getattr(ax, "text2D", ax.text)  # In a 3-D Axes, `text` takes three coordinates.
    add_text(
        0.5,
        0,
        text,
        transform=ax.transAxes,
        ha="center",
        va="top",
        gid="note",
        **_note_options(text, scale),
    )


def _legend_texts(ax: Axes, entries: LegendEntries, room: float, scale: float) -> list[str]:
    """Return the legend's labels, broken into lines to fit in `room` pixels with their symbols."""
    width = max(12, characters_in(room, ax, font_scale=_LEGEND_SCALE * scale) - 6)
    return [display_text(label, width, max_lines=2) for label in entries]


def _add_wide_legend(
    owner: Any, entries: LegendEntries, room: float, scale: float, **options: Any
) -> Legend:
    """Add a legend to an Axes or a Figure, with as many columns as fit in `room` pixels."""
    ax = owner if isinstance(owner, Axes) else owner.axes[0]
    texts = _legend_texts(ax, entries, room, scale)
    # Only the column counts that fill the rows evenly are tried.
    column_counts = {ceil(len(texts) / rows) for rows in range(1, len(texts) + 1)}
    for columns in sorted(column_counts, reverse=True):
        legend = _add_legend(owner, entries, texts, scale, ncols=columns, frameon=False, **options)
        if columns == 1 or legend.get_window_extent().width <= room:
            break
        legend.remove()
    return legend


def _add_legend(
    owner: Any, entries: LegendEntries, texts: list[str], scale: float, **options: Any
) -> Legend:
    # The texts are set afterwards, because matplotlib would skip one that starts with "_".
    blanks = [" "] * len(texts)
    legend: Legend = owner.legend(
        list(entries.values()),
        blanks,
        fontsize=scale * _LEGEND_SCALE * mpl.rcParams["font.size"],
        markerscale=scale * mpl.rcParams["legend.markerscale"],
        columnspacing=1.2,
        handletextpad=0.5,
        handlelength=_handle_length(entries),
        **options,
    )
    for artist, text in zip(legend.get_texts(), texts):
        artist.set(text=text, **font_options(text))
    # A faint line is visible among many others, but not alone in the legend.
    for line in legend.get_lines():
        line.set_alpha(max(line.get_alpha() or 1.0, 0.6))
    return legend


def _handle_length(entries: LegendEntries) -> float:
    """Return the length of the legend's symbols. One with dashes and a marker needs more room."""
    length: float = mpl.rcParams["legend.handlelength"]
    for artist in entries.values():
        if isinstance(artist, Line2D) and artist.is_dashed() and artist.get_marker() != "None":
            return 1.5 * length
    return length


def _share_of_figure(ax: Axes) -> tuple[float, float]:
    """Estimate the width and the height, in pixels, that an Axes and its text may use."""
    page_width, page_height = ax.figure.bbox.size
    cell = ax.get_subplotspec()
    if cell is None:
        width, height = np.minimum(1, 1.3 * np.array(ax.get_position(original=True).size))
        return width * page_width, height * page_height
    for level in {cell, cell.get_topmost_subplotspec()}:  # A grid may be inside another grid.
        grid = level.get_gridspec()
        widths = np.array(grid.get_width_ratios())
        heights = np.array(grid.get_height_ratios())
        page_width *= widths[level.colspan].sum() / widths.sum()
        page_height *= heights[level.rowspan].sum() / heights.sum()
    return page_width, page_height
