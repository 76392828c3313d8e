"""Fills in the templates in kit/templates, and writes the files."""

import re
from collections.abc import Iterable
from pathlib import Path
from unicodedata import normalize

from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape

from swarmlab.study.tables.formats import markdown_text
from swarmlab.study.tables.latex_text import latex_text
from swarmlab.written_files import OutputFolder

_LONGEST_FILE_NAME = 60
# The usual {{ }} and {% %} would be hard to tell from the braces of LaTeX.
_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=select_autoescape(["html"]),
    undefined=StrictUndefined,
    variable_start_string="[[",
    variable_end_string="]]",
    block_start_string="[%",
    block_end_string="%]",
    comment_start_string="[#",
    comment_end_string="#]",
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)


def _latex_name(name: str) -> str:
    """pdfLaTeX lacks some accented letters, such as Vietnamese ones. They lose their accents."""
    rare = "[\u0180-\u024f\u1e00-\u1eff]"
    return latex_text(re.sub(rare, lambda letter: normalize("NFD", letter[0])[0], name))


_TEMPLATES.filters |= {"latex": _latex_name, "markdown": markdown_text}


def write_from_template(folder: OutputFolder, name: str, template: str, **values: object) -> Path:
    text = _TEMPLATES.get_template(template).render(values)
    return folder.write(name, lambda path: path.write_text(text, "utf-8", errors="replace"))


def file_names(students: Iterable[str]) -> dict[str, str]:
    """Return a different, safe file name for each student, without a suffix."""
    names: dict[str, str] = {}
    taken = {"con", "prn", "aux", "nul"}  # Windows does not allow these.
    for student in students:
        stem = "-".join(re.findall(r"\w+", student))[:_LONGEST_FILE_NAME] or "student"
        name = stem
        number = 1
        while name.casefold() in taken:
            number += 1
            name = f"{stem}_{number}"
        taken.add(name.casefold())
        names[student] = name
    return names
