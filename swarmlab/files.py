"""Helps to write files that other programs will open, and to read swarmlab's own files.

CSV is a text format for tables, which spreadsheet programs such as Excel open. swarmlab's own files
are in the text format JSON, and each holds a format name, such as "swarmlab-history".
"""

from __future__ import annotations

import json
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

FilePath = str | os.PathLike[str]
_OPENING_BYTES = 4096


def csv_cell(value: Any) -> Any:
    """Return a value for a CSV file, with an apostrophe before text that looks like a formula.

    For example, =A1 becomes '=A1. Without the apostrophe, a spreadsheet would run the formula.
    """
    if isinstance(value, str) and value.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")):
        return f"'{value}"
    return value


def distinct(header: list[str]) -> list[str]:
    """Return the column names, with an underscore added to any that repeats an earlier one."""
    names: dict[str, None] = {}  # Unlike a list, a dict is quick to search.
    for name in header:
        while name in names:
            name += "_"
        names[name] = None
    return list(names)


def csv_encoding(text: str) -> str:
    """Return the name of the encoding in which to save this text as a CSV file.

    It is "utf-8" for plain ASCII text. For other text it is "utf-8-sig", which begins the file with
    a mark that Excel needs to read letters such as é correctly.
    """
    return "utf-8" if text.isascii() else "utf-8-sig"


@contextmanager
def replacing(path: FilePath, encoding: str = "utf-8") -> Iterator[IO[str]]:
    """Open a temporary text file for a `with` block, and move it to `path` when the block ends.

    If the block fails or the program crashes, any old file at `path` stays as it was.
    """
    target = Path(path).expanduser()
    if target.is_dir():
        raise IsADirectoryError(f"{target} is a folder. Give the name of a file.")
    if target.exists() and not target.is_file():  # A pipe or a device must not be replaced.
        with target.open("w", encoding=encoding, newline="") as file:
            yield file
        return
    target = target.resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{target.name}.{os.urandom(4).hex()}.tmp")
    try:
        with draft.open("w", encoding=encoding, newline="") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def format_of(path: FilePath) -> str:
    """Return the format name of a swarmlab file, "empty" for an empty file, and "" for others.

    Only the beginning of the file is read, because it may be huge.
    """
    with Path(path).expanduser().open("rb") as file:
        raw = file.read(_OPENING_BYTES)
    opening = raw.replace(b"\0", b"")  # This lets UTF-16 be read like ASCII.
    match = re.search(rb'"format"\s*:\s*"(swarmlab-\w+)"', opening)
    if match:
        return match[1].decode()
    # If another program has sorted the keys, the format comes after the long list of data.
    if b'"frames"' in opening:
        return "swarmlab-history"
    if b'"cells"' in opening:
        return "swarmlab-comparison"
    is_empty = not raw.strip() and len(raw) < _OPENING_BYTES
    return "empty" if is_empty else ""


def read_json(path: FilePath, format: str, advice: str) -> dict[str, Any]:
    """Read a JSON file that has the format name `format`, and return its contents as a dict.

    Raise an error if the file is damaged or of another kind. If swarmlab does not recognize the
    file, the error message ends with the sentence `advice`.
    """
    found = format_of(path)
    expected = format.removeprefix("swarmlab-")
    if found in (format, "empty"):
        try:
            # From bytes, json detects the encoding and skips a byte-order mark.
            data = json.loads(Path(path).expanduser().read_bytes())
        except (ValueError, RecursionError) as error:
            raise ValueError(
                f"The {expected} {path} is truncated or damaged ({error}). Copy or save it again."
            ) from None
        if isinstance(data, dict) and data.get("format") == format:
            return data
    elif found:
        other = "journal" if found == "swarmlab-runs" else found.removeprefix("swarmlab-")
        raise ValueError(
            f"{path} is a {other}, not a {expected}: {_HOW_TO_OPEN.get(found, advice)}"
        )
    raise ValueError(f"{path} is not a swarmlab {expected}. {advice}")


_HOW_TO_OPEN = {
    "swarmlab-journal": "pass it as journal= to resume its run.",
    "swarmlab-runs": "pass it as journal= to resume its comparison.",
    "swarmlab-history": "open it with History.load.",
    "swarmlab-comparison": "open it with Comparison.load.",
}
