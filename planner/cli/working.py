"""While a command works: progress, a word on compilation, and the cluster."""

import contextlib
import os
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Executor
from typing import Any

import click

from planner.cli.delivery import notice
from planner.errors import InputError
from planner.jobs.definition import Job
from planner.jobs.parallel import Progress
from planner.settings.definitions import Setting
from planner.settings.values import show

_PATIENCE = 1.0  # seconds of work before a bar appears
_SILENCE = 3.0  # seconds of a search before a word on it
_BETWEEN_LINES = 10.0  # seconds between reports, where standard error is no terminal


@contextlib.contextmanager
def working() -> Iterator[Progress]:
    """Gives the `progress` argument of a job."""
    with _word_on_compiling(), contextlib.ExitStack() as stack:
        yield _bar(stack) if sys.stderr.isatty() else _lines()


@contextlib.contextmanager
def cluster(address: str | None) -> Iterator[Executor | None]:
    """The `executor` argument of a table function, for --scheduler."""
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "redial-planner[cluster]".') from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f'--scheduler: no Dask scheduler answers at "{address}" ({error}); write it as tcp://HOST:8786.'
        ) from None
    with client:
        if not client.nthreads():
            notice("The cluster has no workers yet; waiting for one.")
        yield client.get_executor(pure=False)


@contextlib.contextmanager
def long_search(job: Job, time_limit: float | None) -> Iterator[None]:
    """HiGHS reports no progress and cannot be interrupted, and an ordinary exit would wait for its thread."""
    setting = next(each for each in job.options if each.name == "time_limit")
    assert isinstance(setting, Setting) and setting.default is not None
    limit = show(setting, time_limit or setting.default)
    word = f"Still searching; the time limit for each group is {limit}. Ctrl-C stops."
    timer = threading.Timer(_SILENCE, notice, [word])
    timer.start()
    try:
        yield
    except KeyboardInterrupt:
        click.echo("\nAborted!", err=True)
        os._exit(1)  # as click would; no file is open yet
    finally:
        timer.cancel()


def _word_on_compiling() -> contextlib.AbstractContextManager[Any]:
    from numba.core import event

    class Notice(event.Listener):  # type: ignore[misc]
        said = False

        def on_start(self, _: object) -> None:
            if not self.said:
                self.said = True
                notice("Compiling the solver for this computer: some seconds, the first time only.")

        def on_end(self, _: object) -> None:
            pass

    return event.install_listener("numba:compile", Notice())  # type: ignore[no-any-return]


def _bar(stack: contextlib.ExitStack) -> Progress:
    from rich import console, progress

    bar = progress.Progress(console=console.Console(stderr=True), transient=True, redirect_stdout=False)
    task, begun = bar.add_task("Solving"), time.monotonic()

    def update(done: int, total: int) -> None:
        bar.update(task, completed=done, total=total)
        if not bar.live.is_started and done < total and time.monotonic() - begun > _PATIENCE:
            stack.enter_context(bar)

    return update


def _lines() -> Progress:
    last = time.monotonic()

    def update(done: int, total: int) -> None:
        nonlocal last
        if 0 < done < total and time.monotonic() - last > _BETWEEN_LINES:
            last = time.monotonic()
            notice(f"Solving: {done / total:.0%}")

    return update
