"""Invented centres whose true rates are known, so that a forecast can be held against them."""

import warnings

import numpy as np
import pandas as pd

import planner

FIRST_DAY = pd.Timestamp("2026-03-02")  # of every forecast; a Monday
WEEKDAYS = np.array([1.3, 1.1, 1.0, 1.0, 0.9, 0.5, 0.4])


def rates(weeks, calls=100.0, minutes=60, ahead=14, first_day=FIRST_DAY):
    """By start: a centre that is always open, for some weeks before the first day and some days from it."""
    first, end = first_day - pd.Timedelta(weeks=weeks), first_day + pd.Timedelta(days=ahead)
    starts = pd.date_range(first, end, freq=f"{minutes}min", inclusive="left", unit="s")
    hours = starts.hour + starts.minute / 60
    shape = 1 - 0.7 * np.cos(2 * np.pi * (hours - 2) / 24) if minutes < 1440 else 1
    return pd.Series(calls * shape * WEEKDAYS[starts.day_of_week], starts)


def on(true, *days):
    return true.index.normalize().isin(pd.to_datetime(list(days)))


def leads(true):
    """Days from the first day of the forecast."""
    return (true.index.normalize() - FIRST_DAY).days.to_numpy()


def counts(true, day_noise=0.0, seed=0):
    random = np.random.default_rng(seed)
    day = pd.factorize(true.index.normalize())[0]
    return pd.Series(random.poisson(true * random.lognormal(0, day_noise, day.max() + 1)[day]), true.index)


def history(true, day_noise=0.0, seed=0, first_day=FIRST_DAY):
    past = counts(true[true.index < first_day], day_noise, seed)
    return pd.DataFrame({"start": past.index, "calls": past.to_numpy()})


def warned(job, table, **options):
    """The result, and its warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("error")
        warnings.simplefilter("always", planner.PlannerWarning)
        result = job(table, **options)
    return result, " ".join(str(each.message) for each in caught)


def forecast(table, **options):
    return warned(planner.forecast, table, **options)[0]


def error(result, true):
    """WAPE against the true rates, over every interval that either has."""
    calls = result.set_index("start")["calls"]
    true = true[true.index >= calls.index.min().normalize()]
    return calls.sub(true, fill_value=0).abs().sum() / true.sum()


def day_total(result, day):
    return result["calls"][result["start"].dt.normalize() == day].sum()
