"""An editor offers the keywords. docs/check_types.py checks that mypy knows them too."""

import jedi
import pytest
from helpers import ROOT


@pytest.mark.parametrize(
    ("call", "keywords"),
    [
        ("minimize(f, box, ", {"iterations=", "constraints=", "noisy=", "journal=", "w="}),
        ("pareto(f, box, ", {"front_size=", "workers=", "topology="}),
        ("presets.clpso(problem, ", {"vmax=", "particles=", "seed=", "iterations="}),
    ],
)
def test_an_editor_offers_the_keywords(call, keywords):
    code = f"from swarmlab import minimize, pareto, presets\n{call}"
    script = jedi.Script(code, project=jedi.Project(ROOT))
    assert keywords <= {completion.name for completion in script.complete()}
