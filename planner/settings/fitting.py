"""The option of `fit` that is written like a setting, though no plan uses it."""

from planner.settings.definitions import Kind, Range, Role, Setting

DEFAULT_WINDOW = 3600.0
REDIAL_WINDOW = Setting(
    "redial_window",
    Kind.DURATION,
    Role.MODEL,
    "How soon after a failed attempt ends the caller's next one counts as a redial.",
    Range(1, 30 * 86_400),
    default=DEFAULT_WINDOW,
    default_rule="1h",
)
