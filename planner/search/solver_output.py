"""Keep HiGHS off standard output, where a result may be going.

Some releases print a debugging line straight from C, whatever their options say. While a solve runs, the
stream is therefore held in a file; whatever else the program wrote in that time is then passed on.
"""

import ctypes
import os
import re
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

_STDOUT = 1
_NOISE = re.compile(rb"HighsMipSolverData::[^\n]*\n")


class _SharedHold:
    """One hold on the stream for all the threads that are solving."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._solving = 0
        self._hold = ExitStack()

    def __enter__(self) -> None:
        with self._lock:
            if not self._solving:
                self._hold.enter_context(_filtered_stdout())
            self._solving += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._solving -= 1
            if not self._solving:
                self._hold.close()


@contextmanager
def _filtered_stdout() -> Iterator[None]:
    with ExitStack() as opened:
        try:
            real = opened.enter_context(open(os.dup(_STDOUT), "wb"))
            held = opened.enter_context(tempfile.TemporaryFile())
        except OSError:  # no standard output, or nowhere to hold it
            pass
        else:
            os.dup2(held.fileno(), _STDOUT)

            @opened.callback
            def release() -> None:
                ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
                os.dup2(real.fileno(), _STDOUT)
                held.seek(0)
                real.write(_NOISE.sub(b"", held.read()))

        yield


silenced = _SharedHold()
