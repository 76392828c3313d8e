"""A released program keeps working, and keeps its numbers. Never rewrite the files of a release."""

import json
import shutil
import warnings
from functools import reduce
from importlib import import_module

import pinned
import pytest
from helpers import ROOT

from swarmlab import Asynchronous, Comparison, History, Vector, __version__

DATA = ROOT / "tests/data"
# Two releases had the version number 0.1.0. The second goes by its commit.
FIRST = json.loads((DATA / "release-0.1.0.json").read_text(encoding="utf-8"))
SECOND = json.loads((DATA / "release-5b3a302.json").read_text(encoding="utf-8"))
FILES = DATA / "release-5b3a302"
every_release = pytest.mark.parametrize("release", [FIRST, SECOND], ids=["first", "second"])
# The inner workings of the local searches, which the first release's reference did not list.
NEVER_PUBLIC = {
    f"{kind}.{name}" for kind in ("QuasiNewton", "CoordinateSweep") for name in ("name", "search")
}


def same(rows):
    # Not exactly, since sum() and the C library round differently from one Python to the next.
    return [pytest.approx(row, rel=1e-9, abs=1e-9, nan_ok=True) for row in rows]


@pytest.mark.parametrize("name", FIRST["runs"] | SECOND["runs"])
def test_a_seeded_run_keeps_its_numbers_in_every_way_of_running(name):
    ways = {
        pinned.serial: "runs",
        pinned.ask_and_tell: "runs",
        pinned.in_instalments: "instalments",
    }
    if not isinstance(pinned.RUNS[name]().update, Asynchronous):
        ways[pinned.threads] = "runs"
    for way, kind in ways.items():
        found = pinned.trajectory(name, way)
        for release in (FIRST, SECOND):
            if name in release[kind]:
                assert found == same(release[kind][name]), way.__name__


@every_release
def test_every_public_name_still_takes_its_arguments(release):
    for path, old in release["names"].items():
        module, _, name = path.partition(":")
        if name in NEVER_PUBLIC:
            continue
        thing = reduce(getattr, name.split("."), import_module(module))
        # The default `version` of a Comparison is the running version, whichever that is.
        old = [[*p[:2], repr(__version__)] if p[2] == "'0.1.0'" else p for p in old]
        new = pinned.parameters(thing.__init__ if isinstance(thing, type) else thing)
        positional = [parameter for parameter in old if parameter[1].startswith("POSITIONAL")]
        assert new[: len(positional)] == positional, path
        assert all(parameter in new for parameter in old), path
        added = [parameter for parameter in new if parameter not in old]
        assert all(default != "required" or "VAR" in kind for _, kind, default in added), path


@every_release
def test_a_vector_keeps_its_methods(release):
    assert [name for name in release["vector"] if not hasattr(Vector([1]), name)] == []


@every_release
def test_every_command_keeps_its_options(release):
    for command, options in release["options"].items():
        assert set(options) <= set(pinned.options(command)), command


def test_a_copied_part_can_still_import_what_it_did():
    for path in SECOND["imports"]:
        module, _, name = path.partition(":")
        assert hasattr(import_module(module), name), path


def holds(new, old):
    """Whether `new` has all that is in `old`. A later release may add keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], old[key]) for key in old)
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize("name", pinned.STORED)
def test_a_released_history_opens_whole(name, tmp_path):
    released = FILES / f"history-{name}.json"
    History.load(released).save(tmp_path / "again.json")
    old = json.loads(released.read_bytes())
    del old["written_by"]
    assert holds(json.loads((tmp_path / "again.json").read_bytes()), old)


def test_a_released_comparison_opens_whole(tmp_path, monkeypatch):
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda _, path: path.touch())
    Comparison.load(FILES).save(tmp_path)
    old = json.loads((FILES / "comparison.json").read_bytes())
    assert holds(json.loads((tmp_path / "comparison.json").read_bytes()), old)


@pytest.mark.parametrize("name", ["plain", "named", "front"])
def test_a_released_journal_replays_without_one_evaluation(name, tmp_path):
    journal = shutil.copy(FILES / f"journal-{name}.jsonl", tmp_path)
    calls = []
    result = pinned.stored_run(name, lambda *x, **named: calls.append(x), journal=journal)
    assert calls == []
    assert pinned.costs_of(result) == pytest.approx(SECOND["results"][name])


def test_a_released_journal_of_minimize_keeps_its_lines_and_its_best(tmp_path):
    released = FILES / "journal-minimize.jsonl"
    journal = shutil.copy(released, tmp_path / "journal.jsonl")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*departed")  # The recipe may have been improved.
        result = pinned.stored_run("minimize", journal=journal)
    assert result.best_cost <= SECOND["results"]["minimize"][0]
    assert journal.read_bytes().startswith(released.read_bytes())
