"""The Python side of the site. It runs in the browser, and natively for the recorded runs."""

import io
import json
import linecache
import traceback
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from types import ModuleType
from typing import Any

from swarmlab import History, stability
from swarmlab.checks import is_number
from swarmlab.plot.viewer.run_data import Scene
from swarmlab.record.history import recording_of

FILE = "your code"
MOST_LETTERS, MOST_STATES = 20_000, 200_000
_scenes: dict[str, Scene] = {}  # the last good run of each viewer
_probes: dict[str, str] = {}
warnings.filterwarnings("ignore", "tqdm:disabling monitor")  # a browser has no threads


class Output(io.TextIOBase):
    """Passes printed text on as it comes, up to a limit, since a loop may never end."""

    def __init__(self, send: Callable[[str], object]) -> None:
        self._send, self._room = send, MOST_LETTERS

    def write(self, text: str) -> int:
        if self._room > 0:
            cut = "\n(The rest is left out.)" * (len(text) >= self._room)
            self._send(text[: self._room] + cut)
            self._room -= len(text)
        return len(text)


def answer(request: str, send: Callable[[str], object]) -> str:
    """Serve one call from the page. Both ways it is JSON."""
    name, arguments = json.loads(request)
    function: Any = {"run": run, "move": move, "download": download, "mark": mark}[name]
    output: Any = Output(send)
    try:
        with redirect_stdout(output), redirect_stderr(output):
            return json.dumps({"value": function(*arguments)}, allow_nan=False)
    except BaseException as error:  # sys.exit() too
        return json.dumps({"error": _describe(error), "line": _line_of(error)})


def run(viewer: str, code: str, same_ground: bool = False, moves: bool = False) -> dict[str, Any]:
    """`same_ground` says that only a control has changed, so the landscape may well be known."""
    names = vars(_execute(code))
    found = [h for h in (names.get("history"), *names.values()) if isinstance(h, History)]
    if not found:
        raise ValueError(
            "There is nothing to draw. Write history = History(), and give observers=[history] "
            "to the Optimizer, minimize or pareto."
        )
    scene = Scene(history := found[0])
    if len(history) * len(history[-1].particles) > MOST_STATES:
        raise ValueError(
            f"The lab draws at most {MOST_STATES:,} positions. Thin the run with History(every=10)."
        )
    probe = _probe(history)
    if same_ground and _probes.get(viewer) == probe:
        recording_of(history).landscapes = list(recording_of(_scenes[viewer].history).landscapes)
    data = scene.data(moves=moves)
    _scenes[viewer], _probes[viewer] = scene, probe
    setting = [names.get(name) for name in ("w", "c1", "c2")]
    known = all(map(is_number, setting))
    return {"run": data, "verdict": stability.explain(*setting) if known else ""}  # type: ignore[arg-type]


def move(viewer: str, particle: int, iteration: int) -> dict[str, Any] | None:
    return _scenes[viewer].move(particle, iteration) if viewer in _scenes else None


def download(viewer: str) -> str | None:
    if viewer not in _scenes:
        return None
    with TemporaryDirectory() as folder:
        _scenes[viewer].history.save(path := Path(folder, "history.json"))
        return path.read_text(encoding="utf-8")


def mark(exercise: str, code: str, step: str = "") -> list[dict[str, Any]]:
    """Put the learner's code through the very checks that pytest runs, or those of one `step`."""
    from marking.verdict import verdict  # type: ignore[import-not-found]

    work, checks = _execute(code, exercise), __import__(f"marking.test_{exercise}", fromlist=["*"])
    marks: list[dict[str, Any]] = []
    for name, check in vars(checks).items():
        if name.startswith(f"test_{step}"):
            marks.append({"name": name.removeprefix("test_"), "trouble": "", "line": None})
            try:
                check(work)
            except Exception as error:
                started = not isinstance(error, NotImplementedError)
                line = _line_of(error) if started else None
                marks[-1].update(trouble=verdict(error, check, line), line=line)
    return marks


def _execute(code: str, name: str = "__main__") -> ModuleType:
    module = ModuleType(name)
    vars(module)["input"] = _no_input
    linecache.cache[FILE] = len(code), None, code.splitlines(keepends=True), FILE
    exec(compile(code, FILE, "exec"), vars(module))
    return module


def _no_input(prompt: object = "") -> str:
    raise RuntimeError("input() has no keyboard here. Put the value in the code.")


def _probe(history: History) -> str:
    """The problem's answers at a few points, which tell one landscape from another."""
    problem, rng = history.problem, Random(0)
    try:
        scores = [problem.score(problem.random_position(rng)) for _ in range(8)]
    except Exception:
        return repr(Random().random())
    return repr([problem.maximize, *((trial, trial.residuals) for trial in scores)])


def _line_of(error: BaseException) -> int | None:
    if isinstance(error, SyntaxError) and error.filename == FILE:
        return error.lineno
    lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == FILE]
    return lines[-1] if lines else None


def _describe(error: BaseException) -> str:
    text = error.msg if isinstance(error, SyntaxError) else str(error)
    if isinstance(error, NotImplementedError) and not text:
        text = "this part is not written yet."
    notes = [note.removeprefix("swarmlab: ") for note in getattr(error, "__notes__", ())]
    if isinstance(error, ModuleNotFoundError):
        notes = ["The browser has no NumPy, SciPy or matplotlib."]
    return "\n".join([f"{type(error).__name__}: {text}", *notes])[:MOST_LETTERS]
