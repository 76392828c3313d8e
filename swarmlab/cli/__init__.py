"""This package implements the `swarmlab` command. Its manual is docs/command-line.md.

parser.py and options.py read the command line, and choose the function that does the work:

    run.py         swarmlab run, swarmlab pareto
    compare.py     swarmlab compare
    commands.py    swarmlab demo, swarmlab plot, swarmlab explore, swarmlab list

The commands read their input with problem.py, objectives.py, formula.py, parts.py and user_code.py.
They give their output with printing.py and writing.py.
"""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Sequence
from io import TextIOWrapper

from .parser import parse
from .printing import print_message

__all__ = ["main"]

_SUCCESS = 0
_BAD_INPUT = 2
_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one `swarmlab` command.

    Args:
        arguments: The words that follow `swarmlab`. Default: those in `sys.argv`.

    Returns:
        The exit code. It is 0 after success, and 130 after Ctrl-C. It is 1 if `run` or `pareto`
        failed after some evaluations, for example in the user's own code. It is 2 for bad input,
        and for an error in the user's code at the first evaluation or during `compare`.
    """
    if arguments is None:
        arguments = sys.argv[1:]
    _escape_unprintable_characters()
    with warnings.catch_warnings():
        warnings.showwarning = _show_warning
        try:
            options = parse(arguments)
            exit_code: int = options.command(options) or _SUCCESS
            sys.stdout.flush()
            return exit_code
        except KeyboardInterrupt:
            print_message("interrupted")
            return _INTERRUPTED
        except BrokenPipeError:  # The reader has stopped reading, as in `swarmlab list | head`.
            _discard_standard_output()
            return _SUCCESS
        except OSError as error:
            print_message(f"error: {_describe_os_error(error)}")
            return _BAD_INPUT
        except (ValueError, TypeError, IndexError, ImportError, RuntimeError) as error:
            print_message(f"error: {error}")
            return _BAD_INPUT


def _escape_unprintable_characters() -> None:
    """Make the output show a backslash code for any character that its encoding does not have.

    Otherwise, printing a character such as π could raise an error on Windows.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    """Print a warning without the file name and the line of code that Python would add."""
    print_message(f"warning: {message}")


def _discard_standard_output() -> None:
    """Send all further standard output to the null device, which throws it away.

    Otherwise, Python would write to the closed pipe again when it exits, and report an error.
    """
    null_device = os.open(os.devnull, os.O_WRONLY)
    os.dup2(null_device, sys.stdout.fileno())


def _describe_os_error(error: OSError) -> str:
    if error.filename:
        return f"{error.filename}: {error.strerror}. Check the path."
    return str(error)
