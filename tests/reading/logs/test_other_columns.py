"""Logs that lack a column, or have one too many."""

import json

import pandas as pd
import pytest

import planner
from tests.jobs.fit.logs import fit
from tests.jobs.fit.simulator import Centre, simulate
from tests.reading.exports.reading import CASES, counted, has

LOG = simulate(Centre((100,) * 4, operators=5), seed=1).drop(columns=["first", "operator"])
PLAIN = {name: value for name, value in counted(LOG).items() if name != "said"}


def test_a_log_with_no_outcomes_gives_demand_and_handle_time():
    found = counted(planner.read(CASES / "no_outcome.csv"))
    assert "No failures show" in has(found, attempts=8, primary_calls=8, handle_time=200)


def test_with_no_outcomes_a_call_that_took_no_time_failed():
    log = LOG[(LOG["outcome"] != "answered") | (LOG["handle_time"] > 0)]
    expected = counted(log)
    found = counted(log.drop(columns="outcome").replace({"handle_time": {0: None}}))
    assert "count as failed" in has(found, **{name: expected[name] for name in ("answered", "handle_time")})


@pytest.mark.parametrize("form", ["%Y-%m-%d %H:%M:%S", "%H:%M:%S"])
@pytest.mark.parametrize("header", ["Answered", "Answer Time"])
def test_the_times_of_the_answer_and_the_end_give_the_durations(form, header):
    log = LOG[LOG["outcome"] != "blocked"].query("wait + handle_time > 0")
    answer = log["start"] + pd.to_timedelta(log["wait"], unit="s")
    end = answer + pd.to_timedelta(log["handle_time"], unit="s")
    times = {
        header: answer.dt.strftime(form).where(log["outcome"] == "answered"),
        "Released": end.dt.strftime(form),
    }
    found, expected = counted(log[["start", "caller"]].assign(**times)), counted(log)
    assert found["handle_time"] == pytest.approx(expected["handle_time"], rel=0.01)
    assert found["patience"] == pytest.approx(expected["patience"], rel=0.03)


@pytest.mark.parametrize("words", [("Inbound", "Outbound"), ("IN", "OUT"), ("incoming", "internal")])
def test_outbound_and_internal_calls_are_no_demand(words):
    others = LOG[:30].assign(Direction=words[1], handle_time=999, outcome="DIALLED", start=None)
    log = pd.concat([LOG.assign(Direction=words[0]), others], ignore_index=True)
    said = has(counted(log), **PLAIN)
    assert "no demand: 30 rows" in said and "DIALLED" not in said and "want of a start" not in said


def test_a_log_of_outbound_calls_alone_is_refused_until_they_are_wanted():
    with pytest.raises(planner.InputError, match="no demand"):
        fit(LOG.assign(Direction="Outbound"))
    has(counted(LOG.assign(Direction="Outbound"), columns={"direction": ""}), **PLAIN)


def test_one_warning_names_the_columns_that_were_passed_over():
    log = LOG.rename(columns={"handle_time": "Talk time"}).assign(
        **{"Work Time": 30, "Queue": "Help", "Language": LOG.index % 2, "Call Key": LOG.index // 2, "Cost": 1}
    )
    warning = counted(log)["said"].partition("Some columns were not used")[2]
    assert '"handle_time": "Talk time+Work Time"' in warning and '"group": "Queue+Language"' in warning
    assert '"call_id": "Call Key"' in warning and "Cost" not in warning
    found = counted(
        log, columns={"handle_time": "Talk time+Work Time", "group": "Queue+Language", "call_id": ""}
    )
    assert "not used" not in has(found, groups=["Help / 0", "Help / 1"])


def test_one_refusal_has_all_that_is_missing_ready_to_paste():
    log = pd.DataFrame(
        {
            "Date": LOG["start"].dt.strftime("%Y-%m-%d"),
            "vru_entry": LOG["start"].dt.strftime("%H:%M:%S"),
            "Who": LOG["caller"],
            "How it went": LOG["outcome"],
            "Secs queued": LOG["wait"],
            "Secs served": LOG["handle_time"],
        }
    )
    with pytest.raises(planner.InputError) as refusal:
        fit(log)
    ready = str(refusal.value).partition("Try columns=")[2].partition(" if that fits")[0]
    has(counted(log, columns=json.loads(ready)), **PLAIN)


def test_a_table_by_interval_is_no_log():
    table = pd.DataFrame({"start": ["08:00", "09:00"], "calls": [40, 50], "handle_time": 180})
    with pytest.raises(planner.InputError, match=r"planner\.staff"):
        fit(table)


def test_a_shared_prefix_hides_nothing():
    has(counted(LOG.add_prefix("cdr_")), **PLAIN)


def test_milliseconds_by_header_by_choice_and_by_size():
    log = LOG.assign(wait=1000 * LOG["wait"], handle_time=1000 * LOG["handle_time"])
    headed = log.rename(columns={"wait": "wait_ms", "handle_time": "handle_time_ms"})
    chosen = {"wait": "wait (ms)", "handle_time": "handle_time (ms)"}
    for found in (counted(headed), counted(log, columns=chosen), counted(log)):
        assert [found["handle_time"], found["patience"]] == pytest.approx(
            [PLAIN["handle_time"], PLAIN["patience"]]
        )
    assert "read as milliseconds" in found["said"]


def test_a_channel_for_each_call_is_no_group():
    has(counted(LOG.assign(channel=[f"SIP/{row}" for row in LOG.index])), **PLAIN)


WHOLE = LOG.round({"wait": 0, "handle_time": 0})


def as_clocks(seconds, ending=""):
    return seconds.map(lambda each: f"{each // 60:.0f}:{each % 60:02.0f}{ending}", na_action="ignore")


def assert_same_durations(found, expected):
    for name in ("handle_time", "patience"):
        assert found[name] == pytest.approx(expected[name], nan_ok=True)


def test_minutes_and_seconds_that_a_spreadsheet_took_for_hours():
    """Against the same log in seconds."""
    found = counted(WHOLE.assign(**{name: as_clocks(WHOLE[name], ":00") for name in ("wait", "handle_time")}))
    assert_same_durations(found, counted(WHOLE))
    assert "were read as minutes and seconds" in found["said"]


@pytest.mark.parametrize(
    ("header", "choice", "ending"),
    [("Length (hh:mm)", "Length (hh:mm)", ""), ("Length", "Length (hh:mm)", ""), ("Length", "Length", ":00")],
)
def test_calls_in_hours_and_minutes_one_of_them_an_hour_long(header, choice, ending):
    """Against the same log in seconds."""
    minutes = (WHOLE["handle_time"] / 60).round()
    minutes[minutes.idxmax()] = 60
    log = WHOLE.drop(columns="handle_time").assign(**{header: as_clocks(minutes, ending)})
    found = counted(log, columns={"handle_time": choice})
    assert_same_durations(found, counted(WHOLE.assign(handle_time=60 * minutes)))
