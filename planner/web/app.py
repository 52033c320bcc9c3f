"""The application: its routes, its errors, and what lives as long as it does."""

import asyncio
import contextlib
import mimetypes
from collections.abc import AsyncIterator, Callable

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.staticfiles import StaticFiles

from planner import __version__
from planner.errors import PlannerError
from planner.web import api, page
from planner.web.guard import Guard
from planner.web.pool import Pool, WorkFailedError
from planner.web.store import Store


def create_app(on_ready: Callable[[], None]) -> FastAPI:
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
