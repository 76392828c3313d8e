from swarmlab import Optimizer, functions


def test_reflect(work):
    """A point 2 beyond a wall ends up 2 inside it."""
    assert work.reflect(3, 1, 11) == 3, "A point inside the walls should stay where it is."
    assert work.reflect(13, 1, 11) == 9, "Mirrored in a wall, x becomes 2 * wall - x."
    assert work.reflect(-1, 1, 11) == 3, "The low wall is a mirror too, and it need not be at 0."
    assert work.reflect(34, 1, 11) == 8, "One bounce can overshoot the other wall. Use a loop."
    assert work.reflect(-2003, 1, 11) == 5, "Go on bouncing until it is inside: use `while`."


def test_best_of_several(work):
    """Make a new Optimizer for each seed, and compare the results' best_cost."""
    problem = functions.rastrigin.problem(4)
    costs = [Optimizer(problem, seed=seed).run(20).best_cost for seed in (7, 30, 12, 99)]
    best = work.best_of_several(problem, [7, 30, 12, 99])
    assert hasattr(best, "best_cost"), "Return the whole Result: min(results, key=...) gives it."
    assert best.best_cost in costs, "Give each of `seeds` to an Optimizer of its own, and run(20)."
    assert best.best_cost == min(costs), "Another seed did better. Keep the lowest best_cost."
