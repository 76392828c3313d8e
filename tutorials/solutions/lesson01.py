"""Solutions for lesson 1."""


def steer(x, v, p, g, r1, r2):
    """Return the new velocity in one coordinate, for w=0.5, c1=1 and c2=2.

    Each argument is a single number.
    """
    return 0.5 * v + 1 * r1 * (p - x) + 2 * r2 * (g - x)


def move(position, velocity):
    """Return the position after one step, as a new list. Do not change the two given lists.

    The lists may have any number of coordinates.
    """
    return [x + v for x, v in zip(position, velocity)]


def remember(bird, cost):
    """Update the bird's personal best. Return nothing.

    Call cost(bird["x"]) once. If that is lower than bird["p_cost"], store it in bird["p_cost"],
    and store the position in bird["p"].
    """
    new_cost = cost(bird["x"])
    if new_cost < bird["p_cost"]:
        bird["p"] = bird["x"]
        bird["p_cost"] = new_cost
