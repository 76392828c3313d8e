from swarmlab import History, Vector, functions, presets


def test_three_forces(work):
    """The table at the top of the lesson has the three terms."""
    given = map(Vector, [(4, 2), (2, 6), (2, 4), (0, 1), (0.5, 0.25), (0.25, 0.75)])
    forces = work.three_forces(*given)
    inertia, cognitive, social = forces.values() if isinstance(forces, dict) else forces
    assert inertia == (1, 3), "Inertia is w times the old velocity, with no random number."
    assert cognitive != (1, -0.5), "Your pull pushes away. The way from x to p is p - x."
    assert cognitive == (-1, 0.5), "The cognitive force uses c1, r1 and the personal best p."
    assert social == (-2, -1.5), "The social force uses c2 = 2, r2 and the guide g."


def test_strongest(work):
    """Go through the dict of forces. Lesson 2 showed how to get the length of a Vector."""
    history = History()
    presets.tutorial(functions.sphere.problem(4), seed=0, observers=[history]).run(10)
    for frame in history[1:]:
        for index, state in enumerate(frame.particles):
            sizes = {name: round(force.norm(), 9) for name, force in state.forces.items()}
            name = work.strongest(history, index, frame.iteration)
            assert name in list(sizes), f"Return one of the names {list(sizes)}, not {name}."
            assert sizes[name] == max(sizes.values()), (
                f"Compare lengths with .norm(). They are {sizes}."
            )
