"""The forecast finds the true rates of invented centres."""

import holidays
import numpy as np
import pandas as pd
import pytest

import planner
from tests.jobs.forecast.histories import (
    FIRST_DAY,
    counts,
    day_total,
    error,
    forecast,
    history,
    leads,
    on,
    rates,
    warned,
)


def test_the_weekday_and_the_shape_of_the_day():
    true = rates(12)
    true[(true.index.day_of_week == 0) & (true.index.hour == 10)] *= 1.5
    result = forecast(history(true))
    assert list(result) == ["start", "calls", "forecast_uncertainty", "calls_low", "calls_high"]
    assert error(result, true) < 0.025
    assert result["calls"][10] == pytest.approx(true[FIRST_DAY + pd.Timedelta(hours=10)], rel=0.07)


@pytest.mark.parametrize("weekly", [0.02, -0.01])
def test_a_trend_goes_on(weekly):
    true = rates(20, 3000, 1440, ahead=28)
    true *= (1 + weekly) ** (leads(true) / 7)
    assert error(forecast(history(true, 0.03), days=28), true) < 0.025


@pytest.mark.parametrize("factor", [1.4, 0.6])
def test_a_step_in_the_level_is_followed(factor):
    true = rates(30, 3000, 1440)
    true[leads(true) >= -14] *= factor
    assert error(forecast(history(true, 0.04)), true) < 0.04


def test_a_step_in_the_last_days_is_not_believed_yet_and_is_warned_of():
    true = rates(12, 3000, 1440)
    result, warning = warned(planner.forecast, history(true * np.where(leads(true) >= -4, 2, 1), 0.03))
    assert error(result, true) < 0.08
    assert "more calls than usual" in warning


def test_the_turn_of_the_month():
    true = rates(40, 3000, 1440, ahead=35)
    true[true.index.day <= 2] *= 1.4
    result = forecast(history(true, 0.03), days=35)
    assert day_total(result, "2026-04-01") == pytest.approx(true["2026-04-01"], rel=0.06)
    assert error(result, true) < 0.025


def test_the_season_from_two_years():
    true = rates(106, 3000, 1440, ahead=120)
    true *= 1 + 0.3 * np.sin(2 * np.pi * leads(true) / 365.25)
    assert error(forecast(history(true, 0.04), days=120), true) < 0.04


def test_holidays_and_the_days_after():
    first = pd.Timestamp("2026-05-18")
    true, days = rates(60, 3000, 1440, first_day=first), pd.to_datetime(list(holidays.US(years=[2025, 2026])))
    true[true.index.isin(days)] *= 0.4
    true[true.index.isin(days + pd.Timedelta(days=1))] *= 1.3
    result = forecast(history(true, 0.03, first_day=first), holidays="us")
    for day in ("2026-05-25", "2026-05-26", "2026-05-27"):
        assert day_total(result, day) == pytest.approx(true[day], rel=0.08)


def test_a_centre_that_closes_on_holidays_has_no_rows_on_the_next():
    first = pd.Timestamp("2026-05-11")
    true = rates(22, first_day=first)
    true = true[~on(true, *holidays.Germany(subdiv="BY", years=[2025, 2026]))]
    result, warning = warned(planner.forecast, history(true, first_day=first), holidays="DE-BY")
    assert day_total(result, "2026-05-14") == 0
    assert "Taken as closed" in warning and "Ascension" in warning
    assert error(result, true) < 0.05


def test_special_days_of_one_kind_are_alike():
    true, mailings = rates(16), ["2025-12-09", "2026-01-15", "2026-02-10", "2026-03-04"]
    true[on(true, *mailings)] *= 1.8
    days = pd.DataFrame({"date": [*mailings, "2026-03-10", "2026-03-12"]})
    days["kind"] = ["Mailing", "mailing", "Mailing", "Mailing", "strike", "Closed"]
    result, warning = warned(planner.forecast, history(true, 0.02), special_days=days)
    assert day_total(result, "2026-03-04") == pytest.approx(true["2026-03-04"].sum(), rel=0.06)
    assert day_total(result, "2026-03-12") == 0
    assert "no day like strike" in warning
    assert result.set_index("start")["forecast_uncertainty"]["2026-03-10"].min() > 0.3


@pytest.mark.parametrize("writes_zeros", [True, False])
@pytest.mark.parametrize("calls", [100, 1.5])
def test_opening_hours(writes_zeros, calls):
    true = rates(12, calls)
    weekday, hour = true.index.day_of_week, true.index.hour
    true[(hour < 8) | (hour >= np.where(weekday == 5, 13, 20)) | (weekday == 6)] = 0
    past = history(true)
    result = forecast(past if writes_zeros else past[past["calls"] > 0])
    assert list(result["start"]) == list(true.index[(true > 0) & (leads(true) >= 0)])
    assert result["calls"].sum() == pytest.approx(true[leads(true) >= 0].sum(), rel=0.1)


