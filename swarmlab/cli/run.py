"""Implements the commands `swarmlab run` and `swarmlab pareto`.

An objective is a function to optimize. With several objectives, the result is a Pareto front, which
is the set of the best compromises between them. A preset is a function that makes a ready-made PSO
variant. A history is a recorded run. The exit code is the number that the command returns to the
shell, and 0 means success.
"""

from __future__ import annotations

import math
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

from .. import presets
from ..checks import warn
from ..core import Optimizer, Topology, VelocityRule
from ..core.observer import ProgressBar
from ..fronts import Front, ParetoProblem
from ..problem import Problem, Result
from ..record.history import History
from ..solve.optimize import default_evaluations
from ..written_files import OutputFolder
from . import limits
from .parts import read_part
from .printing import print_json, print_message, print_paragraph, print_result
from .problem import read_problem
from .user_code import describe_error
from .writing import prepare_folder, write_file, write_main_figures

Preset = Callable[..., Optimizer]

_DEFAULT_ITERATIONS = 200
_DEFAULT_FRONT_FOLDER = Path("swarmlab-front")
# These options are passed to the preset as keyword arguments of the same name.
_PRESET_OPTIONS = (
    "particles",
    "seed",
    "w",
    "c1",
    "c2",
    "iterations",
    "evaluations",
    "workers",
    "batch",
    "journal",
)
# The preset `informants` follows Luke's book, which has other names for the coefficients.
_INFORMANTS_NAMES = {"w": "alpha", "c1": "beta", "c2": "gamma"}
# Apart from its coordinates, a recorded particle needs memory of its own. So it counts as if it
# had at least this many dimensions.
_MIN_RECORDED_DIMENSIONS = 5


def run(options: Namespace) -> int:
    """Optimize the objectives on the command line, print the result, and return the exit code."""
    optimizer = _make_optimizer(options, needs_several_costs=False)
    return _run_and_report(optimizer, options)


def pareto(options: Namespace) -> int:
    """Find the Pareto front of several objectives, and return the exit code."""
    optimizer = _make_optimizer(options, needs_several_costs=True)
    return _run_and_report(optimizer, options)


def _make_optimizer(options: Namespace, needs_several_costs: bool) -> Optimizer:
    preset: Preset | None = None
    if options.preset:
        preset = presets.get(options.preset.strip().lower().replace("-", "_"))
    if preset is presets.smpso:
        needs_several_costs = True

    problem = read_problem(options.objectives, options, needs_several_costs)
    if preset is None:
        needs_recommended = isinstance(problem, ParetoProblem) or options.batch
        preset = presets.recommended if needs_recommended else presets.textbook
    optimizer = preset(problem, **_preset_arguments(options, preset, problem))

    stopping = optimizer.stopping
    if stopping.iterations is None and stopping.evaluations is None:
        if preset is presets.recommended:
            stopping.evaluations = default_evaluations(problem)
        else:
            stopping.iterations = _DEFAULT_ITERATIONS
    return optimizer


def _preset_arguments(options: Namespace, preset: Preset, problem: Problem) -> dict[str, Any]:
    """Turn the options that the user gave into keyword arguments for the preset.

    For example, `--particles 30 --w 0.7` gives {"particles": 30, "w": 0.7}.
    """
    other_names = {}
    if preset is presets.informants and not options.rule:
        other_names = _INFORMANTS_NAMES

    arguments = {}
    for name in _PRESET_OPTIONS:
        value = getattr(options, name)
        if value is not None:
            arguments[other_names.get(name, name)] = value
    if options.rule:
        arguments["rule"] = read_part(options.rule, VelocityRule)
    if options.topology:
        arguments["topology"] = read_part(options.topology, Topology)
    if options.front_size:
        if not isinstance(problem, ParetoProblem):
            raise ValueError("--front-size is only for several objectives. Remove it.")
        arguments["front_size"] = options.front_size
    return arguments


