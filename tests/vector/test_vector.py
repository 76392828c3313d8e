import json
import pickle

import numpy as np
import pandas as pd
import pytest

from swarmlab import Optimizer, Problem, Vector, minimize

A, B = Vector([1, 2]), Vector([4, 8])


def test_arithmetic_is_element_wise():
    assert [A + B, A - B, A * B, B / A, B**A] == [(5, 10), (-3, -6), (4, 16), (4, 4), (4, 64)]
    assert [2 * A, A + 1, 1 - A, 4 / A, 2**A, -A] == [
        (2, 4),
        (2, 3),
        (0, -1),
        (4, 2),
        (2, 4),
        (-1, -2),
    ]
    assert (abs(-A), A @ B, Vector([3, 4]).norm()) == (A, 20, 5)


def test_sequences_add_and_never_concatenate():
    assert A + (1, 1) == (1, 1) + A == [1, 1] + A == (2, 3)  # noqa: RUF005
    assert A[1:] + A[:1] == (3,)
    assert type(A[:0]) is Vector and A[:0] + A[:0] == ()


@pytest.mark.parametrize("other", [Vector([1]), (1, 2, 3), Vector([])])
def test_lengths_must_match(other):
    with pytest.raises(ValueError, match="lengths"):
        A + other
    with pytest.raises(ValueError, match="lengths"):
        A @ other


def test_it_is_an_immutable_value():
    with pytest.raises(TypeError):
        A[0] = 5
    alias = A
    alias += B
    assert list(A) == [1, 2]
    assert {A: 1}[pickle.loads(pickle.dumps(A))] == 1
    assert (repr(A), f"{A:.1f}") == ("Vector([1.0, 2.0])", "(1.0, 2.0)")


@pytest.mark.parametrize("length", [1, 31, 201])
def test_any_length_agrees_with_numpy(length):
    a = np.linspace(1, 2, length)
    assert list(3 * Vector(a) * Vector(a) - Vector(a)) == list(3 * a * a - a)
    assert Vector(a) @ Vector(a) == pytest.approx(a @ a)


def test_numpy_accepts_it():
    assert np.sum(A**2) == (A**2).sum() == A.dot(A) == 5
    assert list(np.eye(2) @ A) == list(A @ np.eye(2)) == list(A * np.ones(2)) == [1, 2]
    assert (A.shape, np.mean(A), np.max(A), A * np.float32(2)) == ((2,), 1.5, 2, (2, 4))


def test_masks_and_other_numpy_habits():
    assert (np.sum(A == 1), np.count_nonzero(A != 0), list(A[A > 1])) == (1, 2, [2])
    assert (list(A % 2), A[:, None].shape, [1, 1] @ A, A != B) == ([1, 0], (2, 1), 3, True)


@pytest.mark.parametrize(
    "code",
    [
        lambda x, y: np.sum(x != y),
        lambda x, y: sum(x == y),
        lambda x, y: np.count_nonzero(x[1:] != x[:-1]),
        lambda x, y: (x == y).mean(),
        lambda x, y: np.mean(x == list(y)),
        lambda x, y: np.sum(10 * (x != y) + 1),
        lambda x, y: np.sum((1 - (x == y)) * x),
        lambda x, y: np.sum(x * (x == y)),
        lambda x, y: np.sum(np.arange(4) * (x != y)),
        lambda x, y: np.arange(4) @ (x != y),
        lambda x, y: np.arange(4)[x != y].sum(),
        lambda x, y: x[x != y].sum(),
        lambda x, y: np.where(x == y, 1, 5).sum(),
        lambda x, y: np.sum(~(x == y) & (x > 1)),
        lambda x, y: np.sum((x == y) | (x == y[::-1])),
        lambda x, y: np.array(x != y).astype(int).sum(),
        lambda x, y: [any(x == y), all(x == y), (x != y).any(), np.all(x != y)],
        lambda x, y: np.sum((x != y)[1:]) + len(x == y),
        lambda x, y: list(x.argsort()),
    ],
)
def test_in_an_objective_comparing_means_to_numpy_what_it_does_for_arrays(code):
    x, y = [3, 1, 1, 2], [3, 0, 1, 5]
    expected = code(np.array(x), np.array(y))
    assert code(given_to_the_objective(x), Vector(y)) == expected
    assert code(result_at(x), result_at(y)) == expected
    assert code(Vector([0] * 4) + result_at(x), Vector(y)) == expected


def given_to_the_objective(values):
    received = []
    problem = Problem(lambda x: received.append(x) or 0.0, [(0, 9)] * len(values))
    problem.cost(Vector(values))
    return received[0]


def result_at(values):
    return minimize(sum, [(0, 9)] * len(values), x0=values, evaluations=1).x


def test_a_comparison_of_results_is_one_truth_value_to_python():
    x = result_at([1, 2])
    same, other = x == [1, 2], x == [1, 3]
    assert same and not other and not (x != (1, 2)) and x != [1]  # noqa: SIM202
    assert (f"{same}", float(10 * other + 1), int(sum([same, other, same]))) == ("True", 1, 2)
    assert pickle.loads(pickle.dumps(same)) is True


@pytest.mark.parametrize(
    "count",
    [
        *(sum, np.sum, np.count_nonzero),
        lambda truths: np.sum(tuple(truths)),
        lambda truths: np.array(truths).sum(),
        lambda truths: np.mean(truths) * len(truths),
        lambda truths: pd.Series(truths).sum(),
    ],
)
def test_a_list_of_comparisons_counts_whole_ones(count):
    points = [result_at([1, 2, 3]), result_at([1, 2, 4]), given_to_the_objective([1, 2, 3])]
    assert count([point == (1, 2, 3) for point in points]) == 2


@pytest.mark.parametrize("numpy", [False, True])
def test_comparing_the_vectors_of_a_swarm_gives_a_plain_bool(numpy):
    problem = Problem(lambda x: x @ x, [(-5, 5)] * 40, numpy=numpy)
    optimizer = Optimizer(problem, x0=result_at([1] * 40), seed=0)
    optimizer.run(10)
    truths = [particle.position == particle.best_position for particle in optimizer.swarm]
    assert {type(truth) for truth in truths} == {bool}
    assert np.sum(truths) == sum(p.cost == p.best_cost for p in optimizer.swarm)
    assert json.dumps(A != B) == "true" and "ny"[A == A] == "y" and (A == A) // 1 == 1
