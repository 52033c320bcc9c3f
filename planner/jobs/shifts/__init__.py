"""From the operators that each interval needs to the cheapest shifts that cover them."""

from planner.settings.definitions import Kind, Range, Role, Setting

DEFAULT_TIME_LIMIT = 60.0
TIME_LIMIT = Setting(
    "time_limit",
    Kind.DURATION,
    Role.MODEL,
    "How long to search for each group, as 90 or 5m; then the best schedule so far is taken.",
    Range(high=1e9, low_allowed=False),
    default=DEFAULT_TIME_LIMIT,
    endless="unlimited",
)
