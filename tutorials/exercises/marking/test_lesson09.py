from math import isclose

from swarmlab import Vector


def test_slanted_valley(work):
    """x + y grows along the floor, and x - y grows across it."""
    along, across = work.slanted_valley([1, 1]), work.slanted_valley([1, -1])
    assert along < across, "The floor is y = x, so (1, 1) should be far cheaper than (1, -1)."
    assert isclose(along, 2), "(1, 1) is sqrt(2) along the floor: divide x + y by sqrt(2)."
    assert isclose(across, 200), "(1, -1) is sqrt(2) from the floor: divide x - y by sqrt(2)."
    assert isclose(work.slanted_valley([3, 1]), 208), "Square both distances, and add them."


def test_shorten_along(work):
    """The part of the pull along an axis is (axis @ pull) * axis."""
    axes, pull = [Vector([0.6, 0.8]), Vector([-0.8, 0.6])], Vector([5, 10])
    whole = work.shorten_along(axes, [1, 1], pull)
    assert (pull - whole).norm() < 1e-9, "With r = (1, 1), the parts must add up to the pull again."
    miss = Vector([3.3, 4.4]) - work.shorten_along(axes, [0.5, 0], pull)
    assert miss.norm() < 1e-9, "Multiply the part along each axis by r[i], not each coordinate."
    axes = [Vector([0.6, 0, 0.8]), Vector([0, 1, 0]), Vector([-0.8, 0, 0.6])]
    miss = Vector([-1.6, 3.5, 1.2]) - work.shorten_along(axes, [0, 0.5, 1], Vector([5, 7, 10]))
    assert miss.norm() < 1e-9, "There may be more than two axes. Go through them all."
