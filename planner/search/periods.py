"""The fewest operator-hours with which targets hold over a period, and not in each of its intervals.

A target allows each interval so many misses: lost attempts, late answers or seconds of waiting. An interval's
*excess* is its misses less that allowance, and the target holds over a period if the excesses add up to at
most 0. Each interval starts from the fewest operators that its leeway permits. Every operator added is a
*step*, which costs the interval's hours and gains a fall in excess. That is a knapsack problem.

Only the first steps of each interval are known. After them comes one *hopeful* step, which gains all that any
number of further operators could. An answer that has no use for a hopeful step is optimal; otherwise the
caller solves those intervals with more operators, and asks again.
"""

from dataclasses import dataclass, field

import numpy as np

from planner.model import flows as f
from planner.model.centre import Flags, Floats, Whole
from planner.model.steady import floor_flows
from planner.search.cases import ANSWER_SHARE, MAX_LOSS, MAX_OCCUPANCY, MAX_WAIT, Cases
from planner.search.solver_output import silenced
from planner.search.targets import ROUNDING, strains, target_bases
from planner.search.units import Units

TIME_LIMIT = 30.0  # seconds for HiGHS, in one period
_MARGINS = (0.0, 1e-5)  # of the whole gain needed; the second is for an answer that HiGHS's tolerance spoils


def excesses(cases: Cases, units: Units, flows: Floats, operators: Whole) -> tuple[Floats, Floats]:
    """By row and target: the excess with these operators, and a bound under it for any more operators.

    More operators leave fewer attempts, but no fewer misses than with an operator always free.
    """
    allowed = np.nan_to_num(cases.targets) * units.length[:, np.newaxis]
    allowed[:, ANSWER_SHARE:] = np.nan_to_num(1 - cases.targets[:, ANSWER_SHARE:]) * units.length[:, None]
    allowed[:, MAX_WAIT] *= units.handle_time
    allowed[:, MAX_OCCUPANCY] = 0

    def excess_of(these: Floats) -> Floats:
        with np.errstate(invalid="ignore"):
            excess = allowed * target_bases(cases, these) * (strains(cases, these, operators) - 1 - ROUNDING)
        return np.where(allowed > 0, excess, 0.0)

    floor = floor_flows(cases.centres, cases.thresholds.shape[1]) * cases.load[:, np.newaxis]
    further_attempts = (flows[:, f.REPEATS] - floor[:, f.REPEATS]).clip(0)
    return excess_of(flows), excess_of(floor) - allowed * further_attempts[:, np.newaxis]


def eased_strains(cases: Cases, flows: Floats, operators: Whole, leeway: Floats) -> Floats:
    """The strains that bind a single interval. Occupancy gets no leeway."""
    strain = strains(cases, flows, operators)
    strain[:, [MAX_LOSS, MAX_WAIT, *range(ANSWER_SHARE, strain.shape[1])]] /= leeway[:, np.newaxis]
    return strain


@dataclass(frozen=True)
class Steps:
    """Those of one period, interval by interval and in order. Each interval's last one is hopeful."""

    interval: Whole  # counted from 0
    hours: Floats
    gain: Floats  # [step, target]
    needed: Floats  # by target: the sum of the excesses before any step

    @property
    def is_hopeful(self) -> Flags:
        return np.asarray(np.diff(self.interval, append=-1) != 0)

    def counted(self, chosen: Whole | Flags) -> Whole:
        """How many of these steps are in each interval."""
        return np.bincount(self.interval[chosen], minlength=self.interval[-1] + 1)

    def suffice(self, counts: Whole) -> bool:
        """Whether so many first steps of each interval meet every target."""
        rank = np.arange(len(self.interval)) - np.searchsorted(self.interval, self.interval)
        return bool((self.gain[rank < counts[self.interval]].sum(axis=0) >= self.needed).all())


@dataclass(frozen=True)
class StepChoice:
    """The steps to take in each interval, or else the intervals whose next steps must be known first."""

    counts: Whole | None = None
    to_extend: Whole = field(default_factory=lambda: np.zeros(0, np.int64))
    is_proven: bool = True


def by_best_gains(steps: Steps) -> StepChoice | None:
    """The quick way, which settles most periods; None where it proves nothing.

    No answer has fewer steps than one target alone needs when its best steps are taken in any order. If that
    many, taken in their proper order, meet every target, and all cost the same, they are optimal.
    """
    real, hopeful = np.flatnonzero(~steps.is_hopeful), np.flatnonzero(steps.is_hopeful)
    worth = steps.gain / steps.hours[:, np.newaxis]
    best, promising = real[:0], np.zeros(len(hopeful), bool)
    for target in np.flatnonzero(steps.needed > 0):
        order = real[np.argsort(-worth[real, target], kind="stable")]
        count = np.count_nonzero(steps.gain[order, target].clip(0).cumsum() < steps.needed[target]) + 1
        promising |= worth[hopeful, target] > (worth[order[count - 1], target] if count <= len(order) else 0)
        best = max(best, order[:count], key=len)
    if promising.any():
        return StepChoice(to_extend=np.flatnonzero(promising))
    is_optimal = (not len(best) or np.ptp(steps.hours) == 0) and steps.suffice(steps.counted(best))
    return StepChoice(steps.counted(best)) if is_optimal else None


def by_highs(steps: Steps) -> StepChoice:
    """The integer programme: a step is taken or not, and only after the one before it."""
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, milp

    size, real = len(steps.interval), np.flatnonzero(~steps.is_hopeful)
    each = sparse.eye_array(size, format="csr")
    scale = np.maximum(abs(steps.needed), steps.gain.max(axis=0)).clip(1e-300) / 100
    for margin in _MARGINS:
        with silenced:
            answer = milp(
                steps.hours / steps.hours.min(),
                integrality=np.ones(size),
                bounds=Bounds(0, 1),
                constraints=[
                    LinearConstraint(
                        (steps.gain / scale).T, (steps.needed + margin * steps.needed.clip(0)) / scale
                    ),
                    LinearConstraint(each[real] - each[real + 1], 0),
                ],
                options={"mip_rel_gap": 0, "time_limit": TIME_LIMIT},
            )
        if answer.x is None:
            break
        chosen = answer.x > 0.5
        if (chosen & steps.is_hopeful).any():
            return StepChoice(to_extend=steps.interval[chosen & steps.is_hopeful])
        if steps.suffice(steps.counted(chosen)):
            return StepChoice(steps.counted(chosen), is_proven=bool(answer.success) and not margin)
    return StepChoice(is_proven=False)
