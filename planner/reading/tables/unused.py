"""One warning for the columns that were passed over, though they look as if they change the answer."""

import re
from collections.abc import Hashable, Iterator, Sequence

import pandas as pd

from planner.reading.tables.cells import Cells
from planner.reading.tables.directions import not_inbound, outbound_cells
from planner.reading.tables.groups import further_groupings
from planner.reading.tables.handle_time import part_named
from planner.reading.tables.headers import PERCENT, SECONDS_IN, listed
from planner.reading.tables.inputs import Inputs
from planner.reading.tables.numbers import parse_durations
from planner.reading.tables.reading import Column, Request
from planner.reading.tables.sources import Sources
from planner.reading.tables.timelines import Timing
from planner.reading.tables.values import parsed
from planner.reading.tables.vocabulary import INBOUND, NOT_INBOUND, counts_outbound, mentions, says_mean
from planner.settings.definitions import SETTINGS
from planner.wording import column_option, option

_WHOLE = r"aht|acht|tm[oa]|dmt|handl\w*|bearbeitung\w*"
_WRAP = r"wrap\w*|acw|after|pos|post\w*|work|nachb\w*|nacharb\w*|clerical|admin\w*|dispo\w*|follow\w*|notes?"
_PART = rf"{_WRAP}|talk\w*|hold|held|consult\w*|conferenc\w*|park\w*"
_WITHOUT = r"excl\w*|without|w o|less|minus"
_TIME = r"times?|duration|dur|tiempo|tempo|temps|duree|duraca?i?on?|\w*zeit|\w*dauer"
_NOT_HANDLING = (
    rf"{NOT_INBOUND}|wait\w*|queue\w*|dequeue|ans\w*|asa|speed|aban\w*|delay|ring\w*|alert\w*|ivr|idle|"
    r"avail\w*|ready|aux|break|log\w*|staff\w*|max\w*|longest|min|minimum|count|number|rate|calls|contacts|"
    r"espera|attente|warte\w*|patience|target|goal|threshold|start|stop|end|interval|zone|level"
)
_RECEIVED = rf"{INBOUND}|offer\w*|receiv\w*|present\w*|acd"
_TARGET = r"target|goal|objective|threshold|tgt|objetivo|meta|objectif|cible|\w*ziel\w*|soll\w*|umbral|seuil"
_LEVEL = r"service ?level|sla?|svl|tsf|gos|nivel servic\w+|niveau service"
_DEADLINE = rf"{_LEVEL}|within|answer\w* time|time answer|acceptable wait\w*|awt"
_OCCUPANCY = r"occ|occup\w*|ocupa\w*|utili[sz]\w*|auslastung"
_TARGETS = {  # by what else the header mentions; any other target is taken for the service level
    "max_occupancy": _OCCUPANCY,
    "max_wait": r"asa|speed|(?:avg|average|mean) wait\w*",
    "max_loss": r"aban\w*|loss|lost|block\w*",
    "shrinkage": r"shrink\w*",
    "": r"aht|handl\w*|talk|acw|wrap|sales|revenue|csat|nps|fcr|quality|adherence|staff\w*|agents|fte|volume",
}
_OTHER_SETTINGS = {  # by what the header mentions
    "concurrency": r"concurr\w*|concorr\w*|simult\w*|parallel\w*|gleichzeitig\w*|at once|at a time|"
    r"(?:chats?|sessions?|conversations?) (?:per )?(?:agent|operator|rep|advisor)|max\w* (?:chats|sessions)",
    "shrinkage": r"shrink\w*|absenteeism",
    "patience": r"patience",
    "redial_first": r"(?:redial|retry|retrial) (?:prob\w*|chance|factor)",
    "forecast_uncertainty": r"uncertainty",
}
_GOAL = re.compile(r"[5-9]\d(?:\.\d)? ?%? ?/ ?\d+ ?s?")
_USUAL_PERCENT = 85  # of two unmarked halves of a target, the one nearer to this is the percent
_ROWS_A_VALUE = 20  # a target may differ by queue or by day, but far less often than a measurement
_SAMPLE = 500


