def test_pack(work):
    """What are the variables, what is the objective, and what is the constraint?"""
    for weights, values, capacity, best in (
        ([6, 5, 5, 2, 9], [9, 7, 7, 1, 11], 10, 14),
        ([3, 4, 7, 8, 9, 1], [4, 5, 10, 11, 13, 1], 17, 24),
    ):
        bits = work.pack(weights, values, capacity)
        assert hasattr(bits, "__len__") and len(bits) == len(weights), "Return a bit for each item."
        assert set(bits) <= {0, 1}, "Each bit must be 0 or 1. Use Integer(0, 1)."
        weight = sum(bit * x for bit, x in zip(bits, weights))
        value = sum(bit * x for bit, x in zip(bits, values))
        assert weight <= capacity, (
            "The items are too heavy. The constraint is the weight minus the capacity."
        )
        assert value == best, (
            f"Your items have the value {value}, but {best} is possible. Maximize the total value."
        )
