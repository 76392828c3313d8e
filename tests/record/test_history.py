import json
import pickle
from math import inf, nan
from types import SimpleNamespace

import pandas as pd
import pytest
from helpers import NASTY, ROOT, Counted, bowl, record, sphere

from swarmlab import Choice, History, Integer, Optimizer, Problem, Ring, plot
from swarmlab.record import storage


def test_frames_are_the_swarm_as_it_was():
    history = History()
    optimizer = Optimizer(bowl(), observers=[history], seed=0)
    optimizer.run(3)
    assert (len(history), history[0].particles[0].forces, history[0].particles[0].guide) == (
        4,
        {},
        None,
    )
    for state, particle in zip(history[3].particles, optimizer.swarm, strict=True):
        for name in ("position", "velocity", "cost", "best_position", "best_cost", "forces"):
            assert getattr(state, name) == getattr(particle, name)
        assert state.guide == history[2].best_position


def test_thinning_keeps_the_last_frame_and_whole_moves():
    thin, full = record(iterations=25, every=10), record(iterations=25)
    assert thin.iterations == [0, 10, 20, 25]
    assert [frame.iteration for frame in thin[10:21]] == [10, 20]
    assert all(thin.move(2, t) == full.move(2, t) for t in (10, 25))
    with pytest.raises(IndexError, match="steps of 10"):
        thin[5]


def test_a_history_serves_one_optimizer_at_a_time():
    history = History()
    first = Optimizer(bowl(), observers=[history])
    first.step()
    Optimizer(bowl(3), observers=[history]).run(2)
    assert (len(history), history.problem.dimensions) == (3, 3)
    with pytest.raises(ValueError, match="its own"):
        first.step()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.json"


@pytest.mark.parametrize("every", [1, 4])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_round_trip_with_nan_inf_a_bom_and_crlf(path, every, encoding):
    problem = bowl(objective=lambda x: nan if x[0] < -3 else -inf if x[1] < -3 else sphere(x))
    history = record(problem, 6, every=every, topology=Ring())
    history.save(path)
    text = path.read_text()
    json.loads(text, parse_constant=pytest.fail)
    assert '"NaN"' in text and '"-Infinity"' in text
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    loaded = History.load(path)
    assert [repr(list(frame.particles)) for frame in loaded] == [
        repr(list(frame.particles)) for frame in history
    ]
    assert loaded.explain(1, 4) == history.explain(1, 4)
    loaded.save(path)
    assert path.read_text() == text


def test_saving_calls_the_objective_only_if_asked(path):
    calls = Counted()
    history = record(bowl(objective=calls), 1)
    history.save(path)
    assert len(calls.points) == 30 and not plot.trajectories(History.load(path)).collections
    history.save(path, landscape=True)
    assert plot.trajectories(History.load(path)).collections


def test_a_failed_save_leaves_the_old_file(path, monkeypatch):
    path.write_text("old")
    monkeypatch.setattr(storage, "_write_frame", lambda frame: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        record().save(path)
    assert path.read_text() == "old" and list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[:2000], "truncated"),
        (lambda text: "", "truncated"),
        (lambda text: "[1, 2]", "not a swarmlab history"),
        (lambda text: "a,b\n1,2", "not a swarmlab history"),
        (lambda text: (ROOT / "tests/data/journal-v1.jsonl").read_text(), "is a journal"),
        (lambda text: text.replace('"version":1', '"version":99'), "newer swarmlab"),
        (lambda text: text.replace('"velocity"', '"v"'), "lacks 'velocity'"),
    ],
)
def test_a_bad_file_names_the_cause(path, spoil, message):
    record().save(path)
    path.write_text(spoil(path.read_text()))
    with pytest.raises(ValueError, match=message):
        History.load(path)


@pytest.mark.parametrize(
    ("name", "kept"), [("history-v1", [0, 1, 2, 3]), ("history-v1-thinned", [0, 2, 3])]
)
def test_a_history_of_format_1_opens_whole(path, name, kept):
    original = ROOT / f"tests/data/{name}.json"
    history = History.load(original)
    assert (history.iterations, history.seed) == (kept, 7)
    history.save(path)
    old, new = (json.loads(file.read_text()) for file in (original, path))
    assert {**new, "written_by": None} == {**old, "written_by": None}


def test_csv_is_ready_for_pandas_and_keeps_text_as_text(path):
    problem = Problem(
        lambda **x: x["n"], {"n": Integer(-3, 3), NASTY: Choice(["=1+1"]), "cost": (0, 1)}
    )
    history = record(problem, 2)
    history.to_csv(path)
    table = pd.read_csv(path)
    assert len(table) == 45 and table["n"].dtype == "int64"
    assert set(table[f"'{NASTY}"]) == {"'=1+1"}
    row, state = table.iloc[-1], history[2].particles[14]
    assert (row["iteration"], row["particle"], row["cost"]) == (2, 14, state.cost)
    assert [row["social_n"], row["position_cost"]] == pytest.approx(
        [state.forces["social"][0], state.position[2]]
    )


def test_a_history_can_come_back_from_another_process():
    assert pickle.loads(pickle.dumps(record())).best_costs == record().best_costs


def test_informants_from_a_generator_are_kept():
    class Yielding(Ring):
        def neighbours(self, index, swarm):
            yield from (index, 0)

    assert record(topology=Yielding())[1].particles[3].informants == (3, 0)


def test_a_history_of_format_2_opens_whole(path):
    original = ROOT / "tests/data/history-v2.json"
    history = History.load(original)
    assert [len(frame.trials) for frame in history] == [0, 0, 1, 1]
    history.save(path)
    old, new = (json.loads(file.read_text()) for file in (original, path))
    assert {**new, "written_by": None} == {**old, "written_by": None}


def test_a_swarm_written_from_scratch_can_be_recorded(tmp_path):
    problem, history = Problem(sum, [(0, 10)]), History()
    bird = SimpleNamespace(position=[3], velocity=[0], cost=3, best_position=[3], best_cost=3)
    history.record(problem, [bird])
    for x, forces in (5, {}), (10, {"a": [9]}), (1, {"a": [-2]}):
        bird.position[0], bird.forces = x, forces
        history.record(problem, [bird])
    history.save(tmp_path / "run.json")
    assert [f.particles[0].forces for f in History.load(tmp_path / "run.json")] == [
        {},
        {"velocity": (2,)},
        {"a": (9,), "wall": (-4,)},
        {"a": (-2,), "unexplained": (-7,)},
    ]
    with pytest.raises(TypeError, match="has no velocity"):
        history.record(problem, [SimpleNamespace(position=[1])])
