import multiprocessing
import os
import re
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from helpers import ROOT, bowl, python, sphere

from swarmlab import Optimizer, functions, minimize, presets


@contextmanager
def dask():
    from dask.distributed import Client, LocalCluster

    local = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster) as client,
    ):
        yield client


def solve(**settings):
    return minimize(functions.rastrigin, [(-5, 5)] * 2, evaluations=230, seed=4, **settings)


@pytest.mark.parametrize(
    "make",
    [
        lambda: ThreadPoolExecutor(3),
        lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
        dask,
    ],
    ids=["threads", "spawn", "dask"],
)
def test_any_executor_gives_the_serial_result_and_stays_open(make):
    with make() as executor:
        assert solve(executor=executor) == solve()
        assert executor.submit(abs, -1).result() == 1


@pytest.mark.parametrize("fail", [False, True])
def test_workers_take_lambdas_and_are_always_closed(tmp_path, fail):
    objective = lambda x: (tmp_path / str(os.getpid())).touch() or (x @ x) / (not fail)  # noqa: E731
    optimizer = Optimizer(bowl(objective=objective), workers=2, seed=0)
    if fail:
        with pytest.raises(ZeroDivisionError):
            optimizer.run(3)
    else:
        assert optimizer.run(3) == Optimizer(bowl(), seed=0).run(3)
    workers = {int(path.name) for path in tmp_path.iterdir()}
    assert workers and os.getpid() not in workers
    for pid in workers:
        with pytest.raises(ProcessLookupError):
            os.kill(pid, 0)


def test_a_failure_keeps_the_costs_that_came_in_after_it():
    finished = []

    def objective(x):
        if x == (9, 9):
            while len(finished) < 2:  # the third has begun, so the second is done
                time.sleep(0.01)
            raise OSError
        finished.append(x)
        return sphere(x)

    with ThreadPoolExecutor(2) as pool, pytest.raises(OSError) as caught:
        minimize(objective, [(-9, 9)] * 2, x0=[(9, 9), (0, 0)], executor=pool)
    assert caught.value.result.best_cost == 0


def test_what_cannot_work_says_why():
    with pytest.raises(ValueError, match="waits for the cost"):
        presets.asynchronous(bowl(), workers=2)
    with pytest.raises(ValueError, match="waits for the cost"):
        presets.spso2011(bowl(vectorized=True))
    with pytest.raises(TypeError, match="use workers"):
        Optimizer(bowl(), executor=4)


@pytest.mark.parametrize(
    "call",
    [
        "swarmlab.minimize(f, [(0, 1)], workers=2)",
        "swarmlab.compare({'a': 'textbook'}, swarmlab.Problem(f, [(0, 1)]), runs=2, workers=2)",
    ],
)
def test_the_users_own_exception_comes_back_from_a_worker_without_noise(call):
    script = f"""
import threading, time, swarmlab
class SimulationError(OSError):
    def __init__(self, code):
        super().__init__(f"diverged at {{code:d}}")
        self.code, self.lock = code, threading.Lock()
def f(x):
    time.sleep(0.05)
    raise SimulationError(7)
try:
    {call}
except SimulationError as error:
    print(error.code, error, "raised by f" in error.__notes__[0])
"""
    done = python("-c", script)
    assert (done.stdout, done.stderr) == ("7 diverged at 7 True\n", "")


@pytest.mark.parametrize("objective", ["x @ x", "time.sleep(x[0]) or 1 / 0"])
def test_workers_exit_with_neither_psutil_nor_pgrep(objective):
    script = f"""
import contextlib, sys, time
sys.modules["psutil"] = None
import swarmlab
with contextlib.suppress(ZeroDivisionError):
    swarmlab.minimize(lambda x: {objective}, [(0, 99)], x0=0, evaluations=40, workers=2)
print("done")
"""
    done = python("-c", script, env={"PATH": ""})
    assert (done.stdout, done.stderr) == ("done\n", "")


def test_cancelled_futures_end_the_run():
    with ThreadPoolExecutor(1) as pool:

        def objective(x):
            time.sleep(0.1)
            pool.shutdown(wait=False, cancel_futures=True)
            return 1.0

        with pytest.raises(RuntimeError, match="cancelled an evaluation") as caught:
            minimize(objective, [(0, 1)], executor=pool)
    assert caught.value.result.best_cost == 1


def test_the_manuals_simulator_runs_on_dask_with_a_timeout(tmp_path, monkeypatch):
    page = (ROOT / "docs/simulators.md").read_text(encoding="utf-8")
    code = "".join(re.findall(r"(?s)```python\n(.*?)```", page))
    code = code.replace("workers=2", "executor=client").replace("evaluations=60", "evaluations=4")
    monkeypatch.chdir(tmp_path)
    with dask() as client:
        names = {"__name__": "__main__", "client": client}
        exec(code.partition("paths =")[0], names)
        hanging = minimize(
            lambda x: time.sleep(99),
            [(0, 1)],
            evaluations=1,
            timeout=0.2,
            errors="skip",
            executor=client,
        )
    assert names["result"].evaluations == 4 and "stress" in names["result"].outputs
    assert "more than 0.2 seconds" in hanging.message
