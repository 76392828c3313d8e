import errno
import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from itertools import count
from math import inf, nan
from types import SimpleNamespace

import numpy as np
import pandas as pd
import portalocker
import pytest
from helpers import ROOT, Counted, bowl, python, sphere
from scipy import optimize, sparse

from swarmlab import Choice, Integer, Optimizer, Problem, functions, minimize, scipy_method

BOX = [(-10, 10)] * 2
pytestmark = pytest.mark.filterwarnings("error:This run has departed")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.jsonl"


def solve(objective=sphere, evaluations=200, seed=1, **settings):
    return minimize(objective, BOX, evaluations=evaluations, seed=seed, **settings)


def test_a_second_run_calls_nothing_and_a_larger_budget_carries_on(path):
    first, calls = solve(journal=path, seed=None), Counted()
    assert solve(calls, journal=path, seed=None) == first and not calls.points
    assert solve(calls, 333, None, journal=path) == solve(sphere, 333, first.seed)
    assert len(calls.points) == 133


@pytest.mark.parametrize("call", [1, 19, 20, 175])
def test_kill_9(path, call):
    script = f"""
import itertools, os, swarmlab
calls = itertools.count(1)
def f(x):
    if next(calls) == {call}:
        os.kill(os.getpid(), 9)
    return sum(a * a for a in x)
swarmlab.minimize(f, {BOX}, evaluations=200, seed=1, journal={str(path)!r})
"""
    assert python("-c", script).returncode == -9
    calls = Counted()
    assert solve(calls, journal=path) == solve()
    assert len(calls.points) == 200 - (call - 1)


def test_a_file_cut_at_any_byte_resumes(path):
    expected, whole = solve(evaluations=3, journal=path), path.read_bytes()
    for length in range(len(whole)):
        path.write_bytes(whole[:length])
        assert solve(evaluations=3, journal=path) == expected
        assert path.read_bytes() == whole


def test_a_parallel_run_with_holes_in_its_last_group_resumes(path):
    with ThreadPoolExecutor(3) as pool:
        solve(evaluations=57, journal=path, executor=pool, preset="textbook")
        lines = path.read_text().splitlines(keepends=True)
        path.write_text("".join(lines[:45] + lines[50:]))
        assert solve(journal=path, executor=pool, preset="textbook") == solve(preset="textbook")
    assert len(path.read_text().splitlines()) == 201


@pytest.mark.parametrize("deleted", [3, 16, 30, 90])
def test_a_deleted_line_costs_one_call(path, deleted):
    expected, calls = solve(journal=path), Counted()
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(lines[:deleted] + lines[deleted + 1 :]))
    with pytest.warns(UserWarning, match="departed"):
        assert solve(calls, journal=path) == expected and len(calls.points) == 1


def test_a_journal_of_the_first_recipe_is_kept_built_on_and_replayed(path):
    shutil.copy(ROOT / "tests" / "data" / "journal-v1-minimize.jsonl", path)
    before, points = path.read_text(), []
    stored = min(map(json.loads, before.splitlines()[1:]), key=lambda line: line["cost"])

    def valley(x):
        points.append(x)
        return functions.rosenbrock(x)

    def run(evaluations):
        return minimize(valley, [(-2, 2)] * 2, evaluations=evaluations, journal=path)

    with pytest.warns(UserWarning, match="departed"):
        first = run(60)
    assert path.read_text().startswith(before) and first.best_cost < stored["cost"]
    assert min((x - stored["position"]).norm() for x in points[:20]) < 1e-6
    paid = len(points)
    assert run(60) == first and len(points) == paid
    assert run(100).best_cost <= first.best_cost and len(points) <= paid + 40


def test_each_departure_replays(path):
    first = solve(journal=path, evaluations=40)
    with pytest.warns(UserWarning, match="departed"):
        later = [solve(journal=path, seed=seed, evaluations=80) for seed in (2, 3)]
    calls = Counted()
    assert solve(calls, journal=path, seed=3, evaluations=80) == later[1]
    assert solve(calls, journal=path, seed=2, evaluations=80).best_cost <= later[0].best_cost
    assert solve(calls, journal=path, evaluations=40).best_cost <= first.best_cost
    assert not calls.points


def test_a_bom_crlf_and_blank_lines(path):
    expected, calls = solve(journal=path), Counted()
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n") + b"\r\n")
    assert solve(calls, journal=path) == expected and not calls.points


