"""Check that the examples in the manual pass mypy, with the settings that a user would have.

python docs/check_types.py
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

DOCS = Path(__file__).resolve().parent
SETTINGS = """\
[mypy]
follow_imports = silent
ignore_missing_imports = True
warn_unused_ignores = True
"""


def python_of(page: Path) -> str:
    """Return the Python blocks of a page. Other lines are left empty, so the line numbers agree."""
    text = page.read_text(encoding="utf-8")
    lines = [""] * text.count("\n")
    for block in re.finditer(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        first = text.count("\n", 0, block.start(1))
        code = block[1].splitlines()
        lines[first : first + len(code)] = code
    return "\n".join(lines)


def main() -> int:
    with TemporaryDirectory() as folder:
        Path(folder, "mypy.ini").write_text(SETTINGS, encoding="utf-8")
        shutil.copy(DOCS / "typed_examples.py", folder)
        for page in [DOCS.parent / "README.md", *DOCS.glob("*.md")]:
            name = page.stem.replace("-", "_")
            Path(folder, f"page_{name}.py").write_text(python_of(page), encoding="utf-8")
        environment = {**os.environ, "MYPYPATH": str(DOCS.parent)}
        return subprocess.call([sys.executable, "-m", "mypy", "."], cwd=folder, env=environment)


if __name__ == "__main__":
    sys.exit(main())
