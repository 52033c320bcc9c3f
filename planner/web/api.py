"""The routes for scripts and spreadsheets, a pair for each job."""

import contextlib
import json
from collections.abc import Callable, Coroutine, Sequence
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse, PlainTextResponse
from starlette.exceptions import HTTPException

from planner.errors import InputError
from planner.jobs import JOBS
from planner.jobs.definition import Job
from planner.web import openapi
from planner.web.guard import UPLOAD_MEGABYTES
from planner.web.store import Shelf
from planner.web.submission import only_one, submission_of
from planner.web.working import MEDIA_TYPES, download, worked

DESCRIPTION = (
    "GET calculates one interval. POST takes a file, and replies with the result file. Uploads are limited "
    f"to {UPLOAD_MEGABYTES} MB a request, and deleted before the reply is sent."
)
_MOST_HEADER = 4000  # characters; some clients refuse more than 8 kB of headers
_Route = Callable[[Request], Coroutine[Any, Any, Response]]

router = APIRouter(prefix="/api")


def _calculator(job: Job) -> _Route:
    async def calculate(request: Request) -> Response:
        fields = request.query_params.multi_items()
        wanted, comma = _pop(fields, "result"), _pop(fields, "decimal", openapi.DECIMALS) == "comma"
        submission = submission_of(job, fields, {}, decimal_comma=comma)
        results = await worked(request, "calculate", submission, is_long=False)
        if not wanted:
            return JSONResponse(results)
        value = _single_value(results, wanted)
        text = str(value)
        return PlainTextResponse(text.replace(".", ",") if comma and type(value) is float else text)

    return calculate


def _file_job(job: Job) -> _Route:
    async def run(request: Request) -> Response:
        fields, files = request.query_params.multi_items(), {}
        with contextlib.closing(Shelf(request.app.state.store.folder)) as shelf:
            async with request.form() as form:
                for name, value in form.multi_items():
                    if isinstance(value, str):
                        fields.append((name, value))
                    elif name in files:
                        raise InputError(f"{name} is given twice.", about=name)
                    elif value.filename or value.size:  # a form sends a file field that was left empty
                        files[name] = shelf.path(await shelf.add(value.filename or "", value.file))
            ending = "." + (_pop(fields, "format", list(MEDIA_TYPES)) or "xlsx")
            comma = _pop(fields, "decimal", openapi.DECIMALS) == "comma"
            submission = submission_of(job, fields, files, decimal_comma=comma)
            content, warnings, troubles = await worked(request, "result_file", submission, ending)
        headers = {"Planner-Warnings": _as_header(warnings), "Planner-Troubles": _as_header(troubles)}
        return download(submission.result_name(ending), content, headers)

    return run


def _pop(fields: list[tuple[str, str]], name: str, choices: Sequence[str] = ()) -> str:
    """Remove a field that is about the reply, and give its value."""
    value = only_one(name, [text for each, text in fields if each == name] or [""]).lower()
    fields[:] = [each for each in fields if each[0] != name]
    if value and choices and value not in choices:
        raise InputError(f'{name} is "{value}"; write {" or ".join(choices)}.', about=name)
    return value


def _single_value(results: dict[str, Any], name: str) -> object:
    """A cell shows no status, so a number that is in doubt is an error."""
    if name in ("status", "note", "warnings"):
        return " ".join(results[name]) if name == "warnings" else results[name] or ""
    if results["status"] != "ok":
        raise HTTPException(422, f"The status is {results['status']}. {results['note']}")
    if name not in results:
        raise InputError(f'There is no result "{name}" here; there are {", ".join(results)}.', about="result")
    if results[name] is None:
        raise HTTPException(422, f"{name} has no value here. {results['note'] or ''}".strip())
    return results[name]


def _as_header(lines: list[str]) -> str:
    shown = list(lines)
    while len(json.dumps(shown)) > _MOST_HEADER:
        shown.pop()
    return json.dumps(shown + [f"And {len(lines) - len(shown)} more; see the workbook."] * (shown != lines))


for _job in JOBS.values():
    if _job.is_calculator:
        router.add_api_route(f"/{_job.name}", _calculator(_job), methods=["GET"], **openapi.of_get(_job))
    router.add_api_route(f"/{_job.name}", _file_job(_job), methods=["POST"], **openapi.of_post(_job))
