"""Keeping callers' ids out of messages, also when a wrong column or a shifted row puts one in a bad place."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager

from planner.errors import InputError

HIDDEN = "(not shown: it may be a caller's id)"
_QUOTED = re.compile(r'"([^"]*)"')
_DATE = re.compile(r"\b((19|20)\d\d[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](19|20)\d\d)(?!\d)")
_LIKE_AN_ID = re.compile(r"\d{4}|\w@\w|(\d[ ()./-]{0,2}){7}|\d[.,]\d+e\+\d", re.IGNORECASE)


def without_ids(message: str, ids: Collection[str] = ()) -> str:
    """The message, less any quoted text that is one of `ids` or looks like an id."""

    def shown(quoted: re.Match[str]) -> str:
        return HIDDEN if quoted[1] in ids or _LIKE_AN_ID.search(_DATE.sub("", quoted[1])) else quoted[0]

    return _QUOTED.sub(shown, message)


@contextmanager
def hiding_ids(ids: Collection[str] = ()) -> Iterator[None]:
    """Do the same for the text of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(without_ids(str(error), ids), about=error.about) from None
