"""The kernels' cache, tried on a small package whose answer is plain arithmetic."""

import importlib
import os
import shutil
import subprocess
import sys
import tempfile
import time

import numba
import pytest

from planner.model import compiled
from tests.cases import ROOT

SOURCES = {
    "__init__.py": "",
    "constants.py": "FACTOR = 2\n",
    "inner.py": (
        "from planner.model.compiled import kernel\nfrom toy import (\n    constants as c,\n)\n"
        "@kernel\ndef scaled(x):\n    return c.FACTOR * x\n"
    ),
    "outer.py": (
        "from planner.model.compiled import kernel\nfrom toy.inner import scaled\n"
        "@kernel\ndef answer(x):\n    return scaled(x) + 1\n"
    ),
}


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """The folder that NUMBA_CACHE_DIR names; the package lies beside it."""
    (tmp_path / "toy").mkdir()
    for name, text in SOURCES.items():
        (tmp_path / "toy" / name).write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    move_cache(monkeypatch, tmp_path / "cache")
    return tmp_path / "cache"


def move_cache(monkeypatch, folder):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(folder))
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(folder))


@pytest.fixture(autouse=True)
def _settings_restored():
    yield
    numba.config.reload_config()


def run(x=10):
    """As a new process would: the answer, and whether its kernel came from the cache."""
    for remembered in (compiled._digest, compiled._imports, compiled._source, compiled._delete_unused):
        remembered.cache_clear()
    for name in [name for name in sys.modules if name.partition(".")[0] == "toy"]:
        del sys.modules[name]
    answer = importlib.import_module("toy.outer").answer
    return answer(x), bool(answer.stats.cache_hits)


def test_a_kernel_is_compiled_once_for_each_signature(cache):
    assert [run(), run(0.25), run(), run(0.25)] == [(21, False), (1.5, False), (21, True), (1.5, True)]
    assert max(len(str(path.relative_to(cache))) for path in cache.rglob("*")) < 60


def test_a_copy_elsewhere_shares_the_kernels(cache, monkeypatch):
    run()
    shutil.copytree(cache.parent / "toy", cache.parent / "copy" / "toy", copy_function=shutil.copy)
    monkeypatch.syspath_prepend(cache.parent / "copy")
    assert run() == (21, True)


def test_a_change_two_imports_away_is_noticed_and_both_versions_are_kept(cache):
    constants = cache.parent / "toy" / "constants.py"
    run()
    constants.write_text("FACTOR = 3\n")
    assert run() == (31, False)
    constants.write_text(SOURCES["constants.py"])
    assert run() == (21, True)


@pytest.mark.parametrize("files", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[: len(data) // 2], lambda data: data[:100] + bytes(64) + data[164:]],
    ids=["emptied", "truncated", "zeroed in part"],
)
def test_a_damaged_file_is_replaced(cache, files, damage):
    run()
    for path in cache.rglob(files):
        path.write_bytes(damage(path.read_bytes()))
    assert [run(), run()] == [(21, False), (21, True)]


@pytest.mark.parametrize("folder", ["toy/constants.py/cache", "x" * 300], ids=["unwritable", "too long"])
def test_a_folder_that_cannot_be_used_costs_only_time(cache, monkeypatch, folder):
    move_cache(monkeypatch, cache.parent / folder)
    tried = []  # on Windows, tempfile tries two billion names in a folder that it may not write
    monkeypatch.setattr(tempfile, "_mkstemp_inner", lambda *arguments: tried.append(arguments))
    assert [run(), run()] == [(21, False), (21, False)]
    assert not tried
    assert not list(cache.parent.rglob("*.nb?"))


def test_the_default_folder_is_the_users(monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    assert "redial-planner" in compiled.cache_folder().parts[-2:]
    assert ROOT / "planner" not in compiled.cache_folder().parents


def test_kernels_long_unused_are_deleted_and_nothing_else(cache):
    run()
    run(0.25)
    (compiled.cache_folder() / "notes.txt").write_text("mine")
    a_year_ago = time.time() - 365 * 24 * 3600
    for path in compiled.cache_folder().iterdir():
        os.utime(path, (a_year_ago, a_year_ago))
    run()
    run(True)  # a compilation clears out the folder
    assert [run(), run(0.25)] == [(21, True), (1.5, False)]
    assert (compiled.cache_folder() / "notes.txt").exists()


def test_processes_fill_one_folder_at_once_and_a_later_one_loads_no_compiler(cache):
    def start(x):
        code = f"import sys, toy.outer; print(toy.outer.answer({x}), 'numba.np.linalg' in sys.modules)"
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(ROOT), str(cache.parent)])}
        return subprocess.Popen([sys.executable, "-c", code], env=environment, stdout=subprocess.PIPE)

    assert [each.communicate()[0].split()[0] for each in [start(10), start(0.25)]] == [b"21", b"1.5"]
    assert start(10).communicate()[0].split() == [b"21", b"False"]
    assert run(0.25) == (1.5, True)
