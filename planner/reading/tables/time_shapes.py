"""Where the parts of a date or time stand in a text.

A shape is a text with every digit turned to 0. A million timestamps have a handful of shapes, so each shape
is taken apart once and the digits are then picked out by position.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from planner.reading.tables.calendar_words import month_named, weekday_named


def _clock(tag: str, marks: str, bare: str) -> str:
    half = r"[ap]\.? ?m\b\.?"
    return (
        rf"(?P<{tag}hour>00?)(?:[{marks}](?P<{tag}minute>00)"
        rf"(?:[:.](?P<{tag}second>00)(?:[.,](?P<{tag}fraction>0+))?)?|(?= ?(?:{half}|h\b|uhr){bare}))"
        rf"(?!0)(?: ?(?P<{tag}half>{half})| ?(?:h|hr?s?|horas|uhr)\b)?"
    )


_TO = r" ?(?:-|to|a|à|às|bis|/) ?"
_ZONE = (
    r" ?(?:(?P<utc>z|utc|gmt)\b|(?P<named>(?-i:[A-Z]{1,2}[SDE]T|[ECMP]T|[A-Z][a-z]+/[A-Z]\w+))\b)?"
    r" ?(?:(?P<sign>[-+])(?P<zone_hour>00?)(?::?(?P<zone_minute>00))?(?![0:]))?"
)
_WITHIN_DATE = re.compile(rf"(?:(?<=0)t|(?<![0:])){_clock('', ':h', '')}", re.IGNORECASE)
_POINTED = re.compile(r"(?<= )00?\.00(?=(?:\.00(?:\.0+)?)?(?: ?[ap]m)?$)", re.IGNORECASE)
_END = re.compile(_TO + _clock("end_", ":h", ""), re.IGNORECASE)
_TWO_MOMENTS = re.compile(r"(.{8,}?0:00.*?)(?: - | to |/)(0+[-/.].{4,}0:00.*)")
_LATER_CLOCK = re.compile(_clock("end_", ":", ""), re.IGNORECASE)
_OFFSET = re.compile(_ZONE, re.IGNORECASE)
_TIME_ALONE = (
    re.compile(
        rf"(?:de |das |von |from )?{_clock('', ':h.', '|-| -| to|$')}"
        rf"(?:{_TO}{_clock('end_', ':h.', '|$')})?",
        re.IGNORECASE,
    ),
    re.compile(rf"(?P<hour>00?)(?P<minute>00){_TO}(?P<end_hour>00?)(?P<end_minute>00)"),
)
_COMPACT = re.compile(
    r"(?P<year>0000)(?P<month>00)(?P<day>00)(?:[Tt _]?(?P<hour>00)(?P<minute>00)(?P<second>00)?)?"
)
_FILLERS = {"de", "del", "of", "at", "st", "nd", "rd", "th", "er", "feira", "um", "le", "à", "às"}
_NUMERIC_DATES = {
    "4ss": ("year", "month", "day"),
    "ss4": ("first", "other", "year"),
    "sss": ("first", "other", "year"),
    "ss": ("first", "other"),
    "": (),
}
_NAMED_DATES = {"s": ("day",), "s4": ("day", "year"), "4s": ("year", "day"), "ss": ("day", "year"), "": ()}
_FEIRAS = ("segunda", "terça", "quarta", "quinta", "sexta")
_RESPELT: list[tuple[re.Pattern[str], str | Callable[[re.Match[str]], str]]] = [
    (re.compile(r'^="(.+)"$', re.MULTILINE), r"\1"),  # how an export keeps a spreadsheet from converting it
    (re.compile(r"^[\[(](\d.*:.*)[])]$", re.MULTILINE), lambda span: span[1].replace(", ", " - ")),  # pandas
    (re.compile(r"^PT(\d+)H(\d\d)M(\d\d)S$", re.MULTILINE), r"\1:\2:\3"),  # from 24:00 on, in ods files
    (re.compile(r"(?<=[A-Z]{3}\d{4}):"), " "),  # 16MAR2026:08:30, from SAS
    (re.compile(r"\b(?:12 ?)?noon\b", re.IGNORECASE), "12:00"),
    (re.compile(r"\b(?:12 ?)?midnight\b", re.IGNORECASE), "0:00"),
    (re.compile(r"\b([2-6])\.?a[ -]feira\b", re.IGNORECASE), lambda day: _FEIRAS[int(day[1]) - 2]),
]


@dataclass
class TimeLayout:
    """`first` and `other` are the day and month of a date whose order is still open."""

    spans: dict[str, tuple[int, int]] = field(default_factory=dict)  # where each part's digits stand
    fixed: dict[str, float] = field(default_factory=dict)  # what the words and signs say


def respelt(texts: list[str]) -> list[str]:
    """The same times, with the rarer ways to write them turned into usual ones."""
    sample = "\n".join(texts[:: len(texts) // 500 + 1])
    for pattern, usual in _RESPELT:
        if pattern.search(sample):
            texts = [pattern.sub(usual, text) for text in texts]
    return texts


def layout_of(shape: str, time_alone: bool) -> TimeLayout | None:
    """None if the shape is no date or time. With `time_alone`, `00-00` and `00.00` are hours, not days."""
    layout = TimeLayout()
    for pattern in (_COMPACT, *(_TIME_ALONE if time_alone else ())):
        if whole := pattern.fullmatch(shape):
            _note(layout, whole)
            return layout
    if time_alone and shape.count("0") > 6:  # 16-MAR-26 08.30.00
        shape = _POINTED.sub(lambda clock: clock[0].replace(".", ":"), shape)
    if (both := _TWO_MOMENTS.fullmatch(shape)) and (end_clock := _LATER_CLOCK.search(shape, both.start(2))):
        _note(layout, end_clock)
        shape = both[1]
    if clock := _WITHIN_DATE.search(shape):
        _note(layout, clock)
        end = _after_clock(layout, shape, clock)
        shape = shape[: clock.start()] + " " * (end - clock.start()) + shape[end:]
    return layout if _note_date(layout, shape) and (layout.spans or layout.fixed) else None


def _after_clock(layout: TimeLayout, shape: str, clock: re.Match[str]) -> int:
    """Note the end of a range, or an offset, and return where it stops."""
    end, offset = _END.match(shape, clock.end()), _OFFSET.match(shape, clock.end())
    is_iso = clock.start() > 0 and bool(clock["second"] or clock[0][0] in "Tt")
    if end and not (is_iso and offset and offset["sign"] and offset.end() >= end.end()):
        _note(layout, end)
        if clock.start() > 0 and end[0] == "-00:00":
            layout.fixed["end_or_zone"] = 1
        return end.end()
    if offset and (offset["sign"] or offset["utc"] or offset["named"]):
        _note(layout, offset)
        return offset.end()
    return clock.end()


def _note(layout: TimeLayout, match: re.Match[str]) -> None:
    for part, text in match.groupdict().items():
        if not text or part == "named":
            continue
        if part.endswith("half"):
            layout.fixed[part] = 12 if text[0] in "pP" else 0
        elif part in ("sign", "utc"):
            layout.fixed["sign"] = -1 if text == "-" else 1
        else:
            layout.spans[part] = match.span(part)


def _note_date(layout: TimeLayout, shape: str) -> bool:
    if re.search(r"[^\w\s,./()'-]", shape):
        return False
    runs = [run.span() for run in re.finditer("0+", shape)]
    words = [word for word in re.findall(r"[^\W\d_]+", shape) if word.lower() not in _FILLERS or not runs]
    words = [word for word in words if word.lower() != "feira"]
    months = [word for word in words if month_named(word)] if 0 < len(runs) < 3 else []
    if months:  # "mar" is a month or a weekday, and the weekday comes first
        layout.fixed["month"] = month_named(months[-1]) or 0
        words.remove(months[-1])
    if len(words) > 1 or (words and (weekday := weekday_named(words[0])) is None):
        return False
    if words:
        layout.fixed["weekday"] = weekday or 0
    lengths = "".join("s" if stop - start <= 2 else str(stop - start) for start, stop in runs)
    parts = (_NAMED_DATES if months else _NUMERIC_DATES).get(lengths)
    if parts is None:
        return False
    layout.spans.update(zip(parts, runs, strict=True))
    if "first" in parts and shape[runs[0][1]] == ".":
        layout.fixed["dotted"] = 1
    return True
