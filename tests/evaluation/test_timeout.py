"""Objectives that hang or end their process."""

import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import psutil
import pytest

import swarmlab as s
from swarmlab import cli

BOX = [(-5, 5)] * 2
WAYS_TO_DIE = {
    "exit 1": lambda: os._exit(1),
    "exit 0": lambda: os._exit(0),
    "signal": lambda: os.kill(os.getpid(), signal.SIGKILL),
    "sys.exit": lambda: sys.exit(3),
}


def failing_beyond(limit, fail):
    return lambda x: fail() if x[0] > limit else (x[0] - 1) ** 2 + x[1] ** 2


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_only_the_point_that_ends_its_worker_fails(tmp_path):
    ways = list(WAYS_TO_DIE.values())

    def objective(x):
        if x[0] == 5:
            ways[int(x[1])]()
        return (x[0] - 1) ** 2 + x[1] ** 2

    settings = {"x0": [(5, i) for i in range(4)], "evaluations": 60, "errors": "skip", "seed": 0}
    history = s.History()
    journal = tmp_path / "run.jsonl"
    result = s.minimize(objective, BOX, workers=2, journal=journal, observers=[history], **settings)
    errors = [row["error"] for row in history.evaluated() if row["error"]]
    assert len(errors) == 4 and result.best_cost < 1e-12
    for error, cause in zip(errors, ["code 1", "code 0", "signal 9", "sys.exit(3)"]):
        assert cause in error and "at (5" in error.replace("Vector([", "(")
    assert s.minimize(lambda x: 1 / 0, BOX, journal=journal, **settings) == result
    _, markdown, *_ = s.report(history, tmp_path / "report")  # Its figures must not crash.
    assert "4 failed and were skipped" in markdown.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("fail", "kind", "cause"),
    [(lambda: os._exit(7), BrokenProcessPool, "code 7"), (lambda: 9**9**9, TimeoutError, "0.3 s")],
)
def test_without_skip_the_error_names_the_point(fail, kind, cause):
    with pytest.raises(kind, match=rf"4\.5.*{cause}.*skip") as caught:
        s.minimize(failing_beyond(4, fail), BOX, x0=[(1, 0), (4.5, 0)], timeout=0.3)
    assert caught.value.result.best_cost == 0


@pytest.mark.parametrize("threads", [0, 2])
def test_the_children_of_an_evaluation_end_with_it(tmp_path, threads):
    def objective(x):
        for options in [{}, {"start_new_session": True}, {"env": {}}]:
            child = subprocess.Popen(["/bin/sleep", "99"], **options)
            (tmp_path / str(child.pid)).touch()
        return os._exit(1) if x[0] else child.wait()

    class OtherExecutor(ThreadPoolExecutor):
        pass

    with OtherExecutor(2) as pool:
        settings = {"executor": pool} if threads else {}
        result = s.minimize(
            objective, [(0, 1)], x0=[[0], [1]], evaluations=2, timeout=1, errors="skip", **settings
        )
    assert "2 of the points" in result.message and "more than 1 seconds" in result.message
    children = [int(path.name) for path in tmp_path.iterdir()]
    assert len(children) == 6
    wait_until(lambda: not any(map(is_running, children)))


def test_a_slow_start_of_a_worker_does_not_count():
    class SlowToLoad:
        def __call__(self, x):
            return x[0]

        def __setstate__(self, state):
            time.sleep(0.6)

        def __getstate__(self):
            return "state"

    assert s.minimize(SlowToLoad(), [(0, 1)], evaluations=3, timeout=0.5).success


@pytest.mark.parametrize("settings", [{"timeout": 0}, {"timeout": "5"}, {"timeout": float("nan")}])
def test_a_bad_timeout_is_refused(settings):
    with pytest.raises(ValueError, match="timeout takes a number of seconds"):
        s.Problem(abs, BOX, **settings)


def test_a_timeout_that_cannot_work_is_refused():
    with pytest.raises(ValueError, match="vectorized"):
        s.Problem(abs, BOX, timeout=1, vectorized=True)
    with pytest.raises(ValueError, match="ask and tell"):
        s.Problem(None, BOX, timeout=1)


def test_the_command_line_has_a_timeout(tmp_path, capsys):
    model = tmp_path / "model.py"
    model.write_text(
        "import time, swarmlab\n"
        "def cost(x, y):\n"
        "    time.sleep(99 if x > 4 else 0)\n"
        "    return swarmlab.Evaluation(x * x + y * y, double=2 * x)\n"
    )
    options = "--bounds -5 5 --timeout 0.3 --errors skip --batch 4 --evaluations 40 --seed 1 --json"
    assert cli.main(["run", f"{model}:cost", *options.split()]) == 0
    result = json.loads(capsys.readouterr().out)
    assert "more than 0.3 seconds" in result["message"]
    assert result["outputs"] == {"double": 2 * result["best_position"][0]}


SCRIPT = """
import os, subprocess, sys, time, swarmlab

def model(x):
    with open(sys.argv[1] + ".calls", "a") as file:
        file.write(f"{os.getpid()} {x[0]!r},{x[1]!r}\\n")
    if x[0] > 4:
        child = subprocess.Popen(["sleep", "99"])
        with open(sys.argv[1] + ".children", "a") as file:
            file.write(f"{child.pid}\\n")
        while True:
            sum(range(10**12))  # No other thread of this process can run.
    if x[0] < -4:
        os._exit(1)
    if x[1] > 4:
        raise ValueError("The mesh is bad.")
    return swarmlab.Evaluation((x[0] - 1) ** 2 + x[1] ** 2, constraints=2 - x[0], y=x[1])

guesses = [(-4.5, 0), (0, 4.5), (0, 0), (3, 3), (4.5, 0)]
result = swarmlab.minimize(
    model, [(-5, 5)] * 2, x0=guesses, evaluations=50, seed=0, errors="skip", timeout=1, batch=4,
    workers=int(sys.argv[2]), journal=sys.argv[1],
)
print(result, result.outputs)
"""


def test_a_killed_run_resumes_and_leaves_no_process_behind(tmp_path):
    def start(name, workers):
        command = [sys.executable, "-c", SCRIPT, str(tmp_path / name), str(workers)]
        return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)

    def lines(name):
        return (tmp_path / name).read_text().splitlines() if (tmp_path / name).exists() else []

    unbroken = start("whole", 3)
    killed = start("broken", 2)
    wait_until(lambda: lines("broken.children") and len(lines("broken")) > 4)
    family = [process.pid for process in psutil.Process(killed.pid).children(recursive=True)]
    killed.kill()
    killed.communicate()
    wait_until(lambda: not any(map(is_running, family)))
    assert 4 < len(lines("broken")) < 51

    answer, _ = start("broken", 2).communicate()
    assert answer == unbroken.communicate()[0] and b"best_cost=1.0" in answer
    assert 0 <= len(lines("broken.calls")) - len(lines("whole.calls")) <= 2
    pids = [int(line.split()[0]) for line in lines("broken.calls") + lines("broken.children")]
    assert not any(map(is_running, pids))
