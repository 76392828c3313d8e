"""Keeps a journal: a file with one line for each finished run of a comparison.

With this file, an interrupted comparison can continue without repeating those runs. A recipe is one
of the algorithms that are compared, and its label is the name that the user gave it.

docs/formats.md describes the file.
"""

from __future__ import annotations

import json
from collections.abc import Hashable, Iterable, Mapping
from hashlib import sha256
from typing import Any, NamedTuple, NoReturn

from attrs import evolve

from ..checks import warn
from ..core import Optimizer
from ..evaluation.fingerprint import describe_test_function, fingerprint
from ..evaluation.line_file import DamagedLine, LineFile
from ..files import FilePath
from ..fronts import ParetoOptimizer, ParetoProblem
from ..fronts.test_problems import Tradeoff, known_front
from ..problem import Problem, Result
from ..problem.encoding import check_format
from ..settings import values_within
from ..solve.solvers import Solver
from ..vector import Vector
from .code import describe_code
from .fronts.outcome import FRONT_CHECKPOINTS, FrontRun
from .fronts.storage import read_front_run
from .outcome import Run, checkpoints_for
from .settings import describe
from .storage import as_json_value, read_run, write_run

FORMAT = "swarmlab-runs"
# A file gets the oldest version that can hold it, so that older releases can read it.
ONE_OBJECTIVE_VERSION = 1
VERSION = 2


class RunKey(NamedTuple):
    """Identifies one run of a comparison by its recipe's label, its problem's name and its seed."""

    label: Hashable
    problem: str
    seed: int


class RunJournal:
    """Reads the finished runs from a journal file, and adds new runs to the file.

    Use it in a `with` statement, which locks the file and loads the stored runs into `runs`.
    `budget` has the number of evaluations, the number of runs and the first seed. `recipes` has the
    optimizer or other algorithm for each label and problem, made with the first seed.
    """

    def __init__(
        self,
        path: FilePath,
        budget: dict[str, int],
        problems: Mapping[str, Problem],
        recipes: Mapping[tuple[Hashable, str], Optimizer | Solver],
    ) -> None:
        self.runs: dict[RunKey, Run] = {}
        self._problems = problems
        self._labels = {_label_as_text(label): label for label, _ in recipes}
        if len(self._labels) < len({label for label, _ in recipes}):
            raise ValueError("Two labels look the same in a journal. Use a string for each label.")
        self._study = _describe_study(budget, problems, recipes)
        self._code = _describe_code(problems, recipes)
        self._file = LineFile(path, FORMAT, self._read_header, self._read_run)

    def __enter__(self) -> RunJournal:
        has_fronts = any(isinstance(each, ParetoProblem) for each in self._problems.values())
        version = VERSION if has_fronts else ONE_OBJECTIVE_VERSION
        self._file.open({"version": version, **self._study, "code": self._code})
        return self

    def __exit__(self, *error: object) -> None:
        self._file.close()

    def add(self, key: RunKey, run: Run) -> None:
        entry = {"label": _label_as_text(key.label), "problem": key.problem, "seed": key.seed}
        if not isinstance(run, FrontRun):
            entry["position"] = as_json_value(run.position)
        self._file.append({**entry, **write_run(run)})
        self._file.sync()

    def _read_header(self, header: dict[str, Any]) -> None:
        check_format(self._file.path, header, VERSION)
        for name, expected in self._study.items():
            self._check_same([name], header.get(name), expected)
        stored_code = header.get("code", {})
        changed = [name for name, code in self._code.items() if stored_code.get(name) != code]
        if changed:
            warn(
                f"The Python code of {', '.join(changed)} has changed since the journal "
                f"{self._file.path} was begun. The stored runs are still used. If the change "
                "affects the results, use a new journal."
            )

    def _check_same(self, path: list[str], stored: Any, expected: Any) -> None:
        """Raise an error if a setting stored in the journal differs from the expected setting.

        Dicts are compared key by key. `path` lists the keys that lead to this setting, so that the
        message can say where the first difference is.
        """
        if not (isinstance(stored, dict) and isinstance(expected, dict)):
            if stored != expected:
                self._refuse(path, stored, expected)
            return
        if stored.keys() != expected.keys():
            self._refuse(path, list(stored), list(expected))
        for name in expected:
            self._check_same([*path, name], stored[name], expected[name])

    def _refuse(self, path: list[str], stored: Any, expected: Any) -> NoReturn:
        raise ValueError(
            f"The journal {self._file.path} belongs to a different study. The difference is in "
            f"{', '.join(path)}: the journal has {stored}, and this call has {expected}. The file "
            "is untouched. Repeat the earlier call, or use a new journal."
        )

    def _read_run(self, entry: Any) -> None:
        problem = self._problems[entry["problem"]]
        key = RunKey(self._labels[entry["label"]], entry["problem"], entry["seed"])
        if isinstance(problem, ParetoProblem):
            self.runs[key] = self._read_front_run(entry, problem)
        else:
            self.runs[key] = self._read_run_with_one_objective(entry, problem)

    def _read_front_run(self, entry: Any, problem: ParetoProblem) -> Run:
        try:
            run = read_front_run(entry, problem, known_front(problem))
        except ValueError:
            raise DamagedLine from None
        checkpoints = checkpoints_for(self._study["evaluations"], FRONT_CHECKPOINTS)
        if len(run.snapshots) != len(checkpoints):
            raise DamagedLine
        return run

    def _read_run_with_one_objective(self, entry: Any, problem: Problem) -> Run:
        try:
            run = read_run(entry, problem)
            position = Vector(entry["position"])
        except ValueError:
            raise DamagedLine from None
        checkpoint_count = len(checkpoints_for(self._study["evaluations"]))
        if len(position) != problem.dimensions or len(run.curve) != checkpoint_count:
            raise DamagedLine
        # JSON cannot hold every value of a Choice, so the values are looked up again.
        assert isinstance(run.result, Result)
        result = evolve(run.result, best_position=problem.decode(position))
        return evolve(run, result=result, position=position)


