import json

import matplotlib.pyplot as plt
import numpy as np
import pytest
import sweep
from helpers import NASTY, python
from PIL import Image

import swarmlab as s
from swarmlab import functions, plot
from swarmlab.cli import main


def record(objective, bounds, **options):
    history = s.History()
    s.pareto(objective, bounds, iterations=5, particles=6, observers=[history], seed=0, **options)
    return history


def spokes(count):
    return lambda x: [(x[0] - np.cos(i)) ** 2 + (x[-1] - np.sin(i)) ** 2 for i in range(count)]


def drawn(ax, gid):
    return next(artist for artist in ax.get_children() if artist.get_gid() == gid)


def test_the_front_is_drawn_where_it_is_with_its_senses_and_the_truth():
    history = record(spokes(2), [(-1, 1)] * 2, maximize=[False, True], objectives=[NASTY, "yield"])
    ax = plot.pareto(history, 3)
    assert np.array_equal(drawn(ax, "front").get_xydata(), history.front(3).costs)
    assert (ax.get_ylabel(), ax.xaxis.label.get_parse_math()) == ("yield (higher is better)", False)
    ax = plot.pareto(s.pareto(functions.zdt3, functions.zdt3.bounds(), evaluations=50))
    assert np.isnan(drawn(ax, "true front").get_xdata()).sum() == 4  # five pieces


@pytest.mark.parametrize("count", [2, 3, 5])
def test_any_number_of_objectives_still_and_moving(count, tmp_path):
    history = record(spokes(count), [(-1, 1)] * 2)
    ax = plot.pareto({"early": history.front(1), "late": history})
    assert (ax.name == "3d") == (count == 3) and not list(sweep.faults(ax.figure))
    assert plot.pareto(history, objectives=["f2", 0], ax=plt.subplots()[1]).get_xlabel() == "f2"
    plot.animate(history, tmp_path / "front.gif", front=True)
    assert Image.open(tmp_path / "front.gif").n_frames == 6


@pytest.mark.parametrize("dimensions", [1, 3])
def test_a_run_is_drawn_as_any_other_or_says_why_not(dimensions):
    history = record(spokes(2), [(-1, 1)] * dimensions, maximize=[False, True])
    refused = plot.convergence, plot.topology, plot.parallel_coordinates, s.History.diagnose
    for function in {*sweep.OF_A_RUN, *refused, plot.violation} - {plot.landscape}:
        if function in refused:
            with pytest.raises(ValueError, match="several objectives"):
                function(history)
        else:
            assert not list(sweep.faults(function(history).figure))
    members = drawn(plot.trajectories(history), "front").get_xdata()
    assert sorted(members) == sorted(x[0] for x in history.front().positions)
    assert "swarmlab" in plot.replay(history).html


@pytest.mark.parametrize(
    ("typed", "names", "senses"),
    [
        (["mass = x^2", "max: Höhe: x"], ["mass", "Höhe"], [False, True]),
        (["min x^2", "maximise f2(x) = x"], ["x^2", "f2"], [False, True]),
        (["max (x, 1), (x-2)^2"], ["max (x, 1)", "(x-2)^2"], [False, False]),
        (["minutes: x; max speed = x"], ["minutes", "speed"], [False, True]),
    ],
)
def test_objectives_as_people_type_them(typed, names, senses, capsys):
    assert main(["pareto", *typed, "--bounds", "-5", "5", "--evaluations", "50", "--json"]) == 0
    front = json.loads(capsys.readouterr().out)
    assert (front["objectives"], front["maximize"]) == (names, senses)


@pytest.mark.parametrize("typed", [["mass", "max: grip"], ["mass, Maximise grip"]])
@pytest.mark.parametrize("returned", ["x, y", "{'grip': y, 'mass': x}"])
def test_the_costs_of_a_function_have_names_and_senses(typed, returned, tmp_path, capsys):
    (tmp_path / "tyre.py").write_text(f"def f(x, y): return {returned}")
    words = ["--objectives", *typed, "--bounds", "1", "2", "--evaluations", "900", "--json"]
    assert main(["pareto", f"{tmp_path}/tyre.py:f", *words, "--seed", "0"]) == 0
    front = json.loads(capsys.readouterr().out)
    assert (front["objectives"], front["costs"]) == (["mass", "grip"], [[1, 2]])
    assert main(["pareto", "x", "y", *words]) == 2 and "Drop" in capsys.readouterr().err


def test_the_command_line(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    options = ["--bounds", "-5", "5", "--evaluations", "900", "--seed", "0"]
    assert main(["run", "x²", "max: -(x-2)^2", "--json", *options]) == 0
    front = json.loads(capsys.readouterr().out)
    assert front["maximize"] == [False, True] and not list(tmp_path.iterdir())
    assert all(-0.05 < x < 2.05 for (x,) in front["positions"]) and len(front["costs"]) == 100
    (tmp_path / "mine.py").write_text("def f(x, y): return x, y - x")
    assert python("-m", "swarmlab", "pareto", "mine.py:f", *options, cwd=tmp_path).returncode == 0
    assert {"front.csv", "front.png"} < {p.name for p in (tmp_path / "swarmlab-front").iterdir()}
    assert main(["plot", "swarmlab-front/history.json"]) == 0
    for words, mend in (["run", "x^2", "+", "y^2"], "in quotes"), (["pareto", "x"], "two or more"):
        assert main([*words, *options]) == 2 and mend in capsys.readouterr().err
