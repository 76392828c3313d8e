"""A file of evaluations: one JSON header line, then one line for each point as it completes."""

from __future__ import annotations

import json
import os
import time
from collections import deque
from contextlib import suppress
from pathlib import Path
from typing import IO, Any
from weakref import WeakSet

from ..checks import warn
from ..vector import Vector
from .encoding import check_format, decode_cost, encode_cost, encode_number
from .fingerprint import fingerprint
from .problem import Problem, Trial
from .shelf import Shelf

FORMAT, VERSION = "swarmlab-journal", 2
_OPENING = json.dumps({"format": FORMAT}).encode()[:-1]
_BOM = b"\xef\xbb\xbf"

_open_files: WeakSet[IO[bytes]] = WeakSet()
if hasattr(os, "register_at_fork"):
    # A forked worker that outlives a killed run must not keep the journal locked.
    os.register_at_fork(after_in_child=lambda: [file.close() for file in list(_open_files)])


class Journal:
    """Reading never changes the file. It is locked, and mended if torn, only while it is open.

    A run that departs from the lines before it begins a new *leg*, and inherits those lines. The
    leg's first line is marked, so that a replay inherits the same lines at the same moment.
    """

    seed: int  # of this run, for the header of a new file

    def __init__(self, path: str | os.PathLike[str], problem: Problem) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"journal takes a path, such as 'run.jsonl', not {path!r}.")
        self._path = Path(path).expanduser().absolute()
        self._problem = fingerprint(problem)
        self._dimensions = problem.dimensions
        self._costs = len(problem.maximize) if isinstance(problem.maximize, tuple) else None
        self._version = 2 if problem._several else 1  # the oldest that can hold it
        self._legs, self._passed = deque([Shelf()]), Shelf()  # of lines that are not used yet
        self.inherited: list[Trial] = []  # for the search to take
        self._unwritten: deque[Trial] = deque()  # kept from a full disk, until there is room
        self._offset = self._lines = 0  # how much of the file has been read
        self.stored_seed: int | None = None
        self.departed = self._warned = self._departing = False
        self._misses, self._synced = 0, 0.0  # misses in a row
        if self._path.exists():
            with self._path.open("rb") as file:
                try:
                    self._read(file)
                except PermissionError:  # on Windows a lock keeps readers out too
                    raise self._in_use() from None

    def open(self) -> None:
        import portalocker

        self._path.parent.mkdir(parents=True, exist_ok=True)
        self._file = file = self._path.open("a+b", buffering=0)
        try:
            try:
                portalocker.lock(file, portalocker.LOCK_EX | portalocker.LOCK_NB)
            except portalocker.AlreadyLocked:
                raise self._in_use() from None
            except portalocker.LockException as error:
                raise RuntimeError(
                    f"The journal {self._path} cannot be locked ({error.__cause__ or error}). Its "
                    "file system may have no lock service: put the journal on a local disk."
                ) from None
            _open_files.add(file)
            unterminated = self._read(file)
            file.truncate(self._offset)  # drops a torn last line
            if unterminated:
                self._offset += file.write(b"\n")
            if self.stored_seed is None:
                self._write(
                    {"format": FORMAT, "version": self._version, "seed": self.seed, **self._problem}
                )
                self.stored_seed = self.seed
            self.append([])
        except BaseException:
            file.close()
            raise

    def close(self) -> None:
        import portalocker

        with vars(self).pop("_file") as file:  # even a closed file cannot be copied or pickled
            os.fsync(file.fileno())
            portalocker.unlock(file)

    def append(self, trials: list[Trial]) -> None:
        for trial in trials:
            self._check_count(trial)
        self._unwritten += trials
        while self._unwritten:
            trial = self._unwritten[0]
            cost, violation = encode_cost(trial.cost), encode_number(trial.violation)
            extras: dict[str, Any] = {
                "residuals": list(map(encode_number, trial.residuals)),
                "error": trial.error,
            }
            extras["departs"] = self._departing
            entry = {"position": list(trial.position), "cost": cost, "violation": violation}
            self._write(entry | {name: value for name, value in extras.items() if value})
            self._unwritten.popleft()
            self._departing = False
        # The write alone survives a kill. Syncing, which is slow, is for power cuts.
        if time.monotonic() - self._synced > 1:
            os.fsync(self._file.fileno())
            self._synced = time.monotonic()

    def take(self, position: Vector) -> Trial | None:
        """The stored score of a point. Each line is given out once."""
        while not (trial := self._legs[0].take(position) or self._passed.take(position)):
            if len(self._legs) == 1:
                return None
            self._pass_leg()
        self._misses = 0
        return trial

    def unused(self) -> list[Trial]:
        return [trial for shelf in (self._passed, *self._legs) for trial in shelf.trials()]

    def _pass_leg(self) -> None:
        for trial in self._legs.popleft().trials():
            self._passed.put(trial)
        self.inherited[:], self.departed = self._passed.trials(), bool(self._passed)

    def note_misses(self, count: int) -> None:
        """Call when new points are needed. A faithful replay has used every line by then."""
        self._misses += count
        if self._legs[0] and not self._warned:
            self.departed = self._warned = True
            warn(
                f"This run has departed from the journal {self._path}, which was written with "
                "other settings or another release. Every line is kept, new points are added, "
                "and the result will be no worse than the stored best."
            )
        if self._legs[0] and self._misses > 1:  # one miss may be just a line that was deleted
            self._legs.append(Shelf())
            self._pass_leg()
            self._departing = True

    def _write(self, entry: dict[str, Any]) -> None:
        """A whole line, or none of it."""
        line, written = json.dumps(entry, allow_nan=False).encode() + b"\n", 0
        try:
            while written < len(line):
                written += self._file.write(line[written:])
        except BaseException:
            self._file.truncate(self._offset)
            raise
        self._offset, self._lines = self._offset + written, self._lines + 1

    def _read(self, file: IO[bytes]) -> bool:
        """Read on from the last call. True if the last line is whole but lacks its newline."""
        file.seek(self._offset)
        if not self._offset and file.read(4096).removeprefix(_BOM).lstrip()[:1] not in (b"", b"{"):
            raise self._not_a_journal()  # without reading the rest of some huge file
        file.seek(self._offset)
        unterminated = False
        for raw in file.read().splitlines(keepends=True):
            line, whole = raw.removeprefix(_BOM).strip(), raw.endswith((b"\n", b"\r"))
            entry = None
            with suppress(ValueError):
                entry = json.loads(line)
            if line and self.stored_seed is None:
                if entry is None and not whole and _OPENING.startswith(line[: len(_OPENING)]):
                    break  # killed while writing the header
                self._read_header(entry)
            elif line:
                if entry is None and not whole:
                    break
                self._read_evaluation(entry)
            self._offset, self._lines = self._offset + len(raw), self._lines + 1
            unterminated = not whole
        if not unterminated and self._offset:
            file.seek(self._offset - 1)
            unterminated = file.read(1) not in (b"\n", b"\r")
        return unterminated

    def _read_header(self, header: Any) -> None:
        if not isinstance(header, dict) or header.get("format") != FORMAT:
            raise self._not_a_journal()
        check_format(self._path, header, VERSION)
        if header.get("several", False) != self._problem.get("several", False):
            theirs = "several objectives" if header.get("several") else "one objective"
            raise ValueError(
                f"The journal {self._path} belongs to a problem with {theirs}. It is untouched: "
                "use a new file."
            )
        for name, ours in self._problem.items():
            if header.get(name, ours if name == "data" else None) != ours:
                what = "args or bound data" if name == "data" else name
                raise ValueError(
                    f"The journal {self._path} belongs to a problem with other {what}: "
                    f"{header.get(name)}, not {ours}. It is untouched: use a new file."
                )
        if type(header.get("seed")) is not int:
            raise self._not_a_journal()
        self.stored_seed = header["seed"]

    def _read_evaluation(self, entry: Any) -> None:
        try:
            position = Vector(entry["position"])
            trial = Trial(position, decode_cost(entry["cost"]), float(entry["violation"]))
            trial.residuals = tuple(map(float, entry.get("residuals", ())))
            trial.error = str(entry.get("error", ""))
            if len(position) != self._dimensions:
                raise ValueError
        except (TypeError, KeyError, ValueError):
            raise ValueError(
                f"Line {self._lines + 1} of the journal {self._path} is damaged. The file is "
                "untouched: delete that line and run again."
            ) from None
        self._check_count(trial)
        if entry.get("departs"):
            self._legs.append(Shelf())
        self._legs[-1].put(trial)

    def _check_count(self, trial: Trial) -> None:
        if isinstance(trial.cost, Vector):
            self._costs = self._costs or len(trial.cost)
            if len(trial.cost) != self._costs:
                raise ValueError(
                    f"The journal {self._path} cannot mix points of {self._costs} costs and of "
                    f"{len(trial.cost)}. If the objective has changed, use a new file."
                )

    def _in_use(self) -> RuntimeError:
        return RuntimeError(
            f"The journal {self._path} is in use by another run. Wait for that run to end, or give "
            "this one a journal of its own."
        )

    def _not_a_journal(self) -> ValueError:
        return ValueError(
            f"{self._path} is not a swarmlab journal (JSON lines, in UTF-8). It is untouched: "
            "give the journal another name."
        )
