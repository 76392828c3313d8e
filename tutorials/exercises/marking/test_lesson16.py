from math import isclose


def test_order_of(work):
    """Sort range(len(keys)), with key= giving each index its key."""
    found = list(work.order_of([0.7, 0.1, 0.4]))
    assert found != [0.1, 0.4, 0.7], "Return the indices, not the keys."
    assert found != [2, 0, 1], "Those are the ranks. List the index of the lowest key first."
    assert found == [1, 2, 0], "Key 1 is the lowest, then key 2, then key 0."
    assert sorted(work.order_of([1, 0, 1, 0])) == [0, 1, 2, 3], "Equal keys must each appear once."


def test_tour_length(work):
    """Look each name up in `towns`. math.dist gives the distance between two points."""
    towns = {"a": (0, 0), "b": (3, 0), "c": (3, 4), "d": (0, 4)}
    assert work.tour_length("abcd", towns) != 10, "Come home too, from the last town to the first."
    assert isclose(work.tour_length("abcd", towns), 14), (
        "Add up the legs: 3 + 4 + 3 + 4. `order` holds names, and towns[name] is a point."
    )
    assert isclose(work.tour_length("acbd", towns), 18), "Follow `order`, in straight lines."
