"""A change to the whole process that lasts while any thread is solving."""

import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, ContextDecorator, ExitStack
from typing import Any

from threadpoolctl import threadpool_limits


class SharedHold(ContextDecorator):
    """The first thread to enter makes the change, and the last to leave undoes it."""

    def __init__(self, change: Callable[[], AbstractContextManager[Any]]) -> None:
        self._change, self._lock, self._solving, self._hold = change, threading.Lock(), 0, ExitStack()

    def __enter__(self) -> None:
        with self._lock:
            if not self._solving:
                self._hold.enter_context(self._change())
            self._solving += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._solving -= 1
            if not self._solving:
                self._hold.close()


one_blas_thread = SharedHold(lambda: threadpool_limits(1, "blas"))
"""Our matrices are small: BLAS's own threads gain nothing, and on a busy machine they wait for each other."""
