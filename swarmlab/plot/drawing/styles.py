"""Sizes and fonts for a paper or for slides."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib.rcsetup import cycler

from ...checks import suggest
from .colors import DASHES, SERIES

_FOR_PRINT = {"pdf.fonttype": 42, "ps.fonttype": 42, "svg.fonttype": "path"}
_STYLES: dict[str, dict[str, Any]] = {
    "paper": {
        "figure.figsize": (3.4, 2.7),  # one column of a two-column page; wide figures take both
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
    """Sizes and fonts for a "paper" or for "slides". Draw and save inside the `with` block."""
    if name not in _STYLES:
        raise ValueError(f"There is no style {name!r}. {suggest(name, _STYLES)}")
    lines = cycler(color=SERIES, linestyle=(2 * DASHES)[: len(SERIES)])
    settings: Any = {**_FOR_PRINT, **_STYLES[name], "axes.prop_cycle": lines}
    interactive = mpl.is_interactive()
    try:
        with mpl.rc_context(settings):
            try:
                yield
            finally:
                interactive = mpl.is_interactive()
    finally:  # a notebook switches this on at its first figure, and shows none without it
        mpl.interactive(interactive)


def weight() -> float:
    """1 by default, less for a paper and more for slides."""
    return float(mpl.rcParams["lines.linewidth"]) / 1.5
