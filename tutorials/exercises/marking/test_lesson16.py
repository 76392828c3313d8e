from math import isclose


def test_order_of(work):
    """The result contains indices. By what should they be sorted?"""
    found = list(work.order_of([0.7, 0.1, 0.4]))
    assert found != [0.1, 0.4, 0.7], "Return the indices, and not the keys."
    assert found != [2, 0, 1], (
        "You return the rank of each key. Begin with the index of the lowest key."
    )
    assert found == [1, 2, 0], "For the keys [0.7, 0.1, 0.4], the order is [1, 2, 0]."
    assert sorted(work.order_of([1, 0, 1, 0])) == [0, 1, 2, 3], (
        "Each index must appear once, even if two keys are equal."
    )


def test_tour_length(work):
    """dist gives the distance between two points. How many distances are there in a tour?"""
    towns = {"a": (0, 0), "b": (3, 0), "c": (3, 4), "d": (0, 4)}
    assert work.tour_length("abcd", towns) != 10, (
        "Add the way from the last town back to the first."
    )
    assert isclose(work.tour_length("abcd", towns), 14), (
        "Add the distance from each town to the next. The position of a town is towns[name]."
    )
    assert isclose(work.tour_length("acbd", towns), 18), "Visit the towns in the given order."
