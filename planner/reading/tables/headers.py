"""Which column is what: headers as words, matched against a vocabulary.

A header matches only as a whole. `Contacts abandoned in 20 seconds` has words that no phrase has, so it is
nothing, rather than something like `contacts` or `abandoned`.
"""

import difflib
import re
import unicodedata
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from planner.errors import InputError
from planner.wording import column_option

_Header = TypeVar("_Header", bound=Hashable)
PERCENT, FRACTION, PER_HOUR = "percent", "fractions", "per hour"
MINUTES_SECONDS, HOURS_MINUTES = "mm:ss", "hh:mm"  # two ways to read 3:05
SECONDS_IN = {"milliseconds": 0.001, "seconds": 1.0, "minutes": 60.0, "hours": 3600.0, "days": 86400.0}
EXACT = 0  # the rank of a header that is the name itself
AFFIXED = 10  # added to the rank of a header that fits only without its prefix or suffix

_UNIT_WORDS = {
    "milliseconds": "ms msec msecs milli millis millisec millisecs millisecond milliseconds milisegundos "
    "milissegundos millisecondes millisekunden",
    "seconds": "s sec secs second seconds seg segs segundos secondes sek sekunden",
    "minutes": "m min mins minute minutes minutos minuten mn",
    "hours": "h hr hrs hours horas heures std stunden",
    PERCENT: "% pct percent percentage porcentaje percentual pourcentage prozent",
}
_UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
_STATED_UNITS = {  # in a header these words mean other things
    **_UNITS,
    **dict.fromkeys(("d", "day", "days"), "days"),
    **dict.fromkeys(("fraction", "fractions", "share"), FRACTION),
    **dict.fromkeys(("perhour", "perh", "perhr", "hourly"), PER_HOUR),
    **dict.fromkeys(("mmss", "hmmss", "hhmmss"), MINUTES_SECONDS),
    **dict.fromkeys(("hmm", "hhmm"), HOURS_MINUTES),
}
_STATED_TOTAL = {"total": True, "sum": True, "mean": False, "average": False, "avg": False}
_MADE_UP = re.compile(r"(?:column|col|field) [a-z]{1,3}")  # the M of Column M is a place, not minutes
_BRACKETED = re.compile(r"(.*)[(\[] ?(?:in |en |em )?(\w+)\.? ?[)\]](.+)")
_JOINING = frozenset("of the in de del da do das dos des du d l la le en em der".split())  # noqa: SIM905
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_ASIDE = re.compile(
    r"\(\d\)$|\.\d$"  # the mark of a repeated header
    r"|\b(?:h+|m+|\[h\]):(?:mm|ss)(?::ss)?\b|\b(?:dd|mm|yyyy)[-/.](?:dd|mm)[-/.](?:dd|yy+)\b"
    r"|\b(?:per|por|par|pro|je) (?:interval+[eo]?|call|contact|llamada|chamada|appel|anruf)\b"
    r"|\bdecimal\b"
)
_HOURLY = re.compile(r"(?:\b(?:per|por|par|pro) |/ ?)(?:hour|hr|h|hora|heure|stunde)\b")