def may_be(headers: Sequence[Hashable], what: str, how: str) -> str:
    """What some unused columns look like, and how to use them."""
    return f"{listed(headers)} may be {what}; give {how}."


def may_add_to_handle_time(parts: Sequence[Hashable], own: Sequence[Hashable]) -> str:
    total = column_option("handle_time", "+".join(map(str, [*own, *parts])))
    return may_be(parts, "a part of the handle time", f"{total} to add it, if it is not yet included")


def may_be_grouping(headers: Sequence[Hashable], own: Sequence[Hashable]) -> str:
    choice = column_option("group", "+".join(map(str, [*own, headers[0]])))
    return may_be(headers, "a second grouping" if own else "the group", choice)


def unused_warning(lines: Sequence[str]) -> list[str]:
    """One warning, or none."""
    return [" ".join(["Some columns were not used, but may change the answer.", *lines])] if lines else []


def unused_columns(request: Request, sources: Sources, inputs: Inputs, timing: Timing) -> list[str]:
    """A sentence for each of those in a table of intervals."""
    used = {*timing.timeline.headers, *inputs.measured}
    used |= {each for column in inputs.columns.values() for each in column.headers}
    free = [each for each in sources.unclaimed if str(each) not in used and sources.table[each].notna().any()]
    open_names = {
        name for name in request.wanted if name not in inputs.columns and not sources.is_chosen(name)
    }
    found = [
        may_be([each], f"a measurement or the setting {name}", f"{column_option(name, each)} for the setting")
        for each, name in inputs.measured.items()
    ]
    if "handle_time" in inputs.columns:
        found += _handle_time_parts(inputs.columns["handle_time"], free, sources)
    found += _settings(open_names, free, sources)
    if calls := inputs.columns.get("calls") or inputs.columns.get("attempts"):
        found += [*_directions(calls, free, sources, timing), *_groupings(free, sources, timing)]
    return found


def _handle_time_parts(column: Column, free: list[Hashable], sources: Sources) -> Iterator[str]:
    own = [each for each in sources.headers if str(each) in column.headers and _is_time(each, sources)]
    means = {each: _mean(each, sources) for each in free if not mentions(_NOT_HANDLING, each)}
    times = [each for each, mean in means.items() if mean > 0 and _is_time(each, sources)]
    parts = [each for each in times if mentions(_PART, each) and not mentions(_WITHOUT, each)]
    if any(mentions(_WHOLE, each) for each in own) or not own:
        talk = [each for each in parts if mentions(r"talk\w*|acd", each)]
        parts = [each for each in parts if mentions(_WRAP, each)][:1]
        if talk and parts and own and _mean(own[0], sources) > means[talk[0]] + means[parts[0]] / 2:
            parts = []  # long enough to have the wrap-up in it
    else:
        wholes = [each for each in times if mentions(_WHOLE, each) and each not in parts]
        if wholes:
            yield may_be(wholes[:1], "the whole handle time", column_option("handle_time", wholes[0]))
        if all(part_named(each, sources) != "handle_time" for each in own):  # then any time may be a part
            parts = [each for each in times if each not in wholes]
    if parts:
        yield may_add_to_handle_time(parts, own or column.headers[:1])


def _is_time(header: Hashable, sources: Sources) -> bool:
    unit = sources.unit(header)
    return unit != PERCENT and (
        unit in SECONDS_IN or says_mean(header) or mentions(f"{_TIME}|{_PART}|handle", header)
    )


def _mean(header: Hashable, sources: Sources) -> float:
    """Seconds; NaN for a column that holds none."""
    unit = SECONDS_IN.get(sources.unit(header), 1.0)
    return float(pd.Series(parse_durations(sources.table[header].iloc[:_SAMPLE], unit)).mean())


