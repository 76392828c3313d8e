"""Runs the checks of an exercise without pytest."""

from importlib import import_module
from traceback import extract_tb

from .verdict import verdict


def checks_of(exercise, step=""):
    """Return the checks of an exercise by name, or only those of a step such as "step2"."""
    module = import_module(f"{__package__}.test_{exercise}")
    return {
        name.removeprefix("test_"): check
        for name, check in vars(module).items()
        if name.startswith(f"test_{step}")
    }


def run_check(check, work, exercise, source):
    """Run one check on the module `work`, which was made from `source`.

    Return None and None if it passes. Otherwise return a `Verdict` and the line to look at, if any.
    """
    try:
        check(work)
    except BaseException as error:  # The student's code may even call sys.exit().
        line = None
        if not isinstance(error, NotImplementedError):
            line = last_line_in(work.__file__, error)
        return verdict(error, check, line, exercise, source), line
    return None, None


def last_line_in(file, error):
    """Return the number of the last line of a file that an error passed through, or None."""
    if isinstance(error, SyntaxError) and error.filename == file:
        return error.lineno
    lines = [frame.lineno for frame in extract_tb(error.__traceback__) if frame.filename == file]
    return lines[-1] if lines else None
