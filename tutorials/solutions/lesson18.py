"""Solutions for lesson 18."""


def dominates(a, b):
    """Return whether the costs `a` dominate the costs `b`. A lower cost is better."""
    is_no_worse = all(x <= y for x, y in zip(a, b))
    is_better_in_one = any(x < y for x, y in zip(a, b))
    return is_no_worse and is_better_in_one


def front(rows):
    """Return a list of the rows that no other row dominates. A row has one solution's costs."""
    found = []
    for row in rows:
        if not any(dominates(other, row) for other in rows):
            found.append(row)
    return found
