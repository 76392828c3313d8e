from math import isclose

from swarmlab import Vector


def test_slanted_valley(work):
    """Draw the points (1, 1) and (1, -1). How far is each along the line, and how far from it?"""
    on_the_floor = work.slanted_valley([1, 1])
    on_the_side = work.slanted_valley([1, -1])
    assert on_the_floor < on_the_side, (
        "(1, 1) lies on the floor of the valley, so its cost must be lower than that of (1, -1)."
    )
    assert isclose(on_the_floor, 2), (
        "For (1, 1), `along` is sqrt(2). Divide the sum of the coordinates by sqrt(2)."
    )
    assert isclose(on_the_side, 200), (
        "For (1, -1), `across` is sqrt(2). Divide the difference of the coordinates by sqrt(2)."
    )
    assert isclose(work.slanted_valley([3, 1]), 208), "Return along**2 + 100 * across**2."


def test_shorten_along(work):
    """The lesson splits a pull into two parts. What must happen to them before they are added?"""
    axes = [Vector([0.6, 0.8]), Vector([-0.8, 0.6])]
    pull = Vector([5, 10])
    error = pull - work.shorten_along(axes, [1, 1], pull)
    assert error.norm() < 1e-9, (
        "With r = (1, 1), the parts must add up to the pull. Each part is (axis @ pull) * axis."
    )
    error = Vector([3.3, 4.4]) - work.shorten_along(axes, [0.5, 0], pull)
    assert error.norm() < 1e-9, "r[i] multiplies the part along axes[i], and not coordinate i."
    axes = [Vector([0.6, 0, 0.8]), Vector([0, 1, 0]), Vector([-0.8, 0, 0.6])]
    error = Vector([-1.6, 3.5, 1.2]) - work.shorten_along(axes, [0, 0.5, 1], Vector([5, 7, 10]))
    assert error.norm() < 1e-9, "There may be more than two axes. Use all of them."
