"""Keeps the journal, a file with a line for each evaluation, so that a run can be resumed.

Each line holds a trial, which is a point together with its cost. To resume, the run starts again
from the beginning with the same random numbers, and takes the costs from the journal instead of
computing them. docs/formats.md describes the file.
"""

from __future__ import annotations

from collections import deque
from typing import Any

from ..checks import warn
from ..files import FilePath
from ..problem import Problem, Trial
from ..problem.answers import Details
from ..problem.encoding import (
    check_format,
    decode_cost,
    decode_named_numbers,
    encode_cost,
    encode_named_numbers,
    encode_number,
)
from ..vector import Vector
from .fingerprint import describe_test_function, digest_of_texts, fingerprint
from .line_file import DamagedLine, LineFile
from .pending import PendingTrials

FORMAT = "swarmlab-journal"
VERSION = 2


class Journal:
    """Stores each new trial, and gives the stored ones back when the run is repeated.

    With the same seed and settings, a repeated run asks for exactly the stored points. With other
    settings it asks for other points, and we say that it has `departed` from the journal. Its new
    lines then form a new section of the file. The unused trials of the earlier sections are listed
    in `inherited`, so that the run can start from them.

    The first line of each new section is marked. So a later repetition gets the same inherited
    trials at the same moment.
    """

    seed: int  # The seed of this run, for the header of a new file.

    def __init__(self, path: FilePath, problem: Problem) -> None:
        self.stored_seed: int | None = None
        self.inherited: list[Trial] = []
        self.departed = False

        self._fingerprint = fingerprint(problem)
        self._test_function = describe_test_function(problem)
        self._texts = digest_of_texts(problem)
        self._tolerance = problem.tolerance
        self._dimensions = problem.dimensions
        self._cost_count = len(problem.maximize) if isinstance(problem.maximize, tuple) else None
        # The unused trials of this section and the later ones.
        self._sections = deque([PendingTrials()])
        self._earlier = PendingTrials()  # The unused trials of the earlier sections.
        self._unwritten: deque[Trial] = deque()  # After a full disk, these wait for free space.
        self._misses_in_a_row = 0
        self._has_warned = False
        self._next_line_begins_a_section = False

        self._file = LineFile(path, FORMAT, self._read_header, self._read_evaluation)
        self._file.read()

    def open(self) -> None:
        # The oldest version that can hold the problem, so that older releases can read the file.
        version = 2 if self._fingerprint.get("several") else 1
        header = {"version": version, "seed": self.seed, **self._fingerprint}
        if self._test_function:
            header["test function"] = self._test_function
        if self._texts:
            header["texts"] = self._texts
        self._file.open(header)
        if self.stored_seed is None:
            self.stored_seed = self.seed
        try:
            self.append([])
        except BaseException:
            self._file.close()
            raise

    def close(self) -> None:
        self._file.close()

    def append(self, trials: list[Trial]) -> None:
        for trial in trials:
            self._check_cost_count(trial)
        self._unwritten += trials
        while self._unwritten:
            self._file.append(self._as_entry(self._unwritten[0]))
            self._unwritten.popleft()
            self._next_line_begins_a_section = False
        self._file.sync()

    def take(self, position: Vector) -> Trial | None:
        """Return a stored trial at this position, or None. No trial is returned twice."""
        while True:
            trial = self._sections[0].take(position) or self._earlier.take(position)
            if trial:
                self._misses_in_a_row = 0
                return trial
            if len(self._sections) == 1:
                return None
            self._leave_section()

    def unused(self) -> list[Trial]:
        """Return the stored trials that the run has not asked for."""
        trials = self._earlier.trials()
        for section in self._sections:
            trials += section.trials()
        return trials

    def note_misses(self, count: int) -> None:
        """Take note that the run needs `count` points that are not in the journal.

        That is normal once all the stored trials have been used. If some are still unused, the run
        differs from the stored run, so warn the user. After more than one missing point in a row,
        also begin a new section of the file, which holds the lines of the changed run.
        """
        self._misses_in_a_row += count
        if not self._sections[0]:
            return
        if not self._has_warned:
            self.departed = True
            self._has_warned = True
            warn(
                f"This run has departed from the journal {self._file.path}, which was written with "
                "other settings or another release. Every line is kept, new points are added, "
                "and the result will be no worse than the stored best."
            )
        if self._misses_in_a_row > 1:  # A single miss may only be a line that was deleted.
            self._sections.append(PendingTrials())
            self._leave_section()
            self._next_line_begins_a_section = True

    def _leave_section(self) -> None:
        for trial in self._sections.popleft().trials():
            self._earlier.put(trial)
        self.inherited[:] = self._earlier.trials()
        self.departed = bool(self._earlier)

    def _as_entry(self, trial: Trial) -> dict[str, Any]:
        entry = {
            "position": list(trial.position),
            "cost": encode_cost(trial.cost),
            "violation": encode_number(trial.violation),
        }
        if trial.residuals:
            entry["residuals"] = [encode_number(value) for value in trial.residuals]
        if trial.details:
            for keyword, numbers in trial.details._asdict().items():
                if numbers or keyword == "outputs":  # That key shows that it was an Evaluation.
                    entry[keyword] = encode_named_numbers(numbers)
        if trial.error:
            entry["error"] = trial.error
        if self._next_line_begins_a_section:
            entry["departs"] = True
        return entry

    def _read_header(self, header: dict[str, Any]) -> None:
        path = self._file.path
        check_format(path, header, VERSION)
        if header.get("several", False) != self._fingerprint.get("several", False):
            objectives = "several objectives" if header.get("several") else "one objective"
            raise ValueError(
                f"The journal {path} belongs to a problem with {objectives}. It is untouched. "
                "Use a new file."
            )
        for name, expected in self._fingerprint.items():
            if name == "data" and name not in header:
                continue  # The first release did not store it.
            if header.get(name) != expected:
                what = "args or bound data" if name == "data" else name
                raise ValueError(
                    f"The journal {path} belongs to a problem with other {what}: "
                    f"{header.get(name)}, not {expected}. It is untouched. Use a new file."
                )
        if type(header.get("seed")) is not int:
            raise self._file.not_a_journal()
        self._check_objective(header)
        self.stored_seed = header["seed"]

    def _check_objective(self, header: dict[str, Any]) -> None:
        """Compare those details of the objective that only some headers have."""
        path = self._file.path
        stored_function = header.get("test function")
        if stored_function and self._test_function and stored_function != self._test_function:
            raise ValueError(
                f"The journal {path} belongs to another test function, or another form of it: "
                f"{stored_function.split(',')[0]}. It is untouched. Use a new file."
            )
        if header.get("texts", self._texts) != self._texts:
            self._texts = header["texts"]  # The header is read twice, but one warning is enough.
            warn(
                f"A text in args has changed since the journal {path} was begun. The stored costs "
                "are still used. If that text affects the costs, use a new journal."
            )

    def _read_evaluation(self, entry: Any) -> None:
        try:
            trial = Trial(
                position=Vector(entry["position"]),
                cost=decode_cost(entry["cost"]),
                violation=float(entry["violation"]),
                residuals=tuple(map(float, entry.get("residuals", ()))),
                error=str(entry.get("error", "")),
                details=_read_details(entry),
            )
        except ValueError:
            raise DamagedLine from None
        if len(trial.position) != self._dimensions:
            raise DamagedLine
        self._check_cost_count(trial)
        self._check_tolerance(trial)
        if entry.get("departs"):
            self._sections.append(PendingTrials())
        self._sections[-1].put(trial)

    def _check_tolerance(self, trial: Trial) -> None:
        """The header cannot tell whether the objective returns equalities, but each line does."""
        if not (trial.details and trial.details.equalities and trial.residuals):
            return
        *_, last_equality = trial.details.equalities.values()
        if trial.residuals[-1] != -last_equality - self._tolerance:
            raise ValueError(
                f"The journal {self._file.path} belongs to a problem with another tolerance. It is "
                "untouched. Use a new file."
            )

    def _check_cost_count(self, trial: Trial) -> None:
        if not isinstance(trial.cost, Vector):
            return
        self._cost_count = self._cost_count or len(trial.cost)
        if len(trial.cost) != self._cost_count:
            raise ValueError(
                f"The journal {self._file.path} cannot mix points of {self._cost_count} costs and "
                f"of {len(trial.cost)}. If the objective has changed, use a new file."
            )


def _read_details(entry: dict[str, Any]) -> Details | None:
    details = Details(
        *(decode_named_numbers(entry.get(keyword, {})) for keyword in Details._fields)
    )
    return details if "outputs" in entry else None
