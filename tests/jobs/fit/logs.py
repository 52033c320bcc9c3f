"""Small logs to count by hand, and a quiet way to fit them."""

import warnings

import pandas as pd

import planner
from planner.jobs.fit.findings import Findings
from planner.settings.run import Run
from tests.jobs.fit.simulator import MONDAY

COLUMNS = ["start", "caller", "outcome", "wait", "handle_time"]


def log_of(*calls, more=()):
    """Each call begins with its seconds after midnight. A last call at 20:00 keeps the log's end away."""
    rows = [*calls, (72_001, "last", "answered", 0, 100, *calls[0][len(COLUMNS) :])]
    log = pd.DataFrame(rows, columns=[*COLUMNS, *more], dtype=object)
    return log.assign(start=MONDAY + pd.to_timedelta(log["start"].astype(int), unit="s"))


def fit(log, **keywords):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", planner.PlannerWarning)
        return planner.fit(log, **keywords)


def values(fitted):
    return dict(zip(fitted["setting"], fitted["value"], strict=True))


def observations(fitted):
    return dict(zip(fitted["setting"], fitted["observations"], strict=True))


def findings_of(fitted):
    return Findings(**Run.of(fitted.attrs).details)


def warned(fitted):
    return " ".join(Run.of(fitted.attrs).warnings)
