"""Write a sheet of exam questions on PSO, and a separate sheet of worked answers.

python tutorials/questions.py --seed 1 --out sheets
python tutorials/questions.py --seed 1 --out sheets --students names.txt

Each seed, and each student, gets different numbers. The sheets are in Markdown and in LaTeX.
"""

import argparse
import csv
import io
import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path
from random import Random

from kit import move_questions, other_questions
from kit.files import as_text
from kit.sheet import Picture, Question
from kit.writing import file_names, write_from_template
from tqdm import tqdm

from swarmlab.written_files import OutputFolder

KINDS = {
    "move": move_questions.one_move,
    "iterations": move_questions.two_iterations,
    "ring": other_questions.guides_on_a_ring,
    "stability": other_questions.stable_settings,
    "dominance": other_questions.non_dominated_points,
    "forces": move_questions.name_the_forces,
}
_MOST_STUDENTS = 5000
_NAME_HEADING = re.compile(
    r"(?i)((first|last|given|family|full|sur|student)?[ _]?names? ?|students?)+"
)


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    add = parser.add_argument
    add("--seed", type=int, default=0, help="another seed gives other numbers (default: 0)")
    add("--out", type=Path, default="swarmlab-questions", help="default: swarmlab-questions")
    add("--students", type=Path, help="a text file with one name on each line, or a CSV file")
    add("--kinds", nargs="+", choices=KINDS, default=list(KINDS), help="default: all of them")
    return parser.parse_args()


def make_questions(kinds: list[str], seed: int, student: str = "") -> list[Question]:
    """Return the questions. They depend on no other student, and on no other kind of question."""
    return [KINDS[kind](Random(f"{seed} {student} {kind}")) for kind in dict.fromkeys(kinds)]


def read_students(path: Path) -> list[str]:
    """Return the lines of a text file, or the names in a CSV file such as marks.csv."""
    text = unicodedata.normalize("NFC", as_text(path.expanduser().read_bytes()))
    names = text.splitlines()
    if path.suffix.lower() == ".csv":
        separator = max(",;\t", key=text.partition("\n")[0].count)
        rows = [row for row in csv.reader(io.StringIO(text), delimiter=separator) if row]
        header = rows[0] if rows else []
        columns = [i for i, title in enumerate(header) if _NAME_HEADING.fullmatch(title.strip())]
        names = [" ".join(row[i] for i in columns or [0] if i < len(row)) for row in rows]
    names = [" ".join(name.split()) for name in names if name.strip()]
    if names and _NAME_HEADING.fullmatch(names[0]):
        del names[0]
    if not 0 < len(names) <= _MOST_STUDENTS or "\0" in text:
        raise ValueError(f"{path} must be a text file with 1 to {_MOST_STUDENTS} names.")
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise ValueError(f"{path} has the name {name!r} {count} times. Add a student number to it.")
    return names


def write_sheet(
    folder: OutputFolder, name: str, kind: str, questions: list[Question], seed: int, student: str
) -> None:
    """Write a sheet in both formats. `kind` is "question" or "answer"."""
    sections = [(each.title, getattr(each, kind)) for each in questions]
    picture = ""
    for _, blocks in sections:
        for block in blocks:
            if isinstance(block, Picture):
                # LaTeX may not find a file whose name has accents.
                code = sha256(f"{seed} {student}".encode()).hexdigest()[:10]
                picture = folder.write(f"figure-{code}.png", block.save).name
    values = {
        "title": f"Particle swarm optimization: {kind}s",
        "student": student,
        "seed": seed,
        "shows_seed": kind == "answer",  # With the seed, a student could make the answers.
        "sections": sections,
        "picture": picture,
    }
    for suffix in ("md", "tex"):
        write_from_template(folder, f"{name}.{suffix}", f"sheet.{suffix}", **values)


def refuse_edited_sheets(folder: OutputFolder, names: Iterable[str]) -> None:
    """If one sheet were kept and the other replaced, the answers would not fit the questions."""
    for name in (f"{stem}.{suffix}" for stem in names for suffix in ("md", "tex")):
        if folder.has_users_file(name):
            raise ValueError(
                f"You have written or edited {folder.path / name}, so nothing was changed. Choose "
                "another folder with --out."
            )


def main() -> None:
    arguments = read_arguments()
    out = arguments.out.expanduser()
    if arguments.students is None:
        folder = OutputFolder(out)
        refuse_edited_sheets(folder, ["questions", "answers"])
        questions = make_questions(arguments.kinds, arguments.seed)
        for kind in ("question", "answer"):
            write_sheet(folder, f"{kind}s", kind, questions, arguments.seed, student="")
        print(f"Wrote questions.md, answers.md and their .tex versions to {out}.")
        return

    names = file_names(read_students(arguments.students))
    folders = {kind: OutputFolder(out / f"{kind}s") for kind in ("question", "answer")}
    for folder in folders.values():
        refuse_edited_sheets(folder, names.values())
    for student, name in tqdm(names.items(), unit=" students", disable=None):
        questions = make_questions(arguments.kinds, arguments.seed, student)
        for kind, folder in folders.items():
            write_sheet(folder, name, kind, questions, arguments.seed, student)
    print(f"Wrote the sheets to {out / 'questions'} and {out / 'answers'}.")


if __name__ == "__main__":
    try:
        main()
    except (ValueError, OSError, csv.Error) as error:
        sys.exit(f"Error: {error}")
