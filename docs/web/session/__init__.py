"""The Python side of the site. It runs in the browser, and natively to record runs for the pages.

A page sends the name of a function and its arguments to `answer`.
"""

import json
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

from .cells import run_cell
from .exercises import mark
from .programs import curve_for_seed, run
from .running import Output, describe_failure
from .scenes import download, move

__all__ = ["answer", "curve_for_seed", "download", "mark", "move", "run", "run_cell"]

_FUNCTIONS: dict[str, Callable[..., Any]] = {
    function.__name__: function
    for function in (run, curve_for_seed, run_cell, mark, move, download)
}


def answer(request: str, send: Callable[[str], object]) -> str:
    """Serve one call from the page, in JSON both ways. `send` gets any printed text."""
    name, arguments = json.loads(request)
    output: Any = Output(send)
    try:
        with redirect_stdout(output), redirect_stderr(output), warnings.catch_warnings():
            warnings.showwarning = _print_warning
            warnings.filterwarnings("ignore", "tqdm:disabling monitor")  # A browser has no threads.
            warnings.filterwarnings("ignore", category=SyntaxWarning)  # An error follows these.
            return json.dumps({"value": _FUNCTIONS[name](*arguments)}, allow_nan=False)
    except BaseException as error:  # This includes sys.exit().
        return json.dumps(describe_failure(error))


def _print_warning(message: Warning | str, *unused: Any, **also_unused: Any) -> None:
    print(f"Warning: {message}")
