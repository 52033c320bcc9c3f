"""Make the reference tables again from their inputs, by `tests/brute_force.py` and `tests/transient.py`.

`python -m tests.reference.remake [NAME ...]` writes the results of those tables, or of all, anew. No solver
of the product is used. Each takes seconds, but for `uncertain`, whose large centres take far longer.
"""

import functools
import math
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.stats import norm

from tests import brute_force, transient

FOLDER = Path(__file__).parent
WITHIN = 20  # seconds, of the tables' service level
LEVELS = 200  # of j under carry-over; the spike's backlog is checked to stay far under it
NODES, WIDEST_SCORE = 80, 6.0  # of the average over an uncertain rate
SHARES = ("loss_ratio", "blocked_share", "abandon_share")


def number(row, name, default=0.0):
    text = row.get(name) or default
    return math.inf if text in ("never", "unlimited") else float(text)


def duration(row):
    """Of the interval, in handle times."""
    return 60 * number(row, "interval_minutes", 60) / number(row, "handle_time")


def centre_of(row, scale=1.0):
    handle_time, redial_first = number(row, "handle_time"), number(row, "redial_first")
    return brute_force.centre(
        scale * number(row, "calls") / duration(row),
        mu=handle_time / number(row, "redial_delay"),
        sigma=handle_time / number(row, "give_up_time", "never"),
        h1=redial_first,
        h2=number(row, "redial_again", redial_first),
        p=1 - (1 - number(row, "loss_before")) * (1 - number(row, "loss_after")),
        q=1 - (1 - number(row, "loss_before_repeat")) * (1 - number(row, "loss_after_repeat")),
        places=number(row, "queue_size"),
        theta=handle_time / number(row, "patience", "never"),
        ha=number(row, "redial_abandoned", redial_first),
    )


def steady(row, operators, scale=1.0):
    """Every measure of one row, at a multiple of its calls."""
    centre, handle_time = centre_of(row, scale), number(row, "handle_time")
    if centre.places == math.inf and centre.hang_up_rate == 0 and centre.load >= operators:
        late = {"attempts": centre.load * duration(row), "occupancy": 1, "service_level_20s": 0}
        return dict.fromkeys(SHARES, 0) | late
    exact = brute_force.solved(centre, operators)
    return vars(exact) | {
        "attempts": exact.attempt_rate * duration(row),
        "service_level_20s": transient.service_level(exact.chances, centre, operators, WITHIN / handle_time),
        "mean_answer_wait": handle_time * mean_answer_wait(centre, operators, exact),
    }


def mean_answer_wait(centre, operators, exact):
    """Place m is answered with chance v / (v + m θ), after stages with rates v + θ .. v + m θ."""
    admitted = centre.load * (1 - centre.loss_first) * exact.by_calls
    admitted += centre.redial_rate * (1 - centre.loss_repeat) * exact.redialling_by_calls
    queued = admitted[operators:-1]  # the last state is a full queue, or holds no probability
    stages = 1 / (operators + np.arange(1, len(queued) + 1) * centre.hang_up_rate)
    return queued @ (operators * stages * stages.cumsum()) / exact.busy_operators


def excess(row, measures):
    """Positive where the row's target is missed."""
    if row.get("answer_target"):
        assert row["answer_target"] == f"80/{WITHIN}"
        return 0.8 - measures["service_level_20s"]
    return measures["loss_ratio"] - number(row, "max_loss")


def fewest(row, measures_at):
    """Step from the offered load until one operator fewer misses the target, and this many meet it."""
    operators = math.ceil(centre_of(row).load)
    misses = functools.cache(lambda count: count == 0 or excess(row, measures_at(count)) > 0)
    for step in (64, 8, 1):
        while misses(operators):
            operators += step
        while operators > 2 * step - 1 and not misses(operators - step):
            operators -= step
    return operators


def evaluate(rows):
    return [steady(row, int(row["operators"])) for row in rows]


def staff(rows):
    return [{"required_operators": fewest(row, functools.partial(steady, row))} for row in rows]


