"""Open the lessons as Jupyter notebooks.

python tutorials/notebooks.py
"""

import re
import subprocess
import sys

import jupytext
from kit.course import TUTORIALS, lessons
from nbformat.v4 import new_code_cell

WORK = TUTORIALS / "work"  # git ignores it, and so all that a notebook writes.
# The output and the picture under a cell are for reading without Python. A notebook makes its own.
_STORED_OUTPUT = re.compile(
    r"(^```python\n.*?^```\n)(\n```text\n.*?^```\n)?(\n!\[[^\n]*\n)?", re.DOTALL | re.MULTILINE
)
_EXERCISE = re.compile(r"^Fill in \[(\w+)\.py\].*\n\n```sh\n.*? (-k [\w.]+)\n```$", re.MULTILINE)

_SETUP = """# Run this cell first. It lets the lesson import your answers, and notice your edits.
import os
import sys

os.makedirs("exercises", exist_ok=True)
os.environ["SWARMLAB_ANSWERS"] = os.path.abspath("exercises")
sys.path.append("..")
%load_ext autoreload
%autoreload 2"""


def as_notebook(lesson):
    included = set()

    def exercise_as_cells(found):
        """The answer is written in the notebook, so that the notebook can be handed in."""
        name, selection = found.groups()
        marking = f'```python\n!"{{sys.executable}}" -m pytest -q ../exercises {selection}\n```'
        if name in included:
            return f"Write this in the cell of step 1, and run it. Then mark it:\n\n{marking}"
        included.add(name)
        source = (TUTORIALS / f"exercises/{name}.py").read_text(encoding="utf-8")
        source = re.sub(r'\A""".*?"""\s*', "", source, flags=re.DOTALL)
        return (
            "Write your answer in the next cell, and run the cell to save it.\n\n"
            f"```python\n%%writefile exercises/{name}.py\n{source}```\n\nThen mark it:\n\n{marking}"
        )

    text = _STORED_OUTPUT.sub(r"\1", lesson.read_text(encoding="utf-8"))
    text = re.sub(r"(?m)^<!-- .* -->\n", "", text)  # These are for the site, and some hold answers.
    text = _EXERCISE.sub(exercise_as_cells, text)
    text = re.sub(r"\]\((?=[\w./-]+\.(md|py|gif|png)\b)", "](../", text)  # It is one folder down.
    text = re.sub(r"\]\(\.\./(\d\db?-[\w-]+|build-it)\.md\)", r"](\1.ipynb)", text)
    notebook = jupytext.reads(text, fmt="md")
    notebook.cells.insert(0, new_code_cell(_SETUP))
    notebook.metadata = {
        "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}
    }
    return notebook


if __name__ == "__main__":
    WORK.mkdir(exist_ok=True)
    for lesson in lessons():
        path = WORK / f"{lesson.stem}.ipynb"
        if not path.exists():  # If it does, it may hold your work.
            jupytext.write(as_notebook(lesson), path)
    first = "tutorials/work/01-birds.ipynb"
    lab = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url=/lab/tree/{first}"]
    sys.exit(subprocess.call([*lab, *sys.argv[1:]], cwd=TUTORIALS.parent))
