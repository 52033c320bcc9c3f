"""The results of an earlier run, in a table that is now an input."""

import pandas as pd

from planner.settings.results import STATUSES, result_named


def earlier_results(table: pd.DataFrame) -> dict[str, int]:
    """Their positions, by name. They stand to the right of the user's columns, from `status` on."""
    positions: dict[str, int] = {}
    for position, header in reversed(list(enumerate(table.columns))):
        if result := result_named(header):
            positions.setdefault(result.name, position)
            if result.name == "status":
                statuses = table.iloc[:, position].dropna()
                is_ours = statuses.isin(STATUSES).any() and statuses.isin((*STATUSES, "")).all()
                return positions if is_ours and len(positions) > 2 else {}
    return {}
