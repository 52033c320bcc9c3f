"""Run the benchmarks named on the command line, or all of them."""

import importlib
import sys
import warnings

NAMES = ("peers", "solve", "queue", "carry_over", "growth", "reading", "shifts", "fit")

if unknown := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"No benchmark is called {', '.join(unknown)}; choose from {', '.join(NAMES)}.")
warnings.simplefilter("ignore")
for name in sys.argv[1:] or NAMES:
    module = importlib.import_module(f"benchmarks.{name}")
    print(f"{name}: {(module.__doc__ or '').splitlines()[0]}", flush=True)
    module.main()