def test_noisy_and_undefined_costs_replay_in_order(path):
    ticks = count()

    def run(objective):
        return Optimizer(bowl(objective=objective), x0=[(1, 1)] * 9, journal=path, seed=0).run(2)

    first = run(lambda x: [nan, inf, -next(ticks)][next(ticks) % 3])
    assert run(None) == first
    for line in path.read_text().splitlines():
        json.loads(line, parse_constant=pytest.fail)


@pytest.mark.parametrize(
    "content", [b"my notes", b"a,b\n1,2\n", b'{"a": 1}\n', b'{"a": 1', b"\xff\xfe{\0", b"[1]"]
)
def test_a_file_that_is_no_journal_is_untouched(path, content):
    path.write_bytes(content)
    with pytest.raises(ValueError, match="not a swarmlab journal"):
        solve(journal=path)
    assert path.read_bytes() == content


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"high": 10.0', '"high": 9.0', "other variables"),
        ('"version": 1', '"version": 3', "upgrade"),
        ('"cost"', '"cots', "Line 2"),
    ],
)
def test_another_problem_a_newer_version_or_damage_is_refused(path, old, new, message):
    solve(journal=path)
    path.write_text(text := path.read_text().replace(old, new, 1))
    with pytest.raises(ValueError, match=message):
        solve(journal=path)
    assert path.read_text() == text


def test_a_run_that_departs_warns_keeps_every_line_and_is_no_worse(path):
    best, before = solve(journal=path, evaluations=400), path.read_text()
    with pytest.warns(UserWarning, match="departed"):
        assert solve(journal=path, evaluations=30, seed=2).best_cost == best.best_cost
    assert path.read_text().startswith(before) and len(path.read_text().splitlines()) == 431


def test_a_second_run_at_once_is_refused(path):
    script = f"import swarmlab; swarmlab.minimize(sum, {BOX}, journal={str(path)!r})"
    refusals = []

    def intrude(optimizer):
        with pytest.raises(RuntimeError, match="in use"):
            solve(journal=path)
        refusals.append(python("-c", script).stderr)

    solve(evaluations=5, journal=path, observers=[intrude])
    assert "in use by another run" in refusals[0] and len(path.read_text().splitlines()) == 6


def test_ask_and_tell_resume(path):
    def experiment(rounds, **settings):
        optimizer = Optimizer(bowl(objective=None), particles=4, seed=0, **settings)
        for _ in range(rounds):
            optimizer.tell([sphere(x) for x in optimizer.ask()])
        return optimizer.result

    experiment(2, journal=path)
    assert experiment(3, journal=path) == experiment(5)


def test_a_journal_of_format_1_still_opens(path):
    shutil.copy(ROOT / "tests/data/journal-v1.jsonl", path)
    bounds = {"x": (-2, 2), "n": Integer(0, 3), "wood": Choice(["oak", "pine"])}
    stored = [float(json.loads(line)["cost"]) for line in path.read_text().splitlines()[1:]]
    result = Optimizer(Problem(None, bounds), particles=4, journal=path).run(3)
    assert (result.seed, result.evaluations) == (7, 16)
    assert result.best_cost == min(cost for cost in stored if cost == cost)


def test_ask_and_tell_keep_the_stored_best_after_departing(path):
    best = solve(journal=path).best_cost
    optimizer = Optimizer(bowl(objective=None), particles=1, seed=5, journal=path)
    with pytest.warns(UserWarning, match="departed"):
        optimizer.ask()
    optimizer.tell([7])
    assert optimizer.result.best_cost == best


def test_other_numbers_in_args_are_another_problem(path):
    def cost(x, shift, folder):
        return sphere(x - shift)

    first = solve(cost, args=(1, "/tmp/a"), journal=path)
    assert solve(cost, args=(1, "/tmp/b"), journal=path) == first
    with pytest.raises(ValueError, match="other args"):
        solve(cost, args=(4, "a"), journal=path)


def weighted(x, shift, weights):
    return float(sum(w * (a - shift) ** 2 for a, w in zip(x, np.ravel(weights))))


