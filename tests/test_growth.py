"""Memory and work must not grow faster than the job."""

import gc
import pickle
import tracemalloc
from random import Random

import pytest

import swarmlab as s
from swarmlab import cli, presets
from swarmlab.fronts import seen_costs


def test_the_cache_needs_a_few_dozen_bytes_for_an_ordering_of_any_length():
    problem = s.Problem(lambda x: x[0][0], [s.Permutation(range(200))])
    optimizer = s.Optimizer(problem, particles=10, rule=s.Inertia(1, 2, 2), cache=True, seed=0)
    optimizer.run(evaluations=500)
    before = len(pickle.dumps(optimizer._bookkeeper.evaluator._cache._buckets))
    optimizer.run(evaluations=1000)
    assert len(pickle.dumps(optimizer._bookkeeper.evaluator._cache._buckets)) - before < 60 * 1000


@pytest.mark.parametrize("several", [False, True])
def test_a_run_on_a_long_ordering_keeps_little_for_each_evaluation(several):
    def cost(x):
        return (x[0].index(0), x[0].index(1)) if several else x[0].index(0)

    kind = s.ParetoProblem if several else s.Problem
    optimizer = presets.recommended(kind(cost, [s.Permutation(range(100))]), particles=4, seed=0)
    tracemalloc.start()
    sizes = []
    for _ in range(2):
        optimizer.run(evaluations=500)
        gc.collect()
        sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert sizes[1] - sizes[0] < 400 * 500  # One position alone takes over 3,000 bytes.


def test_the_archive_remembers_a_bounded_number_of_points_and_stays_non_dominated(monkeypatch):
    monkeypatch.setattr(seen_costs, "_MOST_POINTS", 200)
    problem = s.ParetoProblem(None, [(0, 1)])
    archive = s.ParetoOptimizer(problem, careful=True, front_size=20).swarm.archive
    rng = Random(0)
    sizes = []
    for count in range(1, 4001):
        a = rng.random()
        archive.add(s.Trial(s.Vector([a]), s.Vector([a, 1 - a + rng.random() / 1000])))
        if count % 100 == 0:
            sizes.append(len(pickle.dumps(archive)))
            assert not any(archive.add(s.Trial(m.position, m.cost + 1e-9)) for m in archive.members)
    assert max(sizes[20:]) < 1.2 * max(sizes[:20])


def test_a_long_ordering_is_read_without_a_search_for_each_item():
    class Town:
        comparisons = 0

        def __eq__(self, other):
            Town.comparisons += 1
            return self is other

    towns = [Town() for _ in range(300)]
    problem = s.Problem(None, [s.Permutation(towns)])
    assert problem.encode([towns[::-1]])[0] > 0.99
    assert Town.comparisons <= 300


@pytest.mark.parametrize(
    "opening", [b'{"rows": [', b"", b" " * 5000, b'{"format": "swarmlab-journal", "seed'], ids=len
)
def test_a_huge_file_that_is_no_journal_is_refused_without_being_read(opening, tmp_path, capsys):
    path = tmp_path / "huge.json"
    with path.open("wb") as file:
        file.write(opening)
        file.truncate(5 * 2**30)  # The file is sparse, so it takes no room on the disk.
    for command in ("run", "compare"):
        arguments = [command, "sphere", "--journal", str(path), "--out", str(tmp_path / "out")]
        assert cli.main(arguments) == 2
        assert "untouched" in capsys.readouterr().err
    assert path.stat().st_size == 5 * 2**30


def test_the_hypervolume_of_many_objectives_is_approximated_and_says_so():
    def on_a_sphere(x):
        return x / x.norm()

    front = s.pareto(on_a_sphere, [(0.01, 1)] * 10, evaluations=100, front_size=46, seed=0)
    with pytest.warns(UserWarning, match="46 points in 10 objectives is approximated"):
        volume = front.hypervolume([1.1] * 10)
    moocore = pytest.importorskip("moocore")
    assert volume == pytest.approx(moocore.hypervolume(front.costs, [1.1] * 10), rel=0.01)
