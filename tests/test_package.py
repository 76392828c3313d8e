import ast
import re
import runpy
import shutil
import sys
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import pytest
from helpers import ROOT, python

import swarmlab


def test_a_run_needs_neither_numpy_nor_matplotlib_and_leaves_no_trace(tmp_path):
    script = """
import random, sys
sys.modules.update(numpy=None, matplotlib=None, logging=None)  # importing them now fails
state = random.getstate()
import swarmlab
history = swarmlab.History()
result = swarmlab.minimize(lambda x: x @ x, [(-1, 1)] * 3, evaluations=900, observers=[history])
history.diagnose(), history.explain(0, 1), swarmlab.check_rule(swarmlab.Inertia())
swarmlab.plot.replay(history), swarmlab.pareto(lambda x: x, [(0, 1)] * 2, evaluations=200)
assert result.best_cost < 1e-9 and random.getstate() == state
"""
    done = python("-c", script, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr, list(tmp_path.iterdir())) == (0, "", "", [])


# A layer may import those on the lines above it.
LAYERS = [
    ["_version", "_moved", "advice", "files"],
    ["checks"],
    ["vector", "written_files", "settings", "hooks"],
    ["problem"],
    ["evaluation"],
    ["core"],
    ["parts"],
    ["search"],
    ["niching"],
    ["fronts"],
    ["functions", "stability"],
    ["presets"],
    ["solve"],
    ["record"],
    ["plot"],
    ["study"],
    ["reporting"],
    ["cli"],
    ["__main__"],
]
PACKAGE = ROOT / "swarmlab"


def at_run_time(node):
    """The nodes of a syntax tree, but for those that only a type checker reads."""
    if not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        yield node
        for child in ast.iter_child_nodes(node):
            yield from at_run_time(child)


def imports(path):
    """The full name of all that a file imports, inside functions too."""
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in at_run_time(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_imports_run_one_way():
    height = {name: level for level, names in enumerate(LAYERS) for name in names}
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}:
        own = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for top, layer, *_ in (f"{name}.".split(".") for name in imports(path)):
            assert top != "swarmlab" or layer == own or height[layer] < height[own], (path, layer)


def test_the_core_imports_no_library_but_attrs():
    for path in PACKAGE.glob("core/*.py"):
        tops = {name.split(".")[0] for name in imports(path)}
        assert tops <= {*sys.stdlib_module_names, "attrs", "swarmlab"}, path


def test_the_problem_side_has_no_name_for_a_particle():
    for path in PACKAGE.glob("problem/*.py"):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        names = {getattr(node, key, "") for node in nodes for key in ("id", "attr", "arg")}
        assert not re.search(r"particle|swarm\b", " ".join(filter(None, names)), re.I), path


def test_a_textbook_step_visits_about_a_dozen_files():
    optimizer, files = swarmlab.Optimizer(swarmlab.Problem(sum, [(0, 1)] * 2), seed=0), set()
    optimizer.run(iterations=3)  # The first moves also fill some caches.
    sys.setprofile(lambda frame, *_: files.add(frame.f_code.co_filename))
    optimizer.step()
    sys.setprofile(None)
    visited = {
        Path(name).relative_to(PACKAGE).as_posix()
        for name in files
        if name.startswith(str(PACKAGE))
    }
    # A reader of the algorithm can skip these four, because they hold no PSO.
    bookkeeping = {"core/bookkeeper.py", "core/todo.py", "evaluation/budget.py", "hooks.py"}
    assert 5 < len(visited - bookkeeping) <= 13


PARTS = [
    *PACKAGE.glob("parts/[a-z]*.py"),
    *(path for path in PACKAGE.glob("search/**/*.py") if path.name != "noise.py"),
    *(PACKAGE / f"fronts/{name}.py" for name in ("smpso", "breeding", "repair")),
]
PARTS.remove(PACKAGE / "search/__init__.py")
TOOLS = ("swarmlab.core", "swarmlab.problem", "swarmlab.vector", "swarmlab.checks")


@pytest.mark.parametrize("path", sorted(PARTS), ids=lambda path: path.name)
def test_a_part_can_be_copied_and_uses_public_names_only(path, tmp_path):
    assert runpy.run_path(shutil.copy(path, tmp_path))["__doc__"]
    documented = set(re.findall(r"\w+", (ROOT / "docs/api.md").read_text(encoding="utf-8")))
    for full_name in imports(path):
        module, _, name = full_name.rpartition(".")
        if module in TOOLS:
            assert name in documented, full_name
        elif module.startswith("swarmlab"):  # A file that the user can copy as well.
            assert module.split(".")[1] in ("parts", "search", "fronts"), full_name
        assert "._" not in full_name
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Attribute) and re.match("_[a-z]", node.attr):
            assert ast.unparse(node.value) == "self", ast.unparse(node)


def test_the_layers_below_the_fronts_do_not_ask_for_several_objectives():
    lower = [name for names in LAYERS[: LAYERS.index(["fronts"])] for name in names]
    for path in PACKAGE.rglob("*.py"):
        if path.relative_to(PACKAGE).parts[0] in lower:
            nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            names = {getattr(node, key, "") for node in nodes for key in ("id", "attr")}
            assert not re.search("several|pareto|archive", " ".join(names), re.I), path


def test_every_public_name_resolves():
    assert all(hasattr(swarmlab, name) for name in swarmlab.__all__)
    for catalogue in ("parts", "search", "fronts"):
        assert set(import_module(f"swarmlab.{catalogue}").__all__) <= set(swarmlab.__all__)


def test_importing_every_name_loads_no_library_that_a_browser_lacks():
    script = (
        "import sys; from swarmlab import *; print({'jinja2', 'matplotlib'} & set(sys.modules))"
    )
    assert python("-c", script).stdout == "set()\n"
