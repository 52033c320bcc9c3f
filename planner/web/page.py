"""The routes that the page uses. Unlike those of the API, they may change with any release."""

import contextlib
import io
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, BinaryIO, Literal

from fastapi import APIRouter, Depends, Header, Request, Response, UploadFile
from fastapi.responses import FileResponse, JSONResponse
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException

from planner.errors import InputError
from planner.jobs import JOBS, TEMPLATE_JOBS
from planner.jobs.definition import Job
from planner.web.forms import catalogue
from planner.web.store import Shelf
from planner.web.submission import FILE, Submission, submission_of
from planner.web.words import error_in_page_words
from planner.web.working import download, worked

STATIC = Path(__file__).with_name("static")
_IN_WHEEL = Path(__file__).with_name("examples")
EXAMPLES = _IN_WHEEL if _IN_WHEEL.is_dir() else Path(__file__).parents[2] / "data"

router = APIRouter()


async def _shelf(request: Request, planner_tab: Annotated[str, Header()] = "") -> Shelf:
    shelf: Shelf = request.app.state.store.shelf(planner_tab)
    return shelf


_Shelf = Annotated[Shelf, Depends(_shelf)]


class _FilledForm(BaseModel):
    """A form as it stands."""

    job: str
    fields: list[tuple[str, str]] = []
    files: dict[str, str] = {}  # the keys of the tab's files, by field


class _SheetPart(BaseModel):
    """A part of one sheet of a result."""

    sheet: str
    first: int = Field(0, ge=0)
    sort_by: int | None = Field(None, ge=0)
    descending: bool = False
    search: str = ""


@router.get("/")
async def front_page() -> Response:
    return FileResponse(STATIC / "index.html")


@router.get("/page/catalogue")
async def jobs() -> Response:
    return JSONResponse(catalogue())


@router.get("/page/templates/{name}.xlsx")
async def template(request: Request, name: str) -> Response:
    if name not in TEMPLATE_JOBS:
        raise HTTPException(404, "There is no such template.")
    content = await worked(request, "template", TEMPLATE_JOBS[name].name, is_long=False)
    return download(f"{name}.xlsx", content)


@router.post("/page/tab")
async def open_tab(request: Request) -> dict[str, str]:
    return {"secret": request.app.state.store.open_tab()}


@router.delete("/page/tab")
async def close_tab(request: Request, planner_tab: Annotated[str, Header()]) -> None:
    request.app.state.store.close_tab(planner_tab)


@router.get("/page/progress")
async def progress(shelf: _Shelf) -> dict[str, float]:
    """Asking also shows that the tab is still open."""
    return dict(shelf.progress)


@router.post("/page/files")
async def upload(shelf: _Shelf, file: UploadFile) -> dict[str, str]:
    return await _shelved(shelf, file.filename or "", file.file)


@router.delete("/page/files/{key}")
async def remove(shelf: _Shelf, key: str) -> None:
    shelf.remove(key)


@router.post("/page/files/{key}/kind")
async def kind(request: Request, shelf: _Shelf, key: str) -> Response:
    return JSONResponse(await worked(request, "recognise", shelf.path(key)))


@router.post("/page/demos/{name}/{number}")
async def demo(request: Request, shelf: _Shelf, name: str, number: int) -> dict[str, Any]:
    """Put an example's files on the shelf, as if they had been dropped."""
    job = _job(name)
    if not 0 <= number < len(job.demos):
        raise HTTPException(404, "There is no such example.")
    chosen, files = job.demos[number], {}
    further = set(job.file_options)
    names = {FILE: chosen.file} | {each: chosen.given[each] for each in further & chosen.given.keys()}
    for field, file_name in names.items():
        if file_name:
            content = (EXAMPLES / file_name).read_bytes()
        else:
            assert job.template
            file_name = f"{job.template.name}.xlsx"
            content = await worked(request, "template", job.name, is_long=False)
        files[field] = await _shelved(shelf, file_name, io.BytesIO(content))
    return {"files": files, "typed": {each: chosen.given[each] for each in chosen.given.keys() - further}}


@router.post("/page/run")
async def run(request: Request, shelf: _Shelf, form: _FilledForm) -> Response:
    """The summary, or the error, with the file's columns and sheets. The result stays on the shelf."""
    submission = _submission(shelf, form)
    with (
        shelf.adding(submission.result_name(".result"), is_result=True) as (key, path),
        _reporting(shelf, "run") as report,
    ):
        view = await worked(request, "summarise", submission, path, progress=report)
    if "error" in view:
        shelf.remove(key)
    return JSONResponse(view | {"key": key, "resultName": path.stem})


@router.post("/page/curve")
async def curve(request: Request, shelf: _Shelf, form: _FilledForm) -> Response:
    submission = _submission(shelf, form)
    with _reporting(shelf, "curve") as report:
        return JSONResponse(await worked(request, "curve", submission, progress=report))


@router.post("/page/calculator/{part}")
async def calculator(request: Request, part: Literal["answer", "curve"], form: _FilledForm) -> Response:
    """It keeps nothing, so it needs no tab."""
    task = "curve" if part == "curve" else "summarise"
    return JSONResponse(await worked(request, task, _submission(None, form), is_long=False))


@router.post("/page/results/{key}/rows")
async def rows(request: Request, shelf: _Shelf, key: str, part: _SheetPart) -> Response:
    path = shelf.path(key, is_result=True)
    return JSONResponse(await worked(request, "sheet", path, dict(part), is_long=False))


@router.post("/page/results/{key}/download/{ending}")
async def result_file(request: Request, shelf: _Shelf, key: str, ending: Literal["xlsx", "csv"]) -> Response:
    path = shelf.path(key, is_result=True)
    return download(f"{path.stem}.{ending}", await worked(request, "saved", path, f".{ending}"))


@router.post("/page/results/{key}/hand-on")
async def hand_on(request: Request, shelf: _Shelf, key: str) -> dict[str, str]:
    """The next job reads this one's workbook, just as at the command line."""
    result = shelf.path(key, is_result=True)
    content = await worked(request, "saved", result, ".xlsx")
    return await _shelved(shelf, f"{result.stem}.xlsx", io.BytesIO(content))


def _job(name: str) -> Job:
    if name not in JOBS:
        raise HTTPException(404, "There is no such job.")
    return JOBS[name]


def _submission(shelf: Shelf | None, form: _FilledForm) -> Submission:
    files = {name: shelf.path(key) for name, key in form.files.items()} if shelf else {}
    try:
        return submission_of(_job(form.job), form.fields, files)
    except InputError as error:
        raise error_in_page_words(error) from None


async def _shelved(shelf: Shelf, name: str, content: BinaryIO) -> dict[str, str]:
    key = await shelf.add(name, content)
    return {"key": key, "name": shelf.path(key).name}


@contextlib.contextmanager
def _reporting(shelf: Shelf, work: str) -> Iterator[Any]:
    try:
        yield lambda share: shelf.progress.update({work: share})
    finally:
        shelf.progress.pop(work, None)
