"""Prepares the repository's Markdown for Sphinx. What a git host shows needs no change for it."""

import os
import re
import shutil
from pathlib import Path

import reference
from lesson_markup import Recording, mark_up, progress_block

ROOT = Path(__file__).resolve().parents[2]
_LINK = re.compile(r"(?<!!)(\[[^\[\]]*\])\((?!\w+:|#)([^)#]+)\)")
_MOVED = re.compile(r"^This lesson is now part of \[.*?\]\(([\w-]+)\.md(#.*?)\)", re.MULTILINE)
_NOT_LISTED = "---\norphan: true\nnosearch: true\n---"


def stage(folder: Path) -> dict[str, Recording]:
    """Write the pages. Return the programs that the live panels need, by name."""
    manual = re.findall(r"^\| \[.*?\]\((docs/[\w-]+\.md)\)", _read("README.md"), re.MULTILINE)
    linked = re.findall(r"\]\(([\w-]+\.md)\)", _read("tutorials/README.md"))
    course = ["tutorials/README.md", *(f"tutorials/{name}" for name in dict.fromkeys(linked))]
    described = {f"reference/{_slug(title)}.md": text for title, text in reference.pages().items()}

    recordings: dict[str, Recording] = {}
    pages = {name: mark_up(_read(name), recordings) for name in course}
    pages |= {name: _read(name) for name in ("README.md", "CONTRIBUTING.md", *manual)}
    pages |= described
    stems = re.findall(r"(?m)^\| \[.*?\]\(([\w-]+)\.md\)", _read(course[0]))
    lessons = {f"{stem}.html": _read(f"tutorials/{stem}.md") for stem in stems}
    pages[course[0]] = pages[course[0]].replace("<!-- progress -->", progress_block(lessons))
    pages[course[0]] = pages[course[0]].replace("<!-- hand-in -->", '<div id="hand-in"></div>')
    pages["README.md"] = pages["README.md"].replace("# swarmlab", "# Overview", 1)
    for name, text in list(pages.items()):
        pages[name] = _LINK.sub(lambda link, name=name: _relink(link, name, pages), text)  # type: ignore[misc]

    menu = {
        "": ["lab"],
        "Course": course,
        "Manual": ["README.md", *manual, "CONTRIBUTING.md"],
        "Reference": list(described),
    }
    trees = [_menu_section(caption, names) for caption, names in menu.items()]
    pages["index.md"] = "\n\n".join([_read("docs/web/front.md"), *trees])
    # Sphinx's menu can list only its own pages, so this one passes the reader on.
    pages["lab.md"] = f"# The lab\n\n{_redirection('lab/')}"
    pages |= _moved_lessons()

    for name, text in pages.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    for name in ("figures", "tests/data"):
        shutil.copytree(ROOT / name, folder / name, dirs_exist_ok=True)
    for name in ("conf.py", "icon.svg", "scorer.js"):
        shutil.copy(Path(__file__).with_name(name), folder)
    return recordings


def _read(name: str) -> str:
    return (ROOT / name).read_text(encoding="utf-8")


def _slug(text: str) -> str:
    return re.sub(r"\W+", "-", text.lower())


def _menu_section(caption: str, names: list[str]) -> str:
    options = f":hidden:\n:caption: {caption}" if caption else ":hidden:"
    return "\n".join(["```{toctree}", options, "", *names, "```"])


def _redirection(address: str) -> str:
    return f'<meta http-equiv="refresh" content="0; {address}">\n\n<a href="{address}">Go on.</a>'


def _moved_lessons() -> dict[str, str]:
    """Return a page for the old address of each lesson that has become part of another."""
    pages = {}
    for path in ROOT.glob("tutorials/*.md"):
        moved = _MOVED.search(path.read_text(encoding="utf-8"))
        if moved:
            redirection = _redirection(f"{moved[1]}.html{moved[2]}")
            pages[f"tutorials/{path.name}"] = f"{_NOT_LISTED}\n\n# Moved\n\n{redirection}"
    return pages


def _relink(link: re.Match[str], page: str, pages: dict[str, str]) -> str:
    """A link to source code leads to a page that shows it."""
    target = (ROOT / page).parent.joinpath(link[2]).resolve()
    name = target.relative_to(ROOT).as_posix()
    if target.is_dir() or target.suffix == ".py":
        files = sorted(target.glob("*.py")) if target.is_dir() else [target]
        shown = [
            f"## {file.name}\n\n" * target.is_dir()
            + f"``````python\n{file.read_text(encoding='utf-8')}``````"
            for file in files
        ]
        head = f"{_NOT_LISTED}\n\n# {name}"
        name = f"source/{_slug(name)}.md"
        pages[name] = "\n\n".join([head, *shown])
    return f"{link[1]}({Path(os.path.relpath(ROOT / name, (ROOT / page).parent)).as_posix()})"
