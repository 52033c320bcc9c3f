"""Staffing for targets that hold over a period. `search/periods.py` has the method."""

from dataclasses import replace

import numpy as np

from planner.jobs.intervals.batch import Batch, Columns, solved_apart
from planner.jobs.parallel import Workers
from planner.model import flows as f
from planner.model.centre import Flags, Floats, Whole
from planner.search.cases import MAX_OCCUPANCY
from planner.search.periods import StepChoice, Steps, by_best_gains, by_highs, eased_strains, excesses
from planner.search.targets import ROUNDING, meets, settled_flows

_ROUNDS_A_STRIDE = 3  # after so many rounds, each tries one more staffing; large centres need dozens


def staffed_by_period(
    batch: Batch, alone: Whole, period: Whole, workers: Workers
) -> tuple[Whole, list[str], Flags]:
    """By row: the operators, the deciding setting, and whether they are proven part of the fewest hours.

    `alone` are the operators that meet each row's targets. The batch's inputs have `interval_leeway`.
    """
    tried = _TriedStaffing(replace(batch, cases=batch.cases.judged()), alone, workers)
    tried.go_down()
    operators, is_proven = alone.copy(), ~tried.is_hidden
    order = np.argsort(period, kind="stable")
    unsettled = np.split(order, np.flatnonzero(np.diff(period[order])) + 1)
    rounds = 0
    while unsettled:
        steps = tried.steps(unsettled)
        choices = [by_best_gains(each) for each in steps]
        hard = [each for each, choice in zip(steps, choices, strict=True) if choice is None]
        answers = iter(workers.map(by_highs, hard, [1] * len(hard)) if hard else ())
        to_extend, still_open = [], []
        for rows, quick in zip(unsettled, choices, strict=True):
            choice: StepChoice = quick or next(answers)
            if len(choice.to_extend) and not tried.is_capped[rows[choice.to_extend]].all():
                to_extend.append(rows[choice.to_extend])
                still_open.append(rows)
            elif choice.counts is not None:
                operators[rows] = tried.lowest[rows] + choice.counts
                is_proven[rows] &= choice.is_proven
            else:
                is_proven[rows] = False
        if unsettled := still_open:
            tried.go_up(np.concatenate(to_extend), 1 + rounds // _ROUNDS_A_STRIDE)
            rounds += 1
    return operators, np.where(operators > tried.lowest, "target_period", tried.limit).tolist(), is_proven


class _TriedStaffing:
    """The excesses of each row, for every number of operators from `lowest` to `highest`."""

    def __init__(self, batch: Batch, alone: Whole, workers: Workers):
        self._batch, self._workers = batch, workers
        self.lowest, self.highest = alone.copy(), alone.copy()
        # The setting that keeps a row from having fewer operators than `lowest`.
        self.limit = np.where(batch.cases.min_operators > 0, "min_operators", "").astype(object)
        self.is_hidden = np.zeros(len(batch), bool)  # the solver's limit may hide fewer operators
        self.is_capped = np.zeros(len(batch), bool)  # it hides more
        self._found: list[Columns] = []
        self._try(np.arange(len(batch)), alone)

    def go_down(self) -> None:
        """As far as each row's leeway permits."""
        least, rounds = self._batch.cases.min_operators, 0
        rows = np.flatnonzero(self.lowest > least)
        while len(rows):
            stride = 1 + rounds // _ROUNDS_A_STRIDE
            tries, distance = _repeated(rows, np.minimum(self.lowest - least, stride)[rows])
            found = self._try(tries, self.lowest[tries] - distance)
            self.lowest[rows] = np.maximum(self.lowest - stride, least)[rows]
            refused = np.flatnonzero(~found["is_permitted"])
            stopped, first = np.unique(tries[refused], return_index=True)
            nearest = refused[first]
            self.lowest[stopped] = found["operators"][nearest] + 1
            self.limit[stopped] = np.where(found["is_too_busy"][nearest], "max_occupancy", "interval_leeway")
            self.is_hidden[stopped] = found["is_hidden"][nearest]
            rows, rounds = np.setdiff1d(rows[self.lowest[rows] > least[rows]], stopped), rounds + 1

    def go_up(self, rows: Whole, stride: int) -> None:
        rows = rows[~self.is_capped[rows]]
        tries, distance = _repeated(rows, np.full(len(rows), stride))
        found = self._try(tries, self.highest[tries] + distance)
        self.is_capped[tries[~found["is_permitted"]]] = True
        self.highest[rows[~self.is_capped[rows]]] += stride

    def steps(self, periods: list[Whole]) -> list[Steps]:
        """Each period is given by its rows."""
        found = {name: np.concatenate([each[name] for each in self._found]) for name in self._found[0]}
        rows = np.concatenate(periods)
        place = np.full(len(self._batch), -1)
        place[rows] = np.arange(len(rows))
        row, operators = found["row"], found["operators"]
        kept = np.flatnonzero(
            (place[row] >= 0) & (self.lowest[row] <= operators) & (operators <= self.highest[row])
        )
        kept = kept[np.lexsort((operators[kept], place[row[kept]]))]
        row, operators, excess = row[kept], operators[kept], found["excess"][kept]
        is_last = (operators == self.highest[row])[:, np.newaxis]
        gain = excess - np.where(is_last, found["bound"][kept], np.roll(excess, -1, axis=0))
        at_start = excess * (operators == self.lowest[row])[:, np.newaxis]
        hours = self._batch.units.interval[row] / 3600
        ends = np.searchsorted(place[row], np.cumsum([len(each) for each in periods[:-1]], dtype=np.int64))
        return [
            Steps(interval - interval[0], cost, gained, start.sum(axis=0))
            for interval, cost, gained, start in zip(
                *(np.split(each, ends) for each in (place[row], hours, gain, at_start)), strict=True
            )
        ]

    def _try(self, rows: Whole, operators: Whole) -> Columns:
        batch = self._batch[rows]
        batch = replace(batch, inputs={**batch.inputs, "operators": operators.astype(np.float64)})
        found = solved_apart(_trial_rows, batch, self._workers, 2000) | {"row": rows, "operators": operators}
        self._found.append(found)
        return found


def _trial_rows(batch: Batch) -> Columns:
    cases, operators = batch.cases, batch.inputs["operators"].astype(np.int64)
    flows: Floats = settled_flows(cases, operators)
    strain = eased_strains(cases, flows, operators, batch.inputs["interval_leeway"])
    excess, bound = excesses(cases, batch.units, flows, operators)
    return {
        "excess": excess,
        "bound": bound,
        "is_permitted": meets(strain),
        "is_too_busy": (strain[:, MAX_OCCUPANCY] > 1 + ROUNDING) & np.isfinite(strain[:, MAX_OCCUPANCY]),
        "is_hidden": flows[:, f.VERDICT] == f.PAST_LIMIT,
    }


def _repeated(rows: Whole, times: Whole) -> tuple[Whole, Whole]:
    """Each row so many times, and beside it 1, 2, 3 and so on."""
    return np.repeat(rows, times), np.arange(times.sum()) - np.repeat(times.cumsum() - times, times) + 1