@pytest.mark.parametrize("is_longer", [True, False])
def test_new_opening_hours(is_longer):
    true = rates(20)
    is_short = (leads(true) < -21) == is_longer
    true = true[(true.index.hour >= 8) & (true.index.hour < np.where(is_short, 17, 21))]
    result = forecast(history(true))
    assert result["start"].dt.hour.max() == (20 if is_longer else 16)
    assert error(result, true) < 0.04


@pytest.mark.parametrize("writes_zeros", [True, False])
@pytest.mark.parametrize("calls", [0.05, 0.4])
def test_tiny_counts_keep_every_interval_open(calls, writes_zeros):
    true = rates(26, calls, 30)
    past = history(true)
    result = forecast(past if writes_zeros else past[past["calls"] > 0], first_day=FIRST_DAY)
    assert len(result) == 14 * 48
    assert result["calls"].sum() == pytest.approx(true[leads(true) >= 0].sum(), rel=0.15)
    assert error(result, true) < 0.25


def test_gaps_outages_and_surges_are_discounted_and_listed():
    true = rates(16)
    seen = true * np.where(on(true, "2026-02-24"), 5, 1) * np.where(on(true, "2026-02-11"), 0.1, 1)
    seen[on(true, "2026-02-26") | (on(true, "2026-02-17") & (true.index.hour // 6 == 2))] = 0
    past = history(seen)
    result = forecast(past[~past["start"].between("2026-01-05", "2026-01-18 23:00")].iloc[:-10])
    assert error(result, true) < 0.03
    assert result["forecast_uncertainty"].max() < 0.06
    listed = planner.discounted_days(result).set_index("date")["reason"]
    for day, words in [
        ("02-24", "more"),
        ("02-11", "fewer"),
        ("02-26", "no calls"),
        ("02-17", "part"),
        ("01-07", "gap"),
    ]:
        assert words in listed[f"2026-{day}"]
    assert len(listed) <= 14 + 5 + 3


def test_clock_changes():
    starts = pd.date_range("2025-10-06", "2026-04-06", freq="h", tz="Europe/Berlin", inclusive="left")
    for times in (starts, starts.tz_localize(None)):
        result = forecast(pd.DataFrame({"start": times, "calls": 50 + starts.hour}))
        assert result["calls"].to_numpy() == pytest.approx(np.tile(50 + np.arange(24), 14), rel=0.002)


def test_a_report_that_changed_from_hours_to_half_hours():
    true = rates(12, minutes=30)
    past = history(true).set_index("start")
    past = pd.concat([past[:"2026-01-10"].resample("h").sum(), past["2026-01-11":]])
    assert error(forecast(past), true.resample("h").sum()) < 0.03


def test_the_handle_time_is_by_time_of_day_and_weighted_by_calls():
    past = history(rates(8, minutes=30))
    is_first_half = past["start"].dt.minute == 0
    past["calls"] = np.where(is_first_half, 90, 10)
    past["AHT"] = np.where(is_first_half, 100, 300) * np.where(past["start"].dt.hour < 12, 1, 2)
    past.loc[[1000, 2600], "AHT"] = 0, 30_000
    result = forecast(past, interval_minutes=60)
    assert result["handle_time"].to_numpy() == pytest.approx(np.tile(np.repeat([120, 240], 12), 14), rel=0.06)


@pytest.mark.parametrize("noise", [0, 0.1, 0.25])
def test_the_uncertainty_is_that_of_the_rate_and_the_range_holds_nine_in_ten(noise):
    true = rates(30, 30, ahead=28)
    result = forecast(history(true, noise), days=28)
    uncertainty = result["forecast_uncertainty"]
    assert uncertainty.mean() == pytest.approx(noise, rel=0.25, abs=0.035)
    assert uncertainty.is_monotonic_increasing
    came = np.array([counts(true, noise, seed)[result["start"]] for seed in range(1, 30)])
    assert (
        0.86
        < ((came >= result["calls_low"].to_numpy()) & (came <= result["calls_high"].to_numpy())).mean()
        < 0.95
    )


def test_the_uncertainty_grows_with_the_lead_where_the_level_wanders():
    true = rates(40, 5000, 1440, ahead=28)
    true *= np.exp(np.random.default_rng(1).normal(0, 0.03, len(true)).cumsum())
    uncertainty = forecast(history(true, 0.02), days=28)["forecast_uncertainty"]
    assert uncertainty.iloc[-1] > 1.5 * uncertainty.iloc[0]


@pytest.mark.parametrize("day", ["2026-03-15", "2026-03-31", "2026-04-01"])
def test_a_strong_effect_that_comes_each_month_is_no_freak(day):
    true = rates(40, 3000, 1440, ahead=35)
    true[true.index.is_month_end if day.endswith("31") else true.index.day == int(day[-2:])] *= 2
    assert day_total(forecast(history(true, 0.03), days=35), day) == pytest.approx(true[day], rel=0.06)


@pytest.mark.parametrize(("first", "last"), [(335, 365), (325, 356)])
def test_a_rush_that_comes_each_year_is_no_step_in_the_level(first, last):
    start = pd.Timestamp("2026-11-09")
    true = rates(110, 3000, 1440, ahead=70, first_day=start)
    true[(true.index.day_of_year >= first) & (true.index.day_of_year <= last)] *= 1.5
    assert error(forecast(history(true, 0.04, first_day=start), days=70), true) < 0.07


def test_a_short_history_is_not_thrown_by_a_surge():
    true = rates(3)
    result = forecast(history(true * np.where(on(true, "2026-02-25"), 5, 1)))
    assert error(result, true) < 0.04
    assert list(planner.discounted_days(result)["date"]) == [pd.Timestamp("2026-02-25")]


def test_a_mistyped_year_does_not_move_the_forecast():
    past = history(rates(5))
    past.loc[5, "start"] = pd.Timestamp("2062-01-26 05:00")
    result, warning = warned(planner.forecast, past)
    assert result["start"][0] == FIRST_DAY and "2062-01-26 was left out" in warning


def test_zeros_from_before_a_line_opened_are_no_history():
    """The expected result is that of the same history without those rows."""
    true = rates(16)
    table = history(true * (leads(true) >= -20), 0.04)
    result, warning = warned(planner.forecast, table)
    expected, expected_warning = warned(planner.forecast, table[-24 * 20 :])
    assert result.equals(expected) and warning == expected_warning
    assert planner.discounted_days(result).empty
    with pytest.raises(planner.InputError, match="covers 4 days"):
        forecast(history(true * (leads(true) >= -4)))


@pytest.mark.parametrize("gap", [70, 400])
def test_no_trial_is_made_from_deep_within_a_gap(gap):
    """The days were drawn with a noise of 4%, and an untested forecast is assumed to be 20% off."""
    table = history(rates(70), 0.04)
    result = forecast(pd.concat([table[: -24 * (gap + 14)], table[-24 * 14 :]]), days=28)
    assert result["forecast_uncertainty"].max() <= 0.21
    assert planner.forecast_accuracy(result)["wape"].max() < 0.2


@pytest.mark.parametrize("days", [1, 5, 40])
def test_zeros_filled_in_ahead_are_no_history(days):
    """The expected result is that of the same history without those rows."""
    table, ahead = history(rates(6)), rates(0, ahead=days).index
    result, warning = warned(planner.forecast, pd.concat([table, pd.DataFrame({"start": ahead, "calls": 0})]))
    assert result.equals(forecast(table)) and "only zeros after 2026-03-01" in warning


def test_the_zeros_of_a_closed_weekend_are_history():
    true = rates(6)
    result, warning = warned(planner.forecast, history(true * (true.index.day_of_week < 5)), days=1)
    assert result["start"][0] == FIRST_DAY and "zeros" not in warning


@pytest.mark.parametrize(
    ("days", "seconds", "expected", "words"),
    [(28, 300, 300, ""), (6, 300, 300, "longer"), (10, 140, 140, "shorter"), (3, 300, 210, "hardly follows")],
)
def test_a_step_in_the_handle_time_is_followed_after_five_days(days, seconds, expected, words):
    """The calls were drawn with a mean of 200 s, and in the last days with another."""
    past = history(rates(12))
    mean = np.where(past["start"] >= FIRST_DAY - pd.Timedelta(days=days), seconds, 200)
    past["handle_time"] = np.random.default_rng(0).gamma(past["calls"], mean / past["calls"])
    result, warning = warned(planner.forecast, past)
    assert result["handle_time"].mean() == pytest.approx(expected, rel=0.03)
    assert words in warning if words else not warning


def test_a_special_day_may_run_to_a_last_day_and_closed_beats_other_kinds():
    days = pd.DataFrame({"from": ["2026-03-04", "2026-03-05"], "to": ["2026-03-06", None]})
    result = forecast(history(rates(2)), days=7, special_days=days.assign(kind=["closed", "mailing"]))
    assert list(result["start"].dt.day.unique()) == [2, 3, 7, 8]
