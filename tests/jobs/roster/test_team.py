"""The lists People and Requests: what they may say, and what is refused."""

import calendar

import pandas as pd
import pytest

import planner
from tests.jobs.roster.checker import rostered
from tests.jobs.shifts.plans import listing, plan_of

SHIFTS = listing(("Early", "00:00", 8), ("Late, long", "08:00", 8), (None, "16:00", 8))
WEEK = plan_of([1] * 21, step="8h")


def days_worked(plan=WEEK, requests=(), **options):
    """Of one person who would work every day."""
    people = pd.DataFrame({"person": ["Ada"], "shifts": "Early", "max_hours": 56, "max_days_on": "unlimited"})
    asked = pd.DataFrame(
        [("ada ", date, "Leave") for date in requests], columns=["person", "date", "request"]
    )
    result, said = rostered(plan, shifts=SHIFTS, people=people, requests=asked, **options)
    return [str(start)[:10] for start in result["start"]], said


@pytest.mark.parametrize(
    "date",
    ["2026-03-04", "04/03/2026", "3/4/26", "4.3.2026", "4 Mar", "Wed", 46085, pd.Timestamp("2026-03-04")],
)
def test_a_date_is_the_day_of_the_plan_that_it_can_mean(date):
    assert days_worked(requests=[date])[0] == [f"2026-03-0{day}" for day in (2, 3, 5, 6, 7, 8)]


@pytest.mark.parametrize(
    "date", ["4-Mar-26", "4 Mar 26", "Mar-04-26", "4-Mar", "Wed 4 Mar", "4/3/26 8:00-16:00"]
)
def test_one_date_is_not_taken_for_several(date):
    test_a_date_is_the_day_of_the_plan_that_it_can_mean(date)


@pytest.mark.parametrize(
    "dates", ["23-26 Mar", "23–26 Mar", "Mar 23-26", "23 Mar - 26 Mar", "23, 26 Mar", "3-5/3", "3-5 Mar 2026"]
)
def test_several_days_in_a_cell_are_refused_and_not_read_as_a_day_and_a_year(dates):
    with pytest.raises(planner.InputError, match="last day in a column end_date"):
        days_worked(plan_of([1] * 21, start="2026-03-23", step="8h"), [dates])


def days_off(tmp_path, text, start="2026-03-02", **options):
    """The days of the month, in a fortnight, that this list of requests keeps someone from working."""
    (tmp_path / "requests.csv").write_text(text)
    plan = plan_of([1] * 14, start, "D", interval_minutes=480)
    rules = {"max_hours": 56, "max_days_on": "unlimited", "people": pd.DataFrame({"person": ["Ada"]})}
    result, _ = rostered(plan, shift_hours=8, requests=tmp_path / "requests.csv", **rules, **options)
    return plan["start"][~plan["start"].isin(result["start"])].dt.day.tolist()


@pytest.mark.parametrize(
    ("headers", "cells", "days"),
    [
        ("date,end_date", "2026-03-04,2026-03-06", [4, 5, 6]),
        ("Start date,End date", "04/03/2026,06/03/2026", [4, 5, 6]),
        ("From,To", "03/03/2026,05/03/2026", [3, 4, 5]),
        ("From,To", "3/4/26,3/6/26", [4, 5, 6]),
        ("First day,Last day", "20 Feb,3 Mar", [2, 3]),
        ("Date,Until", "14.3.2026,1.6.2027", [14, 15]),
        ("Date from,Date to", "2025-01-01,2027-01-01", list(range(2, 16))),
        ("Date,Until", "4 Mar,", [4]),
        ("Date,From,To", "1 Feb,4 Mar,5 Mar", [4, 5]),
        ("Date,From,To", "4 Mar,09:00,12:00", [4]),
        ("Date,Days", "4 Mar,1", [4]),
        ("From,To", "Sun,Mon", [2, 8, 9, 15]),
        ("Day", "weekends", [7, 8, 14, 15]),
    ],
)
def test_leave_lasts_from_its_first_day_to_its_last(headers, cells, days, tmp_path):
    """The days are read off a calendar of March 2026."""
    assert days_off(tmp_path, f"Name,Leave type,{headers}\nAda,Holiday,{cells}") == days


