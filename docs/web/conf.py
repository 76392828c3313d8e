"""Sphinx's settings. docs/build.py copies this beside the pages that it has prepared."""

import gc
import re
from pathlib import Path
from typing import Any

from swarmlab import __version__

# Sphinx makes millions of long-lived objects, so frequent garbage collection only costs time.
gc.set_threshold(100_000)

project = "swarmlab"
html_title = project
release = __version__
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
html_search_scorer = str(Path(__file__).with_name("scorer.js"))

_EQUATION = re.compile(r'(class="math [^"]*")>\s*\\[(\[](.*?)\\[)\]]', re.DOTALL)
_SIGNS = {"leftarrow": "←", "varphi": "φ", "chi": "χ", "lambda": "λ", "tau": "τ", "sqrt": "√"}
_SIGNS |= {"times": "×", "cdot": "·", "le": "≤", "ge": "≥", "approx": "≈", "pm": "±"}


def as_plain_text(equation: re.Match[str]) -> str:
    """Move an equation's TeX into an attribute, because the search shows the text of a page."""
    attribute, tex = equation.groups()
    text = re.sub(r"\\t?frac\{(.*?)\}\{(.*?)\}", r"(\1)/(\2)", tex)
    text = re.sub(r"\\([a-zA-Z]+|.)", lambda command: _SIGNS.get(command[1], " "), text)
    text = re.sub(r"[{}_]", "", text)
    return f'{attribute} data-tex="{tex}">{text}'


def prepare_page(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    for part in ("body", "toc"):
        if part in context:
            context[part] = _EQUATION.sub(as_plain_text, context[part])
    if "data-course=" in context.get("body", ""):
        app.add_js_file("../lab/course.js", type="module")
    elif 'class="swarmlab"' in context.get("body", ""):
        app.add_js_file("../lab/lesson.js", type="module")
    if page == "index":
        app.add_js_file("../lab/front.js", type="module")


def setup(app: Any) -> None:
    app.connect("html-page-context", prepare_page)
