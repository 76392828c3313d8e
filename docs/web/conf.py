"""Sphinx's settings. docs/build.py copies this beside the pages that it has prepared."""

import gc
from typing import Any

from swarmlab import __version__

# Sphinx makes millions of long-lived objects, so frequent garbage collection only costs time.
gc.set_threshold(100_000)

project, release, html_title = "swarmlab", __version__, "swarmlab"
extensions = ["myst_parser"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
html_theme = "furo"
html_favicon = "icon.svg"
html_show_copyright = html_show_sourcelink = html_copy_source = html_domain_indices = False
add_module_names = False
toc_object_entries_show_parents = "hide"
# Sphinx adds its mathematics script to the pages that have equations. Ours is KaTeX.
mathjax_path = "../lab/math.js"
mathjax_options = {"type": "module"}
html_css_files = ["../lab/site.css"]


def add_panels(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    if 'class="swarmlab"' in context.get("body", ""):
        app.add_js_file("../lab/lesson.js", type="module")


def setup(app: Any) -> None:
    app.connect("html-page-context", add_panels)
