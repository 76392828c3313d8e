from math import dist


def test_fit_line(work):
    """This is like the cup of tea, with a line as the model. What is the cost of one line?"""
    for points, line in (
        ([(0, 1), (1, 2), (2, 6)], (2.5, 0.5)),
        ([(-1, 0), (0, -9), (1, -12), (2, -23)], (-7.2, -7.4)),
    ):
        found = work.fit_line(points)
        assert not hasattr(found, "best_position"), "Return the result's best_position."
        slope, intercept = (found["slope"], found["intercept"]) if type(found) is dict else found

        def errors(a, b, power, points=points):
            return sum(abs(a * x + b - y) ** power for x, y in points)

        cause = "Minimize the sum of (slope * x + intercept - y) ** 2, with each from -10 to 10."
        if dist((intercept, slope), line) < 0.02:
            cause = "Return the slope first, and then the intercept."
        elif errors(slope, intercept, 1) < errors(*line, 1):
            cause = "Your line has the lowest sum of absolute errors. Square each error."
        elif max(abs(slope), abs(intercept)) > 9.9:
            cause = "The result is on a bound. Square each error, so that none is negative."
        assert dist((slope, intercept), line) < 0.02, (
            f"For {points} you give ({slope:.2f}, {intercept:.2f}), not {line}. {cause}"
        )


def test_plan(work):
    """What are the variables, and of which kind? What should be high, and what is not allowed?"""
    for hours, best in (41, (2, 5)), (27, (2, 3)), (1000, (20, 20)):
        result = work.plan(hours)
        assert hasattr(result, "best_position"), "Return the whole result of maximize."
        chairs, tables = result.best_position["chairs"], result.best_position["tables"]
        assert type(chairs) is type(tables) is int, (
            "The variables must be integers. Use Integer(0, 20)."
        )
        assert max(chairs, tables) <= 20, "At most 20 of each can be sold: use Integer(0, 20)."
        assert 3 * chairs + 7 * tables <= hours, (
            "Your plan takes too long. The constraint must return the hours used minus `hours`."
        )
        assert chairs or tables, (
            "Your plan makes nothing. Use maximize, and a constraint that is <= 0 when it is met."
        )
        assert (chairs, tables) == best, (
            f"In {hours} hours, {best[0]} chairs and {best[1]} tables earn more than your {chairs} "
            f"and {tables}. Check the earnings, the hours and the bounds."
        )