@pytest.mark.parametrize(
    "wrap",
    [
        lambda w: pd.DataFrame({"w": w, "name": ["a", "b"]}),
        lambda w: np.ma.array(w),
        lambda w: pd.array(w),
        lambda w: SimpleNamespace(w=w),
        lambda w: {"table": sparse.csr_array([w])},
        lambda w: [Fraction(a) for a in w],
    ],
)
@pytest.mark.parametrize("bound", [False, True])
def test_other_data_in_any_container_is_another_problem(path, wrap, bound):
    def run(weights):
        cost = lambda x, data: sphere(x)  # noqa: E731
        if bound:
            return solve(partial(cost, data=wrap(weights)), 9, journal=path)
        return solve(cost, 9, args=(wrap(weights),), journal=path)

    assert run([1.0, 2.0]) == run([1.0, 2.0])
    with pytest.raises(ValueError, match="other args"):
        run([1.0, 3.0])


@pytest.mark.parametrize("kind", ["array", "table", "scipy"])
def test_the_first_releases_journals_with_args_replay(path, kind):
    stored = shutil.copy(ROOT / f"tests/data/journal-v1-{kind}-args.jsonl", path).read_text()
    box, settings = [(-5, 5)] * 2, {"preset": "textbook", "particles": 3, "journal": path}
    if kind == "scipy":
        options = {"maxiter": 2, **settings}
        result = optimize.minimize(
            weighted, [0, 0], (1, [1, 2]), scipy_method, bounds=box, options=options
        )
    else:
        weights = np.array([1.0, 2.0]) if kind == "array" else pd.DataFrame({"w": [1.0, 2.0]})
        result = minimize(weighted, box, args=(1, weights), iterations=2, **settings)
    assert result.nfev == 9 and path.read_text() == stored


def test_a_full_disk_loses_nothing(path):
    script = f"""
import resource, signal, swarmlab
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
calls = []
problem = swarmlab.Problem(lambda x: calls.append(x) or x @ x, {BOX})
optimizer = swarmlab.Optimizer(problem, seed=0, journal={str(path)!r})
resource.setrlimit(resource.RLIMIT_FSIZE, (3000, -1))
try:
    optimizer.run(2)
except OSError:
    resource.setrlimit(resource.RLIMIT_FSIZE, (-1, -1))
    print(optimizer.run(2).evaluations, len(calls))
"""
    assert python("-c", script).stdout == "120 120\n"
    replayed = Optimizer(bowl(objective=None), journal=path).run(2)
    assert replayed.evaluations == 120 == len(path.read_text().splitlines()) - 1


def test_no_lock_service_is_named(path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(portalocker.portalocker, "LOCKER", refuse)
    with pytest.raises(RuntimeError, match=r"No locks available.*local disk"):
        solve(journal=path)


def test_a_lock_that_keeps_readers_out_as_on_windows(path, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    solve(journal=path)
    monkeypatch.setattr("swarmlab.evaluation.line_file.LineFile._read_new_lines", refuse)
    with pytest.raises(RuntimeError, match="in use"):
        solve(journal=path)


def test_a_constrained_run_replays_without_calling_anything(path):
    limit = Counted(lambda x: 1 - x[0])
    first = solve(evaluations=400, constraints=limit, journal=path)
    assert solve(None, 400, constraints=limit, journal=path) == first and len(limit.points) == 400


def test_another_test_function_is_refused_and_another_text_draws_a_warning(tmp_path):
    run = partial(minimize, bounds=BOX, evaluations=20, journal=tmp_path / "a.jsonl")
    run(functions.sphere)
    with pytest.raises(ValueError, match="another test function"):
        run(functions.rosenbrock)
    run = partial(run, lambda x, name: len(name) * x[0], journal=tmp_path / "b.jsonl")
    run(args=("iris",))
    with pytest.warns(UserWarning, match="A text in args has changed"):
        run(args=("wine",))


def test_an_error_in_a_constraint_keeps_the_rest_of_a_vectorized_group(tmp_path):
    calls = count()
    problem = Problem(
        lambda table: table.sum(1),
        BOX,
        vectorized=True,
        constraints=lambda x: 1 / (next(calls) - 2),
    )
    with pytest.raises(ZeroDivisionError):
        Optimizer(problem, particles=8, journal=tmp_path / "a.jsonl").run()
    assert len((tmp_path / "a.jsonl").read_text().splitlines()) == 1 + 7


def test_a_journal_of_nothing_but_errors_says_so(tmp_path):
    run = partial(minimize, bounds=BOX, evaluations=20, errors="skip", journal=tmp_path / "a")
    run(lambda x: 1 / 0)
    assert "use a new journal" in run(sphere).message
