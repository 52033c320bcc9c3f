"""The cover that a team gives, as an integer programme: its variables are the people on each candidate."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from planner.jobs.roster.duties import Duties
from planner.jobs.roster.programme import Goal, Programme, in_units, price_unit, side_by_side, steps_of
from planner.jobs.shifts.candidates import membership
from planner.jobs.shifts.cheapest import cheapest
from planner.jobs.shifts.covering import Covering, changes
from planner.jobs.shifts.schedule import GroupDemand
from planner.model.centre import Flags, Floats, Whole


@dataclass(frozen=True, eq=False)
class TeamCover:
    """Scores leave out the need that no candidate covers, and the need beyond the size of the team."""

    duties: Duties
    problem: Covering  # the same need, without the people
    programme: Programme
    duty: Whole  # of each candidate
    by_duty: sparse.csr_array
    most: Floats  # people on each duty, by max_count
    units: dict[Goal, float]  # what 1 in a score stands for

    def staffed_by(
        self, lines: Sequence[Programme], others: Whole, own: Programme | None = None
    ) -> Programme:
        """The cover's variables, then those of each line. `others` are the people already on each duty."""
        on_duty = [-sparse.eye_array(len(self.duties), len(line.lower), dtype=np.int64) for line in lines]
        link = sparse.hstack([self.by_duty, *on_duty], format="csr")
        return side_by_side([own or self.programme, *lines]).with_rules(link, others, others)

    def pooled(self, line: Programme) -> Programme:
        """Staffed by one line of sums, and nobody else."""
        return self.staffed_by([line], np.zeros(len(self.duties), np.int64))

    def quick_aim(self) -> Floats:
        """The people on each duty in a cover of the plan that takes no time to find."""
        aim: Floats = self.by_duty @ cheapest(self.problem, 0).count.astype(np.float64)
        return aim

    @property
    def has_flexible_breaks(self) -> bool:
        return len(self.duty) > len(self.duties)

    def around(self, count: Whole, own: Whole, people: int, varying: Flags) -> Programme:
        """With the `varying` duties open to some people, of whom `own` are on each; the others stand."""
        lower = np.maximum(count - own[self.duty], 0)
        upper = np.minimum(count + people, (self.by_duty @ count - own)[self.duty] + people)
        return self.programme.within(*np.where(varying[self.duty], [lower, upper], count))


def cover_of(demand: GroupDemand, team: int, saved: Floats | None = None) -> TeamCover:
    """`saved[interval, k]` is the callers whom person k + 1 there saves; without it, hours count."""
    duties, problem = Duties.of(demand), demand.problem()
    duty, hours = demand.options.duty, demand.hours.lengths
    heads = np.arange(min(problem.need.max(initial=0), team))
    worth = hours[:, None] * (heads < problem.need[:, None]) if saved is None else saved[:, : len(heads)]
    covered = problem.cover.sum(axis=1) > 0
    # Neighbouring intervals that the same candidates cover are one period.
    firsts = np.unique(changes(problem.cover[covered]).indices) if covered.any() else np.zeros(0, np.int64)
    present = sparse.csr_array(problem.cover[covered][firsts], dtype=np.int64)
    worth, needy_hours = (
        np.add.reduceat(each[covered], firsts) for each in (worth, hours * (problem.need > 0))
    )
    empty = Goal.EMPTY_DESKS_AT_EQUAL_COST if saved is None else Goal.EMPTY_DESKS
    units = {
        Goal.SHORTFALL: price_unit(worth),
        empty: price_unit(needy_hours),
        Goal.COST: price_unit(problem.cost),
    }
    by_duty, periods = membership(duty, len(duties)), len(firsts)
    most = problem.most[np.unique(duty, return_index=True)[1]]
    needy, capped = np.flatnonzero(needy_hours), np.flatnonzero(most < team)
    steps = [
        _shortfall_steps(in_units(worth, units[Goal.SHORTFALL])),
        steps_of(periods + needy, -1, 1, empty, in_units(needy_hours[needy], units[empty])),
        steps_of(2 * periods + capped, most[capped].astype(np.int64), team, Goal.OVER_MAX_COUNT, 1),
    ]
    prices = np.zeros((len(Goal), len(duty)), np.int64)
    prices[Goal.COST] = in_units(problem.cost, units[Goal.COST])
    tallies, nobody = sparse.vstack([-present, -present, by_duty], format="csr"), 0 * duty
    programme = Programme(
        nobody, nobody + team, by_duty[:0], nobody[:0], nobody[:0], prices, tallies, np.vstack(steps)
    )
    return TeamCover(duties, problem, programme, duty, by_duty, most, units)


def _shortfall_steps(worth: Whole) -> Whole:
    """From the worth of each person in each period, which never rises. The tally is minus those present."""
    period, last = np.nonzero(np.diff(worth, append=0, axis=1))
    before = np.where(np.diff(period, prepend=-1) == 0, np.roll(last, 1), -1)
    return steps_of(period, -last - 1, last - before, Goal.SHORTFALL, worth[period, last])[::-1]