def plain(text: str) -> str:
    """Lower case, without accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@dataclass(frozen=True)
class Wording:
    """A header, or a phrase of a vocabulary, taken apart."""

    words: tuple[str, ...]  # without the unit
    unit: str = ""  # a key of SECONDS_IN, PERCENT or PER_HOUR


@lru_cache(maxsize=8192)
def wording(header: Hashable) -> Wording:
    text = _ASIDE.sub(" ", plain(_CAMEL.sub(" ", str(header)[:200].strip())).replace("_", " "))
    if _MADE_UP.fullmatch(text.strip()):
        return Wording(tuple(text.split()))
    if (inner := _BRACKETED.fullmatch(text)) and inner[2] in _UNITS:  # AHT (ms) forecast
        text = f"{inner[1]} {inner[3]} {inner[2]}"
    text, hourly = _HOURLY.subn(" ", text)
    words = [word for word in re.findall(r"[^\W_]+|%", text) if word not in _JOINING]
    if "%" in words[:-1]:
        words = [*(word for word in words if word != "%"), "%"]
    if len(words) > 1 and words[-1] in _UNITS:
        return Wording(tuple(words[:-1]), _UNITS[words[-1]])
    return Wording(tuple(words), PER_HOUR if hourly else "")


def unit_named(text: str) -> str:
    """The unit that a text is the name of, as in a row of units; else empty."""
    return wording(f"value {text}").unit if wording(f"value {text}").words == ("value",) else ""


class Term:
    """The ways to head one column: comma-separated phrases, in tiers from best to worst.

    A header may add any of the words in `extra`, and carry any of the `units` (None: any unit).
    """

    def __init__(self, *tiers: str, extra: str = "", units: Iterable[str] | None = None) -> None:
        self._extra = frozenset(extra.split())
        self._units = None if units is None else {"", *units}
        self._ranks: dict[str, int] = {}
        for rank, tier in enumerate(tiers, start=EXACT + 1):
            for phrase in tier.split(","):
                for key in _keys(wording(phrase).words):
                    self._ranks.setdefault(key, rank)
        self.phrases = [wording(phrase).words for tier in tiers for phrase in tier.split(",")]
        self.rank = lru_cache(maxsize=1024)(self._rank)

    def _rank(self, name: str, header: Hashable) -> int | None:
        """How well a header fits, lower being better; None if it does not."""
        found, own = wording(header), wording(name)
        if self._units is not None and found.unit not in self._units:
            return None
        if "".join(found.words) == "".join(own.words) and (found.unit or not own.unit):
            return EXACT
        core = tuple(word for word in found.words if word not in self._extra)
        ranks = [self._ranks.get(key) for key in (*_keys(found.words), *_keys(core)) if key]
        if core == own.words and not own.unit:
            ranks.append(EXACT + 1)
        return min((rank for rank in ranks if rank is not None), default=None)


Vocabulary = Mapping[str, Term]


def names_for(header: Hashable, vocabulary: Vocabulary) -> list[str]:
    """The names that a header may stand for."""
    return [name for name, term in vocabulary.items() if term.rank(name, header) is not None]


def _keys(words: tuple[str, ...]) -> tuple[str, str]:
    return "".join(words), " ".join(sorted(words))


Bare = Mapping[Hashable, str]
"""Some headers without the prefix or suffix that hides them: see `affixes.bare_headers`."""


def ranked(
    headers: Iterable[Hashable], name: str, term: Term, bare: Bare | None = None
) -> list[tuple[int, Hashable]]:
    """The headers that fit, each with its rank, best first. The `bare` ones count if no other fits."""
    headers, bare = list(headers), bare or {}
    fits = [(rank, header) for header in headers if (rank := term.rank(name, header)) is not None]
    fits = fits or [
        (AFFIXED + rank, header)
        for header in headers
        if header in bare and (rank := term.rank(name, bare[header])) is not None
    ]
    return sorted(fits, key=lambda fit: fit[0])


def best(headers: Iterable[Hashable], name: str, term: Term, bare: Bare | None = None) -> list[Hashable]:
    """The headers that fit best: several where the choice is open."""
    fits = ranked(headers, name, term, bare)
    return [header for rank, header in fits if rank == fits[0][0]]


def header_named(headers: Sequence[_Header], typed: str) -> _Header | None:
    """The header that a user means: as it is written, or else in another case or spacing."""
    for header in headers:
        if str(header) == typed:
            return header
    loose = [header for header in headers if _loosely(header) == _loosely(typed)]
    return loose[0] if len(loose) == 1 else None


def _loosely(header: Hashable) -> str:
    return re.sub(r"[\s_]+", "", plain(str(header)))


@dataclass(frozen=True)
class Unit:
    """What a choice says of a column's numbers, as in `HandleTime (total ms)`."""

    name: str = ""  # a key of SECONDS_IN, or one of the other units above
    is_total: bool | None = None  # a sum over the calls, or a mean; None if not said


