"""A recorded run as one web page. The page draws this data and computes no PSO of its own."""

from __future__ import annotations

import gzip
import json
import re
from base64 import b64encode
from html import escape
from importlib.resources import files

from attrs import field, frozen

from ...files import replacing
from ...problem.encoding import FilePath
from ..common.inputs import Histories, labelled
from ..common.view import Coordinates
from .run_data import Scene

_MODULES = "shapes", "ground", "map", "charts", "viewer"  # each imports only those before it


@frozen
class Replay:
    """The page, which displays itself in a notebook."""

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
    """Write an interactive replay that needs no network. A dict of histories gets a slider."""
    runs = [
        Scene(run, coordinates).data(label, landscape) for label, run in labelled(history).items()
    ]
    data = json.dumps(runs, separators=(",", ":"), allow_nan=False)
    folder = files(__package__) / "page"
    scripts = [(folder / f"{name}.js").read_text(encoding="utf-8") for name in _MODULES]
    pieces = {
        "style": (folder / "viewer.css").read_text(encoding="utf-8"),
        "script": re.sub(r"^import .*|^export ", "", "\n".join(scripts), flags=re.MULTILINE),
        # Packed to keep the page small. As base64, no label can close the script element either.
        "data": b64encode(gzip.compress(data.encode(), mtime=0)).decode(),
    }
    template = (folder / "replay.html").read_text(encoding="utf-8")
    page = Replay(re.sub(r"/\* (style|script|data) \*/", lambda slot: pieces[slot[1]], template))
    if path is not None:
        with replacing(path) as file:
            file.write(page.html)
    return page
