"""One figure of a summary."""

import math
from dataclasses import dataclass

from planner.settings.results import Shown

NO_VALUE = "n/a"


@dataclass(frozen=True)
class Figure:
    """A labelled number or word, with a remark that says where or how it arises."""

    label: str
    value: float | str  # NaN where there is none
    shown: Shown = Shown.WHOLE
    remark: str = ""
    alarming: bool = False

    @property
    def value_text(self) -> str:
        return self.value if isinstance(self.value, str) else number_text(self.value, self.shown)

    @property
    def text(self) -> str:
        return f"{self.value_text} ({self.remark})" if self.remark else self.value_text


def number_text(value: float, shown: Shown) -> str:
    """A number rounded as a workbook shows it."""
    if not math.isfinite(value):
        return NO_VALUE
    if shown is Shown.WHOLE:
        return f"{math.copysign(math.floor(abs(value) + 0.5), value):z,.0f}"  # Excel rounds a half up
    if shown is Shown.SECONDS:
        return f"{value:,.1f} s"
    return format(value, {Shown.NUMBER: ",.2f", Shown.SHARE: ".2%", Shown.TINY: ".1e"}.get(shown, "g"))
