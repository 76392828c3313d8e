"""Solutions for lesson 1."""


def steer(x, v, p, g, r1, r2):
    """Return the new velocity in one coordinate, for w=0.5, c1=1 and c2=2. All are numbers."""
    return 0.5 * v + 1 * r1 * (p - x) + 2 * r2 * (g - x)


def move(position, velocity):
    """Return the position after one step, as a new list. Leave both arguments as they are."""
    return [x + v for x, v in zip(position, velocity)]


def remember(bird, cost):
    """Call `cost` once, at bird["x"]. If that beats bird["p_cost"], update it and bird["p"]."""
    found = cost(bird["x"])
    if found < bird["p_cost"]:
        bird["p"], bird["p_cost"] = bird["x"], found
