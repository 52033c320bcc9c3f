"""A calculator request against an empty reply, and a redrawn page against the command."""

import contextlib
import http.client
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.timing import best_time, duration, report
from tests.cases import ROOT
from tests.web.serving import BROWSER, Server, chromium, serving, until

_REQUESTS, _CHANGES = 300, 20
_EMPTY_APP = """
import sys, fastapi, uvicorn
app = fastapi.FastAPI()
@app.get("/")
async def empty(): return {}
uvicorn.run(app, port=int(sys.argv[1]), log_level="error")
"""
# From the changed field until the figures are new and Plotly has drawn the chart that is in sight.
_REDRAW = """async (text) => {
    const field = document.querySelector(".step [name=redial_first]");
    const plot = document.querySelector(".step .plot");
    const drawn = new Promise((resolve) => plot.once("plotly_react", resolve)), began = performance.now();
    field.value = text;
    field.dispatchEvent(new Event("change"));
    await drawn;
    document.body.getBoundingClientRect();
    return (performance.now() - began) / 1000;
}"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as server:
        until(server.is_idle)
        _calculator(int(server.address.rpartition(":")[2]))
        if BROWSER:
            _redraw(server)
        else:
            report("a changed setting", "not measured: there is no Chromium")


def _calculator(port: int) -> None:
    """Medians, in turns, of requests that all differ."""
    with _empty_server() as empty_port:
        empty, own = (http.client.HTTPConnection("127.0.0.1", each) for each in (empty_port, port))
        query = "/api/staff?calls={}&handle_time=120&redial_first=0.8"
        times = [(_get(empty, "/"), _get(own, query.format(500 + each))) for each in range(_REQUESTS)]
    bare, calculated = map(statistics.median, zip(*times, strict=True))
    report("FastAPI's empty reply", duration(bare))
    report("a calculator request", f"{duration(calculated)} (to reach: {duration(2 * bare + 0.01)})")


def _redraw(server: Server) -> None:
    week, plan = ROOT / "data" / "emergency_week.csv", server.folder / "plan.xlsx"
    words = [sys.executable, "-m", "planner", "staff", week, "--redial-first", "80%", "-o", plan]
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(server.address)
        page.get_by_text("A week at an emergency centre").click()
        page.locator(".step .main-svg").first.wait_for()
        redraws, commands = [], []
        for change in range(_CHANGES):
            if change % 4 == 0:
                commands.append(best_time(lambda: subprocess.run(words, check=True, capture_output=True), 1))
            page.wait_for_timeout(300)  # for the last change to be painted
            redraws.append(page.evaluate(_REDRAW, f"{50 + change}%"))
    for word, pick in (("best", min), ("median", statistics.median)):
        redraw, command = pick(redraws), pick(commands)
        report(f"the command on the example week, {word}", duration(command))
        ratio = f"{redraw / command:.3f} of it (to reach: 0.1)"
        report(f"a changed setting until redrawn, {word}", f"{duration(redraw)}, {ratio}")


def _get(connection: http.client.HTTPConnection, path: str) -> float:
    began = time.perf_counter()
    connection.request("GET", path)
    reply = connection.getresponse()
    assert reply.read() and reply.status == 200
    return time.perf_counter() - began


@contextlib.contextmanager
def _empty_server() -> Iterator[int]:
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]

    def is_listening() -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with subprocess.Popen([sys.executable, "-c", _EMPTY_APP, str(port)]) as process:
        try:
            until(is_listening)
            yield port
        finally:
            process.terminate()
