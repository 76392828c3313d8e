"""Mark the exercises of a whole class.

python tutorials/mark.py FOLDER --out marks.csv

FOLDER holds a folder or a zip file for each student. Their code runs on your computer, with your
rights. The limits guard against mistakes, but this is not a security sandbox.
"""

import argparse
import os
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from hashlib import sha256
from pathlib import Path

from kit import course
from kit.files import as_text
from kit.running import Limits, Marked, hints_of, mark_exercise
from kit.submissions import Submission, find_submissions
from kit.writing import file_names, write_from_template
from tqdm import tqdm

from swarmlab.files import csv_encoding, replacing
from swarmlab.study.tables.formats import as_csv
from swarmlab.written_files import OutputFolder

Marks = dict[str, Marked]  # By the name of the exercise.
_MOST_NOTES_PRINTED = 10  # For each student.


def read_arguments() -> argparse.Namespace:
    summary, _, warning = __doc__.split("\n\n")
    parser = argparse.ArgumentParser(description=summary, epilog=warning)
    add = parser.add_argument
    add("folder", type=_path, help="the folder, or the zip file, with all the submissions")
    add("--out", type=_path, required=True, help="the CSV file for the table of marks")
    add("--lessons", nargs="+", help="those that count, as in 1-6 8b build-it (default: all)")
    add("--feedback", type=_path, help="the folder for the feedback (default: beside the table)")
    add("--seconds", type=_positive, default=20, help="the time for each check (default: 20)")
    add("--megabytes", type=_positive, default=2000, help="the memory for a file (default: 2000)")
    add("--jobs", type=_positive, default=os.cpu_count() or 1, help="files to mark at a time")
    return parser.parse_args()


def _path(text: str) -> Path:
    return Path(text).expanduser().resolve()


def _positive(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 10**6:
        raise argparse.ArgumentTypeError(f"give a whole number from 1 to 999999, not {text!r}")
    return int(text)


def mark_all(
    submissions: list[Submission], exercises: list[str], limits: Limits, jobs: int
) -> dict[str, Marks]:
    """Return the marks of each student. Each thread only waits for a process that does the work."""
    with ThreadPoolExecutor(jobs) as threads:
        futures = {
            (submission.student, exercise): threads.submit(
                mark_exercise, submission, exercise, limits
            )
            for submission in submissions
            for exercise in exercises
        }
        try:
            for future in tqdm(as_completed(futures.values()), total=len(futures), unit=" files"):
                future.result()
        except BaseException:
            threads.shutdown(cancel_futures=True)
            raise
    marks: dict[str, Marks] = {submission.student: {} for submission in submissions}
    for (student, exercise), future in futures.items():
        marks[student][exercise] = future.result()
    return marks


def points(marks: Marks) -> list[int]:
    return [marked.points for marked in marks.values()]


def write_table(
    path: Path, marks: dict[str, Marks], exercises: list[str], backups: OutputFolder
) -> None:
    rows: list[list[object]] = [["student", *exercises, "total"]]
    for student, own in marks.items():
        rows.append([student, *points(own), sum(points(own))])
    text = as_csv(rows) + "\n"
    earlier = path.read_bytes() if path.is_file() else b""
    if earlier and as_text(earlier) != text:  # It may have marks that were corrected by hand.
        name = f"earlier-marks-{sha256(earlier).hexdigest()[:8]}.csv"
        copy = backups.write(name, lambda draft: draft.write_bytes(earlier))
        print(f"{path.name} had other contents, which are now in {copy}.")
    with replacing(path, csv_encoding(text)) as file:
        file.write(text)


def print_notes(submissions: list[Submission], other_notes: list[str]) -> None:
    lines = list(other_notes)
    for submission in submissions:
        notes = submission.notes[:_MOST_NOTES_PRINTED]
        if len(submission.notes) > len(notes):
            notes.append(f"The feedback lists {len(submission.notes) - len(notes)} more files.")
        if not submission.answers:
            notes.append("No answer was found.")
        lines += [f"{submission.student}: {note}" for note in notes]
    for line in lines:
        print_safely(line)


def print_remarks_on_marks(submission: Submission, marks: Marks) -> None:
    for exercise, marked in marks.items():
        count = len(submission.answers.get(exercise, []))
        if count > 1:
            remark = f"Of {count} versions of {exercise}, the best is {marked.path}."
            print_safely(f"{submission.student}: {remark}")
        if marked.load_error:
            print_safely(f"{submission.student}: {marked.path}: {marked.load_error}")


def print_safely(line: str) -> None:
    """Print text from a student's file, without the characters that control a terminal."""
    print("".join(letter if letter.isprintable() else "?" for letter in line))


def check_paths(folder: Path, table: Path) -> None:
    if not folder.exists():
        raise ValueError(f"There is no folder {folder}.")
    if not folder.is_dir() and folder.suffix.lower() != ".zip":
        raise ValueError(f"{folder} is a file. Give the folder that holds the submissions.")
    if table.suffix.lower() != ".csv" or table.is_dir():
        raise ValueError("The table is a CSV file, so give --out a name such as marks.csv.")


def main() -> None:
    arguments = read_arguments()
    table = arguments.out
    feedback_path = arguments.feedback or table.with_name(f"{table.stem}-feedback")
    check_paths(arguments.folder, table)
    exercises = course.all_exercises()
    if arguments.lessons:
        exercises = course.chosen_exercises(arguments.lessons)
    most = sum(len(hints_of(exercise)) for exercise in exercises)

    submissions, notes = find_submissions(arguments.folder, skipped={table, feedback_path})
    print_notes(submissions, notes)
    if not any(submission.answers for submission in submissions):
        raise ValueError(
            f"{arguments.folder} has no submissions. It must hold a folder or a zip file for each "
            "student, with files such as lesson01.py in it."
        )
    feedback = OutputFolder(feedback_path)  # If this fails, it should fail before the slow part.

    limits = Limits(arguments.seconds, arguments.megabytes)
    marks = mark_all(submissions, exercises, limits, arguments.jobs)
    names = file_names(marks)
    for submission in submissions:
        own = marks[submission.student]
        print_remarks_on_marks(submission, own)
        values = {"submission": submission, "marks": own, "total": sum(points(own)), "most": most}
        write_from_template(
            feedback, f"{names[submission.student]}.html", "feedback.html", **values
        )
    write_table(table, marks, exercises, backups=feedback)
    print(f"Students: {len(submissions)}. The highest possible total is {most}.")
    print(f"The marks are in {table}, and the feedback is in {feedback.path}.")


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
    try:
        main()
    except (ValueError, OSError) as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        sys.exit("Stopped. No marks were written.")
