"""No rule is broken, by the checker; and small cases equal an exhaustive search."""

import itertools
import random

import numpy as np
import pandas as pd
import pytest

import planner
from tests.jobs.roster.checker import Case, figures, rostered
from tests.jobs.shifts.plans import MONDAY, THREE, listing, plan_of

SHIFTS = {
    "Early": (4, 8, 8),
    "Late": (12, 8, 9),
    "Night": (20, 8, 11),
    "Long": (8, 12, 11),
    "Short": (16, 4, 5),
}


def random_case(seed, days, people, shifts):
    chance = random.Random(seed)
    shifts = {name: SHIFTS[name] for name in chance.sample(sorted(SHIFTS), shifts)}
    team, requests = {}, []
    for name in "ABCDEFGH"[:people]:
        rules = {
            "shifts": {each: chance.choice([2, 4, 99]) for each in chance.sample(sorted(shifts), 2)},
            "min_hours": chance.choice([8, 16]),
            "max_hours": chance.choice([24, 36, 60]),
            "min_rest_hours": chance.choice([0, 8, 12, 17, 30]),
            "max_days_on": chance.randint(3, 5),
            "min_days_on": chance.randint(1, 3),
            "min_days_off": chance.randint(1, 3),
            "max_weekends": chance.randint(0, 1),
        }
        team[name] = {rule: value for rule, value in rules.items() if chance.random() < 0.6}
        for day in chance.sample(range(days), 3):
            kind, shift = chance.choice(["leave", "off", "on"]), chance.choice([None, *shifts])
            requests.append((name, day, kind, shift, chance.choice([1, 2, 3.5])))
    first = pd.Timestamp(MONDAY) + pd.Timedelta(days=chance.randrange(7) if days % 7 == 0 else 2)
    need = [chance.randint(0, 1 + people // 3) for _ in range(6 * days)]
    return Case(first, 4, need, shifts, team, requests, cyclic=bool(seed % 2))


def scores(case, lines):
    """For every choice of one line a person: the shortfall, the wishes denied and the cost."""
    cover, denied, cost = np.zeros((1, len(case.need))), np.zeros(1), np.zeros(1)
    for person, own in lines.items():
        cover = (cover[:, None] + np.array([case.cover(line) for line in own])).reshape(-1, len(case.need))
        denied = np.add.outer(denied, [case.denied(person, line) for line in own]).ravel()
        cost = np.add.outer(cost, [case.cost(line) for line in own]).ravel()
    return zip(np.maximum(case.need - cover, 0).sum(axis=1), denied, cost, strict=True)


@pytest.mark.parametrize("seed", range(8))
def test_random_teams_break_no_rule_however_short_the_time(seed):
    case = random_case(seed, days=14, people=6, shifts=4)
    try:
        result = case.solved(time_limit=1e-6 if seed % 4 == 0 else 0.4)
    except planner.InputError as error:
        assert "contradict" in str(error)  # that refusals are right is tested on the small cases
        return
    lines = case.lines_of(result)
    assert [(person, rule) for person, line in lines.items() for rule in case.broken(person, line)] == []
    present = np.sum([case.cover(line) for line in lines.values()], axis=0)
    assert planner.coverage(result)["on_shift"].tolist() == present.tolist()


@pytest.mark.parametrize("seed", range(16))
def test_small_cases_equal_an_exhaustive_search(seed):
    case = random_case(seed, days=5, people=3 if seed % 4 == 0 else 2, shifts=2)
    possible = {person: case.every_line(person) for person in case.people}
    if stuck := [person for person, lines in possible.items() if not lines]:
        with pytest.raises(planner.InputError, match=f'"[{"".join(stuck)}]": the rules contradict'):
            case.solved()
        return
    lines = case.lines_of(case.solved())
    assert all(line in possible[person] for person, line in lines.items())
    assert min(scores(case, {person: [line] for person, line in lines.items()})) == min(
        scores(case, possible)
    )


@pytest.mark.parametrize("seed", range(6))
def test_the_fewest_people_equal_an_exhaustive_search(seed):
    chance = random.Random(seed)
    rules = {"max_hours": 45, "max_days_on": chance.randint(2, 3), "min_days_off": chance.randint(1, 2)}
    shifts = {"Day": (0, 12, 12), "Night": (12, 12, 12)}
    case = Case(pd.Timestamp(MONDAY), 12, chance.choices([0, 1, 1], k=8), shifts, {}, cyclic=bool(seed % 2))
    covers = [case.cover(line) for line in case.every_line("", rules)]
    teams = (team for size in range(9) for team in itertools.combinations_with_replacement(covers, size))
    fewest = next(len(team) for team in teams if (np.sum([[0] * 8, *team], axis=0) >= case.need).all())
    result = case.solved(**rules)
    assert not any(any(case.broken("", line, rules)) for line in case.lines_of(result).values())
    assert not planner.coverage(result)["uncovered"].any()
    assert figures(result)["People"] == f"{fewest} (proven the fewest)"


def test_five_seats_round_the_clock_take_21_people():
    shifts = {"Early": (6, 8, 8), "Late": (14, 8, 8), "Night": (22, 8, 8)}
    case = Case(pd.Timestamp(MONDAY), 2, [5] * 84, shifts, {}, cyclic=True)
    result = case.solved(time_limit=10)
    assert result["person"].nunique() == 5 * 168 // 40 and figures(result)["Lower bound"].startswith("21 ")
    assert not any(any(case.broken("", line, {})) for line in case.lines_of(result).values())
    assert not planner.coverage(result)["uncovered"].any()


def test_a_flexible_lunch_takes_20_people_for_16_seats():
    """There are five times for lunch, so 20 people have 4 away at each; 19 could spare only 3 at each."""
    more = ["break_after_hours", "break_minutes", "break_window_hours"]
    plan = plan_of([16] * 16, start=f"{MONDAY} 09:00", step="30min")
    result, _ = rostered(plan, shifts=listing(("Day", "09:00", 8, 3, 30, 2), more=more))
    assert result["person"].nunique() == len(result) == 20
    lunches = result["break_start"].dt.strftime("%H:%M").value_counts().to_dict()
    assert lunches == dict.fromkeys(["12:00", "12:30", "13:00", "13:30", "14:00"], 4)


@pytest.mark.parametrize(("saturday", "rest", "shifts"), [("03-21", 8, 2), ("03-28", 8, 1), ("10-24", 9, 2)])
def test_rest_is_in_real_hours_when_the_clocks_change(saturday, rest, shifts):
    """From 22:00 to 06:00 is 7 hours on 29 March 2026 in Berlin, and 9 on 25 October."""
    starts = pd.date_range(f"2026-{saturday} 14:00", periods=26, freq="h", tz="Europe/Berlin")
    plan = pd.DataFrame({"start": starts, "required_operators": 1})
    people = pd.DataFrame(
        {"person": ["A"], "shifts": "Early, Late", "max_hours": 168, "min_rest_hours": rest}
    )
    assert len(rostered(plan, shifts=THREE, people=people)[0]) == shifts


def test_monday_to_friday_is_a_whole_week_of_hours():
    plan = pd.concat([plan_of([1] * 8, start=f"2026-03-0{day} 09:00") for day in range(2, 7)])
    assert rostered(plan, shift_hours=8)[0]["person"].tolist() == ["Person 1"] * 5


def test_nights_and_weekends_are_shared_evenly_and_the_same_way_each_time():
    people = pd.DataFrame({"person": list("ABCDEFG")})
    result, _ = rostered(plan_of([1] * 168), shifts=THREE, people=people, cyclic=True)
    assert result[result["shift"] == "Night"]["person"].value_counts().tolist() == [1] * 7
    assert result["person"].value_counts().tolist() == [3] * 7
    again, _ = rostered(plan_of([1] * 168), shifts=THREE, people=people, cyclic=True, jobs=1)
    pd.testing.assert_frame_equal(again, result)


def test_max_count_binds_the_team_and_may_contradict_their_hours():
    plan, shifts = plan_of([3] * 168), listing(("Day", "08:00", 8, 1), more=["max_count"])
    people = pd.DataFrame({"person": ["A", "B"], "min_hours": 24})
    result, _ = rostered(plan, shifts=shifts, people=people)
    assert result["start"].value_counts().tolist() == [1] * 7
    hurried, _ = rostered(plan, shifts=shifts, people=pd.DataFrame({"person": range(9)}), time_limit=1e-6)
    assert hurried["start"].is_unique
    with pytest.raises(planner.InputError, match=r'min_hours of "A".*"B".*max_count \("Day" 1\)'):
        rostered(plan, shifts=shifts, people=people, min_hours=32)


def test_a_minimum_of_no_days_does_not_lift_the_most_in_a_row():
    rules = {"max_hours": 168, "max_days_on": 2, "min_days_on": 0, "min_days_off": 0}
    case = Case(pd.Timestamp(MONDAY), 8, [1, 0, 0] * 8, {"Day": (0, 8, 8)}, {"A": rules})
    assert case.solved()["start"].dt.day.tolist() == [2, 3, 5, 6, 8, 9]
