"""`swarmlab run` and `swarmlab pareto`."""

from __future__ import annotations

import json
import math
import sys
from argparse import Namespace
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

from attrs import asdict

from .. import presets
from ..core import Optimizer, Topology, VelocityRule
from ..core.observer import ProgressBar
from ..problem import Result
from ..record.history import History
from ..solve.optimize import default_evaluations
from . import limits, user_code
from .fronts import front_as_json, print_front
from .output import prepare_folder, print_paragraph, print_result, write, write_figures
from .reading import read_part, read_problem

_DEFAULT_ITERATIONS = 200
_PASSED_ON = (
    "particles",
    "seed",
    "w",
    "c1",
    "c2",
    "iterations",
    "evaluations",
    "workers",
    "journal",
)


def run(options: Namespace) -> int:
    optimizer = _build(options)
    history, several = History(every=_thinning(optimizer)), optimizer.problem._several
    if several and not (options.out or options.json):  # a front is too long to print
        options.out = Path("swarmlab-front")
    optimizer.observers += [history, ProgressBar(delay=1, disable=None, leave=False)]
    folder = prepare_folder(options.out) if options.out else None
    failure: BaseException | None = None
    try:
        with redirect_stdout(sys.stderr):  # standard output is for the result alone
            optimizer.run()
    except (Exception, KeyboardInterrupt) as error:
        failure = error
    result: Any = optimizer.result
    as_json, show = (front_as_json, print_front) if several else (_as_json, print_result)
    if failure is None or result.evaluations:
        print(as_json(result)) if options.json else show(result)
    with redirect_stdout(sys.stderr if options.json else sys.stdout):
        if failure is None and not (options.json or several):
            findings = [str(text) for text in history.diagnose() if text not in result.notes]
            for text in findings or ([] if result.notes else ["Nothing looks wrong."]):
                print_paragraph("Diagnosis", text)
        if folder and several and result.evaluations:
            write(folder, "front.csv", result.to_csv)
        if folder and len(history):
            costly = options.no_landscape or options.journal or options.workers or failure
            try:
                write_figures(history, folder, landscape=not costly)
            finally:  # after the figures, so that it holds their landscape
                write(folder, "history.json", history.save)
    if failure is None:
        return 0
    if isinstance(failure, KeyboardInterrupt):
        raise failure
    refusal = isinstance(failure, OSError | ImportError | RuntimeError | TypeError | ValueError)
    if refusal and not result.evaluations and not hasattr(failure, "__notes__"):
        raise failure
    print("swarmlab: error:", " ".join(user_code.describe(failure).split()), file=sys.stderr)
    return 1 if result.evaluations else 2


def _build(options: Namespace) -> Optimizer:
    named = options.preset and presets.get(options.preset.strip().lower().replace("-", "_"))
    several = options.several or named is presets.smpso
    problem = read_problem(options.objectives, options, several)
    preset = named or (presets.recommended if problem._several else presets.textbook)
    given = {name: getattr(options, name) for name in _PASSED_ON}
    overrides: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    if options.rule:
        overrides["rule"] = read_part(options.rule, VelocityRule)
    if options.topology:
        overrides["topology"] = read_part(options.topology, Topology)
    if preset is presets.informants and not options.rule:  # Luke's names for the same knobs
        greek = {"w": "alpha", "c1": "beta", "c2": "gamma"}
        overrides = {greek.get(name, name): value for name, value in overrides.items()}
    if options.front_size:
        if not problem._several:
            raise ValueError("--front-size is for several objectives: drop it.")
        overrides["front_size"] = options.front_size
    optimizer = preset(problem, **overrides)
    if optimizer.stopping.iterations is None and optimizer.stopping.evaluations is None:
        if preset is presets.recommended:
            optimizer.stopping.evaluations = default_evaluations(problem)
        else:
            optimizer.stopping.iterations = _DEFAULT_ITERATIONS
    return optimizer


def _thinning(optimizer: Optimizer) -> int:
    stopping, size = optimizer.stopping, optimizer.particles
    iterations = min(stopping.iterations or math.inf, (stopping.evaluations or math.inf) / size)
    numbers = size * max(5, optimizer.problem.dimensions)  # a small state has overheads
    return (
        max(1, math.ceil(iterations * numbers / limits.RECORDED_NUMBERS))
        if iterations < math.inf
        else 1
    )


def _as_json(result: Result) -> str:
    fields = {**asdict(result, recurse=False), "success": result.success, "message": result.message}
    fields["best_position"] = list(result.best_position)
    fields["best_cost"] = result.best_cost if math.isfinite(result.best_cost) else None
    return json.dumps(fields, allow_nan=False)
