"""Running the Python cells of a Markdown page, for its figures and for the tests.

A ```python block is a cell. A ```text block right after it holds what it prints, and a picture
right after that shows the figure that it drew.
"""

import contextlib
import io
import os
import re
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt

ROOT = Path(__file__).resolve().parent.parent
sys.path.append(str(ROOT / "tutorials"))  # The lessons import flights.py and the solutions.

from kit.course import lessons  # noqa: E402

LESSONS = lessons()
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *LESSONS]

_CELL = re.compile(
    r"^```python\n(?P<code>.*?)^```\n"
    r"(?:\n```text\n(?P<output>.*?)^```\n)?"
    r"(?P<image>\n!\[[^\]]*\]\((?P<path>[^)]*)\)\n)?",
    re.DOTALL | re.MULTILINE,
)


def rerun(page, save_figures=False):
    """The page's text, with each cell's output as it is now."""
    namespace = {"__name__": "__main__"}

    def run(cell):
        line = cell.string.count("\n", 0, cell.start("code"))
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            # A page shows the output for a student whose answers are right.
            code = cell["code"].replace("from exercises.", "from solutions.")
            exec(compile("\n" * line + code, page, "exec"), namespace)
        if cell["path"]:
            assert plt.get_fignums(), f"{page.name}, line {line}: the cell drew no figure"
            if save_figures:
                (page.parent / cell["path"]).parent.mkdir(exist_ok=True)
                plt.gcf().savefig(page.parent / cell["path"], dpi=90)
        plt.close("all")
        output = f"\n```text\n{printed.getvalue()}```\n" if printed.getvalue() else ""
        return f"```python\n{cell['code']}```\n{output}{cell['image'] or ''}"

    home = os.getcwd()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        try:
            return _CELL.sub(run, page.read_text(encoding="utf-8"))
        finally:
            os.chdir(home)
