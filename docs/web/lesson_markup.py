"""Marks the cells, questions, panels and exercises of a lesson, so that lesson.js can find them.

docs/site.md describes how they are written in Markdown.
"""

import json
import re
from hashlib import sha256
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

HERE = Path(__file__).resolve().parent
_SEEDS = 11

_CELL = re.compile(
    r"^(?P<code>```python\n.*?^```\n)(?P<stored>(?:\n```text\n.*?^```\n)?(?:\n!\[[^\n]*\n)?)",
    re.DOTALL | re.MULTILINE,
)
_PANEL = re.compile(r"^<!-- (live|drag): (.*?)(?: \| (.*))? -->$(\n!\[.*\)$)?", re.MULTILINE)
_EXERCISE = re.compile(r"^Fill in \[(\w+)\.py\].*\n\n```sh\n.*?(step\d)?\n```$", re.MULTILINE)
# The explanation ends at the next heading, panel or question, or at the next cell with the
# paragraph that leads into it.
_NEXT_CELL = r"(?<=\n\n)(?:(?:(?!```|!\[)[^\n]+\n)+\n)?```python"
_PREDICTION = re.compile(
    r"^(?P<question>\*\*Predict\.\*\*.*?)^<!-- (?P<kind>choice|number): (?P<answer>[^\n]*) -->\n"
    r"(?P<cell>.*?^```python\n.*?^```\n(?:\n```text\n.*?^```\n)?(?:\n!\[[^\n]*\n)?)"
    rf"(?P<explanation>.*?)(?=^(?:#+ |{_NEXT_CELL}|<!-- (?:live|drag)|\*\*Predict))",
    re.DOTALL | re.MULTILINE,
)


class Recording(NamedTuple):
    """A program to run during the build, so that a panel has a picture before Python has loaded."""

    program: str
    seeds: int = 0


def mark_up(text: str, recordings: dict[str, Recording]) -> str:
    """Return the text of a lesson with HTML around its live parts, and add to `recordings`."""
    questions = text.count("**Predict.**")
    text, count = _PREDICTION.subn(_prediction, text)
    if count != questions:
        raise ValueError(f"A prediction has no answer or no cell, in: {text.splitlines()[0]}")
    text = _CELL.sub(_cell, text)
    text = _PANEL.sub(lambda found: _panel(found, recordings), text)
    return _EXERCISE.sub(_exercise, text)


def _opening_tag(kind: str, data: object) -> str:
    return f'<div class="swarmlab" data-{kind}="{escape(json.dumps(data))}">'


def _cell(found: re.Match[str]) -> str:
    stored = f'<div class="stored">\n{found["stored"]}\n</div>'
    return f"{_opening_tag('cell', True)}\n\n{found['code']}\n{stored}</div>\n"


def _prediction(found: re.Match[str]) -> str:
    if found["kind"] == "choice":
        data: dict[str, Any] = {"choice": int(found["answer"])}
    else:
        data = {"numbers": [_expected_number(text) for text in found["answer"].split(", ")]}
    attributes = (
        f'data-prediction="{escape(json.dumps(data))}" data-question="{_digest(found["question"])}"'
    )
    return (
        f'<div class="prediction" {attributes}><form>\n\n{found["question"]}\n</form>\n'
        f'{found["cell"]}\n<div class="explanation">\n{found["explanation"]}\n</div></div>\n\n'
    )


def _expected_number(text: str) -> dict[str, Any]:
    """Read an answer such as "45", "x = 2" or "1.8 to 2.2"."""
    label, _, value = text.rpartition(" = ")
    low, _, high = value.partition(" to ")
    return {
        "label": label and f"{label} =",
        "low": float(low),
        "high": float(high or low),
        "text": f"between {low} and {high}" if high else text,
    }


def _panel(found: re.Match[str], recordings: dict[str, Recording]) -> str:
    """`<!-- live: w c1 landscape=bowl -->` has controls for w and c1, and begins on the bowl."""
    kind, words, caption = found[1], found[2].split(), found[3] or ""
    knobs = [word for word in words if "=" not in word]
    settings = dict(word.split("=") for word in words if "=" in word)
    if kind == "drag":
        start = {name: float(value) for name, value in settings.items()}
        return f"{caption}\n\n{_opening_tag(knobs[0], start)}</div>"

    x = settings.pop("x", "evaluations").replace("_", " ")
    y = settings.pop("y", "best cost").replace("_", " ")
    program = program_with(settings)
    name = _digest(program)
    recordings[name] = Recording(program, _SEEDS if "\ndef experiment(" in program else 0)
    data = {
        "knobs": knobs,
        "program": program,
        "run": name,
        "seeds": recordings[name].seeds,
        "x": x,
        "y": y,
        "hasSwarm": "\nhistory = " in program,
        "hasCurves": "\ncurves = " in program,
    }
    return f"{caption}\n\n{_opening_tag('panel', data)}</div>"


def program_with(settings: dict[str, str]) -> str:
    """Return the text of the program that `settings` names, with the other settings put into it."""
    controls = json.loads((HERE / "controls.json").read_text(encoding="utf-8"))
    code = (HERE / f"programs/{settings.get('program', 'lab')}.py").read_text(encoding="utf-8")
    for name in settings.keys() - {"program"}:
        options = controls[name].get("options")
        text = options[settings[name].replace("_", " ")] if options else settings[name]
        code, count = re.subn(rf"(?m)^{name} = [^#\n]*?(?= *#|$)", f"{name} = {text}", code)
        if not count:
            raise ValueError(f"The program of a panel has no line for {name}: {settings}")
    return code


def starting_text(exercise: str) -> str:
    """Return an exercise without its first docstring, which is about pytest."""
    source = (HERE.parents[1] / f"tutorials/exercises/{exercise}.py").read_text(encoding="utf-8")
    return re.sub(r'\A""".*?"""\s*', "", source, flags=re.DOTALL)


def _exercise(found: re.Match[str]) -> str:
    name, step = found[1], found[2] or ""
    task = f"Write step {step[-1]}" if step else "Replace each `raise NotImplementedError`"
    data = {"name": name, "text": starting_text(name), "step": step}
    keeping = (
        "Your work is kept only in this browser, until you [download it](README.md#your-work)."
    )
    return f"{task}. {keeping}\n\n{_opening_tag('exercise', data)}</div>"


def progress_block(lessons: dict[str, str]) -> str:
    """Return what course.js needs to show a student's progress. `lessons` has each page's text."""
    outlines = []
    starts: dict[str, str] = {}
    for page, text in lessons.items():
        exercises = [{"name": name, "step": step} for name, step in _EXERCISE.findall(text)]
        questions = [_digest(found["question"]) for found in _PREDICTION.finditer(text)]
        outlines.append({"page": page, "exercises": exercises, "questions": questions})
        starts |= {each["name"]: starting_text(each["name"]) for each in exercises}
    return f"{_opening_tag('course', {'lessons': outlines, 'starts': starts})}</div>"


def _digest(text: str) -> str:
    return sha256(text.encode()).hexdigest()[:12]