def test_leave_without_years_runs_over_the_new_year(tmp_path):
    assert days_off(tmp_path, "person,request,from,to\nAda,leave,30 Dec,2 Jan", "2026-12-21") == [
        30,
        31,
        1,
        2,
    ]


@pytest.mark.parametrize(
    ("headers", "cells", "message"),
    [
        ("from,to", "6 Mar,4 Mar", 'cell D2: .*before the first day, "6 Mar"'),
        ("from,to", "2026-03-04,2026-03-32", "cell D2: end_date is"),
        ("from,to", "2026-03-04,Fri", "both as dates"),
        ("from,to", "Mon,2026-03-13", "weekdays hold for every week"),
        ("from,to", "4 Mar,Thu 6 Mar", "cell D2: .*is a Friday"),
        ("from,to", "04/03/2026,04/05/2026", "day or the month first"),
        ("date,days", "4 Mar,5", "last day in a column end_date"),
        ("date,return date", "4 Mar,9 Mar", "last day in a column end_date"),
    ],
)
def test_a_period_that_is_not_clear_is_refused(headers, cells, message, tmp_path):
    with pytest.raises(planner.InputError, match=message):
        days_off(tmp_path, f"person,request,{headers}\nAda,leave,{cells}")


@pytest.mark.parametrize("hours", ["Contract hours", "hours_per_week", "Max hrs/week", "Hours"])
def test_a_personnel_list_is_read_as_it_is(hours):
    """By arithmetic: 24 hours are three shifts of 8."""
    row = {"Employee ID": 7, "Name": "Ada", "Site": "North", "Contract": "Part-time", hours: 24}
    people = pd.DataFrame([row | {"Shift": "Early:1 / 16:00 8h:1 and Late, long"}])
    assert rostered(WEEK, shifts=SHIFTS, people=people)[0]["person"].tolist() == ["Ada"] * 3


def test_a_months_hours_and_a_row_of_sums_are_warned_of():
    people = pd.DataFrame({"person": ["Ada", "Total"], "max_hours": [160, None]})
    said = rostered(WEEK, shifts=SHIFTS, people=people)[1]
    assert "hours a week, not a month" in said and '"Total" is rostered as a person' in said


def test_a_weekday_that_is_not_its_dates_is_refused():
    """The true weekday is from the standard library's calendar."""
    with pytest.raises(planner.InputError, match=f"is a {calendar.day_name[calendar.weekday(2026, 3, 4)]}"):
        days_worked(requests=["Tue 2026-03-04"])


def test_a_date_that_could_be_two_days_of_the_plan_is_refused_until_the_order_is_given():
    plan = pd.concat([plan_of([1], start=day, interval_minutes=480) for day in ("2026-03-04", "2026-04-03")])
    with pytest.raises(planner.InputError, match="day or the month first"):
        days_worked(plan, ["03/04/2026"])
    assert days_worked(plan, ["03/04/2026"], day_first=True)[0] == ["2026-03-04"]


def test_a_request_outside_the_plan_is_said_to_be_left_out():
    days, said = days_worked(requests=["2025-03-04"])
    assert len(days) == 7 and "not within the plan's days: 1 request" in said


def test_a_plan_of_weekdays_takes_requests_by_weekday():
    plan = WEEK.assign(start=WEEK["start"].dt.strftime("%a %H:%M"))
    assert [day[:3] for day in days_worked(plan, ["Tuesday", "Sun"])[0]] == [
        "Mon",
        "Wed",
        "Thu",
        "Fri",
        "Sat",
    ]
    with pytest.raises(planner.InputError, match="show only the weekday"):
        days_worked(plan, ["2026-03-04"])


