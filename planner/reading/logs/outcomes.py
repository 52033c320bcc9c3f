"""The words in which switches say how a call ended."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.model.centre import Floats
from planner.reading.logs.attempts import ABANDONED, ANSWERED, BLOCKED, OUTCOMES, UNKNOWN, Codes
from planner.reading.tables.headers import plain

IGNORED = -2
_MEANINGS = {name: code for code, name in enumerate(OUTCOMES)} | {"ignore": IGNORED}
_SPELLINGS = {
    ANSWERED: "answered answer ans agent handled served serviced connected completed complete accepted "
    "talked success successful answeredbyagent callanswered completeagent completecaller contestada "
    "contestado atendida atendido respondida repondu traite decroche angenommen beantwortet",
    ABANDONED: "abandoned abandon aban abn abnd hang hangup hungup callerhangup callerhungup noanswer "
    "notanswered unanswered missed missedcall cancel canceled cancelled shortabandon shortabandoned "
    "abandonedinqueue queueabandon callabandoned abandonada abandonado abandono nocontestada noatendida "
    "naoatendida abandonne manque aufgelegt abgebrochen verpasst",
    BLOCKED: "blocked block busy userbusy busytone busysignal forcedbusy engaged rejected refused congestion "
    "queuefull alltrunksbusy ocupado ocupada bloqueada bloqueado rechazada rejeitada occupe bloque refuse "
    "dissuade besetzt blockiert abgewiesen",
}
_WORDS = {word: code for code, words in _SPELLINGS.items() for word in words.split()}
_YES = ("y", "yes", "true", "t", "si", "sim", "oui", "ja")
_NO = ("n", "no", "false", "f", "nao", "non", "nein")


def outcomes_of(cells: "pd.Series", mapped: Mapping[str, str]) -> Codes:
    """Each cell's outcome; UNKNOWN for a word that is not recognised, IGNORED where the user said so."""
    words = _WORDS | _yes_and_no(str(cells.name)) | _users_words(mapped)
    place, distinct = pd.factorize(cells)
    codes = [words.get(_plain(cell), UNKNOWN) for cell in distinct.tolist()]
    return np.array([*codes, words.get("", UNKNOWN)])[place]


def holds_outcomes(cells: "pd.Series") -> bool:
    """Whether most cells are words that can only be outcomes, as Y and N are not."""
    return cells.dtype.kind == "O" and bool(cells.map(_plain).isin(_WORDS).mean() > 0.5)


def outcomes_from_times(wait: Floats, handle_time: Floats) -> Codes:
    """For a log with no outcomes: a call that took no operator's time failed, and hung up if it waited."""
    failed = ~(handle_time > 0) & (handle_time > 0).any()
    return np.where(failed, np.where(wait == 0, BLOCKED, ABANDONED), ANSWERED)


def _yes_and_no(header: str) -> dict[str, int]:
    """Yes is answered, unless the header asks the opposite. 1 and 0 count only under such a question."""
    question = _WORDS.get(re.sub(r"^(is|was)|(yn|yesno|flag)$", "", _plain(header)))
    yes, no = (ANSWERED, ABANDONED) if question in (None, ANSWERED) else (question, ANSWERED)
    digits = {} if question is None else {"1": yes, "0": no}
    return dict.fromkeys(_YES, yes) | dict.fromkeys(_NO, no) | digits


def _users_words(mapped: Mapping[str, str]) -> dict[str, int]:
    for word, meaning in mapped.items():
        if _plain(meaning) not in _MEANINGS:
            raise InputError(
                f'Outcome "{word}" is mapped to "{meaning}"; write answered, abandoned, blocked or ignore.'
            )
    return {_plain(word): _MEANINGS[_plain(meaning)] for word, meaning in mapped.items()}


def _plain(cell: object) -> str:
    """Without case, accents, spaces or punctuation; a code is the same as text, integer or float."""
    text = plain(str(cell).strip())
    if number := re.fullmatch(r"(-?\d+)(\.0+)?", text):
        return number[1]
    return re.sub(r"[\W_]", "", text) or text