def largest_scale(row, operators, low, high):
    """The multiple of the calls at which the operators just meet the target."""
    return brentq(lambda scale: excess(row, steady(row, operators, scale)), low, high, xtol=1e-11)


def redirect(rows):
    def share(row, operators):
        return 1 - largest_scale(row, operators, 0.1, 1) if excess(row, steady(row, operators)) > 0 else 0

    return [{"redirect_share": share(row, int(row["operators"]))} for row in rows]


def carry_over(rows):
    """Each group opens empty. The rows are in order of group and time."""
    group = None
    for row in rows:
        centre, operators = centre_of(row), int(row["operators"])
        if row["group"] != group:
            group, before = row["group"], operators
            chances = np.zeros((LEVELS, operators + int(centre.places) + 1))
            chances[0, 0] = 1
        start = transient.restaffed(chances, before, operators)
        (chances, mean), before = transient.through(start, centre, operators, duration(row)), operators
        assert chances[-1].sum() < 1e-15
        exact = brute_force.measures(centre, operators, mean)
        yield vars(exact) | {
            "attempts": exact.attempt_rate * duration(row),
            "backlog_end": np.arange(LEVELS) @ chances.sum(axis=1),
            "sipp_loss_ratio": steady(row, operators)["loss_ratio"],
        }


def uncertain(rows):
    for row in rows:
        rate = LognormalRate(row)
        operators = fewest(row, rate.average)
        largest = largest_scale(row, operators, rate.scale(-1), rate.scale(4))
        at_90 = functools.partial(steady, row, scale=rate.scale(norm.ppf(0.9)))
        yield rate.average(operators) | {
            "required_operators": operators,
            "chance_on_target": norm.cdf(rate.score(largest)),
            "required_operators_at_min_chance_90": fewest(row, at_90),
        }


class LognormalRate:
    """The true rate of a row, as a multiple of its forecast that has a mean of 1."""

    def __init__(self, row):
        self.row, self.spread = row, math.sqrt(math.log1p(number(row, "forecast_uncertainty") ** 2))

    def scale(self, score):
        return math.exp(self.spread * score - self.spread**2 / 2)

    def score(self, scale):
        return math.log(scale) / self.spread + self.spread / 2

    def average(self, operators):
        """By Gauss-Legendre's rule on either side of the score at which the load reaches the operators."""
        capacity = np.clip(self.score(operators / centre_of(self.row).load), -WIDEST_SCORE, WIDEST_SCORE)
        nodes, weights = np.polynomial.legendre.leggauss(NODES // 2)
        halves = [(capacity - end) / 2 for end in (-WIDEST_SCORE, WIDEST_SCORE)]
        scores = np.concatenate([capacity - half * (1 + nodes) for half in halves])
        weights = np.concatenate([abs(half) * weights for half in halves]) * norm.pdf(scores)
        found = pd.DataFrame([steady(self.row, operators, self.scale(score)) for score in scores])
        attempts = weights * found["attempts"]
        shares = {name: attempts @ found[name] / attempts.sum() for name in (*SHARES, "service_level_20s")}
        return shares | {"attempts": attempts.sum(), "occupancy": weights @ found["occupancy"]}


MAKERS = {
    "evaluate": evaluate,
    "queue": evaluate,
    "staff": staff,
    "redirect": redirect,
    "carry_over": carry_over,
    "uncertain": uncertain,
}


def read(name):
    return pd.read_csv(FOLDER / f"{name}.csv", dtype=str, keep_default_na=False)


def remade(name, table):
    """The table with its results worked out anew. Inputs keep their text, and blank results stay blank."""
    found = pd.DataFrame(MAKERS[name](table.to_dict("records")), table.index)
    results = [column for column in table if column.startswith(("expected_", "sipp_"))]
    texts = {column: found[column.removeprefix("expected_")].map("{:.11g}".format) for column in results}
    return table.assign(**{column: text.where(table[column] != "", "") for column, text in texts.items()})


if __name__ == "__main__":
    for name in sys.argv[1:] or MAKERS:
        remade(name, read(name)).to_csv(FOLDER / f"{name}.csv", index=False, lineterminator="\n")