def test_a_shifts_name_may_hold_a_comma_or_a_colon():
    people = pd.DataFrame({"person": ["A"], "shifts": "late, long:2; 16:00 8h:1, Early:0"})
    counts = rostered(WEEK, shifts=SHIFTS, people=people)[0]["shift"].value_counts()
    assert counts.to_dict() == {"Late, long": 2, "16:00 8h": 1}


@pytest.mark.parametrize(
    ("cell", "given", "shifts"),
    [
        (None, {}, 5),
        (None, {"hours_per_week": 32}, 4),
        ("24:00", {"hours_per_week": 32}, 3),
        (24, {"max_hours": 16}, 2),
    ],
)
def test_a_keyword_beats_a_cell_which_beats_hours_per_week(cell, given, shifts):
    people = pd.DataFrame({"person": ["A"], "max_hours": [cell]})
    assert len(rostered(WEEK, shifts=SHIFTS, people=people, **given)[0]) == shifts


def test_each_person_works_in_their_own_group():
    plan = pd.concat([WEEK.assign(group=name) for name in ("North", "South", "West")])
    people = pd.DataFrame({"person": ["A", "B"], "group": ["south", "North"]})
    result, said = rostered(plan, shifts=SHIFTS, people=people)
    assert dict(zip(result["person"], result["group"], strict=True)) == {"A": "South", "B": "North"}
    assert 'Nobody on the list of people works in "West"' in said
    with pytest.raises(
        planner.InputError, match="group is blank, as there is no such column; the plan's groups are"
    ):
        rostered(plan, shifts=SHIFTS, people=people[["person"]])


@pytest.mark.parametrize(("step", "cyclic"), [("D", False), ("D", True), ("8h", False), ("8h", True)])
def test_a_group_that_opens_only_at_the_weekend_has_a_whole_weeks_hours(step, cyclic):
    """By arithmetic: 16 hours a week, in a plan of one week, are two shifts of 8."""
    starts = pd.date_range("2026-03-07", "2026-03-08 16:00", freq=step)
    weekend = pd.DataFrame({"start": starts, "required_operators": 1, "group": "Weekend"})
    plan = pd.concat([WEEK.assign(group="Main"), weekend])
    people = pd.DataFrame({"person": ["A"], "group": "Weekend", "max_hours": 16})
    result, _ = rostered(plan, shifts=SHIFTS, people=people, cyclic=cyclic, interval_minutes=480)
    assert result["start"].dt.day.tolist() == [7, 8]


@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("weeks", [1, 2])
@pytest.mark.parametrize("opens", ["2026-03-01 22:00", "2026-03-02 00:00", "2026-03-02 06:00"])
def test_five_days_round_the_clock_are_a_whole_week(opens, weeks, cyclic):
    """By arithmetic: one seat for 120 hours a week takes three people of 40 hours."""
    starts = [pd.Timestamp(opens) + pd.Timedelta(weeks=week) for week in range(weeks)]
    plan = pd.concat([plan_of([1] * 15, start, "8h") for start in starts])
    result, _ = rostered(plan, shift_hours=8, cyclic=cyclic)
    assert result["person"].value_counts().tolist() == [5 * weeks] * 3


@pytest.mark.parametrize("last_day", ["2026-03-03", "2026-03-06"])
def test_a_weeks_leave_that_is_made_up_in_the_other_week_is_warned_of(last_day):
    """By arithmetic: 20 hours a week for two weeks are five shifts, however few weeks they fall in."""
    people = pd.DataFrame({"person": ["Ada"], "max_hours": 20})
    leave = pd.DataFrame({"person": ["Ada"], "from": "2026-03-02", "to": last_day, "request": "leave"})
    result, said = rostered(plan_of([1] * 42, step="8h"), shift_hours=8, people=people, requests=leave)
    assert len(result) == 5 and ('above max_hours for "Ada"' in said) == (last_day == "2026-03-06")


def test_shrinkage_beside_leave_is_warned_of():
    assert "counts twice" in days_worked(requests=["Mon"], shrinkage=0.3)[1]


