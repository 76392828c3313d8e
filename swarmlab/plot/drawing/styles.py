"""Sets the sizes and fonts of figures for a printed paper or for the slides of a talk."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib.rcsetup import cycler

from ...advice import suggest
from .colors import DASH_PATTERNS, LINE_COLORS

_DEFAULT_LINE_WIDTH = 1.5

# Many publishers reject the Type 3 fonts that matplotlib embeds by default. 42 means TrueType.
_FONT_EMBEDDING = {"pdf.fonttype": 42, "ps.fonttype": 42, "svg.fonttype": "path"}
_STYLES: dict[str, dict[str, Any]] = {
    "paper": {
        "figure.figsize": (3.4, 2.7),  # One column of a two-column page. Wide figures take both.
        "font.size": 8,
        "font.family": "STIXGeneral",
        "mathtext.fontset": "stix",
        "lines.linewidth": 1.1,
        "lines.markersize": 4,
        "axes.linewidth": 0.6,
        "savefig.dpi": 300,
    },
    "slides": {
        "figure.figsize": (8.0, 6.0),
        "font.size": 16,
        "lines.linewidth": 2.6,
        "lines.markersize": 9,
        "savefig.dpi": 150,
    },
}


@contextmanager
def style(name: str) -> Iterator[None]:
    """Give figures the sizes and fonts that suit a printed paper or the slides of a talk.

    Draw and save the figures inside the `with` block.

    Args:
        name: "paper" or "slides".

    Example:
        >>> from swarmlab import History, functions, plot, presets
        >>> history = History()
        >>> result = presets.tutorial(functions.sphere.problem(), observers=[history]).run(5)
        >>> with plot.style("paper"):
        ...     ax = plot.convergence(history)
        >>> print(ax.figure.get_figwidth(), "inches")
        3.4 inches
    """
    if name not in _STYLES:
        raise ValueError(f"There is no style {name!r}. {suggest(name, _STYLES)}")
    dashes = [DASH_PATTERNS[i % len(DASH_PATTERNS)] for i in range(len(LINE_COLORS))]
    line_cycle = cycler(color=LINE_COLORS, linestyle=dashes)
    settings: Any = {**_FONT_EMBEDDING, **_STYLES[name], "axes.prop_cycle": line_cycle}

    # A notebook turns interactive mode on at its first figure, and shows no figure without it.
    # If that happens inside the block, rc_context would turn it off again at the end.
    interactive = mpl.is_interactive()
    try:
        with mpl.rc_context(settings):
            try:
                yield
            finally:
                interactive = mpl.is_interactive()
    finally:
        mpl.interactive(interactive)


def line_scale() -> float:
    """Return the factor for all line widths: 1 by default, less for a paper, more for slides."""
    return float(mpl.rcParams["lines.linewidth"]) / _DEFAULT_LINE_WIDTH


def marker_scale() -> float:
    """Return the factor for the sizes of markers and arrowheads, which is 1 by default.

    The factor grows with the width of lines, but a little more slowly.
    """
    return float(line_scale() ** 0.8)
