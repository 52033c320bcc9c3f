"""The file to be written: checked before the work is done, and replaced whole or not at all."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO, TypeAlias

from planner.errors import OutputError

AnyPath: TypeAlias = str | os.PathLike[str]

ENDINGS = (".xlsx", ".csv", ".json")
SHEET_ROWS = 1_048_575  # under the header
SHEET_COLUMNS = 16_384


def check_target(path: AnyPath, *, inputs: Iterable[AnyPath] = (), rows: int = 0, columns: int = 0) -> None:
    """Raise OutputError if a table of this size, made from the files `inputs`, cannot go to `path`."""
    path = Path(path)
    if os.path.isdir(path):
        raise OutputError(f"{path} is a folder; name a file in it, such as {path / 'plan.xlsx'}.")
    if any(_same_file(path, each) for each in inputs):
        raise OutputError(f"{path} is the input, which is never overwritten; choose another name.")
    if path.suffix.lower() not in ENDINGS:
        raise OutputError(f"{path}: the name must end in .xlsx, .csv or .json, which decides the format.")
    if path.suffix.lower() == ".xlsx":
        check_size(f"{path}: the result", rows, columns, f"write it as CSV ({path.with_suffix('.csv').name})")
    with _reported(path):
        real = Path(os.path.realpath(path))
        _check_folder(path, real.parent)
        with contextlib.suppress(FileNotFoundError):
            _check_old_file(path, real)


@contextlib.contextmanager
def replacing(path: AnyPath) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path` once the block has ended well, and vanishes otherwise.

    A link is followed, and the permissions of an old file are kept.
    """
    real = Path(os.path.realpath(path))
    with _reported(Path(path)), _scratch_name(real.parent) as scratch:
        with open(scratch, "xb") as file:
            with contextlib.suppress(OSError):  # no old file, or a drive without permissions
                shutil.copymode(real, scratch)
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(scratch, real)


@contextlib.contextmanager
def _scratch_name(folder: Path) -> Iterator[Path]:
    scratch = folder / f".planner-{secrets.token_hex(8)}.tmp"
    try:
        yield scratch
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


@contextlib.contextmanager
def _reported(path: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError:
        raise OutputError(
            f"{path} cannot be written: it is open in another program, such as Excel, or protected. "
            "Close it, or choose another name."
        ) from None
    except OSError as error:
        raise OutputError(f"{path} cannot be written: {error.strerror or error}.") from None


def _same_file(path: Path, other: AnyPath) -> bool:
    try:
        return os.path.samefile(path, other)
    except OSError:
        return False


def check_size(subject: str, rows: int, columns: int, remedy: str) -> None:
    """Raise OutputError if a table of this size does not fit on a sheet."""
    for count, most, what in ((rows, SHEET_ROWS, "rows"), (columns, SHEET_COLUMNS, "columns")):
        if count > most:
            raise OutputError(
                f"{subject} has {count:,} {what}, and a sheet holds {most:,}; {remedy}, or take fewer "
                "groups or days at a time."
            )


def _check_folder(path: Path, folder: Path) -> None:
    if not folder.is_dir():
        raise OutputError(f"{path}: there is no folder {folder}; make it, or choose another.")
    try:
        # Only trying tells: os.access knows nothing of Windows' access lists or of network drives.
        with _scratch_name(folder) as scratch:
            scratch.touch(exist_ok=False)
    except PermissionError:
        raise OutputError(f"{path}: you may not write in the folder {folder}; choose another.") from None


def _check_old_file(path: Path, real: Path) -> None:
    mode = real.stat().st_mode
    if not real.is_file():
        raise OutputError(f"{path} is not an ordinary file; choose another name.")
    if not mode & 0o222:
        raise OutputError(f"{path} is read-only; allow writing to it, or choose another name.")
    real.open("r+b").close()
    if os.name == "nt":
        return  # Windows refuses to open a file in use, so a lock file found now is a leftover
    for program, lock in (("Excel", f"~${real.name}"), ("LibreOffice", f".~lock.{real.name}#")):
        if os.path.exists(real.with_name(lock)):
            raise OutputError(
                f"{path} is open in {program}; close it, or choose another name. "
                f"If it is not open, delete the leftover file {lock} beside it."
            )
