"""Runs the checks of one exercise on one student's file. running.py starts this in a new process.

python worker.py EXERCISE RESULTS SECONDS MEGABYTES CHECK...

The current folder holds the student's files. The result of each check is added to the file RESULTS
as a line of JSON, so that it is not lost if a later check never ends.
"""

import faulthandler
import json
import os
import sys
from contextlib import suppress
from pathlib import Path
from types import ModuleType

sys.path.pop(0)  # It is this folder, whose modules must not hide those of a student.
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "exercises"))

from marking.checking import checks_of, last_line_in, run_check
from marking.verdict import describe_error

_LARGEST_FILE = 50_000_000  # bytes


def limit_resources(megabytes: int) -> None:
    with suppress(ImportError, ValueError):  # Windows and macOS do not have these limits.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (_LARGEST_FILE, _LARGEST_FILE))
        resource.setrlimit(resource.RLIMIT_AS, (megabytes * 2**20, megabytes * 2**20))


def main() -> None:
    exercise, results_path, seconds, megabytes, *names = sys.argv[1:]
    checks = checks_of(exercise)
    # From here on, an import can find the student's modules, but not the course's own exercises.
    del sys.path[0]
    sys.path.append(os.getcwd())
    source = Path(f"{exercise}.py").read_text(encoding="utf-8")
    work = ModuleType(exercise)
    work.__file__ = f"{exercise}.py"
    sys.modules[exercise] = work
    sys.argv = [work.__file__]
    limit_resources(int(megabytes))

    with open(results_path, "a", encoding="utf-8") as results:

        def report(**result: object) -> None:
            print(json.dumps(result), file=results, flush=True)

        def start_the_clock() -> None:
            # This writes where the program is, and ends it, even if it is stuck in C code.
            faulthandler.dump_traceback_later(float(seconds), exit=True, file=results)

        start_the_clock()
        try:
            exec(compile(source, work.__file__, "exec"), vars(work))
        except BaseException as error:
            report(load_error=describe_error(error, last_line_in(work.__file__, error), source))
            return
        report(loaded=True)
        for name in names:
            start_the_clock()
            verdict, _ = run_check(checks[name], work, exercise, source)
            if verdict:
                report(check=name, trouble=f"{verdict.summary} {verdict.cause}".strip())
            else:
                report(check=name, trouble="")


if __name__ == "__main__":
    main()
    os._exit(0)  # Do not wait for any threads that the student's code has started.
