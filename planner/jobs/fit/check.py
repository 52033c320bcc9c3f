"""The model's prediction of the log's later part, set beside what happened.

A check is a table of counts with a row for each day: the attempts, and for each of `MEASURES` what was
observed, what was predicted, and the variance that chance alone would give.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

CHECK = "Check"
"""The further table with the checks of all groups."""

LOST, ANSWERED_IN_TIME = MEASURES = ("lost", "in_time")
_HARMLESS = {LOST: 0.03, ANSWERED_IN_TIME: 0.05}  # of attempts; about what one operator in twenty changes
_BY_CHANCE = 0.01  # a miss that chance gives more often than this proves nothing


@dataclass(frozen=True)
class Agreement:
    """Of one measure, as shares of the attempts."""

    observed: float
    predicted: float
    miss: float  # on a day: the root mean square, weighted by the days' attempts
    by_chance: float  # the same, were the model exact
    is_off: bool


def agreement(check: pd.DataFrame, measure: str) -> Agreement:
    attempts, total = check["attempts"], check["attempts"].sum()
    observed, predicted = check[f"{measure}_observed"], check[f"{measure}_predicted"]
    miss = math.sqrt(((observed - predicted) ** 2 / attempts).sum() / total)
    by_chance = math.sqrt((check[f"{measure}_variance"] / attempts).sum() / total)
    # The settings were fitted on as short a log, and their own error adds about one day's worth of chance.
    allowed = (
        by_chance**2 * (special.chdtri(len(check), _BY_CHANCE) + special.chdtri(1, _BY_CHANCE)) / len(check)
    )
    is_off = bool(miss**2 > max(allowed, by_chance**2 + _HARMLESS[measure] ** 2))
    return Agreement(observed.sum() / total, predicted.sum() / total, miss, by_chance, is_off)


def by_day(check: pd.DataFrame) -> pd.DataFrame:
    """All groups together."""
    return check.drop(columns="group").groupby("day", as_index=False, sort=False).sum()


def as_shares(check: pd.DataFrame) -> pd.DataFrame:
    """For people: shares of the attempts, and the margin within which chance leaves 19 days in 20."""
    shares = check.filter(["group", "day", "attempts"])
    for measure, name in ((LOST, "lost"), (ANSWERED_IN_TIME, "service_level")):
        for part in ("observed", "predicted"):
            shares[f"{name}_{part}"] = check[f"{measure}_{part}"] / check["attempts"]
        shares[f"{name}_by_chance"] = 1.96 * np.sqrt(check[f"{measure}_variance"]) / check["attempts"]
    return shares
