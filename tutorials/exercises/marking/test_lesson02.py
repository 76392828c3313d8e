from swarmlab import Inertia, Optimizer, functions


def test_build(work):
    """The size and the seed belong to the Optimizer. w, c1 and c2 belong to its rule, Inertia."""
    built = work.build(functions.sphere.problem())
    assert isinstance(built, Optimizer), "Return the Optimizer itself, not the result of a run."
    assert built.rule == Inertia(0.6, 1.5, 1.7), f"Pass rule=Inertia(...). Yours is {built.rule}."
    assert built.evaluations == 0, "Do not run it yet."
    assert (built.particles, built.seed) == (12, 4), "Pass particles= and seed= to the Optimizer."


def test_iterations_for(work):
    """Every iteration evaluates every particle once."""
    assert work.iterations_for(100, 10) != 10, "Iteration 0 evaluates every particle too."
    answers = [work.iterations_for(*pair) for pair in ((100, 10), (100, 30), (119, 30), (7, 7))]
    assert answers == [9, 2, 2, 0], "T iterations cost particles * (T + 1). Round down, with //."
