"""Open the lessons as Jupyter notebooks.

python tutorials/notebooks.py
"""

import re
import subprocess
import sys
from pathlib import Path

import jupytext
from nbformat.v4 import new_code_cell

HERE = Path(__file__).resolve().parent
WORK = HERE / "work"  # git ignores it, and so all that a notebook writes
# The output and the picture under a cell are for reading without Python. A notebook makes its own.
SHOWN = re.compile(r"(?<=^```\n)(\n```text\n.*?^```\n)?(\n!\[[^\n]*\n)?", re.DOTALL | re.MULTILINE)


SETUP = """# Lets the lessons import your exercises, and keeps up with your edits to them.
import sys

sys.path.insert(0, "..")
%load_ext autoreload
%autoreload 2"""


def as_notebook(lesson):
    text = SHOWN.sub("", lesson.read_text(encoding="utf-8"))
    text = re.sub(r"\]\((?=[\w./-]+\.(md|py|gif)\b)", "](../", text)  # it is one folder down
    text = re.sub(r"\]\(\.\./(\d\db?-[\w-]+|build-it)\.md\)", r"](\1.ipynb)", text)
    # The shell command that marks the exercises becomes one that works from a notebook.
    marking = r'```python\n!"{sys.executable}" -m pytest -q ../exercises \1\n```'
    text = re.sub(r"```sh\n.*exercises (-k [\w.]+)\n```", marking, text)
    notebook = jupytext.reads(text.replace(" from the top folder", ""), fmt="md")
    notebook.cells.insert(0, new_code_cell(SETUP))
    notebook.metadata = {
        "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}
    }
    return notebook


if __name__ == "__main__":
    WORK.mkdir(exist_ok=True)
    for lesson in [*HERE.glob("[0-9]*.md"), HERE / "build-it.md"]:
        if not (path := WORK / f"{lesson.stem}.ipynb").exists():  # if so, it may hold your work
            jupytext.write(as_notebook(lesson), path)
    first = "tutorials/work/01-birds.ipynb"
    lab = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url=/lab/tree/{first}"]
    sys.exit(subprocess.call([*lab, *sys.argv[1:]], cwd=HERE.parent))