def unit_of(header: _Header, stated: Mapping[_Header, Unit]) -> str:
    """The unit that a choice states, or else that of the header; empty if neither has one."""
    return stated.get(header, Unit()).name or wording(header).unit


def chosen(headers: Sequence[Hashable], name: str, choice: str) -> tuple[Hashable, ...]:
    """The headers of a choice in `columns`: none for an empty choice, several for `A+B`."""
    if choice and not stated_units(headers, choice):
        missing = next(part for part in choice.split("+") if not _with_unit(headers, part))
        near = difflib.get_close_matches(missing, [str(header) for header in headers], n=1)
        advice = f'did you mean "{near[0]}"?' if near else f"the columns are {listed(headers)}."
        if near and missing.startswith(near[0]):
            advice += f' A unit may follow it, as in "{near[0]} (ms)": ms, s, min, h, days, % or per hour.'
        raise InputError(f'there is no column "{missing}" for {name}; {advice}', about="columns")
    return tuple(stated_units(headers, choice))


def stated_units(headers: Sequence[_Header], choice: str) -> dict[_Header, Unit]:
    """Each header of a choice with the unit written after it; nothing unless all the headers are there.

    In `Talk+Wrap (min)` the unit is that of both, unless `Talk` has one of its own.
    """
    for parts in ([choice], choice.split("+")) if choice else ():
        found = [each for part in parts if (each := _with_unit(headers, part))]
        if len(found) == len(parts):
            last = found[-1][1]
            shared = {header: last for header, unit in found if unit == Unit() and not wording(header).unit}
            return dict(found) | shared
    return {}


def _with_unit(headers: Sequence[_Header], typed: str) -> tuple[_Header, Unit] | None:
    """`AHT (ms)`, `AHT [ms]`, `AHT:ms`, `AHT in ms` and the like, for a column that is headed `AHT`."""
    if (header := header_named(headers, typed)) is not None:
        return header, Unit()
    for mark in reversed(list(re.finditer(r"[\s(\[:@,;|*=/%]", typed))):
        unit = _unit_stated(typed[mark.start() :])
        if unit and (header := header_named(headers, typed[: mark.start()])) is not None:
            return header, unit
    return None


def _unit_stated(text: str) -> Unit | None:
    words = re.findall(r"[^\W_]+|%", re.sub(r"/ ?(?=h)", " per ", plain(text)))
    totals = [_STATED_TOTAL[word] for word in words if word in _STATED_TOTAL]
    name = "".join(word for word in words if word not in (*_STATED_TOTAL, "in", "as", "unit"))
    if name in _STATED_UNITS or (totals and not name):
        return Unit(_STATED_UNITS.get(name, ""), totals[0] if totals else None)
    return None


def listed(headers: Sequence[Hashable], most: int = 40) -> str:
    more = f" and {len(headers) - most} more" if len(headers) > most else ""
    return ", ".join(f'"{str(header)[:60]}"' for header in headers[:most]) + more


def open_choice(name: str, headers: Sequence[Hashable]) -> str:
    return f"{name} could be any of {listed(headers)}; choose, as in {column_option(name, headers[0])}."


def find_columns(
    headers: Sequence[Hashable], vocabulary: Vocabulary, choices: Mapping[str, str], bare: Bare | None = None
) -> dict[str, tuple[Hashable, ...]]:
    """The header of each name of a vocabulary that the table has; several only for a choice `A+B`.

    Raises InputError for two fair candidates, or a choice that is no column. `Places.naming_the_file`
    puts the file's name before such a message.
    """
    found = {name: chosen(headers, name, choice) for name, choice in choices.items() if name in vocabulary}
    free = [header for header in headers if not any(header in each for each in found.values())]
    for name, term in vocabulary.items():
        if name not in found:
            found[name] = tuple(best(free, name, term, bare))
            if len(found[name]) > 1:
                raise InputError(open_choice(name, found[name]))
    return {name: each for name, each in found.items() if each}
