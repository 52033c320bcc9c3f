"""The calculator answers in words, and its advice can be followed."""

import pytest
from click.testing import CliRunner

from planner.cli import main


def run(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


@pytest.mark.parametrize(
    ("line", "opening"),
    [
        ("capacity --operators 15 --max-loss 1%", "15 operators can take up to 8.10804 erlangs."),
        ("staff --erlangs 8.1 --shrinkage 25%", "You need 15 operators, so schedule 20 people."),
        (
            "estimate --answered 400 --handle-time 180 --operators 24",
            "The real demand is about 454 first attempts",
        ),
        (
            "evaluate --erlangs 8.108 --scheduled 20 --shrinkage 25%",
            "With 15 operators (20 scheduled, less 25% shrinkage), 1.0% of",
        ),
        ("redirect --erlangs 16.216 --operators 15", "Send 50.0% of the calls to another centre."),
        ("evaluate --calls 900 --handle-time 3m --operators 15 --answer-target 80/20", "There is no answer."),
    ],
)
def test_the_answer_comes_first(line, opening):
    """The figures are those of Erlang B's tables."""
    assert run(line).stdout.startswith(opening)


def test_the_defaults_that_decided_are_named_and_the_idle_ones_are_not():
    result = run("staff --calls 300 --handle-time 3m --max-occupancy 85%")
    assert "at most 1% of attempts may be lost (--max-loss)" in result.stdout and "no queue" in result.stdout
    assert "redial_delay" not in result.output
    assert "redial_delay" in run("staff --calls 300 --handle-time 3m --verbose").output


def test_a_calculator_is_not_sent_to_carry_over():
    assert (
        "--carry-over"
        not in run("evaluate --calls 900 --handle-time 3m --operators 30 --redial-first 0.95").output
    )


@pytest.mark.parametrize(
    ("typed", "is_warned"), [("2.5", True), ("2.5s", False), ("2.5m", False), ("150", False)]
)
def test_a_small_bare_handle_time_is_said_to_be_seconds(typed, is_warned):
    assert ("--handle-time 2.5m." in run(f"staff --calls 100 --handle-time {typed}").stderr) == is_warned


def test_an_interval_of_a_day_or_more_is_sent_to_spread():
    assert "planner spread" in run("staff --calls 30000 --handle-time 200 --interval-minutes 43800").stderr


@pytest.mark.parametrize(
    ("line", "words"),
    [("capacity", "up to 510 calls"), ("redirect --calls 900", "of the calls (390)")],
)
def test_a_limit_of_whole_calls_is_not_rounded_past(line, words):
    """By Little's law, 30 operators who are 85% busy take 30 × 0.85 × 3600 / 180 = 510 calls an hour."""
    centre = "--operators 30 --handle-time 180 --answer-target 50/120 --max-occupancy 85%"
    assert words in run(f"{line} {centre}").stdout
