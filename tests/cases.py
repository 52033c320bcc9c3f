"""Inputs that several test files share: the reference tables, and random centres."""

from pathlib import Path

import pandas as pd
from hypothesis import strategies as st

import planner
from tests import brute_force

ROOT = Path(__file__).parent.parent
HANDLE_TIME = 120


def reference(name):
    """Right answers from a sparse LU solve of the whole chain, which `reference/remake.py` makes again."""
    return pd.read_csv(ROOT / "tests" / "reference" / f"{name}.csv")


def calls_for(erlangs):
    return erlangs * 3600 / HANDLE_TIME


def chances(most=1.0):
    return st.sampled_from([0.0, most]) | st.floats(0.01, 0.95 * most) | st.floats(0.5 * most, 0.95 * most)


@st.composite
def models(draw, most_loss=0.4):
    """All of the paper's parameters."""
    losses = st.just(0.0) | st.floats(0.0001, most_loss)
    return planner.Model(
        handle_time=HANDLE_TIME,
        redial_first=draw(chances()),
        redial_again=draw(chances()),
        redial_delay=draw(st.floats(2, 200)),
        give_up_time=draw(st.just("never") | st.floats(60, 600)),
        loss_before=draw(losses),
        loss_before_repeat=draw(losses),
        loss_after=draw(losses),
        loss_after_repeat=draw(losses),
    )


def centre_of(model, erlangs):
    """The brute-force solver's input for one of `models`."""
    return brute_force.centre(
        erlangs,
        mu=HANDLE_TIME / model.redial_delay,
        sigma=HANDLE_TIME / model.give_up_time,
        h1=model.redial_first,
        h2=model.redial_again,
        p=1 - (1 - model.loss_before) * (1 - model.loss_after),
        q=1 - (1 - model.loss_before_repeat) * (1 - model.loss_after_repeat),
    )


def is_well_within_stability(model, erlangs, operators):
    """Near the edge the chain is too long for brute force."""
    endless = model.give_up_time == float("inf") and model.redial_again == 1
    return not endless or erlangs * model.redial_first < 0.85 * operators
