from math import tanh


def test_train(work):
    """minimize needs a function of the weights alone. Can you define one inside train?"""

    def network(w, x):
        one = tanh(w[0] * x[0] + w[1] * x[1] + w[2])
        two = tanh(w[3] * x[0] + w[4] * x[1] + w[5])
        return tanh(w[6] * one + w[7] * two + w[8])

    for labels in ([-1, 1, 1, -1], [1, -1, -1, -1]):
        examples = list(zip([(0, 0), (0, 1), (1, 0), (1, 1)], labels))
        weights = work.train(network, 9, examples)
        assert hasattr(weights, "__len__") and len(weights) == 9, (
            "Return the result's best_position."
        )
        for inputs, label in examples:
            assert abs(network(weights, inputs) - label) < 0.5, (
                f"At {inputs} the network gives {network(weights, inputs):.2f}, and not {label}. "
                "Square each error, let the weights reach -5 and 5, and use 10,000 evaluations."
            )
