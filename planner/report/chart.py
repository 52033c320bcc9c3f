"""A chart, described by its numbers. Keep one to some hundreds of points."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np
from numpy.typing import ArrayLike, NDArray

# The four colours of lines stay apart for colour-blind readers.
BLUE, ORANGE, GREEN, GREY = "#1F5C99", "#E08214", "#1B9E77", "#7F7F7F"
LIGHT_BLUE = "#CFE0F1"  # for an area behind lines
RED = "#B2182B"  # for a target or a fault


class Mark(Enum):
    """How a series is drawn. Areas and columns lie behind the lines; a chart has only one of the two."""

    LINE = "line"
    DASHED = "dashed line"
    AREA = "area"
    COLUMN = "column"
    BAND = "band"  # the range from a series' `lows` up to its values, in place of an area


@dataclass(frozen=True)
class Series:
    """One value for each category; NaN leaves a gap."""

    name: str
    values: ArrayLike
    colour: str = BLUE
    mark: Mark = Mark.LINE
    lows: ArrayLike = ()  # of a band

    def changed(self, change: Callable[[NDArray[np.float64]], NDArray[np.float64]]) -> "Series":
        """With its values, and a band's lows too, passed through a function."""
        lows = change(np.asarray(self.lows, np.float64)) if self.mark is Mark.BAND else ()
        return replace(self, values=change(np.asarray(self.values, np.float64)), lows=lows)


@dataclass(frozen=True)
class Chart:
    """Series over the same categories."""

    title: str
    categories: Sequence[str]
    series: Sequence[Series]
    unit: str = ""  # the title of the value axis
    number_format: str = "General"
    lines_unit: str = ""  # if given, the lines have an axis of their own, with this title
    category_title: str = ""
    label_every: int = 0  # categories from one label to the next; 0 shows about eight labels
    sideways: bool = False  # columns as horizontal bars, for long names; no lines then
    limits: tuple[float | None, float | None] = (0, None)  # of the value axis

    @property
    def drawn(self) -> list[Series]:
        return [each for each in self.series if np.isfinite(np.asarray(each.values, np.float64)).any()]
