"""Spread keeps each total, and follows the shape that it is given."""

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

import planner
from planner.cli import main
from planner.settings.run import Run
from tests.cases import ROOT
from tests.jobs.forecast.histories import day_total, error, history, leads, rates, warned
from tests.writing.package import assert_valid

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")
WEEK = {"calls": 7000, "first_day": "2026-03-02", "days": 7}
PAST = history(rates(3))


def test_two_commands_answer_how_many_people(tmp_path):
    book = str(tmp_path / "spread.xlsx")
    words = ["spread", str(ROOT / "tests/reading/cases/monthly.csv"), "--open", "06:00-23:00", "-o", book]
    done = CliRunner().invoke(main, words)
    assert done.exit_code == 0 and "only a typical one" in done.stderr
    assert_valid(book)
    table = planner.read(book)
    assert list(table) == ["start", "calls", "handle_time"] and len(table) == 90 * 34
    assert list(table.groupby(table["start"].dt.month)["calls"].sum()) == pytest.approx([1_320_000] * 3)
    done = CliRunner().invoke(main, ["staff", book, "-o", str(tmp_path / "plan.csv")])
    assert done.exit_code == 0 and "FTE" in done.stdout


@settings(max_examples=20)
@given(
    st.sampled_from(["D", "W-MON", "MS"]),
    st.lists(st.floats(0, 1e7), min_size=2, max_size=4).filter(any),
    st.sampled_from([5, 30, 60, 1440]),
    st.sampled_from([None, "07:30-18:10", "22:00-06:00", "9-12, 1pm-5pm"]),
    st.sampled_from([None, "Mon-Fri", "Sun"]),
)
def test_every_total_is_kept(period, totals, minutes, hours, days):
    firsts = pd.date_range("2028-01-01", periods=len(totals), freq=period)
    table = pd.DataFrame({"date": firsts, "calls": totals})
    result = planner.spread(table, interval_minutes=minutes, open=hours, open_days=days)
    owner = firsts.searchsorted(result["start"], "right") - 1
    assert np.bincount(owner, result["calls"], len(totals)) == pytest.approx(totals)


@pytest.mark.parametrize(
    ("hours", "first", "last"), [("9-5", "09:00", "16:30"), ("7:15am-10:15pm", "07:15", "21:45")]
)
def test_only_open_intervals_have_rows(hours, first, last):
    starts = planner.spread(**WEEK, open=hours, open_days="Tue-Sat")["start"]
    assert (f"{starts.iloc[0]:%a %H:%M}", f"{starts.iloc[-1]:%a %H:%M}") == (f"Tue {first}", f"Sat {last}")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("8:30-5", "Mon 08:30-17:00"),
        ("09:00-5:00", "Mon 09:00-17:00"),
        ("09-05", "Mon 09:00-17:00"),
        ("8-8", "Mon 08:00-20:00"),
        ("12-5", "Mon 12:00-17:00"),
        ("1-5pm", "Mon 13:00-17:00"),
        ("6pm-12", "Mon 18:00-24:00"),
        ("8-12,1-5", "Mon 08:00-12:00, 13:00-17:00"),
        ("13-17,8-12", "Mon 08:00-12:00, 13:00-17:00"),
        ("4:00-12:00", "Mon 04:00-12:00"),
        ("00:00-24:00", "Mon all day"),
        ("08:00-02:00", "Mon 08:00-24:00; Tue 00:00-02:00"),
        ("18:00-9:00", "Mon 18:00-24:00; Tue 00:00-09:00"),
        ("06:00-06:00", "Mon 06:00-24:00; Tue 00:00-06:00"),
    ],
)
def test_hours_are_read_as_on_a_shop_door_and_said_back(typed, meant):
    """The expected hours are the typed ones, rewritten on the 24-hour clock."""
    result = planner.spread(**WEEK, open=typed, open_days="Mon")
    assert Run.of(result.attrs).readings == (f"open {meant}",)


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("8:00-2:00", "08:00-14:00"),
        ("08:00-05:00", "08:00-05:00"),
        ("7-11", "07:00-11:00"),
        ("2-10", "02:00-10:00"),
        *((clear, "") for clear in ("9-5", "8-12,1-5", "8am-2am", "22:00-06:00", "08:00-12:00")),
    ],
)
def test_hours_that_may_be_am_or_pm_are_warned_of(typed, read):
    warning = warned(planner.spread, None, **WEEK, open=typed)[1]
    assert f"was read as {read}." in warning if read else "was read as" not in warning


