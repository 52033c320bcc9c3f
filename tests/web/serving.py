"""A real server and a real browser, for the tests, the benchmark and the README's picture."""

import contextlib
import os
import re
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

from tests.cases import ROOT

BROWSER = os.environ.get("PLANNER_BROWSER") or shutil.which("chromium") or shutil.which("chromium-browser")
PATIENCE = 180  # seconds; a first run compiles the solvers, perhaps beside other tests


@dataclass
class Server:
    address: str
    process: subprocess.Popen
    folder: Path

    def kept_files(self):
        return sorted(name for _, _, names in os.walk(self.folder / "temporary") for name in names)

    def log(self):
        return (self.folder / "log").read_text()

    def workers(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def is_idle(self):
        """Whether its processes use next to no processor time."""

        def seconds():
            return {each.pid: sum(each.cpu_times()[:2]) for each in self.workers()}

        with contextlib.suppress(psutil.NoSuchProcess):
            before = seconds()
            time.sleep(0.5)
            return all(now - before.get(pid, -1) < 0.02 for pid, now in seconds().items())
        return False


@contextlib.contextmanager
def serving(folder):
    """`planner serve` on a free port, with its temporary files and its output in this folder."""
    (folder / "temporary").mkdir()
    command = [sys.executable, "-m", "planner", "serve", "--port", "0", "--no-browser"]
    environment = os.environ | {"TMPDIR": str(folder / "temporary")}
    with (folder / "log").open("w") as log:
        process = subprocess.Popen(command, cwd=ROOT, env=environment, stdout=log, stderr=log)
    try:
        server = Server("", process, folder)
        until(lambda: "Ctrl-C" in server.log() or process.poll() is not None)
        server.address = re.search(r"http://127\.0\.0\.1:\d+", server.log())[0]
        yield server
    finally:
        process.terminate()
        process.wait()


@contextlib.contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=BROWSER) as browser:
        yield browser


def until(condition, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)


def endless_forecast():
    """Many minutes of work: large queues with redials, no two alike."""
    rows = (f"{20_000 + row},300,600,95%,1200" for row in range(20_000))
    return "\n".join(["calls,handle_time,patience,redial_first,redial_delay", *rows]).encode()
