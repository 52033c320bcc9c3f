"""The life of one process of the pool."""

import contextlib
import multiprocessing
import os
import shutil
import signal
import sys
import threading
import traceback
import warnings
from enum import Enum, auto
from pathlib import Path
from typing import Any

from planner.errors import PlannerError

STOP = None
"""The message that asks for the work in hand to be dropped."""

_REMEMBER = 60.0  # seconds for which an idle process keeps the last table in memory


class Reply(Enum):
    PROGRESS = auto()
    DONE = auto()
    REFUSED = auto()  # for bad input
    FAILED = auto()


class _Stopped(BaseException):
    """Not an Exception, so that no job takes it for trouble with a row."""


def work_for(pipe: Any, folder: Path) -> None:
    """Do the tasks that come down the pipe, for as long as the server lives."""
    for name in ("SIGINT", "SIGHUP"):  # the terminal sends these to every process; the server decides
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN)
    watch = threading.Thread(target=_end_with_server, args=[folder], daemon=True)
    watch.start()
    warnings.simplefilter("ignore")  # a library's warning may quote a cell
    with contextlib.suppress(EOFError, OSError):
        while True:
            if not pipe.poll(_REMEMBER):
                from planner.web.work.running import forget

                forget()
            elif (message := pipe.recv()) is not STOP:
                pipe.send(_outcome(pipe, *message))
    watch.join()


def _end_with_server(folder: Path) -> None:
    """Even a server that is killed leaves neither work nor uploads behind."""
    server = multiprocessing.parent_process()
    assert server is not None
    server.join()
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(0)


def _outcome(pipe: Any, task: str, arguments: tuple[Any, ...]) -> tuple[Reply, Any]:
    def progress(done: int, total: int) -> None:
        if pipe.poll():
            raise _Stopped
        if 0 < done < total:
            pipe.send((Reply.PROGRESS, done / total))

    threads = set(threading.enumerate())
    try:
        from planner.web.work import tasks

        return Reply.DONE, getattr(tasks, task)(progress, *arguments)
    except _Stopped:
        for thread in set(threading.enumerate()) - threads:  # if one goes on, the pool kills this process
            thread.join()
        return Reply.FAILED, "Cancelled."
    except PlannerError as error:
        return Reply.REFUSED, (str(error), error.about)
    except MemoryError:
        return Reply.FAILED, "There is not enough memory; split the file."
    except Exception as error:
        kind = type(error).__name__  # and not its text, which may quote a caller's number
        print(*traceback.format_tb(error.__traceback__), kind, sep="", file=sys.stderr)
        return Reply.FAILED, f"The planner met a fault of its own ({kind}); its window shows where."
