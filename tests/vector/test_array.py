"""With numpy=True and many variables, vectors are backed by NumPy. Nothing else may change."""

import pickle
from operator import add, mul, sub, truediv
from random import Random

import numpy as np
import pytest

import swarmlab as s
from swarmlab.vector.array import ArrayVector

BOX = [(-5, 5)] * 48


def cost(x):
    return sum(float(a - 4) ** 2 for a in x)


def flight(recipe, numpy, bounds=BOX, **settings):
    optimizer = recipe(s.Problem(cost, bounds, numpy=numpy), seed=1, particles=8, **settings)
    optimizer.run(12)
    return optimizer, [[*p.position, *p.velocity, p.best_cost] for p in optimizer.swarm]


@pytest.mark.parametrize("name", [name for name in s.presets.ALL if name != "binary"])
def test_every_preset_flies_as_it_does_without_numpy(name):
    (_, plain), (_, backed) = (flight(s.presets.get(name), numpy) for numpy in (False, True))
    if name == "recommended":  # its line searches magnify the rounding of dot products
        assert min(row[-1] for row in backed) < 1e-9 > min(row[-1] for row in plain)
    else:
        assert backed == plain


@pytest.mark.parametrize("walls", [s.Clamp(), s.Clamp(0), s.Reflect(), s.Redraw(), s.Approach()])
def test_walls_and_mixed_variables(walls):
    bounds = [*BOX, s.Integer(0, 9), s.Log(1, 100), (2, 2)]
    (_, plain), (optimizer, backed) = (flight(s.Optimizer, n, bounds, walls=walls) for n in (0, 1))
    assert backed == plain and all(type(p.position) is ArrayVector for p in optimizer.swarm)


def test_a_rule_of_plain_lists_a_history_a_journal_and_pickling(tmp_path):
    class Listed(s.VelocityRule):
        def forces(self, particle, context):
            return {"pull": [0.5 * (g - x) for g, x in zip(context.guide, particle.position)]}

    assert flight(s.Optimizer, True, rule=Listed())[1] == flight(s.Optimizer, 0, rule=Listed())[1]
    history, journal = s.History(), tmp_path / "run.jsonl"
    optimizer, first = flight(s.Optimizer, True, observers=[history], journal=journal)
    history.save(tmp_path / "run.json")
    assert s.History.load(tmp_path / "run.json")[-1].best_position == optimizer.result.x
    lines = journal.read_text()
    assert flight(s.Optimizer, True, journal=journal)[1] == first and journal.read_text() == lines
    assert pickle.loads(pickle.dumps(optimizer.result)) == optimizer.result


def test_the_objective_cannot_spoil_a_position():
    def spoiling(x):
        x -= 4
        return float(x @ x)

    result = s.minimize(spoiling, BOX, numpy=True, evaluations=500, seed=0)
    assert np.allclose(result.x, 4) and type(result.x[0]) is float


@pytest.mark.parametrize("operation", [add, sub, mul, truediv])
@pytest.mark.parametrize("other", [3, 0.7, [1, 2, 3], s.Vector([4, 5, 6]), ArrayVector([7, 8, 9])])
def test_arithmetic_is_that_of_a_vector(operation, other):
    plain, backed = s.Vector([0.1, -2, 3e9]), ArrayVector([0.1, -2, 3e9])
    assert list(operation(backed, other)) == list(operation(plain, other))
    assert list(operation(other, backed)) == list(operation(other, plain))
    with pytest.raises(ValueError, match="lengths 3 and 1"):
        operation(backed, ArrayVector([1]))


def test_the_random_numbers_are_those_of_random():
    one, other = Random(5), Random(5)
    r1, r2 = ArrayVector(range(500))._random(one, 2)
    assert [r for pair in zip(r1, r2) for r in pair] == [other.random() for _ in range(1000)]
    assert one.random() == other.random()
