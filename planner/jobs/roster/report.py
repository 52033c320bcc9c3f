"""The report of roster."""

from collections.abc import Iterator

import pandas as pd

from planner.jobs.roster.outcome import RosterOutcome
from planner.jobs.roster.person import LEAVE
from planner.jobs.roster.tables import BY_PERSON, GRID, KEY, WISHES
from planner.jobs.shifts.cover_report import CoverReport, shown_as
from planner.report.content import Block, Figure, Heading, Notes, ReportSheet, TableSheet, Tone, WallChart

_CHANGED = "The table was changed after the run; the other sheets describe the roster as it was made."
_WITH_SHRINKAGE = (
    "The need is raised for shrinkage, and everyone is rostered in every week. Whatever absence the "
    "shrinkage includes is thus in this headcount already: do not add it again, or take it off max_hours."
)
_WITHOUT_SHRINKAGE = (
    "This headcount allows nothing for leave, sickness or training: everyone works in every week. To allow "
    "for them, either set shrinkage or lower max_hours to the hours that a person really works, but not both."
)


class RosterReport(CoverReport):
    title = "Roster"

    def figures(self) -> Iterator[Figure]:
        outcome, people, wishes = RosterOutcome.of(self.run), self.tables[BY_PERSON], self.tables[WISHES]
        if outcome.fewest_possible is None:
            idle = int((people["shifts"] == 0).sum())
            yield Figure("People", outcome.people, remark=f"{idle:,} without a shift" if idle else "")
        else:
            is_proven = outcome.fewest_possible == outcome.people
            yield Figure(
                "People", outcome.people, remark="proven the fewest" if is_proven else "the fewest found"
            )
            yield Figure("Lower bound", outcome.fewest_possible, remark="fewer people cannot cover as much")
            counted = (
                ("in shrinkage", "do not add them again")
                if self._has_shrinkage
                else ("not counted", "everyone works every week")
            )
            yield Figure("Leave and absence", counted[0], remark=counted[1])
        yield from self.cover.figures(outcome.paid_hours)
        if len(wishes):
            yield Figure(
                "Wishes granted", int((wishes["granted"] == "yes").sum()), remark=f"of {len(wishes):,}"
            )
        yield Figure("Cost", outcome.cost, shown_as(outcome.cost))
        for header in ("nights", "weekends"):
            if header in people and people[header].any():
                yield Figure(f"{header.capitalize()} a person", _from_to(people[header]))
        verdict = outcome.gap or "proven best in cover, wishes and cost"
        if outcome.out_of_time:
            yield Figure("Search", "stopped", remark=f"by the time limit; {verdict}", alarming=True)
        else:
            yield Figure("Search", "finished", remark=verdict)
        yield from self.service_figures()

    def details(self) -> Iterator[Block]:
        outcome = RosterOutcome.of(self.run)
        if not outcome.describes(self.table):
            yield Notes([_CHANGED], Tone.WARNING)
        if outcome.fewest_possible is not None:
            yield Heading("Shrinkage and leave")
            yield Notes([_WITH_SHRINKAGE if self._has_shrinkage else _WITHOUT_SHRINKAGE])
        yield from super().details()

    def sheets(self) -> Iterator[ReportSheet]:
        grid = self.tables[GRID].set_index("").rename_axis("Person")
        weekends = [day for day in grid.columns if day.startswith(("Sat", "Sun"))]
        key = "  ·  ".join(self.tables[KEY]["line"])
        yield WallChart(GRID, "Who works when", grid, key, weekends, [LEAVE])
        yield self.table_sheet("Assignments", self.table)
        yield self.table_sheet(BY_PERSON, self.tables[BY_PERSON])
        if len(self.tables[WISHES]):
            yield TableSheet(WISHES, self.tables[WISHES])
        yield from super().sheets()

    @property
    def _has_shrinkage(self) -> bool:
        return bool((self.cover["operators"] < self.cover["on_shift"] - self.cover["on_break"]).any())


def _from_to(counts: "pd.Series[int]") -> str:
    return " to ".join(dict.fromkeys(f"{each:,}" for each in (counts.min(), counts.max())))
