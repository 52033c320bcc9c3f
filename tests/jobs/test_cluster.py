"""Any executor gives the threads' results, to the last digit."""

import pandas as pd
import pytest
from click.testing import CliRunner
from distributed import Client, LocalCluster

import planner
from planner.cli import main
from tests.cases import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")
OVERLOAD = ROOT / "data" / "overload.csv"


@pytest.fixture(scope="module")
def cluster():
    with LocalCluster(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None) as local:
        yield local


@pytest.mark.parametrize(
    ("job", "keywords"),
    [
        ("staff", {}),
        ("staff", {"patience": 60, "answer_target": "90/15"}),
        ("staff", {"carry_over": True}),
        ("evaluate", {"carry_over": True}),
        ("redirect", {}),
        ("estimate", {}),
    ],
)
def test_table_functions(cluster, job, keywords):
    table, function = planner.read(OVERLOAD), getattr(planner, job)
    on_threads = function(table, redial_first=0.8, **keywords)
    with Client(cluster, set_as_default=False) as client:
        on_cluster = function(table, redial_first=0.8, executor=client.get_executor(), **keywords)
    pd.testing.assert_frame_equal(on_cluster, on_threads, check_exact=True)


@pytest.mark.parametrize("job", ["shifts", "roster"])
def test_each_groups_shifts_and_people_are_one_task(cluster, job):
    """The people are too few, so each task also solves the model."""
    starts, groups = pd.date_range("2026-03-02", periods=3, freq="8h"), ["North", "South"]
    forecast = pd.concat(
        pd.DataFrame({"start": starts, "group": each, "calls": [90, 700, 300]}) for each in groups
    )
    plan, function = planner.staff(forecast, handle_time=120), getattr(planner, job)
    people = {"people": pd.DataFrame({"person": range(10), "group": groups * 5})} if job == "roster" else {}
    tasks_before = cluster.scheduler.n_tasks
    with Client(cluster, set_as_default=False) as client:
        on_cluster = function(plan, shift_hours=8, executor=client.get_executor(), **people)
    assert cluster.scheduler.n_tasks >= tasks_before + len(groups)
    pd.testing.assert_frame_equal(on_cluster, function(plan, shift_hours=8, **people))


def test_the_scheduler_flag(cluster):
    line = ["staff", str(OVERLOAD), "--redial-first", "0.8", "-o", "-"]
    tasks_before = cluster.scheduler.n_tasks
    on_cluster = CliRunner().invoke(main, [*line, "--scheduler", cluster.scheduler_address])
    assert on_cluster.exit_code == 0
    assert cluster.scheduler.n_tasks > tasks_before
    assert on_cluster.stdout == CliRunner().invoke(main, line).stdout
