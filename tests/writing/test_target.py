"""A file is replaced whole or not at all, and a bad target is refused before anything is written."""

import errno
import os
import stat

import numpy as np
import pandas as pd
import pytest

from planner.errors import OutputError
from planner.reading.files import read
from planner.writing import cells, write
from planner.writing.target import check_target

ENDINGS = [".xlsx", ".csv", ".json"]
TABLE = pd.DataFrame({"calls": [10, 20]})
posix_only = pytest.mark.skipif(os.name == "nt", reason="links, modes and lock files as POSIX has them")


@pytest.fixture(params=ENDINGS)
def old_file(request, tmp_path):
    path = tmp_path / f"plan{request.param}"
    path.write_bytes(b"last week's plan")
    return path


def assert_untouched(path):
    assert path.read_bytes() == b"last week's plan"
    assert list(path.parent.iterdir()) == [path]


def test_an_interrupt_half_way_leaves_the_old_file(old_file, monkeypatch):
    plain_cells = cells.plain_cells

    def interrupted(column):
        if column.iloc[0] > 0:  # the second block of rows
            raise KeyboardInterrupt
        return plain_cells(column)

    monkeypatch.setattr(cells, "_CELLS_AT_ONCE", 100)
    monkeypatch.setattr(cells, "plain_cells", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write(pd.DataFrame({"calls": range(300)}), old_file)
    assert_untouched(old_file)


def test_a_disk_found_full_at_the_last_moment_leaves_the_old_file(old_file, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OutputError, match=r"plan\.\w+ cannot be written: No space left"):
        write(TABLE, old_file)
    assert_untouched(old_file)


def test_running_out_of_room_half_way_leaves_the_old_file(old_file):
    resource = pytest.importorskip("resource")
    table = pd.DataFrame({"calls": np.random.default_rng(1).random(20_000)})
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, limits[1]))
    try:
        with pytest.raises(OutputError, match="cannot be written"):
            write(table, old_file)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert_untouched(old_file)


@pytest.mark.parametrize("ending", [".xlsx", ".csv"])
def test_the_input_is_never_overwritten(ending, tmp_path, monkeypatch):
    path = tmp_path / f"forecast{ending}"
    write(TABLE, path)
    before = path.read_bytes()
    os.link(path, tmp_path / f"alias{ending}")
    monkeypatch.chdir(tmp_path)
    table = read(path.name)
    (tmp_path / "other").mkdir()
    monkeypatch.chdir(tmp_path / "other")
    for target in (path, f"../{path.name}", f"../alias{ending}"):
        with pytest.raises(OutputError, match="is the input"):
            write(table[table["calls"] > 10], target)
    assert path.read_bytes() == before
    write(table, path.name)  # the same name in another folder is another file
    assert read(path.name)["calls"].tolist() == [10, 20]


def test_too_many_rows_for_a_sheet_suggests_csv(tmp_path):
    with pytest.raises(OutputError, match=r"1,048,576 rows.*plan\.csv"):
        write(pd.DataFrame({"calls": np.zeros(2**20, np.int8)}), tmp_path / "plan.xlsx")
    check_target(tmp_path / "plan.xlsx", rows=2**20 - 1)
    check_target(tmp_path / "plan.csv", rows=2**20)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("plan.xls", "must end in .xlsx"),
        ("plan", "must end in"),
        ("no/plan.csv", "no folder"),
        (".", "folder"),
    ],
)
def test_a_bad_name_is_refused(name, message, tmp_path):
    with pytest.raises(OutputError, match=message):
        write(TABLE, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_a_read_only_file_is_refused(old_file):
    old_file.chmod(0o444)
    with pytest.raises(OutputError, match="read-only"):
        write(TABLE, old_file)
    assert_untouched(old_file)


@posix_only
@pytest.mark.parametrize(
    ("lock", "program"), [("~$plan.xlsx", "Excel"), (".~lock.plan.xlsx#", "LibreOffice")]
)
def test_a_file_open_in_a_spreadsheet_is_refused(lock, program, tmp_path):
    write(TABLE, tmp_path / "plan.xlsx")
    (tmp_path / lock).touch()
    with pytest.raises(OutputError, match=f"open in {program}"):
        check_target(tmp_path / "plan.xlsx")


@posix_only
def test_a_link_is_followed_and_permissions_are_kept(tmp_path):
    real, link = tmp_path / "real.csv", tmp_path / "link.csv"
    real.touch(0o600)
    link.symlink_to(real)
    write(TABLE, link)
    assert link.is_symlink()
    assert real.read_text() == "calls\n10\n20\n"
    assert stat.S_IMODE(real.stat().st_mode) == 0o600
