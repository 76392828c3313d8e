"""Loads the user's own functions and classes, which are given as `file.py:name`."""

from __future__ import annotations

import re
import sys
import traceback
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from contextlib import redirect_stdout
from functools import cache
from inspect import Parameter, isfunction, signature
from pathlib import Path
from types import ModuleType
from typing import Any

from ..advice import suggest

_PYTHON_FILE = re.compile(r"\.py(:|$)", re.IGNORECASE)  # .py before a colon, or at the end


class FileObjective:
    """Loads the function to optimize from the user's file, and calls it with a position.

    The user may write the function as f(x), where x is the whole position, or as f(x, y, z).

    Attributes:
        dimensions: The number of parameters, such as 3 for f(x, y, z). It is None for f(x).
    """

    def __init__(self, text: str) -> None:
        self._function = load(text)
        file, name = _split_file_and_name(text)
        if not callable(self._function):
            raise ValueError(f"{text} is not a function. Define it as def {name}(x): ...")
        self.__name__ = name
        self._full_address = f"{Path(file).expanduser().resolve()}:{name}"
        parameter_count = _count_required_parameters(self._function)
        self.dimensions = parameter_count if parameter_count > 1 else None

    def __call__(self, x: Any) -> Any:
        with redirect_stdout(sys.stderr):  # Standard output is only for the result.
            if self.dimensions:
                return self._function(*x)
            return self._function(x)

    def __reduce__(self) -> tuple[Any, ...]:
        """Make pickle send only the text `file.py:name` when this object goes to another process.

        The other process then loads the function from the file itself.
        """
        return FileObjective, (self._full_address,)


def names_a_file(text: str) -> bool:
    """Return whether the text has the form `file.py` or `file.py:name`."""
    return bool(_PYTHON_FILE.search(text.strip()))


def load(text: str) -> Any:
    """Return the object called `name` in the user's file, for a text of the form `file.py:name`.

    The file is run the first time that something is loaded from it.
    """
    file, name = _split_file_and_name(text)
    path = Path(file).expanduser()
    if not path.is_file():
        raise ValueError(f"There is no file {path}. Check the path.")
    definitions = _run_file(path.resolve())
    if name not in definitions:
        advice = _suggest_definition(name, definitions)
        raise ValueError(f"{path} does not define {name!r}. {advice}")
    return definitions[name]


def describe_error(error: BaseException) -> str:
    """Return one sentence with an error's type and message, and its place in the user's code.

    Any notes that were added to the exception come at the end of the sentence.
    """
    description = f"{type(error).__name__}: {str(error).rstrip('.')}"
    frame = _last_frame_in_user_code(error)
    if frame is not None:
        description += f" ({Path(frame.filename).name}, line {frame.lineno})"
    for note in getattr(error, "__notes__", []):
        description += f", {note.removeprefix('swarmlab: ')}"
    return f"{description}."


def _split_file_and_name(text: str) -> tuple[str, str]:
    file, _, name = text.strip().rpartition(":")  # A path on Windows may have a colon too.
    if not file.lower().endswith(".py") or not name:
        example = f"{text.strip().rstrip(':')}:my_function"
        raise ValueError(f"Add the name of a function or class to the file, as in {example}.")
    return file, name


def _suggest_definition(name: str, definitions: dict[str, Any]) -> str:
    candidates = []
    for candidate, value in definitions.items():
        if callable(value) and not candidate.startswith("_"):
            candidates.append(candidate)
    if not candidates:
        return "Define it there."
    return suggest(name, candidates)


@cache
def _run_file(path: Path) -> dict[str, Any]:
    """Run a Python file, and return a dict of everything that it defines, by name.

    The result is cached, so a second call with the same path does not run the file again.
    """
    # As with `python file.py`, the file can import the modules in its own folder.
    sys.path.insert(0, str(path.parent))
    module = ModuleType(f"swarmlab_user_{path.stem}")
    module.__file__ = str(path)
    source = _read_source(path)

    # Dataclasses need the module to be in `sys.modules` while it runs. It is removed afterwards,
    # because a worker process could not import it by this name.
    sys.modules[module.__name__] = module
    try:
        with redirect_stdout(sys.stderr):
            exec(compile(source, path, "exec"), vars(module))
    except Exception as error:
        raise ValueError(
            f"{path.name} failed to load: {describe_error(error)} Fix the file."
        ) from None
    finally:
        del sys.modules[module.__name__]
    return vars(module)


def _read_source(path: Path) -> bytes:
    source = path.read_bytes()
    # PowerShell's > writes UTF-16, which Python cannot compile.
    if source.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
        return source.decode("utf-16").encode()
    return source


def _count_required_parameters(function: object) -> int:
    """Return how many ordinary parameters of a function have no default: 2 for f(x, y, z=0).

    Return 0 for anything that is not a plain Python function, such as a class.
    """
    if not isfunction(function):
        return 0
    count = 0
    for parameter in signature(function).parameters.values():
        is_ordinary = parameter.kind is Parameter.POSITIONAL_OR_KEYWORD
        if is_ordinary and parameter.default is Parameter.empty:
            count += 1
    return count


def _last_frame_in_user_code(error: BaseException) -> traceback.FrameSummary | None:
    swarmlab_folder = str(Path(__file__).parent.parent)
    # Generated code has a file name such as "<string>".
    other_code = (swarmlab_folder, sys.prefix, sys.base_prefix, "<")
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if not frame.filename.startswith(other_code):
            return frame
    return None
