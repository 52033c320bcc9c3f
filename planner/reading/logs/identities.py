"""Telling callers, calls and operators apart by their ids, which go no further than this module's codes."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import pandas as pd

from planner.reading.logs.attempts import UNKNOWN, Codes

_NOBODY = re.compile(
    r"|0+|-1|[-?*x#._ ]+|n/?a|n/?d|#n/a|nan|null|none|<?(not?|sin|sem)[ _]?(caller[ _]?)?"
    r"(id|cli|ani|number|numero|server|agent|operator|available|provided)>?"
    r"|(private|blocked|hidden|suppressed|privad[oa]|privé|ocult[oa]|masqué|unterdrückt)( \w+)?( id)?"
    r"|\+?(266696687|7378742833|2562533|8656696|86282452253)"  # the words above, spelt on a keypad
)
_WITHHELD = re.compile(
    r"anonym|an[oóô]nim|unknown|withheld|restrict|unavailable|desconh?[oe]c|inconnu|unbekannt"
)
_SCIENTIFIC = re.compile(r"\d([.,]\d+e\+?|e\+)\d{1,2}")
_PHONE = re.compile(r"(?:tel:)?(\+?)([\d ()./\xa0-]+)")
_PUNCTUATION = str.maketrans("", "", " ()./\xa0-")
_SHORTEST_NUMBER = 7
_WHOLE = re.compile(r"\d+\.0+")
_SHOWN_WHOLE_BELOW, _SHOWN_DIGITS = 1e11, 6  # a spreadsheet's General format rounds longer numbers
_EXACT_BELOW = 1e15  # a spreadsheet keeps 15 digits
_SPOILT = "?"  # no id is written so: it is one of _NOBODY


@dataclass(frozen=True)
class Identities:
    """A column of ids as codes."""

    codes: Codes  # UNKNOWN where the cell names nobody
    spoilt: int  # cells whose digits a spreadsheet has rounded away


def identify(cells: "pd.Series") -> Identities:
    """Code the ids of calls or operators."""
    return _coded(cells, lambda texts: texts)


def identify_callers(cells: "pd.Series") -> Identities:
    """Code callers' ids; a telephone number is the same however it is written."""
    return _coded(cells, _without_formatting)


def _coded(cells: "pd.Series", unify: Callable[[list[str]], list[str]]) -> Identities:
    place, distinct = pd.factorize(cells)
    texts = [*map(_text, distinct.tolist()), ""]  # blank cells have the place -1
    spoilt = np.array(texts, object) == _SPOILT
    names = unify(["" if text == _SPOILT else text for text in texts])
    codes = pd.factorize(np.array([name or None for name in names], object))[0]
    return Identities(np.where(codes < 0, UNKNOWN, codes)[place], int(spoilt[place].sum()))


def _text(cell: object) -> str:
    """The id in lower case; empty if the cell names nobody."""
    if isinstance(cell, int | float) and _is_rounded(cell):
        return _SPOILT
    text = " ".join(str(cell).split()).lstrip("'").casefold()
    if "e" in text and _SCIENTIFIC.fullmatch(text):
        number = Decimal(text.replace(",", "."))
        return str(number) if number.as_tuple().exponent == 0 else _SPOILT
    if "." in text and _WHOLE.fullmatch(text):
        text = text.partition(".")[0]
    return "" if _NOBODY.fullmatch(text) or _WITHHELD.search(text) else text


def _is_rounded(number: float) -> bool:
    if isinstance(number, float) and not abs(number) < _EXACT_BELOW:
        return True
    return number >= _SHOWN_WHOLE_BELOW and len(str(int(number)).rstrip("0")) <= _SHOWN_DIGITS


def _without_formatting(texts: list[str]) -> list[str]:
    """Drop punctuation and leading zeros, and a country code where the same number also comes without."""
    bare = [_digits(text) for text in texts]
    national = {number for number in bare if len(number) >= _SHORTEST_NUMBER and number[0] != "+"}
    return [_as_national(number[1:], national) if number.startswith("+") else number for number in bare]


def _digits(text: str) -> str:
    if not (phone := _PHONE.fullmatch(text)):
        return text
    digits = phone[2].replace("(0)", "").translate(_PUNCTUATION)
    number = digits.lstrip("0")
    return f"+{number}" if phone[1] or (digits.startswith("00") and len(number) >= 10) else number


def _as_national(number: str, national: set[str]) -> str:
    for shorter in (number[1:], number[2:], number[3:]):
        if shorter in national:
            return shorter
    return number
