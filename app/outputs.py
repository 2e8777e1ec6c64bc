"""Writes a set of files whole or not at all."""

import os
from contextlib import suppress
from pathlib import Path
from secrets import token_hex

from ..geometry.findings import InputError, Problem
from ..geometry.messages import msg


def write_all(files: dict[Path, bytes]) -> None:
    """Each file is written beside its place first. Only then are they swapped in, and swapped back on any failure."""
    tag = token_hex(4)
    folders: list[Path] = []
    fresh = {path: path.with_name(f".{path.name}.{tag}.new") for path in files}
    kept: dict[Path, Path | None] = {}
    path = Path()
    try:
        for path, data in files.items():
            for folder in reversed([parent for parent in path.parents if not parent.exists()]):
                folder.mkdir(exist_ok=True)
                folders.append(folder)
            if path.exists():
                path.open("r+b").close()  # fails now on a folder, or on a file that a CAD program holds
            fresh[path].write_bytes(data)
        for path in files:
            old = path.with_name(f".{path.name}.{tag}.old") if os.path.lexists(path) else None
            kept[path] = old  # noted first, so that Ctrl+C between the two cannot lose the old file
            if old:
                path.replace(old)
            fresh[path].replace(path)
    except BaseException as error:
        _undo(kept, list(fresh.values()), folders)
        if isinstance(error, OSError):
            raise InputError(_explained(error, path)) from None
        raise
    for old in filter(None, kept.values()):
        with suppress(OSError):
            old.unlink()


def _undo(kept: dict[Path, Path | None], fresh: list[Path], folders: list[Path]) -> None:
    for path, old in kept.items():
        with suppress(OSError):
            old.replace(path) if old else path.unlink()
    for path in fresh:
        with suppress(OSError):
            path.unlink()
    for folder in reversed(folders):
        with suppress(OSError):
            folder.rmdir()


def _explained(error: OSError, path: Path) -> Problem:
    if blocker := next(filter(os.path.isfile, path.parents), None):
        return Problem(msg("this is a file, not a folder. Name another folder; nothing was changed."), file=blocker)
    if isinstance(error, PermissionError) and os.path.isfile(path):  # noqa: PTH113 (Path.is_file may itself raise)
        message = msg(
            "this file is open in another program, or is read-only. Close it there and run again; nothing was changed."
        )
    else:
        message = msg(
            "it cannot be written ({reason}). Choose another place; nothing was changed.",
            reason=error.strerror or str(error),
        )
    return Problem(message, file=path)
