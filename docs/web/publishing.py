"""Copies a finished site into its folder. Only the files of an earlier build are ever removed."""

import os
import shutil
from pathlib import Path

from swarmlab.written_files import WrittenFiles, checksum


def check_folder(out: Path) -> None:
    """Refuse, before the slow build, a folder that was surely not meant for a site."""
    if out.exists() and not out.is_dir():
        raise SystemExit(f"{out} is a file. Give --out the name of a folder.")
    has_visible_files = out.exists() and any(out.glob("[!.]*"))
    if has_visible_files and not (out / ".nojekyll").exists():
        raise SystemExit(
            f"{out} holds other files, which would be lost among those of the site. Choose another "
            "--out. If the site does belong there, create an empty file .nojekyll in the folder."
        )


def publish(site: Path, out: Path) -> None:
    """Make `out` hold the files of `site`. If a user's file is in the way, change nothing."""
    files = [path for path in site.rglob("*") if path.is_file()]
    new = {path.relative_to(site).as_posix(): checksum(path) for path in files}
    written = WrittenFiles(out)
    if not written.exists and (out / "lab/python.zip").is_file():
        # A build by release 0.1.0, which kept no list of its files.
        written.checksums = {name: [checksum(out / name)] for name in new if (out / name).is_file()}

    in_the_way = sorted(name for name in new if _is_blocked(written, name, new[name]))
    if in_the_way:
        raise SystemExit(
            f"The site would overwrite {', '.join(in_the_way[:5])} in {out}, which the build did "
            "not write or which you have edited. Nothing was changed. Move those files away, or "
            "choose another --out."
        )

    outdated = [name for name in written.checksums if name not in new and written.is_ours(name)]
    # The list holds both the old and the new files while we copy, in case we are interrupted.
    for name, code in new.items():
        written.checksums.setdefault(name, []).append(code)
    written.save()
    (out / ".nojekyll").touch()  # Without this file, GitHub Pages hides the folder _static.
    for name in outdated:
        _remove(out, name)
    for name in new:
        _copy(site / name, out / name)
    written.checksums = {name: [code] for name, code in new.items()}
    written.save()


def _is_blocked(written: WrittenFiles, name: str, new_checksum: str) -> bool:
    path = written.folder / name
    if written.is_behind_a_link(name) or any(parent.is_file() for parent in path.parents):
        return True
    if not path.exists() or written.is_ours(name):
        return False
    return path.is_dir() or checksum(path) != new_checksum


def _copy(source: Path, target: Path) -> None:
    """Copy a file whole or not at all."""
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{target.name}.{os.urandom(4).hex()}.tmp")
    try:
        shutil.copyfile(source, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _remove(out: Path, name: str) -> None:
    """Remove a file, and then any folders that this leaves empty."""
    path = out / name
    path.unlink()
    folder = path.parent
    while folder != out and not any(folder.iterdir()):
        folder.rmdir()
        folder = folder.parent
