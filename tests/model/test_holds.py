"""BLAS is held to one thread during a solve, and the caller's own limit comes back afterwards."""

from threadpoolctl import threadpool_info, threadpool_limits

import planner
from planner.model.holds import one_blas_thread
from planner.model.queue import projection, refinement


def blas_threads():
    return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}


def test_a_projection_runs_on_one_thread(monkeypatch):
    seen = set()
    monkeypatch.setattr(
        refinement, "expand", lambda *args: seen.update(blas_threads()) or projection.expand(*args)
    )
    model = planner.Model(handle_time=180, patience=60, redial_first=0.8, redial_delay=3600)
    with threadpool_limits(2, "blas"):
        planner.performance(model, calls=4000, operators=200)
        assert seen == {1} and 2 in blas_threads()


def test_the_hold_lasts_until_the_last_solve_ends():
    with threadpool_limits(2, "blas"):
        with one_blas_thread:
            with one_blas_thread:
                pass
            assert blas_threads() == {1}
        assert blas_threads() == {2}
