"""With a large uncertainty, a target on average asks for more than one that holds on nine days in ten."""

from collections.abc import Mapping

import numpy as np

from planner.jobs.intervals.batch import Batch, Columns, add_note
from planner.jobs.intervals.checked import Intervals
from planner.model.centre import Flags
from planner.search.reasons import USUAL_CHANCE as USUAL_CHANCE
from planner.search.reasons import ruled_by_rare_days
from planner.wording import counted, option


def may_be_ruled_by_rare_days(batch: Batch, solved: Columns) -> Flags:
    """The rows that are judged on average, and meet their targets with more than the usual chance."""
    on_average = batch.cases.is_uncertain & np.isnan(batch.cases.min_chance)
    return np.asarray(on_average & (solved.get("chance_on_target", 0) > USUAL_CHANCE))


def tell_of_rare_days(intervals: Intervals, solved: Columns, instead: Mapping[int, str]) -> None:
    """`instead` has, for each row that they rule, what the usual chance would ask for."""
    chance = option("min_chance", f"{USUAL_CHANCE:.0%}")
    for row, asked in instead.items():
        add_note(solved, row, ruled_by_rare_days(asked))
    if instead:
        intervals.warnings.append(
            f"In {counted(len(instead), 'interval')} the average is ruled by rare, very busy days, and asks "
            f"for more than a {USUAL_CHANCE:.0%} chance of meeting the targets does. If you would meet such "
            f"days in another way, set {chance}."
        )
