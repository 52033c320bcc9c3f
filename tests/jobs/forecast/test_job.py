"""Forecast as a job: what it reads and refuses, its test of itself, and the way on to staff."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

import planner
from planner.cli import main
from tests.cases import ROOT
from tests.jobs.forecast.histories import FIRST_DAY, error, forecast, history, rates, warned
from tests.writing.package import assert_valid

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")
TRUE = rates(6)
PAST = history(TRUE)


def run(*words):
    return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


def overloaded():
    """Half of the attempts fail at noon, and four in five of those callers ring again."""
    failing = np.where(PAST["start"].dt.hour.between(10, 15), 0.5, 0)
    attempts = PAST["calls"] / (1 - 0.8 * failing)
    return PAST.assign(calls=attempts, answered=attempts * (1 - failing), handle_time=100)


def test_the_workbook_goes_into_staff_with_its_settings(tmp_path):
    book = tmp_path / "forecast.xlsx"
    done = run(
        "forecast", ROOT / "data/history.csv", "--days", 2, "--holidays", "US", "--max-loss", "5%", "-o", book
    )
    assert done.exit_code == 0 and "open Mon-Fri 08:00-20:00; Sat 08:00-14:00" in done.stderr
    assert_valid(book)
    sheets = openpyxl.load_workbook(book)
    assert {"Forecast", "Accuracy", "Discounted days"} < set(sheets.sheetnames)
    assert len(sheets["Summary"]._charts) == 2
    table = planner.read(book)
    plan, warning = warned(planner.staff, table)
    bare = planner.staff(table, forecast_uncertainty=0)
    assert "not used" not in warning and 0.03 < plan["loss_ratio"].max() <= 0.05
    assert plan["required_operators"].sum() > bare["required_operators"].sum()


def test_redials_are_taken_out_or_else_warned_of():
    table = overloaded()
    assert "looks overloaded" in warned(planner.forecast, table)[1]
    expected = forecast(PAST)["calls"].to_numpy()
    lost = table.assign(abandoned=table["calls"] - table["answered"]).drop(columns="answered")
    for each in (table, lost, planner.estimate(table, redial_first=0.8)):
        result, warning = warned(planner.forecast, each, redial_first=0.8)
        assert result["calls"].to_numpy() == pytest.approx(expected, rel=1e-3) and not warning


def test_callers_who_give_up_are_counted_as_in_estimate():
    callers = {"redial_first": 0.8, "give_up_time": 90, "patience": 60, "redial_abandoned": 0.5}
    expected = forecast(planner.estimate(overloaded(), **callers))["calls"].to_numpy()
    assert forecast(overloaded(), **callers)["calls"].to_numpy() == pytest.approx(expected, rel=1e-3)


def test_too_few_operators_look_overloaded():
    assert "looks overloaded" in warned(planner.forecast, PAST.assign(handle_time=180, operators=3))[1]


def test_the_result_of_fit_is_a_history():
    random = np.random.default_rng(0)
    starts = FIRST_DAY + pd.to_timedelta(np.sort(random.integers(0, 8 * 86_400, 4000)), unit="s")
    log = pd.DataFrame({"start": starts, "caller": np.arange(4000) + 5_550_000, "outcome": "answered"})
    result = forecast(planner.fit(log.assign(wait=0, handle_time=200)))
    assert result["calls"].mean() == pytest.approx(4000 / 8 / 24, rel=0.05)
    assert (result["handle_time"] == 200).all()


def test_the_scores_are_those_of_forecasts_made_at_the_time():
    table = history(rates(8), 0.1).assign(Plan=lambda each: 1.1 * each["calls"])
    scores = planner.forecast_accuracy(forecast(table, days=7, columns={"past_forecast": "Plan"})).set_index(
        "method"
    )
    weeks = table["calls"].to_numpy().reshape(8, -1)
    made = {
        "this forecast": [forecast(table[: 168 * week], days=7)["calls"] for week in range(4, 8)],
        "last week": weeks[3:7],
        "mean of six weeks": [weeks[max(week - 6, 0) : week].mean(axis=0) for week in range(4, 8)],
        "your past forecasts": 1.1 * weeks[4:],
    }
    for method, each in made.items():
        errors = (np.array(each) - weeks[4:]) / weeks[4:].sum()
        assert scores["wape"][method] == pytest.approx(abs(errors).sum(), abs=1e-4)
        assert scores["bias"][method] == pytest.approx(errors.sum(), abs=1e-4)
    assert 0 < scores["forecast_uncertainty"]["your past forecasts"] < 0.1


def test_a_first_day_within_the_history_sees_nothing_later():
    later = pd.concat(
        [PAST, history(rates(1, 900, first_day=FIRST_DAY + pd.Timedelta(weeks=1)), first_day="2027")]
    )
    assert forecast(later, first_day="2026-03-02").equals(forecast(PAST))


def test_a_short_history_gets_a_simple_forecast_and_says_so():
    result, warning = warned(planner.forecast, PAST.tail(168))
    assert error(result, TRUE) < 0.08
    assert "too little history" in warning and (result["forecast_uncertainty"] == 0.2).all()


def test_daily_history_gives_daily_rows_which_go_through_spread():
    daily = history(rates(6, 2000, 1440)).rename(columns={"start": "Date"})
    result = forecast(daily, handle_time=200)
    assert list(result["start"]) == list(pd.date_range(FIRST_DAY, periods=14))
    with pytest.raises(planner.InputError, match="spread"):
        planner.staff(result)
    shared = planner.spread(result, like=PAST)
    assert shared["calls"].sum() == pytest.approx(result["calls"].sum())
    assert set(shared["forecast_uncertainty"]) == set(result["forecast_uncertainty"])
    assert (shared["handle_time"] == 200).all()


def test_groups_go_to_an_executor_and_keep_their_own_settings(tmp_path):
    class Pickling(ThreadPoolExecutor):
        tasks = 0

        def submit(self, *call):
            self.tasks += 1
            return super().submit(*pickle.loads(pickle.dumps(call)))

    table = pd.concat(
        [PAST.assign(queue="=A", patience=60), PAST.assign(queue="B", patience="never", calls=7)]
    )
    with Pickling() as executor:
        result = forecast(table, executor=executor)
    own = result[result["group"] == "=A"]
    assert executor.tasks == 2 and list(own["calls"]) == list(forecast(PAST)["calls"])
    assert dict(zip(result["group"], result["patience"], strict=True)) == {"=A": 60, "B": "never"}
    for part in (own, result.iloc[:0], result.drop(columns="calls"), result.set_index("start")):
        planner.write(part, tmp_path / "part.xlsx")
        assert_valid(tmp_path / "part.xlsx")


def test_a_group_with_under_a_week_is_left_out_with_status_3(tmp_path):
    pd.concat([PAST.assign(group="old"), PAST.tail(48).assign(group="new")]).to_csv(
        tmp_path / "h.csv", index=False
    )
    done = run("forecast", tmp_path / "h.csv", "-o", "-")
    assert done.exit_code == 3 and '"new": No forecast was made' in done.stderr
    assert ",old," in done.stdout and ",new," not in done.stdout


def test_dates_with_no_year():
    table = PAST.assign(start=PAST["start"].dt.strftime("%d %b %H:%M"))
    assert forecast(table)["start"][0] == "2 Mar 00:00"
    assert forecast(table, first_day="2026-03-02", holidays="GB").equals(forecast(PAST, holidays="GB"))


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        (PAST.tail(6 * 24), {}, "at least a week"),
        (PAST.assign(calls=0), {}, "no calls"),
        (PAST[["calls"]], {}, "no dates"),
        (pd.DataFrame({"month": ["2026-01", "2026-02"], "calls": 9}), {}, "one row a month"),
        (PAST, {"interval_minutes": 30}, "only be added up"),
        (PAST, {"interval_minutes": 420}, "divide a day"),
        (PAST, {"holidays": "Narnia"}, "two-letter code"),
        (PAST, {"holidays": "DE-XX"}, "regions of DE"),
        (PAST, {"first_day": "03/04/2026"}, "write a date"),
        (PAST, {"first_day": "2020-01-01"}, "no usable calls before"),
        (PAST, {"days": 0}, "at least 1"),
        (PAST, {"special_days": pd.DataFrame({"date": ["2026-03-02", "soon"], "kind": "a"})}, "soon"),
        (PAST, {"special_days": pd.DataFrame({"date": ["2026-03-02"], "Queue": "A"})}, "every group"),
        (PAST, {"columns": {"past_forecast": "Plan"}}, 'no column "Plan"'),
    ],
)
def test_refusals(table, options, words):
    with pytest.raises(planner.InputError, match=words):
        planner.forecast(table, **options)


@settings(max_examples=30)
@given(
    st.integers(2, 9),
    st.sampled_from([0.01, 0.3, 5, 1e6]),
    st.sampled_from([240, 1440]),
    st.floats(0, 0.8),
    st.integers(0, 99),
)
def test_any_history_gives_finite_rows_or_a_refusal(weeks, calls, minutes, missing, seed):
    table = history(rates(weeks, calls, minutes), 0.5, seed).assign(handle_time=90)
    try:
        result = forecast(table.sample(frac=1 - missing, random_state=seed), holidays="GB")
    except planner.InputError:
        return
    assert np.isfinite(result.drop(columns="start").to_numpy()).all()
    assert (result["calls_low"] <= result["calls_high"]).all()
    assert 0 < result["calls"].max() < 10 * table["calls"].max()


def test_an_interval_that_is_open_in_part_is_warned_of():
    past = history(rates(2, minutes=30))
    past = past[past["start"].dt.strftime("%H:%M").between("08:00", "17:00")]
    assert "part of the interval at 17:00" in warned(planner.forecast, past, interval_minutes=60)[1]


def test_a_setting_that_varies_is_not_dropped_in_silence():
    result, warning = warned(planner.forecast, PAST.assign(shrinkage=np.where(PAST.index < 500, 0.2, 0.3)))
    assert "shrinkage" not in result and "shrinkage varies in the history" in warning


@pytest.mark.parametrize(
    ("job", "name", "table"),
    [
        (planner.forecast, "special_days", PAST),
        (planner.shifts, "shifts", pd.DataFrame({"start": ["08:00", "09:00"], "required_operators": 1})),
    ],
)
def test_a_further_file_is_never_advised_the_main_tables_sheet_option(tmp_path, job, name, table):
    with pd.ExcelWriter(tmp_path / "two.xlsx") as book:
        pd.DataFrame({"a": [1], "b": [2]}).to_excel(book, sheet_name="One", index=False)
        pd.DataFrame({"c": [1], "d": [2]}).to_excel(book, sheet_name="Two", index=False)
    with pytest.raises(planner.InputError, match="save the right sheet as a file of its own") as refusal:
        job(table, **{name: tmp_path / "two.xlsx"})
    assert refusal.value.about == name