def test_a_night_follows_the_day_on_which_it_began():
    starts = planner.spread(**WEEK, open="22:00-02:00", open_days="Fri", interval_minutes=60)["start"]
    assert list(starts.dt.strftime("%a %H")) == ["Fri 22", "Fri 23", "Sat 00", "Sat 01"]


def test_a_holiday_is_like_a_sunday():
    result = planner.spread(calls=900, first_day="2026-04-01", days=7, open_days="Mon-Fri", holidays="DE")
    assert list(result["start"].dt.day.unique()) == [1, 2, 7]


@pytest.mark.parametrize(("header", "days"), [("Month", 28), ("Week", 7), ("Date", 1)])
def test_a_single_total_covers_what_its_header_says(header, days):
    assert len(planner.spread(pd.DataFrame({header: ["2026-02-01"], "calls": [900]}))) == 48 * days


def test_the_shape_of_a_history_is_followed_in_each_group():
    day, night = rates(10, minutes=30), rates(10, minutes=30)
    day = day[(day.index.hour >= 8) & (day.index.day_of_week < 5)]
    night[:] = night.to_numpy()[::-1]
    like = pd.concat(
        [history(day).assign(group="day", AHT=100), history(night).assign(group="night", AHT=300)]
    )
    calls = [each[leads(each) >= 0].sum() for each in (day, night)]
    totals = pd.DataFrame({"group": ["day", "night", "other"], "calls": [*calls, 50]})
    result, warning = warned(planner.spread, totals, like=like, first_day="2026-03-02", days=14)
    groups = dict(list(result.groupby("group")))
    assert error(groups["day"], day) < 0.03 and error(groups["night"], night) < 0.03
    assert set(groups["night"]["handle_time"]) == {300}
    assert warning.startswith('"other": The history has no group') and "typical" not in warning


def test_a_group_with_no_calls_in_the_history_follows_the_others():
    """The expected rows are those of a history that has only the other group."""
    like = pd.concat([PAST.assign(group="old"), PAST.assign(group="new", calls=0)])
    totals = pd.DataFrame({"week": ["2026-03-02"], "group": "new", "calls": 7000})
    result, warning = warned(planner.spread, totals, like=like)
    assert list(result["calls"]) == pytest.approx(list(planner.spread(**WEEK, like=PAST)["calls"]))
    assert "no calls for this group" in warning


def test_one_day_of_times_is_a_shape_and_hours_are_halved():
    like = pd.DataFrame({"time": ["09:00", "10:00", "11:00"], "calls": [10, 30, 20]})
    result = planner.spread(calls=120, first_day="2026-03-02", days=1, like=like)
    assert list(result["calls"]) == pytest.approx([10, 10, 30, 30, 20, 20], rel=0.02)


@pytest.mark.parametrize(
    ("first", "length", "open_days", "lacking"),
    [(0, 5, 5, ""), (1, 5, 5, ""), (0, 6, 6, ""), (2, 5, 7, "Mon or Tue"), (3, 6, 7, "Wed")],
)
def test_a_working_day_that_a_short_history_lacks_is_not_closed(first, length, open_days, lacking):
    """Every day of the history is alike, so each open day has an equal share of the total."""
    like = PAST.assign(calls=50)[24 * first : 24 * (first + length)]
    result, warning = warned(planner.spread, None, **WEEK, like=like)
    by_day = result.groupby(result["start"].dt.day)["calls"].sum()
    assert list(by_day) == pytest.approx([7000 / open_days] * open_days)
    assert f"has no {lacking}," in warning if lacking else not warning


def test_a_daily_history_gives_the_weight_of_each_day():
    result, warning = warned(
        planner.spread, None, **WEEK, like=history(rates(8, 9000, 1440)), open="08:00-18:00"
    )
    assert day_total(result, "2026-03-02") / day_total(result, "2026-03-08") == pytest.approx(
        1.3 / 0.4, rel=0.04
    )
    assert "typical" in warning and len(result) == 7 * 20


