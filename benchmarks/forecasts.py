"""An invented forecast in which no two rows are equal."""

import numpy as np
import pandas as pd

SETTINGS = {"redial_first": 0.8, "redial_delay": 30, "max_loss": 0.01}


def forecast(rows: int) -> pd.DataFrame:
    """Hours of 5 to 300 erlangs; a group for each year."""
    erlangs = np.random.default_rng(0).uniform(5, 300, rows)
    group, hour = np.divmod(np.arange(rows), 8760)
    start = pd.Timestamp("2026-01-01") + pd.to_timedelta(hour, unit="h")
    table = pd.DataFrame({"start": start, "calls": 20 * erlangs, "handle_time": 180})
    return table if rows <= 8760 else table.assign(group=group)
