"""Panels, titles, legends and notes, placed so that they stay on the page and off the data."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.transforms import Bbox, ScaledTranslation

from ..common.wording import say
from .colors import ink
from .fonts import inert, typeset, write


def new_figure(wide: float = 1.0, tall: float = 1.0) -> Figure:
    """A figure of so many times the style's size."""
    width, height = mpl.rcParams["figure.figsize"]
    return plt.figure(figsize=(width * wide, height * tall), layout="compressed")


def one_axes(ax: Axes | None, wide: float = 1.0, tall: float = 1.0) -> Axes:
    if not (ax is None or isinstance(ax, Axes)):
        raise TypeError(f"This figure has one panel: give ax one Axes, not {ax!r}.")
    return new_figure(wide, tall).add_subplot() if ax is None else ax


def several_axes(ax: Any, count: int, tall: float = 1.0, columns: int = 4) -> list[Axes]:
    """The user's Axes, or a new grid that is at most two columns of a page wide."""
    if ax is not None:
        axes = list(np.ravel(ax))
        if len(axes) != count:
            raise ValueError(f"This figure has {count} panels: give ax a list of {count} Axes.")
        return axes
    columns = 2 if (count, columns) == (4, 3) else min(count, columns)
    rows = -(-count // columns)
    wide = 1.0 if count == 1 else 1.65
    if count > 1 and mpl.rcParams["figure.figsize"][0] < 4:  # a paper: span both of its columns
        wide, tall = 2.05, 1.2 * tall
    figure = new_figure(wide, tall * rows)
    return [figure.add_subplot(rows, columns, place + 1) for place in range(count)]


def figure_of(ax: Axes) -> Figure:
    figure: Any = ax.figure
    return figure.figure  # type: ignore[no-any-return]


def letters(ax: Axes, upright: bool = False, size: float = 1.0) -> int:
    """About how many letters of this relative size fit along an Axes."""
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    return _letters_in(box.height * 0.8 if upright else box.width, ax, size)


def _letters_in(pixels: float, ax: Axes, size: float) -> int:
    return max(10, int(pixels * 72 / ax.figure.dpi / (0.55 * size * mpl.rcParams["font.size"])))


def set_text(ax: Axes, title: str = "", x: str = "", y: str = "") -> None:
    if title:
        write(ax.set_title, title, letters(ax), fontsize="medium")
    if x:
        write(ax.set_xlabel, x, letters(ax))
    if y:
        write(ax.set_ylabel, y, letters(ax, upright=True))


def set_ticks(axis: Any, places: Sequence[float], words: Iterable[object]) -> None:
    """Ticks that are words. Along the bottom they wrap, or slant if there is too little room."""
    words, look = list(words), dict[str, Any]()
    span = abs(np.subtract(*axis.get_view_interval())) / min(np.diff(places), default=np.inf)
    room = int(letters(axis.axes) / max(1, len(places), span)) - 1
    flat = axis.axis_name == "x" and axis.axes.name != "3d"
    texts = [say(word, max(room, 4) if flat else 16, 9 if flat else 2) for word in words]
    unbroken = all(
        len(piece) <= room for word in words for piece in say(word).replace("_", " ").split()
    )
    if flat and not (unbroken and all(text.count("\n") < 3 for text in texts)):
        width, lines = (28, 2) if room >= 7 else (16, 2) if room >= 5 else (24, 1)
        texts = [say(word, width, lines) for word in words]
        look = {"rotation": 35 if room >= 4 else 60, "ha": "right", "rotation_mode": "anchor"}
    axis.set_ticks(places, texts, **look, **typeset(*texts))


def add_colorbar(ax: Axes, mappable: Any, label: str, **options: Any) -> Any:
    bar = figure_of(ax).colorbar(mappable, cax=ax.inset_axes((1.03, 0, 0.04, 1)), **options)
    write(bar.set_label, label, letters(ax, upright=True))
    return bar


def finish(
    where: Axes | Sequence[Axes],
    entries: Mapping[str, Any] | None = None,
    notes: Iterable[str] = (),
    inside: bool = False,
) -> None:
    """Add the legend and the notes, and see that everything fits.

    Both go under the plot. In a layout of the user's that makes no room by itself, a short legend
    that may lie `inside` does so, and otherwise the Axes give up room, as for a colorbar.
    """
    axes = [where] if isinstance(where, Axes) else list(where)
    ax, figure, notes = axes[0], figure_of(axes[0]), list(dict.fromkeys(notes))
    rows = {round(panel.get_position(original=True).y1, 6) for panel in axes}
    managed = figure.get_constrained_layout()
    if len(axes) > 1 and managed and set(axes) == set(figure.axes):
        text = say(" ".join(notes), _letters_in(0.95 * figure.bbox.width, ax, 0.8), 6)
        if entries:
            _in_columns(figure, entries, 0.97 * figure.bbox.width, text, loc="outside lower center")
        elif text:
            figure.supxlabel(text, **_note_look(text))
    else:
        entries = _with_earlier(ax, entries or {})
        _under(ax, entries, notes, inside and not managed and len(entries) <= 4)
    for panel in () if managed else axes:
        _fit(panel)
    if len(axes) > 1 and not managed and len(rows) == 1:  # the panels of a row stay level
        places = [panel.get_position(original=True) for panel in axes]
        bottom, top = max(place.y0 for place in places), min(place.y1 for place in places)
        for panel, place in zip(axes, places):
            _move(panel, (place.x0, bottom), (place.x1, top))
    if managed and ax.get_aspect() != "auto" and all(a.has_data() for a in figure.axes):
        for _ in range(2):  # with a fixed aspect, the layout takes some rounds to settle
            figure.get_layout_engine().execute(figure)  # type: ignore[union-attr]


def _with_earlier(ax: Axes, entries: Mapping[str, Any]) -> dict[str, Any]:
    """Label the artists, so that `ax.legend()` works, and add those that the Axes already had."""
    ours = vars(ax).setdefault("_swarmlab_entries", {})
    for label in [label for label, handle in ours.items() if handle.axes is None]:
        del ours[label]  # the Axes were cleared
    for label, handle in entries.items():
        if label in ours:
            ours[label].set_label("_shown once")
        if handle.axes is None:
            ax.add_artist(handle).set_in_layout(False)
        handle.set_label(inert(say(label)))
        ours[label] = handle
    handles = zip(*ax.get_legend_handles_labels())
    theirs = {label: h for h, label in handles if all(h is not own for own in ours.values())}
    return {**theirs, **ours} if ours else {}


def _under(ax: Axes, entries: Mapping[str, Any], notes: list[str], inside: bool) -> None:
    figure, point = figure_of(ax), figure_of(ax).dpi / 72
    for old in [text for text in ax.texts if text.get_gid() == "note"]:
        notes = [*vars(old).get("_notes", []), *notes]
        old.remove()
    if (old_legend := ax.get_legend()) and entries:
        old_legend.remove()
    room = min(_cell(ax).width * 0.9, 1.15 * ax.get_position(True).width * ax.figure.bbox.width)
    parts = [ax.xaxis.get_tightbbox()] if ax.axison and ax.name != "3d" else []
    drop = (ax.bbox.y0 - min([ax.bbox.y0, *(box.y0 for box in parts if box)])) / point + 4
    drop += (1.5 * mpl.rcParams["font.size"] + ax.xaxis.labelpad) * (ax.name == "3d")

    def below(points: float) -> Any:
        return ax.transAxes + ScaledTranslation(0, -points / 72, figure.dpi_scale_trans)

    if entries and inside:
        _in_columns(ax, entries, 0.0, "", loc="best", frameon=True, framealpha=0.85)
    elif entries:
        anchor = {"bbox_to_anchor": (0.5, 0), "bbox_transform": below(drop), "borderaxespad": 0}
        legend = _in_columns(ax, entries, room, "", loc="upper center", **anchor)
        drop += legend.get_window_extent().height / point
    if notes := list(dict.fromkeys(notes)):
        text = say(" ".join(notes), _letters_in(room, ax, 0.76), 8)
        put = getattr(ax, "text2D", ax.text)
        look = {"ha": "center", "va": "top", "gid": "note", **_note_look(text)}
        vars(put(0.5, 0, text, transform=below(drop + 1), **look))["_notes"] = notes


def _note_look(text: str) -> dict[str, Any]:
    return {"fontsize": 0.8 * mpl.rcParams["font.size"], "color": ink(0.75), **typeset(text)}


def _in_columns(
    owner: Any, entries: Mapping[str, Any], room: float, note: str, **look: Any
) -> Legend:
    """A legend with as many columns as fit in `room`, and rows that are evenly filled."""
    ax = owner if isinstance(owner, Axes) else owner.axes[0]
    most = _letters_in(room or 0.75 * ax.bbox.width, ax, 0.83) - 6
    texts = [say(label, max(12, most), 2) for label in entries]
    look = {
        "frameon": False,
        "fontsize": "small",
        "columnspacing": 1.2,
        "handletextpad": 0.5,
        **look,
    }
    for columns in sorted({-(-len(texts) // rows) for rows in range(1, len(texts) + 1)})[::-1]:
        if columns > 1 and not room:
            continue
        legend: Legend = owner.legend(
            list(entries.values()), [" "] * len(texts), ncols=columns, **look
        )
        for shown, text in zip(legend.get_texts(), texts):  # late, or a leading _ would hide it
            shown.set(text=text, **typeset(text))
        for key in legend.get_lines():  # what shows in a crowd may be too faint alone
            key.set_alpha(max(key.get_alpha() or 1.0, 0.6))
        if columns == 1 or legend.get_window_extent().width <= room:
            break
        legend.remove()
    if note:
        legend.set_title(note)
        legend.get_title().set(multialignment="center", **_note_look(note))
    return legend


def _cell(ax: Axes) -> Bbox:
    """The part of the page that is an Axes' own: up to the edge, or half way to its neighbours."""
    page, spec = ax.figure.bbox, ax.get_subplotspec()
    if spec is None:
        return Bbox(page.get_points())
    grid = spec.get_topmost_subplotspec().get_gridspec()
    if grid is not spec.get_gridspec():
        return Bbox(page.get_points())
    bottoms, tops, lefts, rights = grid.get_grid_positions(figure_of(ax))
    # The words of an Axes lie mostly to its left and under it, so those sides get most of a gap.
    xs = [0, *(0.8 * a + 0.2 * b for a, b in zip(rights, lefts[1:])), 1]
    ys = [1, *(0.45 * a + 0.55 * b for a, b in zip(bottoms, tops[1:])), 0]
    rows, columns = spec.rowspan, spec.colspan
    shares = [[xs[columns.start], ys[rows.stop]], [xs[columns.stop], ys[rows.start]]]
    return Bbox(ax.figure.transSubfigure.transform(shares))


def _fit(ax: Axes) -> None:
    """Shrink an Axes by as much as its words stick out of its cell."""
    cell = _cell(ax).padded(-2)
    for _ in range(4):
        used, place = ax.get_tightbbox(), ax.get_position(original=True)
        if used is None or ax.get_axes_locator() is not None:
            return
        over = (
            np.maximum(0, (cell.get_points() - used.get_points()) * [[1], [-1]])
            / ax.figure.bbox.size
        )
        shown = ax.get_position()  # with a fixed aspect it may not fill its place
        low = np.where(over[0] > 0, shown.min + over[0], place.min)
        high = np.where(over[1] > 0, shown.max - over[1], place.max)
        if not over.any() or (high - low < 0.3 * np.array(place.size)).any():
            return
        _move(ax, low, high)


def _move(ax: Axes, low: Any, high: Any) -> None:
    ax.set_position(Bbox([low, high]))
    ax.set_in_layout(True)  # which set_position turns off, though tight_layout needs it
