"""The lessons, the exercises and the manual."""

import re
import runpy
import shlex
import shutil

import nbclient
import pages
import pytest
from helpers import ROOT

import swarmlab
from swarmlab import functions, plot, presets, stability
from swarmlab.cli import main

PROSE = "README", "glossary", "teaching"


@pytest.mark.parametrize("page", pages.PAGES, ids=lambda page: page.name)
def test_a_page_prints_what_it_shows(page):
    assert pages.rerun(page) == page.read_text(encoding="utf-8"), "python figures/make.py PAGE"


@pytest.mark.parametrize(
    "page",
    [*pages.PAGES, ROOT / "CONTRIBUTING.md", *(ROOT / f"tutorials/{name}.md" for name in PROSE)],
    ids=lambda page: page.name,
)
def test_relative_links_lead_somewhere(page):
    text = re.sub(r"```.*?```|`.*?`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_commands_in_the_manual_work(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)  # so that what a command adds to the path is undone
    page = (ROOT / "docs/command-line.md").read_text(encoding="utf-8")
    (tmp_path / "mine.py").write_text(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1])
    commands = re.findall(r"^swarmlab (.*)", page, re.MULTILINE)
    assert len(commands) > 5
    for command in commands:
        assert main(shlex.split(command)) == 0, command


def test_a_lesson_runs_as_a_notebook_on_a_real_kernel(tmp_path):
    as_notebook = runpy.run_path(str(ROOT / "tutorials/notebooks.py"))["as_notebook"]
    for lesson in pages.LESSONS:
        cells = [cell.source for cell in as_notebook(lesson).cells if cell.cell_type == "code"]
        assert [cell for cell in cells[1:] if "-m pytest" not in cell] == re.findall(
            r"```python\n(.*?)\n```", lesson.read_text(encoding="utf-8"), re.DOTALL
        )
    notebook, copy = (
        as_notebook(pages.LESSONS[0]),
        shutil.copytree(ROOT / "tutorials", tmp_path / "t"),
    )
    (copy / "work").mkdir(exist_ok=True)
    nbclient.execute(notebook, cwd=str(copy / "work"))
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert "The same numbers: True\n" in [output.get("text") for output in outputs]
    assert "deselected" in "".join(output.get("text", "") for output in outputs)
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 2


def test_the_reference_lists_every_public_name():
    words = set(re.findall(r"\w+", (ROOT / "docs/api.md").read_text(encoding="utf-8")))
    modules = swarmlab, plot, presets, functions, stability
    assert {name for module in modules for name in module.__all__} <= words
