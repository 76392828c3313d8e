"""The list of the files that swarmlab has written in a folder.

A folder may also hold the user's own files. With this list, a later command can replace our files
and leave the others alone.
"""

from __future__ import annotations

import json
from hashlib import sha256
from pathlib import Path, PurePosixPath

from .files import replacing

LIST_NAME = ".swarmlab-files.json"


def checksum(path: Path) -> str:
    """A short code for the content of a file. Line endings are ignored, as git may change them."""
    code = sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            code.update(block.replace(b"\r", b""))
    return code.hexdigest()[:32]


class WrittenFiles:
    """The name of each file that we wrote in `folder`, with the checksums of what we wrote."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.checksums: dict[str, list[str]] = {}
        self.exists = (folder / LIST_NAME).is_file()
        if self.exists:
            self._read()

    def is_ours(self, name: str) -> bool:
        """Whether we wrote this file, and nobody has changed it since."""
        path = self.folder / name
        if name not in self.checksums or not path.is_file() or self.is_behind_a_link(name):
            return False
        return checksum(path) in self.checksums[name]

    def is_behind_a_link(self, name: str) -> bool:
        """Whether the name leads through a symbolic link, and so perhaps out of the folder."""
        return (self.folder / name).resolve() != self.folder.resolve() / name

    def save(self) -> None:
        with replacing(self.folder / LIST_NAME) as file:
            json.dump(self.checksums, file, indent=1, sort_keys=True)

    def _read(self) -> None:
        """A damaged list counts as an empty one, so that no file is replaced by mistake."""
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
