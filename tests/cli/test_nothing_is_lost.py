"""No option is ignored without a warning, and no finished work is thrown away."""

import shlex

import pytest

from swarmlab import Comparison, History
from swarmlab.cli import main, run

pytestmark = pytest.mark.filterwarnings("always::UserWarning")

MINE = """
import sys
from swarmlab import presets
calls = []

def two_costs(x, y):
    return x, y

def exits(x):
    calls.append(x)
    if len(calls) == 50:
        sys.exit(3)
    return sum(x)

def classic(problem, patience=None, **overrides):
    return presets.textbook(problem, **overrides)
"""


@pytest.fixture(autouse=True)
def folder_without_figures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)  # This undoes what the command adds to sys.path.
    (tmp_path / "mine.py").write_text(MINE)
    # Drawing is slow, and other tests cover it.
    monkeypatch.setattr(Comparison, "save", lambda *_: [])
    monkeypatch.setattr(run, "write_main_figures", lambda *_, **__: None)


def standard_error_of(line, capsys):
    arguments = [*shlex.split(line), "--bounds", "0", "1", "--evaluations", "10"]
    if line.startswith("compare"):
        arguments += ["--runs", "2"]
    assert main(arguments) == 0
    return capsys.readouterr().err


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("run x --no-landscape", "--no-landscape has no effect"),
        ("pareto x y --json --no-landscape", "--no-landscape has no effect"),
        ("pareto 'min: x' 'max: y' --maximize", "--maximize has no effect"),
        ("pareto mine.py:two_costs --objectives a max: b", "'max:' in --objectives has no effect"),
        ("pareto mine.py:two_costs --objectives a --objectives b c", "An earlier --objectives"),
        ("compare x --presets classic --presets textbook", "An earlier --presets"),
        ("compare x --presets mine.py:classic classic", "Your own recipe 'classic' is left out"),
        ("compare x --presets random_search --particles 5", "--particles has no effect"),
        ("compare x --sweep particles=4,6 --particles 5", "--particles has no effect"),
        ("compare x --sweep seed=1,2", "--sweep seed has no effect"),
        ("compare x --sweep iterations=1,2", "--sweep iterations has no effect"),
        ("compare x --sweep patience=1,2", "--sweep patience has no effect"),
    ],
)
def test_an_ignored_option_gives_a_warning(line, warning, capsys):
    assert f"swarmlab: warning: {warning}" in standard_error_of(line, capsys)


@pytest.mark.parametrize(
    "line",
    [
        "run x --no-landscape --out out",
        "pareto x y --no-landscape",
        "pareto 'min: x' y --maximize",
        "compare x --presets classic mine.py:classic",
        "compare x --presets textbook random_search --particles 5",
        "compare x --presets mine.py:classic --sweep patience=1,2",
    ],
)
def test_an_option_that_is_used_gives_no_warning(line, capsys):
    assert "warning" not in standard_error_of(line, capsys)


def test_the_best_point_is_kept_if_the_objective_exits(capsys):
    with pytest.raises(SystemExit, match="3"):
        main(["run", "mine.py:exits", "--bounds", "0", "1", "--out", "out"])
    assert "49 evaluations" in capsys.readouterr().out
    assert len(History.load("out/history.json")) > 0


@pytest.mark.parametrize("failing_function", ["print_result", "_print_diagnosis"])
def test_the_history_is_saved_if_printing_fails(failing_function, monkeypatch):
    def fail(*_):
        raise OSError("No space left on device")

    monkeypatch.setattr(run, failing_function, fail)
    assert main(["run", "sphere", "--iterations", "2", "--out", "out"]) == 2
    assert len(History.load("out/history.json")) == 3
