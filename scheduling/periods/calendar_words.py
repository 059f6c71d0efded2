"""The names of days and months in the languages that staff tables come in."""

import re
from collections.abc import Sequence

from scheduling.periods.timetable import parse_day

# Each day's full name and usual short forms. English is left to `parse_day`.
_WEEKS = (
    "montag mo, dienstag di, mittwoch mi, donnerstag do, freitag fr, samstag sa, sonntag so",
    "lundi lun lu, mardi mar ma, mercredi mer me, jeudi jeu je, vendredi ven ve, samedi sam sa, "
    "dimanche dim di",
    "lunes lun lu, martes mar ma, miércoles miercoles mié mie mi, jueves jue ju, viernes vie vi, "
    "sábado sabado sáb sab sa, domingo dom do",
    "maandag ma, dinsdag di, woensdag wo, donderdag do, vrijdag vr, zaterdag za, zondag zo",
    "lunedì lunedi lun, martedì martedi mar, mercoledì mercoledi mer, giovedì giovedi gio, "
    "venerdì venerdi ven, sabato sab, domenica dom",
)
_YEAR = """january jan januar jän janvier janv enero ene, february feb februar février févr fév
    febrero, march mar märz mär mrz mars marzo, april apr avril avr abril abr, may mai mayo,
    june jun juni juin junio, july jul juli juillet juil julio, august aug août agosto ago,
    september sep sept septembre septiembre, october oct oktober okt octobre octubre,
    november nov novembre noviembre, december dec dezember dez décembre déc diciembre dic"""


def _numbered(lists: str, first: int) -> dict[str, int]:
    return {word: n for n, words in enumerate(lists.split(","), first) for word in words.split()}


#: January is 1. The words are in lower case.
MONTHS = _numbered(_YEAR, 1)
_LANGUAGES = [_numbered(week, 0) for week in _WEEKS]
_LETTERS = {"m": 0, "w": 2, "f": 4}
_INITIALS = re.compile(r"(m)?(tu|t(?!h))?(w)?(th|r|t)?(f)?(sa)?(su)?")


def day_numbers(words: Sequence[str]) -> list[int]:
    """The day that each word names, with Monday as 0. Raises ValueError.

    They are all in one language, which tells Donnerstag's "Do" from domingo's.
    """
    try:
        return [
            {"m": 0, "w": 2, "f": 4}[w] if w in ("m", "w", "f") else parse_day(w) for w in words
        ]
    except ValueError:
        for language in _LANGUAGES:
            # German adds an "s" for "every": montags.
            known = [word if word in language else word.removesuffix("s") for word in words]
            if all(word in language for word in known):
                return [language[word] for word in known]
        raise


def days_of_initials(text: str) -> list[int]:
    """The days of “MWF”, “TTh” or “M T W T F”. Empty for other text, and for a T in doubt."""
    letters = re.sub(r"[\s,/;]", "", text)
    match = _INITIALS.fullmatch(letters)
    if not match or (match[2] == "t" and not match[3] and not match[4]):
        return []
    return [day for day, initial in enumerate(match.groups()) if initial]
