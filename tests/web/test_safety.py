"""Who may ask, what is kept, and how work ends."""

import contextlib
import os
import pickle
import socket
import subprocess
import sys
import time

import httpx
import psutil
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from planner.cli import main
from planner.web.guard import UPLOAD_MEGABYTES
from planner.web.pool import PROCESSES
from planner.web.store import SILENT_MINUTES, Shelf, Store
from tests.cases import ROOT
from tests.web.serving import endless_forecast, serving, until

CALCULATION = "/api/staff?calls=660&handle_time=120"
FORECAST = {"file": ("mine.csv", b"calls,handle_time\n660,120\n")}


@contextlib.contextmanager
def tab(client):
    headers = {"Planner-Tab": client.post("/page/tab").json()["secret"]}
    yield headers
    client.delete("/page/tab", headers=headers)


@contextlib.contextmanager
def endless_work(server):
    """Its client goes away when the block ends."""
    request = httpx.Request("POST", f"{server.address}/api/staff", files={"file": endless_forecast()})
    head = "".join(f"{name}: {value}\r\n" for name, value in request.headers.items())
    with socket.create_connection((request.url.host, request.url.port)) as connection:
        connection.sendall(f"POST /api/staff HTTP/1.1\r\n{head}\r\n".encode() + request.read())
        yield


def test_it_listens_on_loopback_alone(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert [each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN] == ["127.0.0.1"]


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "elsewhere.example"},
        {"Host": "127.0.0.1.elsewhere.example:8765"},
        {"Origin": "https://elsewhere.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Referer": "https://elsewhere.example/page"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"},
        {"Sec-Fetch-Site": "same-site"},
        {"Sec-Fetch-Site": "none", "Sec-Purpose": "prefetch"},
    ],
)
def test_a_request_from_another_site_is_refused(client, headers):
    for reply in (
        client.get(CALCULATION, headers=headers),
        client.post("/api/staff", files=FORECAST, headers=headers),
        client.post("/page/tab", headers=headers),
    ):
        assert reply.status_code == 403 and reply.json()["error"]


def test_its_own_names_and_a_link_to_the_page_are_accepted(client):
    own = f"localhost:{client.base_url.port}"
    assert client.get(CALCULATION, headers={"Host": own, "Origin": f"http://{own}"}).is_success
    page = client.get("/", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"})
    assert page.is_success and "frame-ancestors 'none'" in page.headers["content-security-policy"]


@pytest.mark.parametrize("name", ["file", "shifts", "output", "scheduler", "executor", "jobs"])
def test_no_field_names_a_path_or_a_scheduler(client, name, tmp_path):
    reply = client.post("/api/shifts", files=FORECAST, data={name: str(tmp_path / "shifts.csv")})
    assert reply.status_code == 400 and name in reply.json()["error"]


@given(name=st.text() | st.sampled_from(["../../up.csv", r"C:\x\NUL.csv", "..", "a" * 999, "-o"]))
def test_any_name_of_an_upload_stays_on_its_shelf(name, tmp_path):
    with contextlib.closing(Shelf(tmp_path)) as shelf, shelf.adding(name) as (key, path):
        path.write_bytes(b"")
        assert path.resolve().parent.name == key and not path.name.upper().startswith(("NUL.", "-"))


def test_the_upload_limit_holds_without_a_stated_length(client, server):
    def parts():
        yield b'--b\r\nContent-Disposition: form-data; name="file"; filename="large.csv"\r\n\r\n'
        yield from [b"0" * 2**20] * (UPLOAD_MEGABYTES + 1)

    headers = {"content-type": "multipart/form-data; boundary=b"}
    reply = client.post("/api/staff", content=parts(), headers=headers)
    assert reply.status_code == 413 and f"{UPLOAD_MEGABYTES} MB" in reply.json()["error"]
    assert "large.csv" not in server.kept_files()


def test_an_upload_is_neither_kept_nor_logged(client, server):
    log = b"start,caller,outcome\nyesterday,+442079460123,perhaps\n"
    reply = client.post("/api/fit", files={"file": ("callers.csv", log)})
    assert reply.status_code == 400 and str(server.folder) not in reply.text
    assert "callers.csv" not in server.kept_files()
    assert len(server.log().splitlines()) == 2, server.log()


def test_a_tab_reaches_only_its_own_files(client, server):
    with tab(client) as own, tab(client) as other:
        key = client.post("/page/files", files=FORECAST, headers=own).json()["key"]
        form = {"job": "staff", "files": {"file": key}}
        result = client.post("/page/run", json=form, headers=own).json()["key"]
        for headers in (other, {}):
            assert client.post("/page/run", json=form, headers=headers).status_code == 404
            assert client.post(f"/page/results/{result}/download/csv", headers=headers).status_code == 404
            client.delete(f"/page/files/{result}", headers=headers)
        assert client.post(f"/page/results/{result}/download/csv", headers=own).is_success
    assert not [name for name in server.kept_files() if name.startswith("mine")]


def test_an_upload_cannot_pass_for_a_result(client):
    with tab(client) as own:
        key = client.post("/page/files", files={"file": ("x.result", pickle.dumps(1))}, headers=own).json()[
            "key"
        ]
        assert client.post(f"/page/results/{key}/download/csv", headers=own).status_code == 404


def test_the_files_of_a_silent_tab_and_of_a_crashed_server_are_deleted(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    store, crashed, running = Store(), Store(), Store()
    os.utime(crashed.folder, (0, 0))
    silent, _ = (store.shelf(store.open_tab()) for _ in range(2))
    silent.last_used = time.monotonic() - 60 * SILENT_MINUTES - 1
    store.tidy()
    assert len(list(store.folder.iterdir())) == 1
    assert running.folder.exists() and not crashed.folder.exists()


def test_huge_jobs_block_no_calculation_and_end_with_their_clients(client, server):
    until(server.is_idle)
    with contextlib.ExitStack() as stack:
        for _ in range(PROCESSES + 1):
            stack.enter_context(endless_work(server))
        until(lambda: not server.is_idle())
        assert client.get(CALCULATION).json()["status"] == "ok"
        assert len(server.workers()) <= PROCESSES + 1  # and multiprocessing's own helper
    until(server.is_idle, 60)
    assert "upload" not in server.kept_files()


@pytest.mark.parametrize("ending", ["terminate", "kill"])
def test_neither_work_nor_files_survive_the_server(ending, tmp_path):
    with serving(tmp_path) as server, endless_work(server):
        assert httpx.get(server.address + CALCULATION, timeout=None, trust_env=False).is_success
        until(server.kept_files)
        workers = server.workers()
        getattr(server.process, ending)()

        def is_gone(process):
            with contextlib.suppress(psutil.NoSuchProcess):
                return process.status() == psutil.STATUS_ZOMBIE
            return True

        until(lambda: all(map(is_gone, workers)) and not server.kept_files(), 30)
    assert "Traceback" not in server.log()


def test_a_port_in_use_gets_a_clear_message(client):
    result = CliRunner().invoke(main, ["serve", "--no-browser", "--port", str(client.base_url.port)])
    assert result.exit_code == 2 and "already in use" in result.output and "--port" in result.output


@pytest.mark.parametrize(
    ("module", "unwanted"), [("cli", {"fastapi", "uvicorn", "plotly"}), ("web.server", {"pandas", "numba"})]
)
def test_neither_side_loads_the_others_libraries(module, unwanted):
    code = f"import sys, planner.{module}; print(*sys.modules)"
    assert not unwanted & set(
        subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    )
