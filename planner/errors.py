"""What the planner raises and warns of."""


class PlannerError(Exception):
    """Base of every error that the planner raises on purpose; its text is meant for the user."""

    def __init__(self, *args: object, about: str = "") -> None:
        super().__init__(*args)
        self.about = about  # the setting or option at fault, if there is one


class InputError(PlannerError, ValueError):
    """A setting, table or file that cannot be used as it is."""


class OutputError(PlannerError):
    """A result that cannot be written where or as it was asked for."""


class UnstableError(PlannerError):
    """The callers waiting or redialling grow without end: there is no steady state."""


class UnreachableError(PlannerError):
    """No allowed answer meets the target."""


class LimitError(PlannerError):
    """The problem is past a stated limit of the solver."""


class PlannerWarning(UserWarning):
    """Something about a result that should be read before it is used."""
