"""Small pieces of the messages."""

NO_GROUP = "(no group)"


def counted(count: float, noun: str) -> str:
    return f"{count:,.0f} {noun}{'' if count == 1 else 's'}"


def spoken(seconds: float) -> str:
    """A round duration as a flag takes it: `1h`, `20m` or `90s`."""
    for unit, length in (("h", 3600), ("m", 60)):
        if seconds % length == 0:
            return f"{seconds / length:.0f}{unit}"
    return f"{seconds:g}s"
