"""When a search must stop: at its time limit, or once nobody waits for its answer."""

import math
import threading
import time
from dataclasses import dataclass


class Cancellation(threading.Event):
    """Set on leaving its block, as by Ctrl-C. It reaches threads; another process gets one never set."""

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return Cancellation, ()

    def __enter__(self) -> "Cancellation":
        return self

    def __exit__(self, *_: object) -> None:
        self.set()


@dataclass(frozen=True)
class Deadline:
    """A moment on the monotonic clock."""

    at: float
    cancellation: Cancellation

    @classmethod
    def after(cls, seconds: float, cancellation: Cancellation | None = None) -> "Deadline":
        return cls(time.monotonic() + seconds, cancellation or Cancellation())

    @property
    def left(self) -> float:
        return 0.0 if self.cancellation.is_set() else max(self.at - time.monotonic(), 0.0)

    @property
    def endless(self) -> "Deadline":
        """For work that must be done whatever the time limit: only the cancellation stops it."""
        return Deadline(math.inf, self.cancellation)

    def share(self, fraction: float) -> "Deadline":
        """An earlier deadline, after this fraction of the time that is left."""
        return Deadline.after(fraction * self.left, self.cancellation)