def _settings(open_names: set[str], free: list[Hashable], sources: Sources) -> Iterator[str]:
    by_name: dict[str, list[Hashable]] = {}
    levels = [each for each in free if mentions(f"{_LEVEL}|{_OCCUPANCY}", each) and _is_aim(each, sources)]
    has_level = any(mentions(_LEVEL, each) for each in levels)
    deadlines = [
        each for each in free if has_level and mentions(_DEADLINE, each) and _is_fixed(each, sources)
    ]
    for header in free:
        is_target = mentions(_TARGET, header) or header in levels or header in deadlines
        subjects = _TARGETS if is_target else _OTHER_SETTINGS
        names = [name for name, words in subjects.items() if mentions(words, header)]
        if names or is_target or _holds_targets(header, sources):
            by_name.setdefault([*names, "answer_target"][0], []).append(header)
    for name, headers in by_name.items():
        if name == "answer_target" and name in open_names:
            yield may_be(headers, "the service level target", _how_to_target(headers, sources))
        elif name in open_names:
            yield may_be(headers, f"the setting {name}", column_option(name, headers[0]))


def _is_fixed(header: Hashable, sources: Sources) -> bool:
    rows = len(sources.table)
    return rows > 1 and sources.table[header].nunique() <= max(1, rows // _ROWS_A_VALUE)


def _is_aim(header: Hashable, sources: Sources) -> bool:
    """A measured share varies. One that is 80% in every row is what somebody aims at."""
    if not _is_fixed(header, sources):
        return False
    shares = parsed(SETTINGS["max_occupancy"], sources.table[header].dropna().iloc[:_SAMPLE], header).values
    return bool(((shares >= 0.5) & (shares < 1)).all())


def _holds_targets(header: Hashable, sources: Sources) -> bool:
    """Such as `80/20`, under any header."""
    column = sources.table[header].iloc[:_SAMPLE].dropna()
    return column.dtype.kind == "O" and len(column) > 0 and all(_GOAL.fullmatch(str(cell)) for cell in column)


def _how_to_target(headers: list[Hashable], sources: Sources) -> str:
    if whole := [each for each in headers if _holds_targets(each, sources)]:
        return column_option("answer_target", whole[0])
    if len(headers) != 2:
        return f"it as percent/seconds, as in {option('answer_target', '80/20')}"

    def is_seconds(header: Hashable) -> tuple[bool, bool, float]:
        unit, mean = sources.unit(header), _mean(header, sources)
        is_share = unit == PERCENT or not mean > 1
        return not is_share, unit in SECONDS_IN or mentions(_TIME, header), abs(mean - _USUAL_PERCENT)

    pair = "+".join(map(str, sorted(headers, key=is_seconds)))
    return f"{column_option('answer_target', pair)} (the percent, then the seconds)"


def _directions(calls: Column, free: list[Hashable], sources: Sources, timing: Timing) -> Iterator[str]:
    is_total = not any(mentions(_RECEIVED, each) for each in calls.headers)
    if is_total and not sources.is_chosen("calls") and (outbound := counts_outbound(free)):
        how = f"{column_option('calls')} with a column of inbound calls, if {calls.words} includes it"
        yield may_be(outbound, "outbound or internal calls, which are no demand", how)
    if sources.is_chosen("direction"):
        return
    if (found := not_inbound(sources.table)) and found[1].all():
        yield may_be([found[0]], "the direction, and no row is inbound", "a table of inbound calls")
    for header in timing.groups.headers:
        if outbound_cells(Cells.of(sources.table[header])).any():
            how = f"{column_option('direction', header)} to leave out the outbound and internal rows"
            yield may_be([header], "a direction as well as a group", how)


def _groupings(free: list[Hashable], sources: Sources, timing: Timing) -> Iterator[str]:
    groups, times = timing.groups, timing.timeline
    if sources.choices.get("group") == "" or times.elapsed is None:
        return
    others = [each for each in sources.headers if each not in free]
    if headers := further_groupings(sources.table, groups, times.elapsed, others):
        yield may_be_grouping(headers, groups.headers)
