"""Solutions for lesson 10."""

from swarmlab import Integer, maximize, minimize


def fit_line(points):
    """Fit the line y = slope * x + intercept to `points`, which is a list of pairs (x, y).

    Return the slope and the intercept with the lowest sum of squared errors. Both are between -10
    and 10.
    """

    def squared_errors(line):
        slope = line[0]
        intercept = line[1]
        return sum((slope * x + intercept - y) ** 2 for x, y in points)

    result = minimize(squared_errors, [(-10, 10), (-10, 10)], evaluations=1000, seed=0)
    return result.best_position


def plan(hours):
    """Find how many chairs and tables a workshop should make, to earn the most in `hours` hours.

    A chair takes 3 hours and earns 20. A table takes 7 hours and earns 50. The workshop can sell at
    most 20 of each. Name the variables "chairs" and "tables", and return the result of `maximize`.
    """

    def earnings(chairs, tables):
        return 20 * chairs + 50 * tables

    def extra_hours(chairs, tables):
        return 3 * chairs + 7 * tables - hours

    bounds = {"chairs": Integer(0, 20), "tables": Integer(0, 20)}
    return maximize(earnings, bounds, constraints=[extra_hours], seed=0)
