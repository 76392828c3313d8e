"""`history.evaluated()` has exactly the calls of the objective."""

import json

import pandas as pd
import pytest
from helpers import ROOT, Counted, bowl, record

import swarmlab as s
from swarmlab import presets
from swarmlab.record import history as history_module


@pytest.mark.parametrize("preset", sorted(presets.ALL.keys() - {"binary"}))
@pytest.mark.parametrize("every", [1, 4])
def test_each_call_is_a_row_also_after_saving(preset, every, tmp_path):
    objective = Counted()
    history = s.History(every)
    presets.get(preset)(bowl(objective=objective), observers=[history], seed=0).run(evaluations=170)
    rows = history.evaluated()
    assert [(row["x"], row["y"]) for row in rows] == [tuple(x) for x in objective.points]
    assert [row["evaluation"] for row in rows] == list(range(1, 171))
    assert all(row["cost"] == row["x"] * row["x"] + row["y"] * row["y"] for row in rows)
    history.save(tmp_path / "run.json")
    assert s.History.load(tmp_path / "run.json").evaluated() == rows


def test_the_rows_have_the_users_values_and_say_what_proposed_them(tmp_path):
    bounds = {
        "cost": (0, 1),
        "metal": s.Choice(["=a", "b"]),
        "tour": s.Permutation([*"xyz"]),
    }
    history = s.History()
    result = s.minimize(
        lambda cost, metal, tour: (cost - 0.3) ** 2 + len(metal) + tour.index("x"),
        bounds,
        constraints=lambda cost, **_: 0.4 - cost,
        evaluations=400,
        observers=[history],
        seed=0,
    )
    table = pd.DataFrame(history.evaluated())
    assert len(table) == 400 and table[table.violation == 0].cost.min() == result.best_cost
    assert set(table.metal) == {"=a", "b"} and sorted(table.tour[0]) == list("xyz")
    assert table.cost_.between(0, 1).all()
    assert {"initial swarm", "swarm", "quasi-Newton search"} < set(table.proposed_by)
    history.to_csv(tmp_path / "all.csv", evaluated=True)
    written = pd.read_csv(tmp_path / "all.csv")
    assert len(written) == 400 and set(written.metal) == {"'=a", "b"}


def test_a_users_own_local_search_is_named():
    class Jiggle(s.LocalSearch):
        def step(self, swarm):
            yield [swarm.leader.best_position / 2]

    history = record(preset=presets.textbook, rule=s.Restarts(s.Inertia(), opening=[Jiggle()]))
    assert "Jiggle" in {row["proposed_by"] for row in history.evaluated()}


def test_several_objectives_have_a_column_each_and_a_failure_is_nan():
    def costs(x):
        return {"mass": x[0], "price": (1 - x[0]) / (x[0] > 0.2)}

    history = s.History()
    settings = {"objectives": ["mass", "price"], "errors": "skip", "observers": [history]}
    s.pareto(costs, [(0, 1)], evaluations=100, seed=0, **settings)
    table = pd.DataFrame(history.evaluated())
    assert len(table) == 100 and (table.price.isna() == (table.x <= 0.2)).all()


def test_a_file_without_the_list_gives_it_from_its_frames(tmp_path):
    history = record(preset=presets.recommended, iterations=30)
    history.save(tmp_path / "run.json")
    data = json.loads((tmp_path / "run.json").read_text())
    del data["evaluated"], data["facts"]
    (tmp_path / "run.json").write_text(json.dumps(data))
    old_rows = s.History.load(tmp_path / "run.json").evaluated()
    assert [row["cost"] for row in old_rows] == [row["cost"] for row in history.evaluated()]
    assert s.History.load(ROOT / "tests/data/history-v3.json").evaluated()


def test_a_long_history_that_skips_iterations_stays_small_and_says_so(monkeypatch):
    monkeypatch.setattr(history_module, "_MOST_BYTES_IF_THINNED", 1000)
    with pytest.raises(ValueError, match="without every="):
        record(every=5).evaluated()
