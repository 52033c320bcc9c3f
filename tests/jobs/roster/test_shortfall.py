"""With too few people, the shortfall goes where it fails the fewest callers."""

import itertools
import math

import numpy as np
import pandas as pd
import pytest

import planner
from tests.jobs.roster.checker import figures, rostered
from tests.jobs.shifts.plans import THREE, listing, plan_of

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")
BLOCKS = listing(("Night", "00:00", 8), ("Day", "08:00", 8), ("Evening", "16:00", 8))


def erlang_b(load, lines):
    terms = [load**busy / math.factorial(busy) for busy in range(lines + 1)]
    return terms[-1] / sum(terms)


def day_of(calls, **settings):
    forecast = plan_of(calls, step="8h").rename(columns={"required_operators": "calls"})
    return planner.staff(forecast, handle_time=120, **settings)


def cover_by(plan, people):
    team = pd.DataFrame({"person": [f"P{number}" for number in range(people)]})
    return planner.coverage(planner.roster(plan, shifts=BLOCKS, people=team))


def splits(people):
    return [each for each in itertools.product(range(1, people), repeat=3) if sum(each) == people]


@pytest.mark.parametrize("people", [7, 12, 18])
def test_the_callers_lost_are_the_least_by_erlang_b(people):
    calls = [100, 1700, 700]

    def lost(heads):
        return sum(each * erlang_b(each / 240, lines) for each, lines in zip(calls, heads, strict=True))

    assert tuple(cover_by(day_of(calls), people)["on_shift"]) == min(splits(people), key=lost)


@pytest.mark.parametrize("settings", [{"redial_first": 0.8}, {"patience": 60, "answer_target": "90/15"}])
def test_no_other_split_leaves_fewer_callers_unserved(settings):
    calls = [150, 1200, 500]
    tried = pd.DataFrame({"calls": calls * len(splits(10)), "operators": np.ravel(splits(10))})
    judged = planner.evaluate(tried, handle_time=120, interval_minutes=480, **settings)
    unserved = (judged["calls"] * judged["unserved_share"]).to_numpy().reshape(-1, 3).sum(axis=1)
    assert tuple(cover_by(day_of(calls, **settings), 10)["on_shift"]) == splits(10)[unserved.argmin()]


@pytest.mark.parametrize("settings", [{"answer_target": "80/20"}, {"redial_first": 1}])
def test_where_nobody_gives_up_no_interval_is_left_to_collapse(settings):
    """The loads are 1.5, 7.5 and 3.5 erlangs, so only 2, 8 and 4 people give each a steady state."""
    assert cover_by(day_of([360, 1800, 840], **settings), 14)["on_shift"].tolist() == [2, 8, 4]


def test_a_desk_is_never_emptied_for_a_busier_one():
    assert cover_by(day_of([1, 5000, 2]), 4)["on_shift"].tolist() == [1, 2, 1]


def test_a_shortfall_is_said_and_its_cover_goes_to_evaluate():
    plan, team = day_of([100, 1700, 700], redial_first=0.5), pd.DataFrame({"person": list("ABCDEFGHIJKL")})
    result, said = rostered(plan, shifts=BLOCKS, people=team)
    cover = planner.coverage(result)
    assert "where that fails the fewest callers" in said and "Loss ratio" in figures(result)
    assert planner.evaluate(cover)["loss_ratio"].tolist() == pytest.approx(cover["loss_ratio"].tolist())


def test_the_time_limit_gives_the_best_so_far_and_its_gap():
    team = pd.DataFrame({"person": list("ABCDEFGH")})
    result, said = rostered(plan_of([2] * 168), shifts=THREE, people=team, cyclic=True, time_limit=1e-6)
    assert "time limit was reached" in said and "would cover at most" in said
    assert figures(result)["Search"].startswith("stopped (by the time limit; the best possible")
    assert len(result)
