"""Months and weekdays in English, Spanish, Portuguese, French and German, in full and cut short."""

from planner.reading.tables.headers import plain

_MONTHS = (
    "january enero janeiro janvier januar janner",
    "february febrero fevereiro fevrier februar",
    "march marzo marco mars marz maerz mrz",
    "april abril avril",
    "may mayo maio mai",
    "june junio junho juin juni",
    "july julio julho juillet juli",
    "august agosto aout",
    "september septiembre setiembre setembro septembre",
    "october octubre outubro octobre oktober",
    "november noviembre novembro novembre",
    "december diciembre dezembro decembre dezember",
)
_WEEKDAYS = (
    "monday lunes segunda lundi montag mo",
    "tuesday martes terca mardi dienstag tu di",
    "wednesday miercoles quarta mercredi mittwoch we mi weds",
    "thursday jueves quinta jeudi donnerstag th do",
    "friday viernes sexta vendredi freitag fr",
    "saturday sabado samedi samstag sonnabend sa",
    "sunday domingo dimanche sonntag su so",
)


def _by_beginning(names: tuple[str, ...]) -> dict[str, int]:
    """Each name, and each beginning of three letters or more that has one meaning."""
    meanings: dict[str, set[int]] = {}
    for number, spellings in enumerate(names):
        for name in spellings.split():
            for length in range(min(3, len(name)), len(name) + 1):
                meanings.setdefault(name[:length], set()).add(number)
    return {word: min(numbers) for word, numbers in meanings.items() if len(numbers) == 1}


_MONTH_OF, _WEEKDAY_OF = _by_beginning(_MONTHS), _by_beginning(_WEEKDAYS)


def month_named(word: str) -> int | None:
    """1 for January."""
    number = _MONTH_OF.get(plain(word))
    return None if number is None else number + 1


def weekday_named(word: str) -> int | None:
    """0 for Monday."""
    return _WEEKDAY_OF.get(plain(word))
