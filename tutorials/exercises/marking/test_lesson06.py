from swarmlab import Optimizer, functions


def test_reflect(work):
    """A point that is 2 outside a bound ends up 2 inside it. What if it is very far outside?"""
    assert work.reflect(3, 1, 11) == 3, "A point inside the bounds should stay where it is."
    assert work.reflect(13, 1, 11) == 9, "At a bound, x becomes 2 * bound - x."
    assert work.reflect(-1, 1, 11) == 3, "Reflect at the lower bound too. It need not be 0."
    assert work.reflect(34, 1, 11) == 8, "x can then be beyond the other bound. Use a loop."
    assert work.reflect(-2003, 1, 11) == 5, "Go on bouncing until x is inside. Use `while`."


def test_best_of_several(work):
    """Make a new Optimizer for each seed, and compare the results' best_cost."""
    problem = functions.rastrigin.problem(4)
    costs = [Optimizer(problem, seed=seed).run(20).best_cost for seed in (7, 30, 12, 99)]
    best = work.best_of_several(problem, [7, 30, 12, 99])
    assert hasattr(best, "best_cost"), "Return the whole Result: min(results, key=...) gives it."
    assert best.best_cost in costs, "Give each of `seeds` to an Optimizer of its own, and run(20)."
    assert best.best_cost == min(costs), "Another seed did better. Keep the lowest best_cost."
