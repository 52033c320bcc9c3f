"""From a request to the pool, and back."""

import asyncio
import contextlib
from pathlib import Path
from typing import Any
from urllib.parse import quote

from fastapi import Request, Response
from starlette.requests import ClientDisconnect

from planner.web.pool import Pool

MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
    "json": "application/json",
}


async def worked(request: Request, task: str, *arguments: Any, **how: Any) -> Any:
    """`Pool.run`, cancelled if the client goes away. The request's body must have been read."""
    pool: Pool = request.app.state.pool
    work = asyncio.create_task(pool.run(task, *arguments, **how))

    async def cancel_if_gone() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass
        work.cancel()

    watch = asyncio.create_task(cancel_if_gone())
    try:
        return await work
    except asyncio.CancelledError:
        if watch.done():
            raise ClientDisconnect from None
        raise
    finally:
        watch.cancel()
        with contextlib.suppress(asyncio.CancelledError):
            await watch


def download(name: str, content: bytes, headers: dict[str, str] | None = None) -> Response:
    naming = f'filename="{name}"' if quote(name) == name else f"filename*=utf-8''{quote(name)}"
    return Response(
        content,
        media_type=MEDIA_TYPES[Path(name).suffix[1:]],
        headers={"Content-Disposition": f"attachment; {naming}", **(headers or {})},
    )
