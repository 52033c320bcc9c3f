"""Processor time and memory of `planner fit`, from CSV to workbook, on logs of growing length."""

import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.timing import duration, report
from tests.jobs.fit.simulator import Centre, simulate

_ATTEMPTS_AN_HOUR = 1150  # about, redials included
_MEASURED = """
import resource, sys, time
from planner.cli import main
main(["fit", sys.argv[1], "-o", sys.argv[2]], standalone_mode=False)
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(time.process_time(), peak)
"""
_SIMULATED = "import sys; from benchmarks.fit import write_log; write_log(sys.argv[1], int(sys.argv[2]))"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        log, workbook = str(Path(folder, "log.csv")), str(Path(folder, "fit.xlsx"))
        costs = {}
        for rows in (1000, 250_000, 1_000_000):
            # A child inherits its parent's peak memory, so the log is made in a process of its own.
            _python(_SIMULATED, log, str(rows))
            seconds, peak = costs[rows] = tuple(map(float, _python(_MEASURED, log, workbook).split()[-2:]))
            report(f"{rows:,} rows", f"{duration(seconds)}, {peak / 1e6:,.0f} MB")
    least, quarter, whole = costs.values()
    for place, name in enumerate(("time", "memory")):
        growth = (whole[place] - least[place]) / (quarter[place] - least[place])
        report(f"{name} for four times the rows, start-up taken off", f"{growth:.1f} times")


def write_log(path: str, rows: int) -> None:
    """A busy centre's log with every optional column."""
    centre = Centre((1000,) * (rows // _ATTEMPTS_AN_HOUR * 11 // 10 + 3), operators=48, places=8, unknown=0.2)
    log = simulate(centre, seed=1).drop(columns="first").iloc[:rows]
    assert len(log) == rows
    log["caller"] = log["caller"].str.replace("C", "+44 7700 ")
    log.assign(call_id=log.index + 1, group="Everyone").to_csv(path, index=False)


def _python(code: str, *arguments: str) -> str:
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.run(
        command, check=True, capture_output=True, text=True, cwd=Path(__file__).parents[1]
    ).stdout
