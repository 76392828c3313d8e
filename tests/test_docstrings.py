"""Every public name explains its parameters, and every example in a docstring works."""

import doctest
import inspect
import pkgutil
import re
from importlib import import_module

import pytest

import swarmlab
from swarmlab import functions, presets, stability

MODULES = [
    module.name
    for module in pkgutil.walk_packages(swarmlab.__path__, "swarmlab.")
    if not module.name.startswith(("swarmlab.plot", "swarmlab.__main__"))  # See tests/plot.
]
NOT_MADE_BY_USERS = (
    swarmlab.Front,
    swarmlab.Optima,
    swarmlab.Comparison,
    functions.Tradeoff,
    stability.Verdict,
)
MAIN_NAMES = [
    *("Particle", "Swarm", "Topology", "VelocityRule", "Optimizer", "Problem", "Result", "History"),
    *("minimize", "maximize", "pareto", "compare", "LocalSearch", "Archive", "Observer", "Vector"),
]


def public_functions():
    """Each public function, class and method, but not a method that only overrides a hook."""
    for module in (swarmlab, presets, functions, stability):
        for name in module.__all__:
            thing = getattr(module, name)
            if inspect.isfunction(thing):
                yield thing
            elif inspect.isclass(thing):
                if thing not in NOT_MADE_BY_USERS:
                    yield thing
                for own_name, member in vars(thing).items():
                    if inspect.isfunction(member) and is_new_and_public(thing, own_name):
                        yield member


def is_new_and_public(kind, name):
    is_inherited = any(hasattr(base, name) for base in kind.__mro__[1:])
    return getattr(kind, name).__doc__ and not name.startswith("_") and not is_inherited


def test_every_public_docstring_lists_its_parameters_with_their_defaults():
    missing = []
    for function in public_functions():
        _, _, section = inspect.cleandoc(function.__doc__).partition("Args:\n")
        entries = re.split(r"\n {4}(?=\S)", "\n" + section.split("\n\n")[0])
        signature = inspect.signature(function.__init__ if inspect.isclass(function) else function)
        if getattr(function, "__init__", None) is object.__init__:
            continue
        for name, parameter in signature.parameters.items():
            if name in ("self", "unexpected"):
                continue
            own = [text for text in entries if name in re.findall(r"\w+", text.partition(":")[0])]
            if not own or (parameter.default is not parameter.empty and "Default:" not in own[0]):
                missing.append(f"{function.__qualname__}: {name}")
    assert missing == []


@pytest.mark.parametrize("name", MAIN_NAMES)
def test_each_main_name_has_an_example(name):
    assert "Example:" in getattr(swarmlab, name).__doc__


def test_the_examples_work():
    attempted = 0
    for name in MODULES:
        outcome = doctest.testmod(import_module(name))
        assert outcome.failed == 0, name
        attempted += outcome.attempted
    assert attempted > 100
