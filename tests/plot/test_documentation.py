import doctest
import gc
import inspect
import pkgutil
import re

import matplotlib.pyplot as plt
import pytest

from swarmlab import plot

FUNCTIONS = [name for name in plot.__all__ if name != "COLORS"]
WITH_EXAMPLE = [name for name in FUNCTIONS if ">>>" in getattr(plot, name).__doc__]


def test_the_main_plots_have_an_example():
    main = "trajectories convergence forces swarm_forces animate replay pareto median_curves style"
    assert set(main.split()) <= set(WITH_EXAMPLE)


@pytest.mark.filterwarnings("ignore:Animation was deleted")
@pytest.mark.parametrize("name", WITH_EXAMPLE)
def test_an_example_runs_by_itself_and_writes_no_file(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(getattr(plot, name).__doc__, {}, name, None, 0)
    results = doctest.DocTestRunner(verbose=False).run(example)
    assert results.attempted and not results.failed
    assert not list(tmp_path.iterdir())
    if name == "animate":  # It was never played. Let it warn of that now, and not in a later test.
        plt.close("all")
        gc.collect()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_parameter_is_explicit_and_described_with_its_default(name):
    function = getattr(plot, name)
    section = inspect.getdoc(function).split("Args:")[1].split("\n\n")[0]
    _, *pieces = re.split(r"\n    (\w+): ", section)
    descriptions = dict(zip(pieces[::2], pieces[1::2]))
    parameters = inspect.signature(function).parameters
    assert list(descriptions) == list(parameters)
    for parameter in parameters.values():
        assert parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        has_default = parameter.default is not parameter.empty
        assert ("Default:" in descriptions[parameter.name]) == has_default, parameter.name


def test_no_module_has_the_name_of_a_public_function():
    """Importing such a module would replace the function in `swarmlab.plot`."""
    modules = {module.name for module in pkgutil.iter_modules(plot.__path__)}
    assert not modules & set(plot.__all__)
