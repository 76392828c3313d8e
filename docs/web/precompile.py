"""Adds bytecode to the two archives that the browser imports from, so that Python starts sooner.

Bytecode belongs to one version of Python, so bundling.py runs this file in Pyodide under Node.js,
with the folder lab/ mounted at /lab. Only the modules that a run of the lab imports are compiled,
which keeps the download small.
"""

import marshal
import sys
from importlib import import_module
from importlib.util import MAGIC_NUMBER, cache_from_source, source_hash
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

# Tells Python to use the bytecode without comparing it with the source. See PEP 552.
UNCHECKED_HASH = (1).to_bytes(4, "little")


def imported_code(folder: str) -> dict[str, bytes]:
    """The contents of a .pyc file for each imported module in `folder`, by its source's name."""
    compiled = {}
    for module in list(sys.modules.values()):
        spec: Any = getattr(module, "__spec__", None)
        if spec is None or not spec.has_location:  # The module is built into Python.
            continue
        path = spec.origin
        if path.startswith(f"{folder}/") and path.endswith(".py"):
            source = spec.loader.get_data(path)
            code = compile(source, path, "exec", dont_inherit=True)
            header = MAGIC_NUMBER + UNCHECKED_HASH + source_hash(source)
            compiled[path.removeprefix(f"{folder}/")] = header + marshal.dumps(code)
    return compiled


def main() -> None:
    home = str(Path.cwd())  # worker.js unpacks the archive here too.
    with ZipFile("/lab/python.zip") as archive:
        archive.extractall(home)
    import_module("session")

    with ZipFile("/lab/python.zip", "a", ZIP_DEFLATED) as archive:
        for name, bytecode in imported_code(home).items():
            archive.writestr(cache_from_source(name), bytecode)

    # The standard library stays in its archive, where Python looks for bytecode beside the source.
    library = next(path for path in sys.path if path.endswith(".zip"))
    with ZipFile("/lab/python_stdlib.zip", "a", ZIP_DEFLATED) as archive:
        for name, bytecode in imported_code(library).items():
            archive.writestr(f"{name}c", bytecode)


if __name__ == "__main__":
    main()
