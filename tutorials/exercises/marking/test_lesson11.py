from math import dist

from swarmlab import functions


def test_a12(work):
    """Set each of mine against each of theirs, and count."""
    assert work.a12([1, 2], [3, 4, 5]) == 1, "Lower wins. Divide the wins by the number of pairs."
    assert work.a12([1, 4], [2, 3, 5, 6]) == 0.75, "Compare every pair, not just run with run."
    assert work.a12([1, 1], [1, 1]) == 0.5, "A tie is half a win."


def test_small_or_large(work):
    """partial(presets.textbook, particles=10) is a recipe."""
    comparison = work.small_or_large(functions.sphere.problem())
    assert sorted(map(str, comparison.labels)) == ["10", "50"], 'Label the recipes "10" and "50".'
    small, large = (
        comparison.results(label, comparison.problems[0]) for label in sorted(comparison.labels)
    )
    assert len(small) == 9, "Pass runs=9."
    assert small[0].evaluations == 1000, "Fair budgets are in evaluations: pass evaluations=1000."
    steps = small[0].iterations, large[0].iterations
    assert steps == (99, 19), "Give each recipe its own size. The small swarm gets more iterations."


def test_climb(work):
    """Add rng.gauss(0, 0.1) to each coordinate of the best point, and keep it if it is better."""

    def tried(seed):
        points = []
        work.climb(lambda x: points.append(list(x)) or cost(x), [(2, 4), (-1, 0)], 200, seed)
        return points

    def cost(x):
        return (x[0] - 3.5) ** 2 + (x[1] + 0.2) ** 2

    points = tried(1)
    assert len(points) == 200, f"You call the objective {len(points)} times, of 200 allowed."
    assert 2 <= points[0][0] <= 4 and -1 <= points[0][1] <= 0, "Start inside the bounds."
    assert points == tried(1) != tried(2), (
        "Draw from rng = Random(seed), so that a seed repeats it."
    )
    steps = [dist(points[n], min(points[:n], key=cost)) for n in range(1, 200)]
    assert max(steps) < 0.6, "Each new point should be a small step from the best so far."
    assert sum(steps) > 10, "Add rng.gauss(0, 0.1) to each coordinate."
