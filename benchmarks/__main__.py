"""Run the benchmarks named on the command line, or all of them."""

import importlib
import subprocess
import sys
import warnings

NAMES = (
    "peers",
    "solve",
    "queue",
    "queue_parts",
    "starting",
    "carry_over",
    "growth",
    "reading",
    "periods",
    "shifts",
    "roster",
    "fit",
    "forecast",
    "uncertainty",
    "web",
)

names = sys.argv[1:] or NAMES
if unknown := set(names) - set(NAMES):
    sys.exit(f"No benchmark is called {', '.join(unknown)}; choose from {', '.join(NAMES)}.")
if len(names) > 1:  # each in a process of its own, so that none inherits another's memory
    sys.exit(max(subprocess.run([sys.executable, "-m", "benchmarks", name]).returncode for name in names))
warnings.simplefilter("ignore")
module = importlib.import_module(f"benchmarks.{names[0]}")
print(f"{names[0]}: {(module.__doc__ or '').splitlines()[0]}", flush=True)
module.main()
