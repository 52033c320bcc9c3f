"""From the bytes of a text file to its text."""

import codecs
import re

from planner.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WINDOWS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_STRAY = re.compile("[\udc80-\udcff]")
_CONTROL = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1f]")


def decode(content: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, and a warning if its encoding had to be guessed."""
    warnings: tuple[str, ...] = ()
    try:
        text = content.removeprefix(codecs.BOM_UTF8).decode(_wide_encoding(content) or "utf-8")
    except UnicodeDecodeError as error:
        if error.encoding != "utf-8":
            raise InputError("the text is damaged or cut short; save or export it again.") from None
        text = _as_windows(content.removeprefix(codecs.BOM_UTF8))
        warnings = (
            "The file is not in the UTF-8 encoding, and was read as Western European (Windows-1252); "
            "if names look wrong, save it as CSV UTF-8.",
        )
    if len(_CONTROL.findall(text[:4096])) > 2 + len(text[:4096]) // 50:
        raise InputError("this is neither a workbook nor a text file; save it as xlsx or CSV.")
    return text.replace("\0", "").rstrip("\x1a"), warnings


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = (content[first:2000:2].count(0) / max(1, len(content[first:2000:2])) for first in (0, 1))
    if abs(even - odd) > 0.5:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _as_windows(content: bytes) -> str:
    """Where most letters are sound UTF-8, only the stray bytes are taken for Windows-1252."""
    text = content.decode("utf-8", "surrogateescape")
    stray = len(_STRAY.findall(text))
    if len(text) - len(text.encode("ascii", "ignore")) >= 2 * stray:
        return text.translate(_WINDOWS)
    return content.decode("cp1252", "replace")
