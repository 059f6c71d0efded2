"""What a remark in a heading does to the column's meaning: “Min (days per week)”."""

import re

from django.utils.translation import gettext as _

from scheduling.periods.absences import parse_absences

_OF_SOMEONE_ELSE = r"manager|supervisor|reports to|emergency|vorgesetzt|responsable"
_IN_DAYS = r"(?<!half )(?<!half-)(?<!demi-)\b(?:days?|tage?|jours?|d[ií]as?)\b"
_IN_OTHER_UNITS = r"hours?|\bhrs?\b|\bh\b|stunden|heures|horas|month|monat|mois|year|jahr|%|percent"
_ONE_COMES_FIRST = (
    r"\b1\s*(?:=|:|-|is|being|ist|est|es)?\s*(?:the |la )?(?:plus |m[aá]s )?"
    r"(?:high|top|first|best|most|hoch|höchst|haut|alt[ao])|lower (?:is|=|first)|\brank"
)
# By meaning: what a remark may say, and the meaning that it then has. The first match counts.
_CHANGES = {
    "minimum": [(_IN_OTHER_UNITS, ""), (_IN_DAYS, "minimum_days")],
    "wanted": [(_IN_OTHER_UNITS, ""), (_IN_DAYS, "wanted_days")],
    "minimum_days": [(_IN_OTHER_UNITS, "")],
    "wanted_days": [(_IN_OTHER_UNITS, "")],
    "priority": [(_ONE_COMES_FIRST, "rank")],
    "name": [
        (r"(?:last|sur|nach) ?(?:name)?,", "last_first"),
        (r"^(?:first|given|vor) ?(?:name)?$", "first_name"),
        (r"^(?:last|family|sur|nach) ?(?:name)?$", "last_name"),
    ],
}
# These say nothing that the reading does not assume, or that another step sees to.
_HARMLESS = re.compile(
    r"""\b(?:required|optional|read\ only|legal|preferred|full|work|business|primary|main|utc
    | current|private?|personal|home|dienstlich|geschäftlich|privat|bürgerlich|number|no|nr|yes|y
    | n|true|false|s|half[ -]days?|periods?|per|a|week|[dmyjt]{2,4}|display\ ?name|given\ ?name
    | surname|user\ ?principal\ ?name|account\ ?enabled|department|physicaldeliveryofficename
    | 1\s*(?:=|is)\s*low(?:est)?|higher\ (?:is\ more|first))\b""",
    re.VERBOSE,
)


def heed_remark(meaning: str, heading: str, remark: str) -> tuple[str, str]:
    """The column's meaning in the light of its remark, or "", and a sentence if one is due."""
    words, facts = remark.casefold(), {"heading": heading, "remark": remark}
    if is_of_someone_else(words):
        return "", ""
    for pattern, changed in _CHANGES.get(meaning, []):
        if re.search(pattern, words):
            unread = _("“%(heading)s” was not read: give periods or days a week.") % facts
            return changed, "" if changed else unread
    if not any(map(str.isalnum, _HARMLESS.sub("", words))):
        return meaning, ""
    return meaning, _("In the heading “%(heading)s”, “%(remark)s” was not heeded.") % facts


def is_of_someone_else(words: str) -> bool:
    return bool(re.search(_OF_SOMEONE_ELSE, words))


def day_of(text: str) -> str:
    """The day or half day that a heading names, such as “Mon” or “Mon am”. Otherwise empty."""
    try:
        times = parse_absences(text)
    except ValueError:
        return ""
    return str(times[0]) if len(times) == 1 else ""