@pytest.mark.parametrize(
    ("people", "requests", "message"),
    [
        ("person,shifts\nAda,Erly", "", r'people.csv, cell B2: .*no shift "Erly".*did you mean "Early"'),
        ("person,shifts\nAda,Early:x", "", r'cell B2: .*no shift "Early:x"'),
        ("person\nAda\nADA", "", r"cell A3: .*also at people.csv, cell A2"),
        ("person,max_hours\nAda,40\n,30", "", r"cell A3: person is blank"),
        ("person,max_hours\nAda,lots", "", r'cell B2: max_hours is "lots"; write a number'),
        ("person,max_days_on\nAda,2.5", "", r"cell B2: .*a whole number"),
        ("person,max_huors\nAda,20", "", r'"max_huors" looks like max_hours'),
        ("hours\n20", "", r"people.csv: the list has no column person"),
        ("person,group\nAda,North", "", r"cell B2: .*the plan has none"),
        ("person\n", "", r"has no rows"),
        ("person\nAda", "Adda,2026-03-02,off,,", r'requests.csv, cell A2: .*did you mean "Ada"'),
        ("person\nAda", "Ada,2026-02-30,off,,", r"cell B2: date is"),
        ("person\nAda", "Ada,,leave,,", r"cell B2: date is blank"),
        ("person\nAda", "Ada,2026-03-02,maybe,,", r"cell C2: .*write leave, off or on"),
        ("person\nAda", "Ada,2026-03-02,on,Nite,", r'cell D2: .*no shift "Nite"'),
        ("person\nAda", "Ada,2026-03-02,on,,-1", r"cell E2: weight is"),
        ("person,min_hours\nAda,45", "", r'"Ada": the rules contradict.*min_hours 45.*max_hours 40'),
        ("person,min_days_on\nAda,7", "", r'"Ada": the rules contradict.*min_days_on 7.*max_days_on 6'),
        ("person,min_hours,shifts\nAda,32,Early:3", "", r'"Ada".*min_hours 32.*with shifts "Early:3"\.'),
        ("person,min_hours,max_weekends\nAda,40,0", "Ada,Mon,leave,,", r"leave on 1 day.*max_weekends 0"),
    ],
)
def test_refusals_name_the_cell_or_the_person_and_the_rules(people, requests, message, tmp_path):
    (tmp_path / "people.csv").write_text(people)
    (tmp_path / "requests.csv").write_text(f"person,date,request,shift,weight\n{requests}")
    with pytest.raises(planner.InputError, match=message):
        rostered(WEEK, shifts=SHIFTS, people=tmp_path / "people.csv", requests=tmp_path / "requests.csv")


def test_every_row_of_a_list_is_a_person_whatever_its_name(tmp_path):
    (tmp_path / "people.csv").write_text("Our team\n\nName\nM\nTotal\n007\n\nMary Jane\n")
    result, _ = rostered(plan_of([4] * 8), shift_hours=8, people=tmp_path / "people.csv")
    assert result["person"].tolist() == ["M", "Total", "007", "Mary Jane"]


def test_what_is_far_too_large_is_refused_with_the_limits():
    people = pd.DataFrame({"person": range(900)})
    for options in ({"people": people}, {}):
        with pytest.raises(planner.LimitError, match="too large to roster"):
            planner.roster(plan_of([300] * 24 * 90), shift_hours=8, **options)


@pytest.mark.parametrize("options", [{}, {"people": pd.DataFrame({"person": ["A"]})}])
@pytest.mark.parametrize(("need", "hours", "rules"), [(0, 8, {}), (1, 12, {}), (1, 8, {"max_hours": 0})])
def test_a_roster_may_be_empty(options, need, hours, rules, tmp_path):
    result, _ = rostered(plan_of([need] * 8), shift_hours=hours, **options, **rules)
    assert result.empty and planner.coverage(result)["uncovered"].sum() == 8 * need
    planner.write(result, tmp_path / "roster.xlsx")
