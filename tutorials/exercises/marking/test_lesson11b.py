from math import dist


def test_climb(work):
    """Which two things must the method remember from one step to the next?"""

    def tried(seed):
        points = []

        def objective(x):
            points.append(list(x))
            return cost(x)

        work.climb(objective, [(2, 4), (-1, 0)], 200, seed)
        return points

    def cost(x):
        return (x[0] - 3.5) ** 2 + (x[1] + 0.2) ** 2

    points = tried(1)
    calls = f"You call the objective {len(points)} times, but the budget is 200."
    assert len(points) <= 201, f"{calls} Keep the best cost, and do not evaluate it again."
    assert len(points) == 200, f"{calls} The start takes one, and each step takes one."
    assert 2 <= points[0][0] <= 4 and -1 <= points[0][1] <= 0, "Start inside the bounds."
    assert points == tried(1) != tried(2), "Use Random(seed), so that a seed repeats the run."
    steps = [dist(points[n], min(points[:n], key=cost)) for n in range(1, 200)]
    assert max(steps) < 0.6, (
        "Take each step from the best so far. Update both the best point and its cost."
    )
    assert sum(steps) > 10, "Add rng.gauss(0, 0.1) to each coordinate."
    assert cost(min(points, key=cost)) < 0.002, "Draw a new number for each coordinate."
