"""The server: its address on this computer, its routes and errors, and what lives as long as it does."""

import asyncio
import contextlib
import errno
import logging
import mimetypes
import os
import socket
from collections.abc import AsyncIterator, Callable

import uvicorn
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.staticfiles import StaticFiles

from planner import __version__
from planner.errors import InputError, PlannerError
from planner.web import api, page
from planner.web.guard import Guard
from planner.web.pool import Pool, WorkFailedError
from planner.web.store import Store
from planner.wording import option

_LOOPBACK = "127.0.0.1"
_LAST_REPLIES = 1  # seconds that open requests get once the server is told to stop


def run_server(port: int, on_ready: Callable[[str], None]) -> None:
    """Serve until interrupted. `on_ready` is given the address."""
    logging.getLogger("python_multipart").setLevel(logging.CRITICAL)  # it quotes bytes of a malformed upload
    with _listener(port) as listener, contextlib.suppress(KeyboardInterrupt):
        address = f"http://{_LOOPBACK}:{listener.getsockname()[1]}"
        app = _application(lambda: on_ready(address))

        class Server(uvicorn.Server):
            async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
                app.state.pool.close()  # first, or the server would wait for the work
                await super().shutdown(sockets)

        config = uvicorn.Config(
            app,
            log_level="error",
            access_log=False,
            proxy_headers=False,
            ws="none",
            timeout_graceful_shutdown=_LAST_REPLIES,
        )
        Server(config).run([listener])


def _listener(port: int) -> socket.socket:
    # Only where the protocol is named does asyncio turn off Nagle's delay, which is 40 ms a reply.
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    if os.name == "posix":  # on Windows, this would let two servers share the port
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((_LOOPBACK, port))
        listener.listen()
    except OSError as error:
        listener.close()
        remedy = f"choose another, as in {option('port', port + 1 if 1024 <= port < 65535 else 9000)}"
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is already in use. If the planner is running, open http://{_LOOPBACK}:{port}; "
                f"otherwise {remedy}."
            ) from None
        raise InputError(f"Port {port} cannot be used ({error.strerror}); {remedy}.") from None
    return listener


def _application(on_ready: Callable[[], None]) -> FastAPI:
    @contextlib.asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        with contextlib.closing(Store()) as store, contextlib.closing(Pool(store.folder)) as pool:
            app.state.store, app.state.pool = store, pool
            chores = [asyncio.create_task(each) for each in (pool.start(), store.keep_tidy())]
            on_ready()
            yield
            for chore in chores:
                chore.cancel()

    app = FastAPI(
        title="redial-planner",
        version=__version__,
        description=api.DESCRIPTION,
        lifespan=lifespan,
        docs_url=None,  # these two pages would fetch their scripts from the internet
        redoc_url=None,
    )
    app.include_router(api.router)
    app.include_router(page.router, include_in_schema=False)
    # The registry of Windows may call these plain text, which a browser refuses to use.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    mimetypes.add_type("image/svg+xml", ".svg")
    app.mount("/static/plotly", StaticFiles(packages=[("plotly", "package_data")]))
    app.mount("/static", StaticFiles(directory=page.STATIC))
    for kind in (PlannerError, HTTPException, RequestValidationError, ClientDisconnect, OSError):
        app.add_exception_handler(kind, _error_reply)
    app.add_middleware(Guard)
    return app


async def _error_reply(request: Request, error: Exception) -> JSONResponse:
    match error:
        case HTTPException():
            return JSONResponse({"error": error.detail}, error.status_code, error.headers)
        case WorkFailedError():
            return JSONResponse({"error": str(error)}, 500)
        case PlannerError():
            return JSONResponse({"error": str(error)} | ({"about": error.about} if error.about else {}), 400)
        case OSError():
            return JSONResponse({"error": f"A working file could not be kept: {error.strerror}."}, 507)
    return JSONResponse({"error": "The request is incomplete or malformed."}, 400)
