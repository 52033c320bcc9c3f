"""Logs as switches and spreadsheets write them."""

import math

import pandas as pd
import pytest

import planner
from planner.reading.logs.attempts import OUTCOMES, UNKNOWN
from planner.reading.logs.identities import identify, identify_callers
from planner.reading.logs.outcomes import outcomes_of
from tests.jobs.fit.logs import fit, observations, values, warned
from tests.jobs.fit.simulator import Centre, simulate

LOG = simulate(Centre((100,) * 4, operators=5), seed=1).drop(columns="first")


def codes(*cells):
    return identify_callers(pd.Series(cells, dtype=object)).codes.tolist()


@pytest.mark.parametrize(
    "cell",
    [
        *(None, math.nan, "", " ", "0", 0, 0.0, "0000000000", "000-000-0000", -1, "-", "N/A", "NULL"),
        *("Anonymous", "<unknown>", "Private number", "No Caller ID", "WITHHELD", "Anónimo", "+266696687"),
        *("sip:anonymous@anonymous.invalid", "1.11111E+11", "1,11111E+11", "4E+11", 1.11111e11, 111111000000),
        1.2345678901234567e18,
    ],
)
def test_an_unknown_caller(cell):
    assert codes(cell, cell) == [UNKNOWN, UNKNOWN]


def test_only_rounded_ids_are_counted_as_spoilt():
    assert identify_callers(pd.Series(["1.11111E+11", "1.11111E+11", "", None, "?", "0", "17"])).spoilt == 2
    assert "spreadsheet" not in warned(fit(LOG))


def test_one_number_however_it_is_written():
    forms = ["020 7946 0123", "(020) 7946-0123", 2079460123, 2079460123.0, "2079460123.0", "+44 20 7946 0123"]
    assert codes(*forms, "0044 2079460123", "+44 (0)20 7946 0123", "2.079460123E+09") == [0] * 9


def test_different_ids_stay_apart():
    ids = ["A17", "B17", "17", "12e45", "+44 20 7946 0123", "+33 20 7946 0123", 111111000001, 111111000002]
    assert codes(*ids, "12345678901234567890", "12345678901234567891") == list(range(10))
    assert identify(pd.Series(["1700000000.12", "170000000.012"])).codes.tolist() == [0, 1]


@pytest.mark.parametrize(
    ("header", "words"),
    [
        (
            "outcome",
            {"answered": ["AGENT", " Answered", "Y", True, "Contestada"], "blocked": ["BUSY", "occupé"]},
        ),
        ("outcome", {"abandoned": ["HANG", "NO ANSWER", "no_answer", "Hung-up", "N", False]}),
        ("Answered (Y/N)", {"answered": ["Y", 1], "abandoned": ["N", 0.0]}),
        ("Abandoned", {"abandoned": ["Y", "1"], "answered": ["N", "0"]}),
    ],
)
def test_outcome_words(header, words):
    for meaning, cells in words.items():
        assert {OUTCOMES[code] for code in outcomes_of(pd.Series(cells, name=header), {})} == {meaning}


def test_other_outcomes_are_listed_and_left_out_until_mapped():
    log = LOG.replace({"outcome": {"abandoned": "VM", "blocked": 486}})
    count = LOG["outcome"].value_counts()
    fitted = fit(log)
    assert f'"VM" {count["abandoned"]}' in warned(fitted) and f'"486" {count["blocked"]}' in warned(fitted)
    assert planner.fitted_intervals(fitted)["attempts"].sum() == count["answered"]
    assert values(fit(log, outcomes={"vm": "abandoned", "486": "Blocked"})) == values(fit(LOG))
    assert "recognised" not in warned(fit(log, outcomes={"vm": "ignore", "486": "ignore"}))


def test_other_headers_units_and_parts():
    log = pd.DataFrame(
        {
            "Date": LOG["start"].dt.strftime("%d/%m/%Y"),
            "Time": LOG["start"].dt.strftime("%I:%M:%S %p"),
            "ANI": LOG["caller"].str[1:].astype(float),
            "Status": LOG["outcome"].str.upper(),
            "Queue time": pd.to_timedelta(LOG["wait"], unit="s"),
            "Talk time (min)": LOG["handle_time"] * 0.75 / 60,
            "Wrap-up": LOG["handle_time"] * 0.25,
            "Agent": LOG["operator"],
        }
    )
    assert values(fit(log, day_first=True)) == pytest.approx(values(fit(LOG)), 1e-6)
    assert "talk time alone" in warned(fit(log.drop(columns="Wrap-up"), day_first=True))


