"""Reads and writes a file that grows by one line at a time, and can be used after a crash.

A journal, which stores the progress of a run, is such a file. Each line is a dict in the text
format JSON. The first line is the header, which names the kind of file, and each later line is an
entry. Reading never changes the file. A run that writes locks the file, to keep other runs out.
"""

from __future__ import annotations

import json
import os
import re
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any
from weakref import WeakSet

from ..files import format_of

_BYTE_ORDER_MARK = b"\xef\xbb\xbf"
_LONGEST_LINE = 2**26  # In bytes. A longer line is not ours, and might not fit in memory.
_BLOCK_BYTES = 2**20
_SECONDS_BETWEEN_SYNCS = 1.0

_open_files: WeakSet[IO[bytes]] = WeakSet()


def _close_inherited_files() -> None:
    """Close the journals that a new child process has received from its parent process.

    Otherwise the child could keep a journal locked after the parent has been killed.
    """
    for file in list(_open_files):
        file.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_close_inherited_files)


class LineFile:
    """Reads the lines of one file, and adds new lines at its end.

    The first line is passed to the function `read_header`, and each later line to `read_entry`. No
    line is passed twice. `read_entry` must raise KeyError, TypeError or `DamagedLine` if it cannot
    use a line.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        format: str,
        read_header: Callable[[dict[str, Any]], None],
        read_entry: Callable[[Any], None],
    ) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"journal takes a path, such as 'run.jsonl', not {path!r}.")
        self.path = Path(path).expanduser().absolute()
        self._format = format
        self._read_header = read_header
        self._read_entry = read_entry
        self._has_header = False
        self._bytes_read = 0
        self._lines_read = 0
        self._last_sync = 0.0

    def read(self) -> None:
        """Read the lines of the file without locking it. Do nothing if the file does not exist."""
        if not self.path.exists():
            return
        if self.path.is_dir():
            raise ValueError(f"The journal {self.path} is a folder. Give the name of a file.")
        try:
            self._check_opening()
            with self.path.open("rb") as file:
                self._read_new_lines(file)
        except PermissionError:
            if os.access(self.path, os.R_OK):  # On Windows a lock also keeps readers out.
                raise self._in_use() from None
            raise

    def open(self, header: dict[str, Any]) -> None:
        """Lock the file, read any new lines, and write the header if the file has none."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        if self.path.exists() and not self._bytes_read:
            self._check_opening()
        self._file = self.path.open("a+b", buffering=0)
        try:
            self._lock()
            self._read_new_lines(self._file)
            self._file.truncate(self._bytes_read)  # This removes a line that a crash cut short.
            self._end_the_last_line()
            if not self._has_header:
                self.append({"format": self._format, **header})
                self._has_header = True
        except BaseException:
            vars(self).pop("_file").close()
            raise

    def close(self) -> None:
        import portalocker

        with vars(self).pop("_file") as file:  # Even a closed file cannot be copied or pickled.
            os.fsync(file.fileno())
            portalocker.unlock(file)

    def append(self, entry: dict[str, Any]) -> None:
        """Add `entry` to the file as one line. If writing fails, remove the unfinished line."""
        line = json.dumps(entry, allow_nan=False).encode() + b"\n"
        written = 0
        try:
            while written < len(line):
                written += self._file.write(line[written:])
        except BaseException:
            self._file.truncate(self._bytes_read)
            raise
        self._bytes_read += written
        self._lines_read += 1

    def sync(self) -> None:
        """Make the operating system save the written lines to the disk, at most once a second.

        This slow step protects the lines from a power cut. They survive a killed program without
        it.
        """
        if time.monotonic() - self._last_sync > _SECONDS_BETWEEN_SYNCS:
            os.fsync(self._file.fileno())
            self._last_sync = time.monotonic()

    def not_a_journal(self) -> ValueError:
        return ValueError(
            f"{self.path} is not a swarmlab journal (JSON lines, in UTF-8). It is untouched. "
            "Give the journal another name."
        )

    def _check_opening(self) -> None:
        """Raise an error if the first bytes of the file show that it is not this kind of journal.

        Only the beginning is read, because a wrong file may be huge.
        """
        found = format_of(self.path)
        if found in (self._format, "empty"):
            return
        if found in _OWNERS:
            raise ValueError(
                f"{self.path} is the journal of {_OWNERS[found]}, not of "
                f"{_OWNERS[self._format]}. It is untouched. Give the journal another name."
            )
        with self.path.open("rb") as file:
            opening = file.read(4096).removeprefix(_BYTE_ORDER_MARK)
        if not self._header_opening().startswith(opening.strip() or b"?"):
            raise self.not_a_journal()

    def _header_opening(self) -> bytes:
        return json.dumps({"format": self._format}).encode()[:-1]

    def _lock(self) -> None:
        import portalocker

        try:
            portalocker.lock(self._file, portalocker.LOCK_EX | portalocker.LOCK_NB)
        except portalocker.AlreadyLocked:
            raise self._in_use() from None
        except portalocker.LockException as error:
            raise RuntimeError(
                f"The journal {self.path} cannot be locked ({error.__cause__ or error}). Its "
                "file system may have no lock service. Put the journal on a local disk."
            ) from None
        _open_files.add(self._file)

    def _end_the_last_line(self) -> None:
        """Add a line break at the end of the file if a text editor has removed the last one."""
        if self._bytes_read:
            self._file.seek(self._bytes_read - 1)
            if self._file.read(1) not in (b"\n", b"\r"):
                self._bytes_read += self._file.write(b"\n")

    def _read_new_lines(self, file: IO[bytes]) -> None:
        file.seek(self._bytes_read)
        for raw_line in self._split_lines(file):
            line = raw_line.removeprefix(_BYTE_ORDER_MARK).strip()
            if line:
                try:
                    entry = json.loads(line)
                except (ValueError, RecursionError):
                    is_last = not raw_line.endswith((b"\n", b"\r"))
                    if is_last and self._was_cut_short(line):
                        return
                    raise self._unreadable() from None
                self._use(entry)
            self._bytes_read += len(raw_line)
            self._lines_read += 1

    def _split_lines(self, file: IO[bytes]) -> Iterator[bytes]:
        """Yield each line of the file with its line break, reading in blocks to save memory."""
        unfinished = bytearray()
        while block := file.read(_BLOCK_BYTES):
            unfinished += block
            if b"\n" in block or b"\r" in block:
                *lines, last = bytes(unfinished).splitlines(keepends=True)
                yield from lines
                unfinished = bytearray(last)
            elif len(unfinished) > _LONGEST_LINE:
                raise self._unreadable()
        yield from bytes(unfinished).splitlines(keepends=True)

    def _was_cut_short(self, line: bytes) -> bool:
        """Return whether an unreadable last line looks like a header or entry that is unfinished.

        A crash can leave such a line, so it may be removed. Any other text must be kept.
        """
        line = line.rstrip(b"\0")  # A power cut may leave zero bytes.
        if self._has_header:
            return re.match(rb'$|\{\s*($|")', line) is not None
        opening = self._header_opening()
        return opening.startswith(line[: len(opening)])

    def _use(self, entry: Any) -> None:
        if self._has_header:
            try:
                self._read_entry(entry)
            except (KeyError, TypeError, DamagedLine):
                raise self._unreadable() from None
        elif isinstance(entry, dict) and entry.get("format") == self._format:
            self._read_header(entry)
            self._has_header = True
        else:
            raise self.not_a_journal()

    def _unreadable(self) -> ValueError:
        if not self._has_header:
            return self.not_a_journal()
        return ValueError(
            f"Line {self._lines_read + 1} of the journal {self.path} is damaged. The file is "
            "untouched. Delete that line and run again."
        )

    def _in_use(self) -> RuntimeError:
        return RuntimeError(
            f"The journal {self.path} is in use by another run. Wait for that run to end, or give "
            "this one a journal of its own."
        )


class DamagedLine(Exception):
    """The error for a line that is valid JSON, but does not hold the values that it should."""


_OWNERS = {"swarmlab-journal": "a single run", "swarmlab-runs": "a comparison"}
