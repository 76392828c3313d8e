"""Solutions for lesson 18."""


def dominates(a, b):
    """Return whether the costs `a` dominate the costs `b`. Lower is better in each."""
    return all(x <= y for x, y in zip(a, b)) and any(x < y for x, y in zip(a, b))


def front(rows):
    """Return the list of those rows of costs that no other row dominates."""
    return [row for row in rows if not any(dominates(other, row) for other in rows)]