def test_durations_as_parts_of_a_day():
    log = LOG.assign(wait=LOG["wait"] / 86_400, handle_time=LOG["handle_time"] / 86_400)
    assert values(fit(log)) == pytest.approx(values(fit(LOG)))


def test_doubtful_columns_are_warned_of():
    assert "rows to a call_id" in warned(fit(LOG.assign(call_id="same")))
    assert "is unusual" in warned(fit(LOG.assign(handle_time=LOG["handle_time"] / 60)))


def test_the_start_may_be_the_index():
    assert values(fit(LOG.set_index("start"))) == values(fit(LOG))


@pytest.mark.parametrize("form", ["%H:%M:%S", "%a %H:%M:%S", "%d %b %H:%M:%S"])
def test_no_date_is_invented(form):
    table = planner.fitted_intervals(fit(LOG.assign(start=LOG["start"].dt.strftime(form))))
    assert table["start"][1] == LOG["start"][0].replace(hour=1, minute=0).strftime(form.removesuffix(":%S"))
    assert set(planner.staff(table)["status"]) == {"ok"}


@pytest.mark.parametrize(("column", "lost"), [("wait", "patience"), ("handle_time", "handle_time")])
def test_a_missing_duration_loses_only_its_setting(column, lost, flags):
    fitted = fit(LOG.drop(columns=column))
    assert fitted.loc[fitted["value"].isna(), "setting"].tolist() == [lost, "availability"]
    assert f"--column {column}=HEADER" in warned(fitted)


def test_doing_without_callers_must_be_asked_for(flags):
    with pytest.raises(planner.InputError, match="--column caller=HEADER"):
        fit(LOG.drop(columns="caller"))
    fitted = fit(LOG.drop(columns="caller"), columns={"caller": ""})
    assert fitted["value"].isna().tolist() == [True] * 4 + [False] * 3
    assert "A plan will assume that nobody redials" in warned(fitted)
    assert planner.fitted_intervals(fitted)["primary_calls"].sum() == len(LOG)


@pytest.mark.parametrize("cell", ["n/a", -5, math.inf, "never", 1e9])
def test_a_bad_duration_is_left_out_and_its_attempt_kept(cell):
    log = LOG.astype({"handle_time": object})
    log.loc[0, "handle_time"] = cell
    fitted = fit(log)
    assert values(fitted)["handle_time"] == pytest.approx(
        LOG[1:].query("outcome == 'answered'")["handle_time"].mean()
    )
    assert observations(fitted)["handle_time"] == observations(fit(LOG))["handle_time"] - 1
    assert planner.fitted_intervals(fitted)["attempts"].sum() == len(LOG)
    assert 'row 0, column "handle_time"' in warned(fitted)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"redial_window": 0}, "redial_window is 0"),
        ({"interval_minutes": 7}, "divide a day"),
        ({"outcomes": {"VM": "lost"}}, "write answered, abandoned, blocked or ignore"),
        ({"columns": {"calls": "caller"}}, 'a call log has no "calls"'),
        ({"columns": {"caller": "caller", "group": "caller"}}, "cannot give both"),
        ({"columns": {"caller": "caller+operator"}}, "takes one column"),
        ({"columns": {"start": "operator"}}, "--column start=HEADER"),
        ({"columns": {"outcome": "operator"}}, "has no outcome to count"),
        ({"columns": {"wait": "operator"}}, "--column wait=HEADER"),
    ],
)
def test_refusals(keywords, message, flags):
    with pytest.raises(planner.InputError, match=message):
        fit(LOG, **keywords)


def test_only_a_fit_has_intervals():
    with pytest.raises(planner.InputError, match="no result of"):
        planner.fitted_intervals(LOG)


def test_warnings_are_raised(flags):
    with pytest.warns(planner.PlannerWarning, match="--queue-size"):
        planner.fit(simulate(Centre((300,) * 6), seed=1))


def test_an_id_is_the_same_with_any_kind_of_space():
    assert len(set(codes("Ann Lee", "Ann\xa0Lee", " ann  lee"))) == 1
