from math import tanh


def test_train(work):
    """Define the loss inside train, and return the best_position from minimize, within -5 to 5."""

    def network(w, x):
        one, two = (tanh(w[i] * x[0] + w[i + 1] * x[1] + w[i + 2]) for i in (0, 3))
        return tanh(w[6] * one + w[7] * two + w[8])

    for labels in ([-1, 1, 1, -1], [1, -1, -1, -1]):
        examples = list(zip([(0, 0), (0, 1), (1, 0), (1, 1)], labels))
        weights = work.train(network, 9, examples)
        assert hasattr(weights, "__len__") and len(weights) == 9, (
            "Return the result's best_position."
        )
        for inputs, label in examples:
            assert abs(network(weights, inputs) - label) < 0.5, (
                f"At {inputs} it gives {network(weights, inputs):.2f}, not {label}. "
                "Square each miss, let the weights reach -5 and 5, and allow 10,000 evaluations."
            )
