"""Builds the replay, which is one web page on which you can step through a recorded run.

The page is made from an HTML template, the CSS and JavaScript files in `page/`, and the run's data.
"""

from __future__ import annotations

import gzip
import json
import re
from base64 import b64encode
from html import escape
from importlib.resources import files
from typing import Any

from attrs import field, frozen

from ...files import FilePath, replacing
from ..common.inputs import Histories, histories_by_label
from ..common.view import Coordinates
from .run_data import Scene

# Each script imports only from those before it, so they can be joined in this order.
_SCRIPTS = ("shapes.js", "ground.js", "map.js", "curves.js", "charts.js", "viewer.js")


@frozen
class Replay:
    """Holds the web page of a replay. A notebook displays the page, and `html` is its source."""

    html: str = field(repr=False)

    def _repr_html_(self) -> str:
        return (
            '<iframe title="swarmlab replay" sandbox="allow-scripts" '
            f'style="width: 100%; height: 780px; border: 0" srcdoc="{escape(self.html)}"></iframe>'
        )


def replay(
    history: Histories,
    path: FilePath | None = None,
    *,
    coordinates: Coordinates = None,
    landscape: bool = True,
) -> Replay:
    """Make a web page on which you can step through a run and click on its particles.

    The page needs no network, and making it needs neither matplotlib nor NumPy.

    Args:
        history: The recorded run. With a list or dict of runs, a slider switches between them.
        path: The HTML file to write. Default: no file is written.
        coordinates: The two variables to show, by index or name. Default: the first two whose
            bounds are not equal.
        landscape: Whether to draw the objective behind the swarm. Default: True.

    Returns:
        The page. It displays itself in a notebook, and its attribute `html` is the source.

    Example:
        >>> from swarmlab import History, functions, plot, presets
        >>> history = History()
        >>> result = presets.tutorial(functions.sphere.problem(), observers=[history]).run(5)
        >>> page = plot.replay(history, landscape=False)
        >>> page.html.startswith("<!doctype html>")
        True
    """
    runs = []
    for label, run in histories_by_label(history).items():
        runs.append(Scene(run, coordinates).data(label, landscape))
    html = _fill_template(runs)
    if path is not None:
        with replacing(path) as file:
            file.write(html)
    return Replay(html)


def _fill_template(runs: list[dict[str, Any]]) -> str:
    """Return the HTML of the page: the template with the CSS, JavaScript and `runs` put in.

    They replace the comments /* style */, /* script */ and /* data */ of the template.
    """
    contents = {
        "style": _read_page_file("curves.css") + _read_page_file("viewer.css"),
        "script": _joined_scripts(),
        "data": _encode(runs),
    }
    template = _read_page_file("replay.html")
    return re.sub(r"/\* (style|script|data) \*/", lambda match: contents[match[1]], template)


def _joined_scripts() -> str:
    """Return the JavaScript files as one text, without `import` lines and `export` words."""
    source = "\n".join(_read_page_file(name) for name in _SCRIPTS)
    return re.sub(r"^import [^;]*;|^export ", "", source, flags=re.MULTILINE)


def _encode(runs: list[dict[str, Any]]) -> str:
    """Return the runs as JSON that is compressed and then written in base64.

    Compression keeps the page small. Base64 uses only letters, digits and "+/=", so a browser
    cannot mistake any of the data for HTML.
    """
    text = json.dumps(runs, separators=(",", ":"), allow_nan=False)
    compressed = gzip.compress(text.encode(), mtime=0)
    return b64encode(compressed).decode()


def _read_page_file(name: str) -> str:
    return (files(__package__) / "page" / name).read_text(encoding="utf-8")
