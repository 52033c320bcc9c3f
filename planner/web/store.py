"""Uploads and results, on disk for as long as they are in use. No request ever names a path."""

import asyncio
import contextlib
import re
import secrets
import shutil
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from starlette.exceptions import HTTPException

SILENT_MINUTES = 30  # an open tab reports every minute, so one this silent has crashed
_PREFIX = "redial-planner-uploads-"
_TIDY_EVERY = 60  # seconds
_ABANDONED = 24 * 3600  # seconds; a running server touches its folder whenever it tidies
_LONGEST_NAME = 100  # bytes; a path on Windows has 260 characters
_GONE = "The planner no longer has this file, as it was restarted or the tab was asleep; drop it again."


class Shelf:
    """The files of one tab, or of one request to the API. Each is known by a random key."""

    def __init__(self, parent: Path) -> None:
        self._folder = Path(tempfile.mkdtemp(dir=parent))
        self._paths: dict[str, Path] = {}
        self._results: set[str] = set()  # these are pickles, so an upload must never pass for one
        self.last_used = time.monotonic()
        self.progress: dict[str, float] = {}  # the share done, by the page's name for the work

    @contextlib.contextmanager
    def adding(self, name: str, *, is_result: bool = False) -> Iterator[tuple[str, Path]]:
        """The key and the path of a file that the block writes. If the block fails, nothing is kept."""
        key = secrets.token_hex(8)
        self._paths[key] = self._folder / key / _safe_name(name)
        self._results |= {key} if is_result else set()
        try:
            self._paths[key].parent.mkdir()
            yield key, self._paths[key]
        except BaseException:
            self.remove(key)
            raise

    async def add(self, name: str, content: BinaryIO) -> str:
        with self.adding(name) as (key, path), path.open("wb") as file:
            await asyncio.to_thread(shutil.copyfileobj, content, file)
        return key

    def path(self, key: str, *, is_result: bool = False) -> Path:
        if key not in self._paths or is_result != (key in self._results):
            raise HTTPException(404, _GONE)
        return self._paths[key]

    def remove(self, key: str) -> None:
        self._results.discard(key)
        if path := self._paths.pop(key, None):
            shutil.rmtree(path.parent, ignore_errors=True)

    def close(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)


class Store:
    """The shelves of all tabs, in a folder that only this user can read."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix=_PREFIX))
        self._tabs: dict[str, Shelf] = {}

    def open_tab(self) -> str:
        """The secret by which a tab, and no other, reaches its shelf."""
        secret = secrets.token_urlsafe(24)
        self._tabs[secret] = Shelf(self.folder)
        return secret

    def shelf(self, secret: str) -> Shelf:
        if secret not in self._tabs:
            raise HTTPException(404, _GONE)
        self._tabs[secret].last_used = time.monotonic()
        return self._tabs[secret]

    def close_tab(self, secret: str) -> None:
        if shelf := self._tabs.pop(secret, None):
            shelf.close()

    def tidy(self) -> None:
        """Delete the files of silent tabs, and those that a server left when the power failed."""
        for secret, shelf in list(self._tabs.items()):
            if time.monotonic() - shelf.last_used > 60 * SILENT_MINUTES:
                self.close_tab(secret)
        self.folder.mkdir(0o700, exist_ok=True)
        self.folder.touch()
        for folder in self.folder.parent.glob(f"{_PREFIX}*"):
            with contextlib.suppress(OSError):
                if time.time() - folder.stat().st_mtime > _ABANDONED:
                    shutil.rmtree(folder)

    async def keep_tidy(self) -> None:
        while True:
            self.tidy()
            await asyncio.sleep(_TIDY_EVERY)

    def close(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def _safe_name(name: str) -> str:
    """The user's name for a file, which messages quote, without what a file system would act on."""
    name = re.sub(r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", name)[-1])
    name = name.encode(errors="replace")[-_LONGEST_NAME:].decode(errors="ignore").strip(". ").lstrip("-")
    is_device = re.match(r"(?i)(con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$) *(\.|$)", name)
    return f"_{name}" if is_device else name or "file"
