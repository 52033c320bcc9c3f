"""What a summary says of uncertainty, against runs that a user could make by hand."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import planner
from planner.jobs.frames import result_of
from planner.report.chart import Chart, Mark
from planner.report.content import Figure

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")

DAY = pd.DataFrame(
    {
        "start": pd.date_range("2026-03-02 08:00", periods=4, freq="30min"),
        "calls": [40, 120, 90, 0],
        "handle_time": 180,
    }
)


def figures(table):
    return {each.label: each for each in result_of(table).report.figures() if isinstance(each, Figure)}


def bands(table):
    charts = [each for each in result_of(table).report.blocks() if isinstance(each, Chart)]
    return [series for chart in charts for series in chart.drawn if series.mark is Mark.BAND]


@pytest.mark.parametrize(
    ("given", "label", "measure"),
    [
        ({"redial_first": 0.7}, "Loss ratio", "loss_ratio"),
        ({"answer_target": "80/20", "min_chance": 0.9}, "Answered within 20 s", "service_level_20s"),
        ({"redial_first": 0.7, "target_period": "day"}, "Loss ratio", "loss_ratio"),
        ({"redial_first": 0.7, "carry_over": True}, "Loss ratio", "loss_ratio"),
    ],
)
def test_the_summary_has_the_cost_the_gain_and_the_share_on_target(given, label, measure):
    plan, bare = planner.staff(DAY, forecast_uncertainty=0.2, **given), planner.staff(DAY, **given)
    staffed = DAY.assign(operators=bare["required_operators"])
    really = planner.evaluate(staffed, forecast_uncertainty=0.2, **given)

    said = figures(plan)
    added = (plan["required_operators"] - bare["required_operators"]).sum() / 2
    assert said["Operator-hours added by uncertainty"].value == added > 0
    delivered = np.average(really[measure], weights=really["attempts"])
    assert said[f"{label} if uncertainty is ignored"].value == pytest.approx(delivered)
    assert said["Intervals expected on target"].value == pytest.approx(plan["chance_on_target"].mean())
    assert "Forecast" not in said


def test_the_summary_follows_rows_that_were_filtered_or_skipped():
    table = DAY.assign(calls=[40, 120, "n/a", 0])
    plan = planner.staff(table, forecast_uncertainty=0.2)
    assert "leaves out 1 row" in figures(plan)["Operator-hours added by uncertainty"].remark
    added = plan["required_operators"][1] - planner.staff(table)["required_operators"][1]
    assert figures(plan.iloc[[1]])["Operator-hours added by uncertainty"].value == added / 2


@pytest.mark.parametrize("job", [planner.staff, planner.redirect])
def test_a_plan_with_no_uncertainty_says_so_and_has_no_band(job):
    plan = job(DAY.assign(operators=9))
    assert figures(plan)["Forecast"].text.startswith("taken as certain (planner.forecast measures")
    assert not bands(plan)


@pytest.mark.parametrize("job", [planner.staff, planner.evaluate, planner.redirect])
def test_charts_show_the_range_of_nine_rates_in_ten(job, tmp_path):
    result = job(DAY.assign(operators=9), forecast_uncertainty=0.2)
    (band,) = bands(result)
    low, high = stats.lognorm(np.sqrt(np.log(1.04)), scale=1.04**-0.5).interval(0.9)
    assert band.lows == pytest.approx(low * DAY["calls"].to_numpy())
    assert band.values == pytest.approx(high * DAY["calls"].to_numpy())
    assert not bands(result.iloc[[1]])
    planner.write(result, tmp_path / "plan.xlsx")
    assert len(planner.read(tmp_path / "plan.xlsx")) == len(DAY)


def test_an_average_that_rare_days_rule_is_pointed_out():
    """The reference table has 100 operators against 65 at 50% uncertainty, and 46 against 48 at 10%."""
    table = pd.DataFrame({"calls": 600, "handle_time": 180, "forecast_uncertainty": [0.5, 0.1]})
    given = {"redial_first": 0.8, "redial_delay": 30}
    with pytest.warns(planner.PlannerWarning, match="In 1 interval the average is ruled by rare"):
        notes = planner.staff(table, **given)["note"]
    assert notes[0].endswith("asks for 65 operators.") and not notes[1]
    assert not planner.staff(table, min_chance=0.99, **given)["note"].any()
    notes = planner.redirect(table.assign(operators=45), **given)["note"]
    assert "a smaller share" in notes[0] and not notes[1]
    with pytest.warns(planner.PlannerWarning, match="asks for 65 operators"):
        planner.required_operators(planner.Model(handle_time=180, forecast_uncertainty=0.5, **given), 600)


def test_a_mean_wait_with_no_average_and_a_chance_with_no_uncertainty_are_named():
    said = figures(planner.staff(DAY, forecast_uncertainty=0.1, answer_target="80/20"))
    assert said["Mean wait for an answer"].value == "no average"
    with pytest.warns(planner.PlannerWarning, match="min_chance has no effect"):
        planner.staff(DAY, min_chance=0.9)


def test_closed_intervals_alone_do_not_put_a_plan_with_no_answer_on_target():
    said = figures(planner.staff(DAY, forecast_uncertainty=0.2, max_wait=20))
    assert not [label for label in said if "uncertainty" in label or "expected" in label]
