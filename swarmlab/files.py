"""Writing files that other programs will open, and reading back our own."""

from __future__ import annotations

import json
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .problem.encoding import FilePath


def csv_cell(value: Any) -> Any:
    """A spreadsheet would run text that begins like a formula. An apostrophe keeps it text."""
    risky = isinstance(value, str) and value.lstrip(" ").startswith(
        ("=", "+", "-", "@", "\t", "\r")
    )
    return f"'{value}" if risky else value


def distinct(header: list[str]) -> list[str]:
    """A column that would repeat an earlier name gets an underscore."""
    names: dict[str, None] = {}  # Unlike a list, a dict is quick to search.
    for name in header:
        while name in names:
            name += "_"
        names[name] = None
    return list(names)


def csv_encoding(text: str) -> str:
    """Excel reads accents rightly only after a byte-order mark, which ASCII can do without."""
    return "utf-8" if text.isascii() else "utf-8-sig"


@contextmanager
def replacing(path: FilePath, encoding: str = "utf-8") -> Iterator[IO[str]]:
    """Write a text file whole or not at all, so that a crash cannot spoil the old one."""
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
    """Which of our formats a file is in, going by its start alone, since it may be huge."""
    with Path(path).expanduser().open("rb") as file:
        raw = file.read(4096)
    opening = raw.replace(b"\0", b"")
    found = re.search(rb'"format"\s*:\s*"(swarmlab-\w+)"', opening)
    # With its keys sorted, a file begins with its bulk.
    first = {b'"frames"': "swarmlab-history", b'"cells"': "swarmlab-comparison"}
    guesses = (name for key, name in first.items() if key in opening)
    return (
        found[1].decode()
        if found
        else next(guesses, "" if raw.strip() or len(raw) == 4096 else "empty")
    )


def read_json(path: FilePath, format: str, mend: str) -> dict[str, Any]:
    found, what = format_of(path), format.removeprefix("swarmlab-")
    if found in (format, "empty"):
        try:  # from bytes, json finds the encoding and skips a byte-order mark
            data = json.loads(Path(path).expanduser().read_bytes())
        except (ValueError, RecursionError) as error:
            raise ValueError(
                f"The {what} {path} is truncated or damaged ({error}). Copy or save it again."
            ) from None
        if isinstance(data, dict) and data.get("format") == format:
            return data
    elif found:
        use = _USES.get(found, mend)
        other = "journal" if found == "swarmlab-runs" else found.removeprefix("swarmlab-")
        raise ValueError(f"{path} is a {other}, not a {what}: {use}")
    raise ValueError(f"{path} is not a swarmlab {what}. {mend}")


_USES = {
    "swarmlab-journal": "pass it as journal= to resume its run.",
    "swarmlab-runs": "pass it as journal= to resume its comparison.",
    "swarmlab-history": "open it with History.load.",
    "swarmlab-comparison": "open it with Comparison.load.",
}
