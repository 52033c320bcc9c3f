"""What a run says of calls that are still waiting when their interval ends."""

import warnings

import numpy as np
import pandas as pd
import pytest

import planner
from tests import transient
from tests.brute_force import centre


def table(calls, minutes, **columns):
    start = pd.date_range("2026-03-02 08:00", periods=len(calls), freq=f"{minutes}min")
    return pd.DataFrame({"start": start, "calls": calls, "handle_time": 300, **columns})


def run(command, intervals, **settings):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = command(intervals, **{"carry_over": True, "opening": "empty"} | settings)
    return result, [str(each.message) for each in caught]


def simulated_service_levels(operators, days=500):
    """Call by call, for 30 calls a quarter-hour. Time is in handle times of 300 s, and the threshold is 1."""
    random, in_time, calls = np.random.default_rng(1), np.zeros(len(operators)), np.zeros(len(operators))
    for _ in range(days):
        shifts = [
            [3 * row for row, count in enumerate(operators) if count > seat] for seat in range(max(operators))
        ]
        free = [starts[0] for starts in shifts]
        leaves = [starts[-1] + 3 if starts[-1] < 3 * len(operators) - 3 else np.inf for starts in shifts]
        for arrival in np.sort(random.uniform(0, 3 * len(operators), random.poisson(30 * len(operators)))):
            begins = [max(at, arrival) for at in free]
            answer, seat = min((at, seat) for seat, at in enumerate(begins) if at < leaves[seat])
            free[seat] = answer + random.exponential()
            calls[int(arrival // 3)] += 1
            in_time[int(arrival // 3)] += answer - arrival <= 1
    return in_time / calls


def test_waiting_end_agrees_with_expm_multiply():
    result, _ = run(planner.evaluate, table([30, 12], 15, operators=[7, 5]), answer_target="80/20")
    chances, before = np.eye(1, 121), 0
    for row, (load, operators) in enumerate([(10, 7), (4, 5)]):
        start = transient.restaffed(chances, before, operators)
        chances, before = transient.through(start, centre(load, places=np.inf), operators, 3)[0], operators
        expected = chances[0] @ np.maximum(np.arange(chances.shape[1]) - operators, 0)
        assert result["waiting_end"][row] == pytest.approx(expected, rel=1e-7)


def test_without_a_queue_there_is_no_waiting_end():
    result, said = run(planner.evaluate, table([30, 30], 15, operators=7), redial_first=0.5)
    assert "waiting_end" not in result
    assert not said


def test_a_deadline_of_hours_leaves_work_waiting_and_redials_are_not_blamed():
    day = table([120, 60, 40, 30, 20, 20, 20, 10, 10, 10], 60)
    plan, said = run(planner.staff, day, answer_target="95/6h")
    assert plan["required_operators"].sum() == 24
    finished = 12 * plan["busy_operators"].sum() + 1  # one leaves at 13:00, and finishes a call
    assert plan["waiting_end"].iloc[-1] == pytest.approx(340 - finished - 2, abs=0.05)  # two are on the line
    assert "About 50 calls are still waiting" in plan["note"].iloc[-1]
    assert any("About 50 calls are still waiting" in each and "17:00" in each for each in said)
    assert any("e-mail" in each for each in said)
    assert plan["note"][1:].str.contains("too high.*e-mail").all()
    assert plan["operators_without_redials"].tolist() == plan["required_operators"].tolist()
    assert "redial" not in " ".join([*said, *plan["note"]])


@pytest.mark.parametrize("target", [{"answer_target": "95/6h"}, {"max_wait": "6h"}])
def test_a_deadline_of_hours_is_warned_of_without_carry_over_too(target):
    with pytest.warns(planner.PlannerWarning, match="is a deadline, as for e-mail"):
        planner.staff(table([120], 60), handle_time=300, **target)


@pytest.mark.parametrize(
    ("operators", "words", "sign"), [([7, 7, 16, 16], "too low", 1), ([9, 9, 3, 3], "too high", -1)]
)
def test_a_change_of_staffing_within_the_threshold_is_told_with_its_direction(operators, words, sign):
    result, said = run(planner.evaluate, table([30] * 4, 15, operators=operators), answer_target="80/300")
    real = simulated_service_levels(operators)
    assert sign * (real[1] - result["service_level_300s"][1]) > 0.03
    assert words in result["note"][1]
    assert any(words in each and "08:15" in each for each in said)
    assert real[0] == pytest.approx(result["service_level_300s"][0], abs=0.03)
    assert result["note"][0] == ""


def test_a_limit_on_the_mean_wait_is_a_threshold_too():
    result, _ = run(planner.evaluate, table([30] * 3, 15, operators=[7, 7, 16]), max_wait=300)
    assert "the mean wait shown is too long" in result["note"][1]


def test_a_short_threshold_is_not_warned_of():
    _, said = run(planner.evaluate, table([30] * 4, 15, operators=[7, 7, 16, 16]), answer_target="80/20")
    assert not said


@pytest.mark.parametrize(
    "close", [lambda day: day.drop(2), lambda day: day.assign(operators=[7, 7, 0, 30, 30])]
)
def test_calls_waiting_at_a_gap_or_a_closing_are_warned_of(close):
    day = close(table([30, 30, 0, 5, 5], 15, operators=[7, 7, 7, 30, 30]))
    result, said = run(planner.evaluate, day, answer_target="80/20")
    calls = f"About {result['waiting_end'][1]:.0f} calls are still waiting"
    assert calls in result["note"][1]
    assert [calls in each and "08:15" in each for each in said].count(True) == 1


def test_the_plan_without_redials_is_carried_over_too():
    day, settings = table([60, 10, 40], 15), {"answer_target": "50/120", "patience": 600}
    plan, _ = run(planner.staff, day, redial_first=0.8, **settings)
    plain, _ = run(planner.staff, day, **settings)
    assert plan["operators_without_redials"].tolist() == plain["required_operators"].tolist()
    replay, _ = run(
        planner.evaluate, day.assign(operators=plain["required_operators"]), redial_first=0.8, **settings
    )
    assert plan["loss_if_redials_ignored"].tolist() == pytest.approx(replay["loss_ratio"].tolist())


def test_a_plain_run_without_redials_does_not_speak_of_them():
    _, said = run(planner.evaluate, table([60, 5], 15, operators=7), carry_over=False, answer_target="80/20")
    assert any(each.startswith("Callers still waiting are likely to spill") for each in said)
