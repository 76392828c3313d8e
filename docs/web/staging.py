"""Prepares the repository's Markdown for Sphinx. What a git host shows needs no change for it."""

import json
import os
import re
import shutil
from html import escape
from pathlib import Path

import reference

ROOT = Path(__file__).resolve().parents[2]
_LIVE = re.compile(r"^<!-- live: (.*?)(?: \| (.*))? -->$(\n!\[.*\)$)?", re.MULTILINE)
_MARKING = re.compile(r"^Fill in \[(\w+)\.py\].*\n\n```sh\n.*?(step\d)?\n```$", re.MULTILINE)
_LINK = re.compile(r"(?<!!)(\[[^\[\]]*\])\((?!\w+:|#)([^)#]+)\)")
# A prediction and its cell; then the answer, up to the next heading, panel or prediction, or the
# next cell with the paragraph that leads into it.
_NEXT_CELL = r"(?<=\n\n)(?:(?:(?!```|!\[)[^\n]+\n)+\n)?```python"
_PREDICTION = re.compile(
    rf"^(\*\*Predict\.\*\*.*?^```\n)(.*?)(?=^(?:#+ |{_NEXT_CELL}|<!-- live|\*\*Predict))",
    re.DOTALL | re.MULTILINE,
)
_HIDDEN = r'\1\n<details class="answer"><summary>Show what happens</summary>\n\2</details>\n\n'
_TRYING = "To change this page's code, open it as [a notebook](README.md#read-them-or-run-them)."


def stage(folder: Path) -> dict[str, str]:
    """Write the pages. Returns the program of each live panel, by the name of its recording."""
    manual = re.findall(r"^\| \[.*?\]\((docs/[\w-]+\.md)\)", _read("README.md"), re.MULTILINE)
    course = re.findall(r"\]\(([\w-]+\.md)\)", _read("tutorials/README.md"))
    course = ["tutorials/README.md", *(f"tutorials/{name}" for name in dict.fromkeys(course))]
    pages = {name: _read(name) for name in ("README.md", "CONTRIBUTING.md", *course, *manual)}
    described = {f"reference/{_slug(title)}.md": text for title, text in reference.pages().items()}
    pages |= described
    panels: dict[str, str] = {}
    for name, text in list(pages.items()):
        text = _PREDICTION.sub(_HIDDEN, text)
        text = _MARKING.sub(
            _exercise, _LIVE.sub(lambda found: _panel(found[1], found[2], panels), text)
        )
        if re.match(r"tutorials/\d", name):
            text = text.replace("\n## Try it\n", f"\n## Try it\n\n{_TRYING}\n")
        pages[name] = _LINK.sub(lambda link, name=name: _relink(link, name, pages), text)  # type: ignore[misc]
    contents = {"Course": course, "Manual": [*manual, "CONTRIBUTING.md"], "Reference": [*described]}
    lab = "```{toctree}\n:hidden:\n\nlab\n```"
    trees = (
        "\n".join([f"```{{toctree}}\n:hidden:\n:caption: {caption}\n", *names, "```"])
        for caption, names in contents.items()
    )
    title, rest = pages.pop("README.md").split("\n", 1)
    welcome = (
        '<a href="lab/index.html">Open the lab</a> to see a swarm move, with nothing to install.'
    )
    pages["index.md"] = "\n\n".join([title, f"**{welcome}**", rest, lab, *trees])
    # Sphinx's menu can only list its own pages, so this one passes the reader on.
    pages["lab.md"] = f'# The lab\n\n<meta http-equiv="refresh" content="0; lab/">\n\n{welcome}'
    for name, text in pages.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    for name in ("figures", "tests/data"):
        shutil.copytree(ROOT / name, folder / name, dirs_exist_ok=True)
    for name in ("conf.py", "icon.svg"):
        shutil.copy(Path(__file__).with_name(name), folder)
    return panels


def _read(name: str) -> str:
    return (ROOT / name).read_text(encoding="utf-8")


def _slug(text: str) -> str:
    return re.sub(r"\W+", "-", text.lower())


def _block(kind: str, data: object) -> str:
    return f'<div class="swarmlab" data-{kind}="{escape(json.dumps(data))}"></div>'


def _panel(words: str, caption: str | None, panels: dict[str, str]) -> str:
    """`<!-- live: w c1 landscape=bowl -->` has controls for w and c1, and begins on the bowl."""
    knobs = [word for word in words.split() if "=" not in word]
    settings = dict(word.split("=") for word in words.split() if "=" in word)
    panels[name := _slug(f"run {words}")] = program_with(settings)
    panel = _block("panel", {"knobs": knobs, "program": panels[name], "run": name})
    return f"{caption or ''}\n\n{panel}"


def program_with(settings: dict[str, str]) -> str:
    controls = json.loads(_read("docs/web/controls.json"))
    code = _read(f"docs/web/programs/{settings.get('program', 'lab')}.py")
    for name in settings.keys() - {"program"}:
        text = controls[name].get("options", {}).get(settings[name], settings[name])
        code = re.sub(rf"(?m)^{name} = .*", f"{name} = {text}", code)
    return code


def _exercise(found: re.Match[str]) -> str:
    source = _read(f"tutorials/exercises/{found[1]}.py")
    text = re.sub(r'\A""".*?"""\s*', "", source, flags=re.DOTALL)  # which tells of pytest
    step = found[2] or ""
    last = step and f"Step {int(step[-1]) + 1}" not in text
    task = f"Write step {step[-1]}" if step else "Replace each `raise NotImplementedError`"
    data = {"name": found[1], "text": text, "step": step, "flies": bool(last)}
    return f"{task}. Your work stays in this browser.\n\n{_block('exercise', data)}"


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
        head = f"---\norphan: true\nnosearch: true\n---\n\n# {name}"
        pages[name := f"source/{_slug(name)}.md"] = "\n\n".join([head, *shown])
    name = "index.md" if name == "README.md" else name
    return f"{link[1]}({Path(os.path.relpath(ROOT / name, (ROOT / page).parent)).as_posix()})"
