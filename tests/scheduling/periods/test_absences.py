import pytest

from scheduling.periods.absences import format_absences, parse_absences
from scheduling.periods.timetable import Timetable


@pytest.mark.parametrize(
    "text",
    [
        "Mon; Wed pm",
        "wed PM, MONDAY",
        "Mondays and Wednesday afternoons",
        "Mon Wed-pm",
        "Mon (all day) / Wed (p.m.);",
        "Mo; Mi nachmittags",
        "montags und mittwochs nachmittags",
        "lundi et mercredi après-midi",
        "lunes y miércoles por la tarde",
    ],
)
def test_spellings_of_one_week(text):
    assert format_absences(parse_absences(text)) == "Mon; Wed pm"


@pytest.mark.parametrize(
    ("text", "stored"),
    [
        ("", ""),
        ("Mon to Wed", "Mon; Tue; Wed"),
        ("Sat–Mon am", "Mon am; Sat am; Sun am"),
        ("Tue 9am-11:30am, 14-15", "Tue 09:00-11:30; Tue 14:00-15:00"),
        ("Di, Do", "Tue; Thu"),
        ("ve, di", "Fri; Sun"),
    ],
)
def test_runs_of_days_hours_and_ambiguous_short_names(text, stored):
    assert format_absences(parse_absences(text)) == stored


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Mon; Wodnesday", "“wodnesday” is not a day"),
        ("not Mon", "“not” is not a day"),
        ("Mon; pm", "Write the days first"),
        ("Mon pm - Wed", "Write the days first"),
        ("Mon 14-12", "must end after it starts"),
    ],
)
def test_what_is_not_understood_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        parse_absences(text)


@pytest.mark.parametrize(
    ("text", "hours", "covered"),
    [
        ("Mon pm", ["08:00-13:00", "13:00-17:00"], [1]),
        ("Mon am", ["08:00-17:00"], [0]),
        ("Mon 11:30-12:30", ["08:00-12:00", "13:00-17:00"], [0]),
        ("Tue", ["08:00-12:00", "13:00-17:00"], [2, 3]),
    ],
)
def test_the_periods_that_an_absence_covers(text, hours, covered):
    (absence,) = parse_absences(text)
    periods = Timetable.parse(["Mon", "Tue"], hours).periods
    assert [period.index for period in periods if absence.covers(period)] == covered
