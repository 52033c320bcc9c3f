"""A year of hours at 10% uncertainty, beside the same year taken as certain."""

from functools import partial

import numpy as np

import planner
from benchmarks.forecasts import SETTINGS, forecast
from benchmarks.timing import duration, in_turns, report


def main() -> None:
    year = forecast(8760)
    unlike = year.assign(handle_time=np.random.default_rng(1).uniform(160, 200, len(year)))
    queue = {"answer_target": "80/20", "patience": 90}
    for label, table, settings in (
        ("redials, 1% loss (aim: 20)", year, SETTINGS),
        ("a queue, 80/20 (aim: 20)", year, queue),
        ("a queue and redials, the first two days", year[:48], SETTINGS | queue),
        ("redials, and another handle time in every row", unlike, SETTINGS),
    ):
        staff = partial(planner.staff, table, jobs=1, **settings)
        plain, time = in_turns(2, (staff, 3), (partial(staff, forecast_uncertainty=0.1), 1))
        report(label, f"{duration(time)}, {time / plain:.1f} times the plain run")
