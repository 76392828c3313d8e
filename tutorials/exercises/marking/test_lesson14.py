from math import isclose, tanh


def test_neuron(work):
    """There is one more weight than there are inputs. What is the last one for?"""
    found = work.neuron([0.5, -1, 0.25], [2, 1.5])
    assert not isclose(found, -0.25), "Apply tanh to the sum."
    assert not isclose(found, tanh(-0.5)), "Add the bias, which is the last of the weights."
    assert isclose(found, tanh(-0.25)), "With two inputs, the result is tanh(w1 x1 + w2 x2 + bias)."
    assert isclose(work.neuron([1, 2, 3, -1], [0.1] * 3), tanh(-0.4)), (
        "There may be more than two inputs."
    )
