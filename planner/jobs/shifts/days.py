"""The weekdays of a shift, as people write them."""

import re

from planner.reading.tables.calendar_words import weekday_named
from planner.reading.tables.headers import plain

_SETS = {
    r"week ?days?|work(?:ing)? ?days?|business days?": "mon-fri",
    r"week[- ]?ends?|fin(?:es)? de semana|fi[mn]s? de semana|wochenende": "sat-sun",
    r"every ?day|daily|all(?: days| week)?|any(?: day)?|todos|tous|taglich": "mon-sun",
}
_TO = r"\s*(?:-|\.\.|\b(?:to|through|thru|bis|au?)\b)\s*"
_AND = r"(?:[\s,;/+&.]|\b(?:and|und|et|y|e)\b)+"


def weekdays_in(text: str) -> frozenset[int] | None:
    """Such as `Mon-Fri`, `Sat,Sun`, `Fri to Mon` or `weekdays`, with Monday as 0; None if it is not that."""
    text = re.sub(r"(?<!\.)\.(?!\.)|-feira", "", plain(text))
    for words, days in _SETS.items():
        text = re.sub(rf"\b(?:{words})\b", days, text)
    found: set[int] = set()
    for part in filter(None, re.split(_AND, re.sub(_TO, "-", text))):
        ends = [day for word in part.split("-") if (day := _weekday(word)) is not None]
        if len(ends) != part.count("-") + 1:
            return None
        if len(ends) == 2:
            ends = [(ends[0] + step) % 7 for step in range((ends[1] - ends[0]) % 7 + 1)]
        found.update(ends)
    return frozenset(found) or None


def _weekday(word: str) -> int | None:
    day = weekday_named(word)
    return weekday_named(word.removesuffix("s")) if day is None else day
