from math import isclose


def test_steer(work):
    """Look at the first equation again. It has three terms."""
    assert isclose(work.steer(3, 4, 3, 3, 0.3, 0.9), 2), (
        "When x, p and g are equal, the new velocity must be 0.5 * v."
    )
    to_p, to_g = work.steer(3, 0, 7, 3, 0.25, 0.9), work.steer(3, 0, 3, 7, 0.9, 0.25)
    assert to_p > 0 and to_g > 0, "Each pull must point towards its goal. Write p - x and g - x."
    assert isclose(to_p, 1), "The pull towards p is 1 * r1 * (p - x)."
    assert isclose(to_g, 2), "The pull towards g is 2 * r2 * (g - x)."
    assert isclose(work.steer(4, 2, 2, -1, 0.5, 0.75), -7.5), "Add up all three terms."


def test_move(work):
    """Both arguments are lists, so go through their coordinates."""
    position = [1, 2, 3]
    moved = work.move(position, [10, 20, 30])
    assert moved != [1, 2, 3, 10, 20, 30], "+ joins two lists. Add them one coordinate at a time."
    assert moved == [11, 22, 33], f"[1, 2, 3] moved by [10, 20, 30] is [11, 22, 33], not {moved}."
    assert position == [1, 2, 3], "You changed the old position. Build a new list."
    assert work.move([5, 5], [-1, 0.5]) == [4, 5.5], "It must work in any number of coordinates."


def test_remember(work):
    """Store the new cost in a variable. Then you need one if statement."""
    calls, bird = [], {"x": [1, 1], "p": [4, 4], "p_cost": 10}

    def cost(position):
        calls.append(position)
        return 18 - sum(position)

    work.remember(bird, cost)
    assert calls, "Use the `cost` that you are given. The minimum is not always at (0, 0)."
    assert bird["p"] == [4, 4], "A worse position replaced the best. Lower costs are better."
    bird["x"] = [6, 5]
    work.remember(bird, cost)
    assert bird["p"] == [6, 5], "A better position should become the personal best."
    assert bird["p_cost"] == 7, 'Store its cost too, in bird["p_cost"].'
    assert len(calls) == 2, "Call cost just once. A real objective may take minutes."