def _run_and_report(optimizer: Optimizer, options: Namespace) -> int:
    """Run the optimizer, print its result, write any files, and return the exit code.

    If the run fails, what it found before the failure is still printed and written.
    """
    history = History(every=_recording_interval(optimizer))
    optimizer.observers += [history, ProgressBar(delay=1, disable=None, leave=False)]
    folder = _output_folder(options, optimizer.problem)

    failure = _try_to_run(optimizer)
    result: Result | Front = optimizer.result
    try:
        if failure is None or result.evaluations:
            _print_report(result, history, options.json, has_failed=failure is not None)
    finally:  # Printing fails if a pipe has been closed, and that must not lose the run.
        if folder is not None:
            # The landscape needs many more calls of the objective. A journal or workers suggest
            # that these calls are expensive.
            skip_landscape = options.no_landscape or options.journal or options.workers or failure
            with redirect_stdout(sys.stderr if options.json else sys.stdout):
                _write_files(result, history, folder, landscape=not skip_landscape)

    if failure is None:
        return 0
    return _report_failure(failure, result.evaluations)


def _recording_interval(optimizer: Optimizer) -> int:
    """Return the number n for which storing every n-th iteration keeps the history small enough."""
    iteration_limit = optimizer.stopping.iterations or math.inf
    evaluation_limit = optimizer.stopping.evaluations or math.inf
    iterations = min(iteration_limit, evaluation_limit / optimizer.particles)
    if iterations == math.inf:
        return 1
    dimensions = max(_MIN_RECORDED_DIMENSIONS, optimizer.problem.dimensions)
    coordinates_per_frame = optimizer.particles * dimensions
    return max(1, math.ceil(iterations * coordinates_per_frame / limits.RECORDED_COORDINATES))


def _output_folder(options: Namespace, problem: Problem) -> OutputFolder | None:
    """Create the folder for the output files and return it, or return None if none is needed."""
    if options.out:
        return prepare_folder(options.out)
    if isinstance(problem, ParetoProblem) and not options.json:
        return prepare_folder(_DEFAULT_FRONT_FOLDER)  # A whole front is too long to print.
    if options.no_landscape:
        warn("--no-landscape has no effect, because no figures are drawn without --out.")
    return None


def _try_to_run(optimizer: Optimizer) -> BaseException | None:
    """Run the optimizer. Return the exception that ended the run, or None if all went well."""
    try:
        with redirect_stdout(sys.stderr):  # Standard output is only for the result.
            optimizer.run()
    except (Exception, KeyboardInterrupt, SystemExit) as error:
        return error
    return None


def _print_report(
    result: Result | Front, history: History, as_json: bool, has_failed: bool
) -> None:
    if as_json:
        print_json(result)
        return
    print_result(result)
    if not has_failed and not isinstance(result, Front):
        _print_diagnosis(result, history)


def _print_diagnosis(result: Result, history: History) -> None:
    # The notes have already been printed with the result.
    findings = [finding for finding in history.diagnose() if finding not in result.notes]
    for finding in findings:
        print_paragraph("Diagnosis", str(finding))
    if not findings and not result.notes:
        print_paragraph("Diagnosis", "Nothing looks wrong.")


def _write_files(
    result: Result | Front, history: History, folder: OutputFolder, landscape: bool
) -> None:
    has_frames = len(history) > 0
    try:
        if isinstance(result, Front) and result.evaluations:
            write_file(folder, "front.csv", result.to_csv)
        if has_frames:
            write_main_figures(history, folder, landscape=landscape)
    finally:
        # The history is saved last, so that it includes the landscape from the figures.
        if has_frames:
            write_file(folder, "history.json", history.save)


def _report_failure(failure: BaseException, evaluations: int) -> int:
    """Print the error that ended a run, and return the exit code.

    Ctrl-C, `sys.exit` and swarmlab's own errors about bad input are raised again instead, so that
    the calling code handles them.
    """
    if isinstance(failure, KeyboardInterrupt | SystemExit):
        raise failure
    # swarmlab adds a note to each error from the user's code. An error without a note, before the
    # first evaluation, is one of swarmlab's own messages about bad input.
    has_usual_type = isinstance(
        failure, OSError | ImportError | RuntimeError | TypeError | ValueError
    )
    if has_usual_type and evaluations == 0 and not hasattr(failure, "__notes__"):
        raise failure
    print_message(f"error: {describe_error(failure)}")
    return 1 if evaluations else 2
