def test_pack(work):
    """Use maximize, an Integer(0, 1) for each item, and a constraint that is <= 0 when it fits."""
    for weights, values, capacity, best in (
        ([6, 5, 5, 2, 9], [9, 7, 7, 1, 11], 10, 14),
        ([3, 4, 7, 8, 9, 1], [4, 5, 10, 11, 13, 1], 17, 24),
    ):
        bits = work.pack(weights, values, capacity)
        assert hasattr(bits, "__len__") and len(bits) == len(weights), "Return a bit for each item."
        assert set(bits) <= {0, 1}, "An item is in or out: use Integer(0, 1)."
        weight, value = (sum(b * x for b, x in zip(bits, each)) for each in (weights, values))
        assert weight <= capacity, (
            "It is too heavy. The constraint is the weight minus the capacity."
        )
        assert value == best, f"Yours is worth {value}, and {best} is possible. Maximize the value."
