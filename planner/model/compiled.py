"""How the model's inner loops, its kernels, are compiled, and how their machine code is kept between runs.

numba's own cache does not notice a change in a kernel that another one calls, stops the run at a damaged
file or a long path, and can hang on Windows in a folder that cannot be written (numba issue 8755).
"""

import contextlib
import functools
import hashlib
import pickle
import re
import sys
import time
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import caching, compiler, serialize
from numba.core.runtime import rtsys
from numba.extending import register_jitable

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS = {
    "nogil": True,
    "error_model": "numpy",  # divide by zero as IEEE does
    "fastmath": {"contract"},  # fused multiply-add, and nothing that reorders a sum
    "no_cfunc_wrapper": True,  # no kernel is passed as a value
}
_IMPORT = re.compile(r"^(?:from|import) ([\w.]+)(?: import (\([^)]*\)|.*))?", re.MULTILINE)
_KEPT_UNUSED = 90 * 24 * 3600  # seconds: a plan made once a quarter still finds its kernels


def kernel(function: _Function) -> _Function:
    """Compile on first use, release the GIL, and keep the machine code on disk."""
    dispatcher = numba.njit(**_OPTIONS)(function)
    with contextlib.suppress(OSError):  # without the sources, nothing would tell stale code from fresh
        dispatcher._cache = _KernelCache(function.__name__, _digest(function.__module__))
    return cast(_Function, dispatcher)


def subroutine(function: _Function) -> _Function:
    """Compile only as a part of the kernels that call it. Called from Python, it is plain Python.

    It needs no wrapper for Python's arguments, which takes longer to compile than most functions do.
    """
    return cast(_Function, register_jitable(**_OPTIONS)(function))


def cache_folder() -> Path:
    """The user's folder of compiled kernels, which NUMBA_CACHE_DIR moves."""
    if numba.config.CACHE_DIR:
        return Path(numba.config.CACHE_DIR, "redial-planner")
    return platformdirs.user_cache_path("redial-planner", appauthor=False)


class _KernelCache(caching.NullCache):  # type: ignore[misc]
    """One kernel's machine code. Whatever goes wrong with a file, the kernel is compiled afresh.

    Each signature has its own files, named by a digest of all that the code depends on. So any number of
    processes, versions and computers can share the folder: those that write one name write the same code.
    """

    def __init__(self, name: str, sources: str) -> None:
        self.name, self.sources = name, sources

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            folder, stem = cache_folder(), self._stem(signature, context.codegen())
            checksum, code = caching.IndexDataCacheFile(folder, stem, self.sources).load(signature)
            if zlib.crc32(code) != checksum:
                return None
            rtsys.initialize(context)  # numba would also import its whole compiler here, and SciPy
            result = compiler.CompileResult._rebuild(context, *pickle.loads(code))
        except Exception:
            return None
        with contextlib.suppress(OSError):
            (folder / f"{stem}.nbi").touch()
        return result

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # addresses that hold only in this process
            return
        with contextlib.suppress(Exception):
            folder, stem = cache_folder(), self._stem(signature, result.codegen)
            folder.mkdir(parents=True, exist_ok=True)
            code = serialize.dumps(result._reduce())
            files = caching.IndexDataCacheFile(folder, stem, self.sources)
            files.flush()  # a damaged index could not be added to
            files.save(signature, (zlib.crc32(code), code))
            _delete_unused(folder)

    def _stem(self, signature: Any, codegen: Any) -> str:
        tools = sys.version, numba.__version__, numba.config.OPT, numba.config.BOUNDSCHECK
        key = repr((self.sources, signature, codegen.magic_tuple(), tools))
        return f"{self.name}-{hashlib.sha256(key.encode()).hexdigest()[:16]}"


@functools.cache
def _delete_unused(folder: Path) -> None:
    """Clear out the kernels of old versions. Loading a kernel renews the time of its index file."""
    for path in folder.glob("*.nb[ic]*"):
        index = folder / f"{path.name.partition('.')[0]}.nbi"
        with contextlib.suppress(OSError):
            if time.time() - (index if index.exists() else path).stat().st_mtime > _KEPT_UNUSED:
                path.unlink()


@functools.cache
def _digest(module: str) -> str:
    """A digest of the text of a module and of all that it imports from its package, directly or not."""
    found, unread = {__name__}, {module}
    while unread:
        found |= unread
        unread = {imported for name in unread for imported in _imports(name)} - found
    return hashlib.sha256(repr([module, *map(_source, sorted(found))]).encode()).hexdigest()


@functools.cache
def _imports(module: str) -> list[str]:
    """The modules of its own package that a module imports at its top level."""
    package = module.partition(".")[0]
    names = [
        name
        for parent, members in _IMPORT.findall(_source(module))
        for name in (parent, *(f"{parent}.{member}" for member in re.findall(r"\w+", members)))
    ]
    return [name for name in names if name.partition(".")[0] == package and name in sys.modules]


@functools.cache
def _source(module: str) -> str:
    return Path(getattr(sys.modules[module], "__file__", None) or "").read_text("utf-8", "replace")
