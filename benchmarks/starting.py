"""The processor time of a whole command for one interval, on an empty cache of kernels and on a warm one."""

import os
import subprocess
import sys
import tempfile

from benchmarks.timing import duration, report

COMMAND = "staff --calls 2000 --handle-time 180 --answer-target 80/20 --patience 60 --redial-first 50%"


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:
        report("the first run, with a queue and redials", duration(_processor_time(cache)))
        report("a later run", duration(min(_processor_time(cache) for _ in range(5))))


def _processor_time(cache: str) -> float:
    """Of a child process, which Windows does not report."""
    before = os.times()
    words = [sys.executable, "-m", "planner", *COMMAND.split()]
    subprocess.run(words, env=os.environ | {"NUMBA_CACHE_DIR": cache}, check=True, capture_output=True)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system
