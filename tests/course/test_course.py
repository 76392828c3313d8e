"""The lessons, the exercises and the manual."""

import ast
import re
import shlex
import shutil

import nbclient
import pages
import pytest
from helpers import ROOT
from notebooks import as_notebook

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
    for lesson in pages.LESSONS:
        cells = [cell.source for cell in as_notebook(lesson).cells if cell.cell_type == "code"]
        own = [cell for cell in cells[1:] if not cell.startswith(("!", "%%writefile"))]
        assert own == cells_of(lesson)
    notebook = as_notebook(pages.LESSONS[0])
    (answer,) = [cell for cell in notebook.cells if cell.source.startswith("%%writefile")]
    solution = (ROOT / "tutorials/solutions/lesson01.py").read_text(encoding="utf-8")
    answer.source = answer.source.splitlines()[0] + "\n" + solution
    copy = shutil.copytree(ROOT / "tutorials", tmp_path / "t", ignore=lambda *_: ["work"])
    (copy / "work").mkdir()
    nbclient.execute(notebook, cwd=str(copy / "work"))
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    printed = "".join(output.get("text", "") for output in outputs)
    assert "The same numbers: True" in printed and "3 passed" in printed
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 1


def cells_of(lesson):
    return re.findall(r"```python\n(.*?)\n```", lesson.read_text(encoding="utf-8"), re.DOTALL)


def test_the_pseudocode_of_the_course_is_that_of_the_optimizer():
    table = swarmlab.core.optimizer.__doc__.split("---\n")[-1].split("\n\n")[0]
    pseudocode = "\n".join(line[4:60].rstrip() for line in table.splitlines())
    texts = [lesson.read_text(encoding="utf-8") for lesson in pages.LESSONS]
    assert sum(f"```text\n{pseudocode}\n```" in text for text in texts) == 1


def test_no_name_from_the_library_is_used_before_it_is_taught():
    taught = set()
    for lesson in pages.LESSONS:
        prose = re.sub(r"(?s)```.*?```", "", lesson.read_text(encoding="utf-8"))
        taught.update(re.findall(r"\w+", " ".join(re.findall(r"`(.*?)`", prose))))
        nodes = [node for cell in cells_of(lesson) for node in ast.walk(ast.parse(cell))]
        used = {node.id for node in nodes if isinstance(node, ast.Name)} & set(swarmlab.__all__)
        used |= set(re.findall(r"\b(?:plot|presets)\.(\w+)", " ".join(cells_of(lesson))))
        assert used <= taught, lesson.name


@pytest.mark.parametrize("lesson", pages.LESSONS, ids=lambda lesson: lesson.name)
def test_a_lesson_uses_the_standard_terms_and_has_something_to_vary(lesson):
    text = lesson.read_text(encoding="utf-8")
    assert not re.findall(r"(?i)\b(dents?|hollows?|traps?|misses|speed limit|mend|knobs?)\b", text)
    assert re.search("<!-- (live|drag):", text) or lesson.stem == "build-it"


def test_the_reference_lists_every_public_name():
    words = set(re.findall(r"\w+", (ROOT / "docs/api.md").read_text(encoding="utf-8")))
    modules = swarmlab, plot, presets, functions, stability
    assert {name for module in modules for name in module.__all__} <= words
