"""The description of a job's routes, for /openapi.json."""

from typing import Any

from planner.jobs.definition import Form, Job, Option
from planner.settings.definitions import Setting
from planner.settings.values import default_in_words, how_to_write
from planner.web.forms import definitions_of
from planner.web.guard import UPLOAD_MEGABYTES
from planner.web.submission import FILE, READING_OPTIONS
from planner.web.working import MEDIA_TYPES

DECIMALS = ("point", "comma")
_TEXT, _UPLOAD = {"type": "string"}, {"type": "string", "format": "binary"}
_BY_FORM: dict[Form, dict[str, Any]] = {
    Form.SWITCH: {"type": "boolean"},
    Form.PAIRS: {"type": "array", "items": _TEXT},
    Form.FILE: _UPLOAD,
}
_DECIMAL = _TEXT | {
    "enum": list(DECIMALS),
    "description": "With comma, 1,250 is read as 1.25, and a single result is written with a comma.",
}
_ERROR = {"type": "object", "required": ["error"], "properties": {"error": _TEXT, "about": _TEXT}}


def of_get(job: Job) -> dict[str, Any]:
    """Arguments for FastAPI's `add_api_route`."""
    fields: dict[str, dict[str, Any]] = {
        **{each.name: _schema(each) for each in definitions_of(job, has_file=False)},
        "result": _TEXT | {"description": "The name of one result, to get it alone as plain text."},
        "decimal": _DECIMAL,
    }
    parameters = [
        {"name": name, "in": "query", "description": schema["description"], "schema": schema}
        for name, schema in fields.items()
    ]
    reply = {
        "description": "The results by name, with status, note and warnings; or the one that was asked for.",
        "content": {"application/json": {"schema": {"type": "object"}}, "text/plain": {"schema": _TEXT}},
    }
    errors = {422: "The one result that was asked for has no sound value."}
    return _route(job, f"{job.name}_one_interval", reply, errors, parameters=parameters)


def of_post(job: Job) -> dict[str, Any]:
    fields = {
        FILE: _UPLOAD | {"description": job.input_help},
        **{each.name: _schema(each) for each in (*definitions_of(job, has_file=True), *READING_OPTIONS)},
        "format": _TEXT | {"enum": list(MEDIA_TYPES), "default": "xlsx"},
        "decimal": _DECIMAL,
    }
    form = {"type": "object", "properties": fields} | ({"required": [FILE]} if job.needs_table else {})
    reply = {
        "description": "The file that the command would write.",
        "content": {each: {} for each in MEDIA_TYPES.values()},
        "headers": {
            "Planner-Warnings": {"description": "The warnings, as a JSON list.", "schema": _TEXT},
            "Planner-Troubles": {"description": "A JSON list, empty if every row is ok.", "schema": _TEXT},
        },
    }
    errors = {413: f"The upload is larger than {UPLOAD_MEGABYTES} MB."}
    body = {"required": True, "content": {"multipart/form-data": {"schema": form}}}
    return _route(job, job.name, reply, errors, requestBody=body)


def _route(job: Job, name: str, reply: object, errors: dict[int, str], **extra: object) -> dict[str, Any]:
    errors = {400: "Bad input.", 403: "The request comes from another site.", **errors}
    responses = {200: reply} | {
        status: {"description": meaning, "content": {"application/json": {"schema": _ERROR}}}
        for status, meaning in errors.items()
    }
    return {"summary": job.purpose, "operation_id": name, "responses": responses, "openapi_extra": extra}


def _schema(definition: Option | Setting) -> dict[str, Any]:
    if isinstance(definition, Option):
        return _BY_FORM.get(definition.form, _TEXT) | {"description": definition.help}
    default = default_in_words(definition)
    how = f"To give it, {how_to_write(definition)}." + (f" Default: {default}." if default else "")
    choices = {"enum": list(definition.choices)} if definition.choices else {}
    return _TEXT | choices | {"description": f"{definition.help} {how}"}
