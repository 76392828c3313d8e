from math import dist


def test_fit_line(work):
    """Define a misfit inside the function, and return minimize(...).best_position."""
    for points, line in (
        ([(0, 1), (1, 2), (2, 6)], (2.5, 0.5)),
        ([(-1, 0), (0, -9), (1, -12), (2, -23)], (-7.2, -7.4)),
    ):
        found = work.fit_line(points)
        assert not hasattr(found, "best_position"), "Return the result's best_position."
        slope, intercept = (found["slope"], found["intercept"]) if type(found) is dict else found

        def misses(a, b, power, points=points):
            return sum(abs(a * x + b - y) ** power for x, y in points)

        cause = "Minimize the sum of (slope * x + intercept - y) ** 2, with each from -10 to 10."
        if dist((intercept, slope), line) < 0.02:
            cause = "Return the slope first, and then the intercept."
        elif misses(slope, intercept, 1) < misses(*line, 1):
            cause = "That line has the least plain misses. Square each miss."
        elif max(abs(slope), abs(intercept)) > 9.9:
            cause = "It ran off to a wall. Square each miss, or those above and below will cancel."
        assert dist((slope, intercept), line) < 0.02, (
            f"For {points} you give ({slope:.2f}, {intercept:.2f}), not {line}. {cause}"
        )


def test_plan(work):
    """Use maximize, a dict of Integer bounds, and one constraint that is <= 0 when all is well."""
    for hours, best in (41, (2, 5)), (27, (2, 3)), (1000, (20, 20)):
        result = work.plan(hours)
        assert hasattr(result, "best_position"), "Return the whole Result."
        chairs, tables = result.best_position["chairs"], result.best_position["tables"]
        assert type(chairs) is type(tables) is int, "Nobody buys half a chair. Use Integer(0, 20)."
        assert max(chairs, tables) <= 20, "At most 20 of each can be sold: use Integer(0, 20)."
        assert 3 * chairs + 7 * tables <= hours, "Too much work. Return hours used minus `hours`."
        assert chairs or tables, (
            "You make nothing. Use maximize, with a constraint <= 0 if it fits."
        )
        assert (chairs, tables) == best, (
            f"In {hours} hours, {best[0]} chairs and {best[1]} tables earn more than your {chairs} "
            f"and {tables}. Check the earnings, the hours and the bounds."
        )
