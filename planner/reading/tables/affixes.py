"""Prefixes and suffixes that several headers share, as in `CallsAHT` and `CallsOffered`."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import product
from typing import TypeAlias

from planner.reading.tables.headers import Bare, Term, Vocabulary, Wording, wording
from planner.reading.tables.vocabulary import (
    GROUP,
    HANDLE_TIME_PARTS,
    INPUTS,
    NOT_INBOUND,
    OTHER_CHANNELS,
    TIMES,
    mentions,
)

_Words: TypeAlias = tuple[str, ...]
_INTERVALS: Vocabulary = {**INPUTS, **HANDLE_TIME_PARTS, **TIMES, "group": GROUP}
_LONGEST = 4  # words in a prefix or suffix
# These make another figure of a header: `Max AHT` and `Answer Rate` are no handle time and no count.
_TELLING = re.compile(
    rf"{NOT_INBOUND}|max\w*|min|minimum|longest|shortest|peak|median|std\w*|rate|ratio|share|time|duration|"
    r"delay|wait\w*|speed|short|long|within|after|before|per|transfer\w*|aban\w*|missed|lost|repeat\w*|"
    r"answer\w*|handled|required|needed|target|goal|threshold|error|var|variance|diff\w*|delta|accuracy|"
    r"cum\w*|[mwy]td|low|lower|high|upper|p\d\d|cost|not|non|\d+s(?:ec)?"
)
_OTHER_CHANNEL = re.compile(rf"\b(?:{OTHER_CHANNELS})\b")
_RUN_TOGETHER = re.compile(r"(calls?|contacts?|queue|avg|average|mean|total|num|forecast|fcst|pred)(\w{3,})")
_PROVISO = re.compile(  # `Offered (w/o short calls)`
    r"[(\[] ?(?:w/o?|with|without|excl\w*|ex|incl\w*|less|net|sin|sem|sans|hors|ohne|inkl)\b[^)\]]*[)\]]",
    re.IGNORECASE,
)


def bare_headers(headers: Iterable[Hashable], vocabulary: Vocabulary = _INTERVALS) -> Bare:
    """The headers that the vocabulary knows only without a shared prefix or suffix, or a proviso, or with
    calls in the place of chats.

    An affix counts if it stands on two known headers or more, or on half of all the headers.
    """
    return _bare_headers(tuple(headers), tuple(vocabulary.items()))


@lru_cache(maxsize=256)
def _bare_headers(headers: tuple[Hashable, ...], terms: tuple[tuple[str, Term], ...]) -> Bare:
    def names(text: Hashable) -> set[str]:
        return {name for name, term in terms if term.rank(name, text) is not None}

    def is_sound(header: Hashable, core: str) -> bool:
        """A header that is known as it stands must keep its meaning: `Day of week` is no `Day`."""
        return bool(names(core)) and names(header) <= names(core)

    words = _run_apart({header: wording(_PROVISO.sub("", str(header))) for header in headers})
    if any("calls" in names(header) for header in headers):  # then `Chat AHT` is not that of the calls
        words = {header: each for header, each in words.items() if not mentions(OTHER_CHANNELS, header)}
    uses = Counter(affix for each in words.values() for affix in _affixes(each.words))
    cuts = {
        header: [
            (affixes, core)
            for affixes, rest in _cuts(each, uses)
            for core in (_as_calls(rest) if "calls" in dict(terms) else [rest])
            if is_sound(header, core)
        ]
        for header, each in words.items()
    }
    reveals = Counter(affix for each in cuts.values() for affix in {*(a for cut, _ in each for a in cut)})
    bare = {}
    for header in words:
        for affixes, core in () if names(header) else cuts[header]:
            if all(reveals[affix] > 1 or 2 * uses[affix] >= len(headers) for affix in affixes):
                bare[header] = core
                break
    return bare


def _run_apart(headers: dict[Hashable, Wording]) -> dict[Hashable, Wording]:
    """With the first word of `callsaht` or `avghandletime` set apart: some databases drop the capitals."""
    apart = dict(headers)
    for header, each in headers.items():
        if len(each.words) == 1 and (parts := _RUN_TOGETHER.fullmatch(each.words[0])):
            apart[header] = Wording(parts.groups(), each.unit)
    return apart


def _as_calls(text: str) -> Iterable[str]:
    """The text, and what it may be for calls if it is about another channel, as `chats offered` is."""
    as_calls = _OTHER_CHANNEL.sub(lambda word: "calls" if word[0].endswith(("s", "chat")) else "call", text)
    return dict.fromkeys([text, as_calls, as_calls.replace("calls", "call"), _OTHER_CHANNEL.sub("", text)])


def _affixes(words: _Words) -> list[_Words]:
    """A prefix ends with the empty word, and a suffix begins with it."""
    sizes = range(1, min(len(words), _LONGEST + 1))
    affixes = [(*words[:size], "") for size in sizes]
    if words and not re.fullmatch(r"\d{1,3}", words[-1]):  # as in `Answered < 20`
        affixes += [("", *words[-size:]) for size in sizes]
    return [affix for affix in affixes if not any(map(_TELLING.fullmatch, affix))]


def _cuts(header: Wording, uses: Mapping[_Words, int]) -> Iterator[tuple[list[_Words], str]]:
    """Each way to take shared affixes off, with what is left; those that leave most come first."""
    shared = [affix for affix in _affixes(header.words) if uses[affix] > 1]
    prefixes = [("",), *(affix for affix in shared if affix[0])]
    suffixes = [("",), *(affix for affix in shared if affix[-1])]
    for prefix, suffix in sorted(product(prefixes, suffixes), key=lambda pair: len(pair[0] + pair[1])):
        if core := header.words[len(prefix) - 1 : len(header.words) - len(suffix) + 1]:
            yield [each for each in (prefix, suffix) if any(each)], " ".join((*core, header.unit)).strip()
