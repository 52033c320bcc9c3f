"""Telling callers, calls and operators apart by their ids, which go no further than this module's codes."""

import numbers
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import pandas as pd

from planner.planning.fit.attempts import UNKNOWN, Codes

_NOBODY = re.compile(
    r"|0+|-1|[-?*x#._ ]+|n/?a|n/?d|#n/a|nan|null|none|<?(not?|sin|sem)[ _]?(caller[ _]?)?"
    r"(id|cli|ani|number|numero|server|agent|operator|available|provided)>?"
    r"|.*(anonym|an[oóô]nim|unknown|withheld|restrict|unavailable|desconoc|desconhec|inconnu|unbekannt).*"
    r"|(private|blocked|hidden|suppressed|privad[oa]|privé|ocult[oa]|masqué|unterdrückt)( \w+)?( id)?"
    r"|\+?(266696687|7378742833|2562533|8656696|86282452253)"  # the words above, spelt on a keypad
)
_SCIENTIFIC = re.compile(r"\d([.,]\d+e\+?|e\+)\d{1,2}")
_PHONE = re.compile(r"(?:tel:)?(\+?)([\d\s()./-]+)")
_WHOLE = re.compile(r"\d+\.0+")
_SHOWN_DIGITS = 6  # of a long number in a spreadsheet's General format
_EXACT_BELOW = 1e15  # a spreadsheet keeps 15 digits
_SPOILT = "\0"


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


def _coded(cells: "pd.Series", unify: Callable[[Sequence[str]], Sequence[str]]) -> Identities:
    place, distinct = pd.factorize(cells)
    texts = [*map(_text, distinct.tolist()), ""]  # blank cells have the place -1
    spoilt = np.array([text == _SPOILT for text in texts])
    names = unify(["" if text == _SPOILT or _NOBODY.fullmatch(text) else text for text in texts])
    codes = pd.factorize(np.array([name or None for name in names], object))[0]
    return Identities(np.where(codes < 0, UNKNOWN, codes)[place], int(spoilt[place].sum()))


def _text(cell: object) -> str:
    if isinstance(cell, float) and abs(cell) >= _EXACT_BELOW:
        return _SPOILT
    text = str(cell).strip().lstrip("'").casefold()
    if _SCIENTIFIC.fullmatch(text):
        number = Decimal(text.replace(",", "."))
        return str(number) if number.as_tuple().exponent == 0 else _SPOILT
    if _WHOLE.fullmatch(text):
        text = text.partition(".")[0]
    rounded = len(text) >= 12 and len(text.rstrip("0")) <= _SHOWN_DIGITS
    return _SPOILT if rounded and isinstance(cell, numbers.Real) else text


def _without_formatting(texts: Sequence[str]) -> list[str]:
    """Drop punctuation and leading zeros, and a country code where the same number also comes without."""
    bare = [_digits(text) for text in texts]
    national = {number for number in bare if not number.startswith("+")}
    return [_as_national(number[1:], national) if number.startswith("+") else number for number in bare]


def _digits(text: str) -> str:
    if not (phone := _PHONE.fullmatch(text)):
        return text
    digits = re.sub(r"\(0\)|\D", "", phone[2])
    abroad = phone[1] or (digits.startswith("00") and len(digits.lstrip("0")) >= 10)
    return "+" * bool(abroad) + digits.lstrip("0")


def _as_national(number: str, national: set[str]) -> str:
    shorter = (number[code:] for code in (1, 2, 3) if len(number) - code >= 7)
    return next((each for each in shorter if each in national), number)
