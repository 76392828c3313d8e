import pytest

import swarmlab as s


class WithoutYield(s.LocalSearch):
    def step(self, swarm):
        return False


class Delegating(s.LocalSearch):
    def step(self, swarm):
        return s.QuadraticModel().step(swarm)


def run(**searches):
    rule = s.Restarts(s.Inertia(), patience=1, **searches)
    return s.Optimizer(s.functions.sphere.problem(), particles=4, rule=rule, seed=0).run(30)


@pytest.mark.parametrize("role", ["opening", "escort", "scout", "polish"])
def test_a_step_that_is_no_generator_is_told_the_fix(role):
    with pytest.raises(TypeError, match=r"WithoutYield\.step must be a generator.*yield points"):
        run(**{role: [WithoutYield()]})


def test_a_step_may_return_the_generator_of_another_search():
    assert run(polish=[Delegating()]).iterations == 30
