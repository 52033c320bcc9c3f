"""A few processes that do the work, so that the server stays quick and any work can be ended."""

import asyncio
import contextlib
import multiprocessing
from collections.abc import Callable
from pathlib import Path
from typing import Any

from planner.errors import InputError, PlannerError
from planner.web.worker import STOP, Reply, work_for

PROCESSES = 3  # each uses every core; long work may take all but one
_GRACE = 0.75  # seconds for cancelled work to stop by itself, which saves starting a new process
_DIED = "The work ended unexpectedly, perhaps for lack of memory; try a smaller file."


class WorkFailedError(PlannerError):
    """The work ended for a reason that is not in its input."""


class _Process:
    def __init__(self, folder: Path) -> None:
        context = multiprocessing.get_context("spawn")  # a fork would copy the server's sockets and threads
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=work_for, args=(theirs, folder))
        self._process.start()
        theirs.close()

    def ask(self, task: str, arguments: tuple[Any, ...], progress: Callable[[float], None]) -> Any:
        """Blocks until the last reply, and returns its kind and content."""
        try:
            self._pipe.send((task, arguments))
            while (reply := self._pipe.recv())[0] is Reply.PROGRESS:
                progress(reply[1])
        except (EOFError, OSError):
            self.kill()
            return Reply.FAILED, _DIED
        return reply

    def ask_to_stop(self) -> None:
        with contextlib.suppress(OSError):
            self._pipe.send(STOP)

    def kill(self) -> None:
        self._process.kill()
        self._process.join()

    @property
    def is_alive(self) -> bool:
        return self._process.is_alive()


class Pool:
    """Runs the functions of `work.tasks`, by name. Cancelling `run` ends its work."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._all: set[_Process] = set()
        self._idle: asyncio.LifoQueue[_Process] = asyncio.LifoQueue()  # the last used still has its table
        self._long = asyncio.Semaphore(PROCESSES - 1)
        self._chores: set[asyncio.Task[Any]] = set()
        self._is_closed = False

    async def start(self) -> None:
        """One at a time, so that the first compiles the solver and the others find it compiled."""
        for _ in range(PROCESSES):
            await self._add()
        with contextlib.suppress(PlannerError):
            await self.run("warm_the_rest")

    async def run(
        self,
        task: str,
        *arguments: Any,
        is_long: bool = True,
        progress: Callable[[float], None] = lambda share: None,
    ) -> Any:
        async with self._long if is_long else contextlib.nullcontext():
            process = await self._idle.get()
            if not process.is_alive:  # the system may end even an idle one, for its memory
                self._give_back(process)
                process = await self._idle.get()
            asking = asyncio.ensure_future(asyncio.to_thread(process.ask, task, arguments, progress))
            try:
                kind, content = await asyncio.shield(asking)
            except asyncio.CancelledError:
                process.ask_to_stop()
                await asyncio.wait([asking], timeout=_GRACE)
                raise
            finally:
                if not asking.done():
                    process.kill()
                self._give_back(process)
        if kind is Reply.REFUSED:
            raise InputError(content[0], about=content[1])
        if kind is Reply.FAILED:
            raise WorkFailedError("The planner has been stopped." if self._is_closed else content)
        return content

    def close(self) -> None:
        self._is_closed = True
        for process in self._all:
            process.kill()

    def _give_back(self, process: _Process) -> None:
        if process.is_alive or self._is_closed:  # then whoever waits for one fails at once
            self._idle.put_nowait(process)
        else:
            self._all.discard(process)
            chore = asyncio.create_task(self._add())
            self._chores.add(chore)
            chore.add_done_callback(self._chores.discard)

    async def _add(self) -> None:
        if not self._is_closed:
            process = _Process(self._folder)
            self._all.add(process)
            await asyncio.to_thread(process.ask, "warm", (), lambda share: None)
            self._idle.put_nowait(process)
