"""The routes for scripts and spreadsheets, against the command and the Erlang B recursion."""

import io
import json

import openpyxl
import pytest
from click.testing import CliRunner

from planner.cli import main
from planner.jobs import JOBS
from tests.cases import ROOT

WEEK = ROOT / "data" / "emergency_week.csv"
ONE_INTERVAL = "calls=660&handle_time=120"
CALCULATIONS = {
    "staff": {"calls": "660", "handle_time": "2:00", "redial_first": "80%"},
    "evaluate": {"calls": "660", "handle_time": "120", "operators": "30"},
    "redirect": {"calls": "1350", "handle_time": "120", "operators": "30"},
    "estimate": {"attempts": "2000", "answered": "800", "redial_first": "0.5"},
    "capacity": {"operators": "15", "handle_time": "120"},
}


def erlang_b(load, operators):
    loss = 1.0
    for count in range(1, operators + 1):
        loss = load * loss / (count + load * loss)
    return loss


def command(*words):
    result = CliRunner().invoke(main, list(map(str, words)))
    assert result.exit_code == 0, result.output
    return result


@pytest.mark.parametrize("job", [name for name, job in JOBS.items() if job.is_calculator])
def test_a_calculator_answers_as_the_command_does(client, job, tmp_path):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in CALCULATIONS[job].items()]
    command(job, *flags, "-o", tmp_path / "one.json")
    expected = json.loads((tmp_path / "one.json").read_text())[0]
    results = client.get(f"/api/{job}", params=CALCULATIONS[job]).json()
    assert results.pop("warnings") is not None
    assert results["status"] == "ok" and len(results) > 5 and results.items() <= expected.items()


def test_one_result_is_plain_text_with_the_decimal_mark_asked_for(client):
    reply = client.get(f"/api/staff?{ONE_INTERVAL}&result=required_operators")
    assert reply.headers["content-type"].startswith("text/plain")
    assert reply.text == str(next(count for count in range(99) if erlang_b(22, count) <= 0.01))
    query = "/api/evaluate?calls=660,0&handle_time=120,000&operators=30&result=loss_ratio&decimal=comma"
    whole, fraction = client.get(query).text.split(",")
    assert float(f"{whole}.{fraction}") == pytest.approx(erlang_b(22, 30))


def test_a_decimal_comma_is_read_unless_it_may_mark_thousands(client):
    replies = [client.get(f"/api/staff?{ONE_INTERVAL}&redial_first={each}") for each in ("0,800", "0.8")]
    assert replies[0].json() == replies[1].json()
    assert "1250 or 1.250" in client.get("/api/staff?calls=1,250&handle_time=120").json()["error"]


@pytest.mark.parametrize(
    ("query", "status", "words"),
    [
        ("staff?calls=many&handle_time=120", 400, 'calls is "many"'),
        ("staff?calls=660", 400, "handle_time"),
        (f"staff?{ONE_INTERVAL}&redial_frist=1", 400, "did you mean redial_first"),
        (f"staff?{ONE_INTERVAL}&calls=5", 400, "twice"),
        (f"staff?{ONE_INTERVAL}&result=agents", 400, "required_operators"),
        (f"staff?{ONE_INTERVAL}&carry_over=perhaps", 400, "true or false"),
        (f"staff?{ONE_INTERVAL}&loss_before=5%25&result=required_operators", 422, "unreachable"),
        (f"evaluate?{ONE_INTERVAL}&operators=9&redial_first=1&result=occupancy", 422, "unstable"),
        ("nothing", 404, "Not Found"),
        ("fit", 405, "Not Allowed"),
    ],
)
def test_bad_input_gets_an_error_in_json(client, query, status, words):
    reply = client.get(f"/api/{query}")
    assert reply.status_code == status and words in reply.json()["error"]


@pytest.mark.parametrize("ending", ["csv", "json"])
def test_a_posted_file_gives_the_commands_file(client, ending, tmp_path):
    command("staff", WEEK, "--redial-first", "80%", "-o", tmp_path / f"plan.{ending}")
    fields = {"redial_first": "80%", "format": ending, "patience": ""}
    reply = client.post("/api/staff", data=fields, files={"file": (WEEK.name, WEEK.read_bytes())})
    assert reply.content == (tmp_path / f"plan.{ending}").read_bytes()
    assert f"emergency_week-staff.{ending}" in reply.headers["content-disposition"]


def test_a_workbook_is_the_next_jobs_input_with_a_further_file(client):
    day = "".join(WEEK.read_text().splitlines(keepends=True)[:49])
    plan = client.post("/api/staff", files={"file": ("day.csv", day.encode())}).content
    files = {"file": ("plan.xlsx", plan), "shifts": ("own.csv", b"shift,start,hours\nWhole,00:00,24\n")}
    shifts = client.post("/api/shifts", files=files, data={"format": "json"}).json()
    rows = list(openpyxl.load_workbook(io.BytesIO(plan))["Plan"].values)
    peak = max(row[rows[0].index("Required operators")] for row in rows[1:])
    assert [(each["shift"], each["count"]) for each in shifts] == [("Whole", peak)]


def test_columns_are_chosen_and_troubles_are_in_a_header(client):
    fields = {"column": ["calls=N", "handle_time=T (min)"], "format": "json"}
    reply = client.post("/api/staff", data=fields, files={"file": ("Plän.csv", b"N,T\n660,2\nn/a,2\n")})
    assert [row["status"] for row in reply.json()] == ["ok", "skipped"]
    assert reply.json()[0]["loss_ratio"] == pytest.approx(erlang_b(22, 32))
    assert "Plän.csv, cell A3" in json.loads(reply.headers["planner-troubles"])[1]


@pytest.mark.parametrize(
    "request_parts",
    [
        {"files": {"file": ("x.xlsx", b"PK\x03\x04 cut off")}},
        {"files": {"file": ("x.csv", b"")}},
        {"files": {"file": ("x.csv", b"calls,handle_time\n1,2\n")}, "data": {"format": "pdf"}},
        {"files": {"upload": ("x.csv", b"calls,handle_time\n1,2\n")}},
        {"content": b"no parts", "headers": {"content-type": "multipart/form-data; boundary=b"}},
        {"json": {"calls": 660}},
    ],
)
def test_a_bad_post_is_refused(client, request_parts):
    reply = client.post("/api/staff", **request_parts)
    assert reply.status_code == 400 and reply.json()["error"]


def test_the_description_has_every_job_and_setting(client):
    paths = client.get("/openapi.json").json()["paths"]
    assert set(paths) == {f"/api/{name}" for name in JOBS}
    for name, job in JOBS.items():
        route = paths[f"/api/{name}"]
        form = route["post"]["requestBody"]["content"]["multipart/form-data"]["schema"]["properties"]
        assert {*job.settings, *(each.name for each in job.options), "file", "format"} <= set(form)
        assert ("get" in route) == job.is_calculator
