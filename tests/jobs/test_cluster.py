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


def test_the_scheduler_flag(cluster):
    line = ["staff", str(OVERLOAD), "--redial-first", "0.8", "-o", "-"]
    tasks_before = cluster.scheduler.n_tasks
    on_cluster = CliRunner().invoke(main, [*line, "--scheduler", cluster.scheduler_address])
    assert on_cluster.exit_code == 0
    assert cluster.scheduler.n_tasks > tasks_before
    assert on_cluster.stdout == CliRunner().invoke(main, line).stdout
