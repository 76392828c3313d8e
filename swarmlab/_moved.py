"""Lets users import a module by its old name after the module has been moved.

Users may have their own copies of the files in `swarmlab/parts`, and the imports in those copies
must still work.
"""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# For each old module, the modules that now hold its contents.
_MODULES = {
    "observer": ["core.observer"],
    "tradeoffs": ["fronts.test_problems"],
    "parts.axes": ["search.learned_axes"],
    "parts.breeding": ["fronts.breeding"],
    "parts.local_search": ["search.local_search", "search.smoothness", "search"],
    "parts.model": ["search.quadratic_model"],
    "parts.pareto": ["fronts"],
    "parts.quadratic": ["search.quadratic_program", "search.linear_algebra"],
    "parts.quasi_newton": ["search.quasi_newton"],
    "parts.repair": ["fronts.repair"],
    "parts.restarts": ["search.restarts"],
    "parts.smpso": ["fronts.smpso"],
    "problem.archive": ["fronts.archive", "fronts.careful_archive", "fronts.swarm"],
    "problem.front": ["fronts.front"],
    "problem.pareto": ["fronts.problem"],
}
# The new name of each function in those modules that was renamed.
_NAMES = {
    "balanced": "most_balanced",
    "cells": "grid_cells",
    "front_of": "make_front",
    "limited_step": "solve_quadratic_program",
    "mutated": "polynomial_mutation",
    "offered": "try_points",
    "repairs": "repair_trials",
    "solve": "solve_linear_system",
}


def find_moved(name: str, modules: list[str]) -> Any:
    """Search `modules` in order, and return the object that used to be called `name`."""
    if not name.startswith("__"):
        for module_name in modules:
            contents = vars(import_module(f"swarmlab.{module_name}"))
            if _NAMES.get(name, name) in contents:
                return contents[_NAMES.get(name, name)]
    raise AttributeError(f"swarmlab has no {name!r} here.")


class _Importer:
    """Answers the import of an old module name with a module that forwards to the new modules.

    Python asks this importer only after all its other importers have failed.
    """

    def find_spec(self, name: str, *unused: object) -> ModuleSpec | None:
        package, _, old_name = name.partition(".")
        if package == "swarmlab" and old_name in _MODULES:
            return ModuleSpec(name, self)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        """Return None, which tells Python to create an ordinary empty module."""

    def exec_module(self, module: ModuleType) -> None:
        new_modules = _MODULES[module.__name__.removeprefix("swarmlab.")]
        vars(module)["__getattr__"] = lambda name: find_moved(name, new_modules)


def install_importer() -> None:
    sys.meta_path.append(_Importer())