def _label_as_text(label: Hashable) -> str:
    return json.dumps(as_json_value(label), ensure_ascii=False)


def _describe_study(
    budget: dict[str, int],
    problems: Mapping[str, Problem],
    recipes: Mapping[tuple[Hashable, str], Optimizer | Solver],
) -> dict[str, Any]:
    """Return a dict of the settings that must be the same when a comparison is continued.

    It describes the problems, the recipes, the numbers of runs and evaluations, and the first seed.
    """
    by_label: dict[str, dict[str, Any]] = {}
    for (label, name), recipe in recipes.items():
        by_label.setdefault(_label_as_text(label), {})[name] = _describe_recipe(recipe)
    by_name = {name: _describe_problem(problem) for name, problem in problems.items()}
    study = {**budget, "problems": by_name, "recipes": by_label}
    return json.loads(json.dumps(as_json_value(study)))  # type: ignore[no-any-return]


def _describe_problem(problem: Problem) -> dict[str, Any]:
    description = fingerprint(problem)
    description["maximize"] = bool(problem.maximize)
    description["skip_infeasible"] = bool(problem.skip_infeasible)
    description["test function"] = describe_test_function(problem)
    if isinstance(problem, ParetoProblem):
        description["maximize"] = problem.maximize  # It may differ between the objectives.
    if isinstance(problem.objective, Tradeoff):
        description["test function"] = problem.objective.name
    return description


def _describe_recipe(recipe: Optimizer | Solver) -> dict[str, Any]:
    description: dict[str, Any] = {"parts": describe(recipe)["code"]}
    if isinstance(recipe, Optimizer):
        description["particle_type"] = recipe.particle_type.__name__
        description["swarm_type"] = recipe.swarm_type.__name__
        description["ties"] = recipe.ties
        description["cache"] = recipe.cache
        description["starting positions"] = _digest(
            f"{particle.position:.9g}" for particle in recipe.swarm
        )
    return description


def _describe_code(
    problems: Mapping[str, Problem], recipes: Mapping[tuple[Hashable, str], Optimizer | Solver]
) -> dict[str, str]:
    """Return a checksum of the Python functions in each problem and in each recipe.

    A different checksum shows that the code was edited. This gives only a warning, because the edit
    may be harmless, as when a crash is fixed.
    """
    functions: dict[str, list[Any]] = {}
    for name, problem in problems.items():
        objective = getattr(problem.objective, "formula", problem.objective)  # Of a `Function`.
        own = [objective, *problem.constraints, *problem.equalities]
        functions[f"the problem {name!r}"] = own
    for (label, _), recipe in recipes.items():
        if isinstance(recipe, Solver):
            own = [recipe.function]
        else:
            parts = [recipe.rule, recipe.topology, recipe.modifiers, recipe.walls, recipe.start]
            own = [*values_within([*parts, recipe.update]), recipe.particle_type, recipe.swarm_type]
        if isinstance(recipe, ParetoOptimizer):
            own.append(recipe.archive)
        functions[f"the recipe {label!r}"] = own
    return {name: _digest(describe_code(own)) for name, own in functions.items()}


def _digest(texts: Iterable[str]) -> str:
    return sha256(" ".join(texts).encode()).hexdigest()[:16]
