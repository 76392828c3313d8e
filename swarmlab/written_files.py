"""Keeps a list of the files that swarmlab has written in a folder.

A folder may also hold the user's own files. With this list, a later command can replace swarmlab's
files and leave the others alone. The list also holds a checksum for each file. That is a short code
computed from the file's content, so it shows whether the file has been edited.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from hashlib import sha256
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from .checks import warn
from .files import FilePath, format_of, replacing

LIST_NAME = ".swarmlab-files.json"


def checksum(path: Path) -> str:
    """Return the checksum of a file. Windows and Unix line endings give the same checksum."""
    code = sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            code.update(block.replace(b"\r", b""))
    return code.hexdigest()[:32]


class WrittenFiles:
    """Holds the name and the checksums of each file that swarmlab has written in `folder`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.checksums: dict[str, list[str]] = {}
        self.exists = (folder / LIST_NAME).is_file()
        if self.exists:
            self._read()

    def is_ours(self, name: str) -> bool:
        """Return whether swarmlab wrote this file, and nobody has changed the file since then."""
        path = self.folder / name
        if name not in self.checksums or not path.is_file() or self.is_behind_a_link(name):
            return False
        return checksum(path) in self.checksums[name]

    def is_behind_a_link(self, name: str) -> bool:
        """Return whether the file, or a subfolder on the way to it, is a symbolic link.

        A symbolic link is a shortcut to another place, which may be outside the folder.
        """
        return (self.folder / name).resolve() != self.folder.resolve() / name

    def save(self) -> None:
        with replacing(self.folder / LIST_NAME) as file:
            json.dump(self.checksums, file, indent=1, sort_keys=True)

    def _read(self) -> None:
        """Load the names and checksums from the list in the folder.

        If the list is damaged, load nothing, so that no file is replaced by mistake.
        """
        try:
            entries = json.loads((self.folder / LIST_NAME).read_bytes())
        except ValueError:
            return
        if not isinstance(entries, dict):
            return
        for name, checksums in entries.items():
            is_inside = not PurePosixPath(name).is_absolute() and ".." not in name.split("/")
            if is_inside and isinstance(checksums, list):
                self.checksums[name] = checksums


class OutputFolder:
    """Writes swarmlab's output files into a folder, and never overwrites a file of the user's."""

    def __init__(self, path: FilePath) -> None:
        self.path = Path(path).expanduser()
        self.path.mkdir(parents=True, exist_ok=True)
        self._written = WrittenFiles(self.path)
        # Release 0.1.0 kept no list, so its files cannot be told from edited ones.
        self._is_from_an_old_release = not self._written.exists and any(
            (self.path / name).is_file() and format_of(self.path / name) == f"swarmlab-{kind}"
            for name, kind in (("history.json", "history"), ("comparison.json", "comparison"))
        )

    def write(self, name: str, write_to: Callable[[Path], object]) -> Path:
        """Create the file `name` in the folder, and return its path.

        The function `write_to` must write the content to the temporary path that it is given. If
        the user already has a file called `name`, the new file gets a number, as in `table-2.txt`.
        """
        with TemporaryDirectory(prefix=".swarmlab-", dir=self.path) as scratch:
            draft = Path(scratch, name)
            write_to(draft)
            code = checksum(draft)
            if self._is_from_an_old_release:
                self._move_aside(name, code)
            target = self.path / self._free_name(name, code)
            # The list knows both the old and the new content, in case we are interrupted.
            self._written.checksums.setdefault(target.name, []).append(code)
            self._written.save()
            draft.replace(target)
        self._written.checksums[target.name] = [code]
        self._written.save()
        if target.name != name:
            warn(
                f"{self.path / name} was kept, because swarmlab did not write it or you have "
                f"edited it. The new file is {target.name}."
            )
        return target

    def has_users_file(self, name: str) -> bool:
        """Return whether the user has written or edited a file of this name in the folder."""
        return not self._may_replace(name, code="")

    def _free_name(self, name: str, code: str) -> str:
        candidate = name
        number = 1
        while not self._may_replace(candidate, code):
            number += 1
            candidate = f"{Path(name).stem}-{number}{Path(name).suffix}"
        return candidate

    def _may_replace(self, name: str, code: str) -> bool:
        path = self.path / name
        if path.is_symlink() or path.is_dir():
            return False
        if not path.exists() or self._written.is_ours(name):
            return True
        return path.is_file() and checksum(path) == code

    def _move_aside(self, name: str, code: str) -> None:
        kept = self.path / "earlier-output" / name
        if (self.path / name).is_file() and not self._may_replace(name, code) and not kept.exists():
            if not kept.parent.exists():
                warn(f"The earlier files in {self.path} have been moved to {kept.parent}.")
            kept.parent.mkdir(exist_ok=True)
            (self.path / name).rename(kept)
