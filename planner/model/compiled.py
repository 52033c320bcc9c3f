"""How the model's inner loops are compiled."""

import functools
import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])
_HERE = Path(__file__).parent


def kernel(function: _Function) -> _Function:
    """Compile on first use, release the GIL, divide as IEEE does, and keep the machine code on disk."""
    options = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}  # fused multiply-add only
    users_folder = numba.config.CACHE_DIR
    # numba notices a change only in a kernel's own file, not in the files of the kernels that it calls.
    version = _version(Path(function.__code__.co_filename).parent)
    numba.config.CACHE_DIR = str(Path(users_folder or _HERE / "__pycache__") / version)
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # neither the package's folder nor the user's cache can be written
        return cast(_Function, numba.njit(**options)(function))
    finally:
        numba.config.CACHE_DIR = users_folder


@functools.cache
def _version(folder: Path) -> str:
    """A digest of what a kernel in this folder may call: its neighbours and the model's shared files."""
    sources = sorted({*folder.glob("*.py"), *_HERE.glob("*.py")})
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]