def test_a_bad_total_is_left_out_with_status_3(tmp_path):
    (tmp_path / "t.csv").write_text("week,calls,shrinkage\n2026-03-02,700,30%\n2026-03-09,n/a,30%\n")
    done = CliRunner().invoke(main, ["spread", str(tmp_path / "t.csv"), "-o", "-"])
    assert done.exit_code == 3 and "cell B3" in done.stderr
    assert done.stdout.count(",0.3\n") == 7 * 48


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        (None, {}, "Give either"),
        (None, {"calls": 5}, "needs first_day and days"),
        (None, WEEK | {"open": "late"}, "write hours"),
        (None, WEEK | {"open": "08:00-25:00"}, "write hours"),
        (None, WEEK | {"open_days": "often"}, "write weekdays"),
        (None, WEEK | {"interval_minutes": 7}, "divide a day"),
        (None, WEEK | {"like": PAST, "open": "9-17"}, "leave out open"),
        (None, WEEK | {"like": PAST.assign(calls=0)}, "no calls"),
        (PAST, {}, "times of day already"),
        (pd.DataFrame({"month": ["Jan", "Feb"], "calls": 9}), {}, "no year"),
    ],
)
def test_refusals(table, options, words):
    with pytest.raises(planner.InputError, match=words):
        planner.spread(table, **options)


def test_a_choice_of_column_goes_to_the_table_that_has_it():
    like = PAST.rename(columns={"calls": "911_T"})
    assert planner.spread(**WEEK, like=like, columns={"calls": "911_T"}).equals(
        planner.spread(**WEEK, like=PAST)
    )


def covered(result):
    """By group: the first and last dates that have calls."""
    days = result["start"].dt.strftime("%m-%d").groupby(result.get("group", np.zeros(len(result))))
    return [f"{own.min()} {own.max()}" for _, own in days]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"date": "03-01 04-01 03-02 03-09", "group": "a a b b"}, ["03-01 04-30", "03-02 03-15"]),
        ({"week": "03-01 03-08 03-02 03-09", "group": "a a b b"}, ["03-01 03-14", "03-02 03-15"]),
        ({"date": "01-31 02-28 01-01 02-01", "group": "a a b b"}, ["01-01 02-28"] * 2),
        ({"week": "01-01 01-05 01-12"}, ["01-01 01-18"]),
        ({"week ending": "01-11 01-18"}, ["01-05 01-18"]),
        ({"month": "01-31"}, ["01-01 01-31"]),
        ({"date": "01-01 02-01 02-08", "last day": "01-31 02-07 02-10"}, ["01-01 02-10"]),
        ({"from": "01-01 04-01", "to": "04-01 07-01"}, ["01-01 06-30"]),
    ],
)
def test_each_total_covers_its_own_period(columns, expected):
    """The expected days are read off a calendar of 2026."""
    table = pd.DataFrame({name: each.split() for name, each in columns.items()})
    table[table.columns.difference(["group"])] = "2026-" + table[table.columns.difference(["group"])]
    result, warning = warned(planner.spread, table.assign(calls=900), interval_minutes=1440)
    assert covered(result) == expected and "taken to cover" not in warning
    assert len(result) == sum(len(pd.date_range(*(f"2026-{day}" for day in own.split()))) for own in expected)


@pytest.mark.parametrize(
    ("dates", "words"),
    [
        ("01-01 02-02 02-09 02-16", "a week, which leaves 25 days from 2026-01-08"),
        ("01-05 02-02 03-02 04-06", "a month, which leaves 4 days from 2026-04-02"),
        ("01-15 02-15", "from 2026-01-15 to 2026-02-14"),
    ],
)
def test_a_doubtful_period_is_warned_of(dates, words):
    table = pd.DataFrame({"date": [f"2026-{each}" for each in dates.split()], "calls": 900})
    assert words in warned(planner.spread, table)[1]


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"date": ["2026-02-16", "2026-02-23", "2026-03-01", "2026-04-01", "2026-05-01"]}, "unevenly spaced"),
        ({"date": ["2026-03-01", "2026-03-02", "2026-03-09"], "group": ["a", "b", "b"]}, "in doubt"),
        ({"date": ["2026-03-01", "2026-03-08"], "to": ["2026-03-20", "2026-03-21"]}, "before the next"),
        ({"date": ["2026-03-01", "2026-03-08"], "to": ["2026-03-07", "2026-03-01"]}, "from 2026-03-08 on"),
    ],
)
def test_periods_that_cannot_be_told_are_refused(columns, words):
    with pytest.raises(planner.InputError, match=words):
        planner.spread(pd.DataFrame(columns).assign(calls=900))
