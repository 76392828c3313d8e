"""Lists the files in a folder or a zip file. Nothing is unpacked to the disk or changed."""

import io
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO
from zipfile import ZipFile, ZipInfo

from swarmlab.written_files import LIST_NAME

MEGABYTE = 1_000_000
LARGEST_ZIP = 100 * MEGABYTE  # When it is unpacked.
LARGEST_FILE = 20 * MEGABYTE
_MOST_ENTRIES = 20_000
_MOST_INNER_ZIPS = 30
_DEEPEST_ZIP = 2
_CLUTTER = {"__macosx", "__pycache__", "thumbs.db", "desktop.ini", "venv", "node_modules"}


@dataclass(frozen=True)
class File:
    """A file, which may be inside a zip file. A zip file counts as a folder in `parts`."""

    parts: tuple[str, ...]
    read: Callable[[], bytes] | None = None
    trouble: str = ""  # Why it cannot be read, if `read` is None.

    @property
    def name(self) -> str:
        return self.parts[-1] if self.parts else ""

    @property
    def path(self) -> str:
        return "/".join(self.parts)


def files_in(path: Path, skipped: set[Path], parts: tuple[str, ...] = ()) -> Iterator[File]:
    """Yield the files in a folder or a zip file, except those in `skipped`."""
    try:
        if path.is_symlink() and parts:
            yield File(parts, trouble="It is a link, and links are not followed.")
        elif parts and (path / LIST_NAME).exists() and not any(path.glob("*.py")):
            return  # swarmlab has written this folder, such as the feedback of a marking.
        elif path.is_dir():
            children = [child for child in path.iterdir() if not _is_clutter(child.name)]
            for child in sorted(set(children) - skipped):
                yield from files_in(child, skipped, (*parts, _tidy(child.name)))
            if not children and parts:
                yield File((*parts, ""), trouble="The folder is empty.")
        elif not path.is_file():
            yield File(parts, trouble="It is not an ordinary file.")
        elif path.suffix.lower() == ".zip":
            yield from _files_in_zip(lambda: path, parts, depth=0 if not parts else 1)
        else:
            yield _ordinary_file(parts, path.stat().st_size, path.read_bytes)
    except OSError as error:
        yield File(parts, trouble=f"It cannot be read: {error.strerror}.")


def _ordinary_file(parts: tuple[str, ...], size: int, read: Callable[[], bytes]) -> File:
    if size > LARGEST_FILE:
        return File(parts, trouble=f"It is larger than {LARGEST_FILE // MEGABYTE} MB.")
    return File(parts, read)


def _files_in_zip(
    open_zip: Callable[[], Path | IO[bytes]], parts: tuple[str, ...], depth: int
) -> list[File]:
    """`depth` is 0 for the zip file of the whole class, which may be of any size."""
    try:
        with ZipFile(open_zip()) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    except Exception:  # A damaged zip file can cause many kinds of error.
        return [File(parts, trouble="It is damaged, or it is not a zip file.")]
    is_too_large = sum(entry.file_size for entry in entries) > LARGEST_ZIP
    if depth and (is_too_large or len(entries) > _MOST_ENTRIES):
        limits = f"{LARGEST_ZIP // MEGABYTE} MB or {_MOST_ENTRIES:,} files"
        return [File(parts, trouble=f"It was refused, because it holds more than {limits}.")]

    files = []
    inner_zips = 0
    for entry in entries:
        path = PurePosixPath(_name_of(entry).replace("\\", "/"))
        inner_parts = (*parts, *map(_tidy, path.parts))
        read = partial(_read_entry, open_zip, entry)
        if path.is_absolute() or ".." in path.parts:
            trouble = "It was refused, because its path leads out of the zip file."
            files.append(File((*parts, str(path)), trouble=trouble))
        elif any(map(_is_clutter, path.parts)):
            continue
        elif path.suffix.lower() != ".zip":
            files.append(_ordinary_file(inner_parts, entry.file_size, read))
        elif depth >= _DEEPEST_ZIP or (depth and inner_zips >= _MOST_INNER_ZIPS):
            files.append(File(inner_parts, trouble="It was refused, as there are too many zips."))
        elif entry.file_size > LARGEST_ZIP:
            files.append(File(inner_parts, trouble="It was refused, because it is too large."))
        else:
            inner_zips += 1
            files += _files_in_zip(partial(_in_memory, read), inner_parts, depth + 1)
    return files or [File((*parts, ""), trouble="The zip file is empty.")]


def _in_memory(read: Callable[[], bytes]) -> IO[bytes]:
    return io.BytesIO(read())


def _read_entry(open_zip: Callable[[], Path | IO[bytes]], entry: ZipInfo) -> bytes:
    # Reading stops at the declared size, even if the entry would unpack to much more.
    with ZipFile(open_zip()) as archive, archive.open(entry) as file:
        return file.read(entry.file_size)


def _name_of(entry: ZipInfo) -> str:
    """Return the name of an entry. macOS writes it in UTF-8, but does not say so."""
    try:
        return entry.filename.encode("cp437").decode("utf-8")
    except UnicodeError:
        return entry.filename


def _is_clutter(name: str) -> bool:
    return name.startswith(".") or name.lower() in _CLUTTER


def _tidy(name: str) -> str:
    """Return a name that can be printed, with each accented letter as one character."""
    return unicodedata.normalize("NFC", name.encode(errors="replace").decode())


def as_text(data: bytes) -> str:
    """Decode a file as editors on any system may have saved it."""
    encoding = "utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
    try:
        text = data.decode(encoding)
    except UnicodeError:
        text = data.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")
