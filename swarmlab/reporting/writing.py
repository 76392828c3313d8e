"""Defines `report`, and writes the files of a report."""

from __future__ import annotations

import re
from base64 import b64encode
from functools import partial
from io import BytesIO
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..checks import warn
from ..files import FilePath
from ..written_files import OutputFolder
from .document import Document, Figure

if TYPE_CHECKING:
    from jinja2 import Environment

    from ..record.history import History
    from ..study.comparison import Comparison

_FORMATS = ("html", "md", "tex")
_DOTS_PER_INCH = 200
_TEXT_WIDTH = 6.4  # inches, in report.tex


def report(
    run: History | Comparison,
    folder: FilePath,
    *,
    title: str | None = None,
    landscape: bool = True,
) -> list[Path]:
    """Write a report of a run or a comparison, with its method, its results and its figures.

    The files are report.html, which works offline, report.md, report.tex, and each figure as PDF
    and PNG. If you have edited any of them, they are all kept, and the new report goes into a
    folder inside `folder`.

    Args:
        run: The `History` of a run, or what `compare` has returned.
        folder: The folder to write into.
        title: The title. Default: one that is made from the name of the problem.
        landscape: Whether figures may call the objective, to draw it around the best point. A slow
            objective is never called. Default: True.

    Returns:
        The paths of the files. The first is report.html.

    Example:
        >>> from tempfile import TemporaryDirectory
        >>> from swarmlab import History, minimize, report
        >>> history = History()
        >>> result = minimize(lambda x: x[0] ** 2, [(-1, 2)], evaluations=50, observers=[history])
        >>> with TemporaryDirectory() as folder:
        ...     print([path.name for path in report(history, folder)][:3])
        ['report.html', 'report.md', 'report.tex']
    """
    # These are imported here, so that `from swarmlab import *` needs neither Jinja nor matplotlib.
    from ..record.history import History
    from ..study.comparison import Comparison
    from .comparison_report import describe_comparison
    from .run_report import describe_run

    if isinstance(run, History):
        document = describe_run(run, landscape)
    elif isinstance(run, Comparison):
        document = describe_comparison(run)
    else:
        raise TypeError(
            f"report takes a History or a Comparison, not a {type(run).__name__}. Make a History "
            "with history = History(), and pass observers=[history] to the run. For a saved file, "
            "use History.load or Comparison.load."
        )
    if title is not None:
        document.title = str(title)

    files = _files_of(document)
    output = _folder_without_edits(Path(folder).expanduser(), [*files, *document.attachments])
    paths = [output.write(name, partial(_write, contents)) for name, contents in files.items()]
    return paths + [output.write(name, write) for name, write in document.attachments.items()]


def _write(contents: bytes, path: Path) -> None:
    path.write_bytes(contents)


def _folder_without_edits(folder: Path, names: list[str]) -> OutputFolder:
    """Return `folder`, or a new folder in it if the user has a file there with one of these names.

    It would not be enough to keep only the edited file, because it may use the old figures.
    """
    if folder.is_file():
        raise NotADirectoryError(f"{folder} is a file. Give the name of a folder for the report.")
    output = OutputFolder(folder)
    kept = [name for name in names if output.has_users_file(name)]
    if not kept:
        return output
    for number in count(2):
        path = folder / f"report-{number}"
        if not path.is_file() and not any(map(OutputFolder(path).has_users_file, names)):
            break
    warn(f"You have written or edited {folder / kept[0]}. So the new report is in {path}.")
    return OutputFolder(path)


def _files_of(document: Document) -> dict[str, bytes]:
    """Return the contents of each file of the report, by its name."""
    pictures = {}
    widths = {}
    for block in document.blocks:
        if isinstance(block, Figure):
            widths[block.name], pictures_of_block = _draw(block)
            pictures.update(pictures_of_block)

    def as_data(name: str) -> str:
        return f"data:image/png;base64,{b64encode(pictures[f'{name}.png']).decode()}"

    templates = _templates()
    files = {}
    for suffix in _FORMATS:
        template = templates.get_template(f"report.{suffix}")
        page = template.render(document=document, widths=widths, as_data=as_data)
        files[f"report.{suffix}"] = page.encode(errors="replace")
    return files | pictures


def _draw(block: Figure) -> tuple[float, dict[str, bytes]]:
    """Return the width of a figure as a share of the page, and its PDF and PNG files."""
    import matplotlib.pyplot as plt

    from .. import plot
    from ..plot.drawing.fitting.panels import fix_layout

    pictures = {}
    with plot.style("paper"), plt.rc_context({"figure.figsize": (4.6, 3.3), "font.size": 9}):
        with plt.ioff():
            figure = block.draw().figure
        try:
            for suffix in ("png", "pdf"):
                data = BytesIO()
                figure.savefig(data, format=suffix, dpi=_DOTS_PER_INCH)
                pictures[f"{block.name}.{suffix}"] = data.getvalue()
                fix_layout(figure)  # The layout is slow, and once is enough.
        finally:
            plt.close(figure)
    return min(1.0, figure.get_figwidth() / _TEXT_WIDTH), pictures


def _templates() -> Environment:
    from jinja2 import Environment, PackageLoader, StrictUndefined, select_autoescape

    from . import markup

    # The usual {{ }} and {% %} would be hard to tell from the braces of LaTeX.
    templates = Environment(
        loader=PackageLoader(__package__),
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
    filters: dict[str, Any] = {
        "kind": lambda block: type(block).__name__,
        "html": markup.as_html,
        "markdown": markup.as_markdown,
        "latex": markup.as_latex,
        "latex_columns": markup.latex_columns,
        "latex_listing": markup.latex_listing,
        "one_line": lambda words: " ".join(words.split()),
        "fence": lambda code: "`" * max([3, *(len(run) + 1 for run in re.findall("`+", code))]),
    }
    templates.filters.update(filters)
    return templates
