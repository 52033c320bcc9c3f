"""Keep HiGHS off standard output, where a result may be going.

Some releases print a debugging line straight from C, whatever their options say. While a solve runs, the
stream is therefore held in a file; whatever else the program wrote in that time is then passed on.
"""

import ctypes
import os
import re
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from planner.model.holds import SharedHold

_STDOUT = 1
_NOISE = re.compile(rb"HighsMipSolverData::[^\n]*\n")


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


silenced = SharedHold(_filtered_stdout)
