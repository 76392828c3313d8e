from swarmlab import Inertia, Optimizer, functions


def test_build(work):
    """Look at the first cell of the lesson. Which settings belong to the rule?"""
    built = work.build(functions.sphere.problem())
    assert isinstance(built, Optimizer), "Return the Optimizer itself, not the result of a run."
    assert built.rule == Inertia(0.6, 1.5, 1.7), f"Pass rule=Inertia(...). Yours is {built.rule}."
    assert built.evaluations == 0, "Do not run it yet."
    assert (built.particles, built.seed) == (12, 4), "Pass particles= and seed= to the Optimizer."


def test_iterations_for(work):
    """How many evaluations do T iterations take? The summary of the lesson says it."""
    assert work.iterations_for(100, 10) != 10, "Iteration 0 evaluates every particle too."
    answers = [work.iterations_for(*pair) for pair in ((100, 10), (100, 30), (119, 30), (7, 7))]
    assert answers == [9, 2, 2, 0], "T iterations take particles * (T + 1). Round down, with //."
