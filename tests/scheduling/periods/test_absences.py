import pytest

from scheduling.periods.absences import (
    absence_guesses,
    format_absences,
    other_times,
    parse_absences,
)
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
        "Montag, Mittwochnachmittag",
        "Mon; afternoons on Wed",
        "maandag en woensdag middag",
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
        ("Mon 2-4pm", "Mon 14:00-16:00"),
        ("lundi 14h-17h", "Mon 14:00-17:00"),
        ("lun 8-12; mar 8-12", "Mon 08:00-12:00; Tue 08:00-12:00"),
        ("mar 8h-12h", "Tue 08:00-12:00"),
        ("Mo 8.30-12.00", "Mon 08:30-12:00"),
        ("Mon 9-10/14-15", "Mon 09:00-10:00; Mon 14:00-15:00"),
        ("Fri after 3pm, Thu before 10", "Thu 00:00-10:00; Fri 15:00-24:00"),
        ("mornings Mon-Tue", "Mon am; Tue am"),
        ("weekends", "Sat; Sun"),
        ("Mon-Thu except Wed", "Mon; Tue; Thu"),
        ("MWF", "Mon; Wed; Fri"),
        ("T/Th", "Tue; Thu"),
        ("M-W", "Mon; Tue; Wed"),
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
        ("T", "is not a day"),
        *(
            (dates, "looks like dates.*leave")
            for dates in ("Mar 8-12", "Mo 08.02-12.02", "8-12 March", "2027-03-08", "3/8 - 3/12")
        ),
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


@pytest.mark.parametrize(("text", "half"), [("Mornings only", "am"), ("afternoons", "pm")])
def test_half_a_day_alone_holds_for_every_day(text, half):
    assert [(a.day, a.when) for a in parse_absences(text)] == [(day, half) for day in range(7)]


def test_only_hours_that_could_be_at_night_are_called_guesses():
    guesses = absence_guesses("Mon 2-4; Tue 2-4pm; Wed 9-11; Fri after 3")
    assert [guess.partition(".")[0] for guess in guesses] == [
        "“2-4” was read as 14:00-16:00",
        "“3” was read as 15:00-24:00",
    ]


def test_the_rest_of_a_working_week():
    working = parse_absences("Mon 9-5; Tue am; Wed 9-13; Thu; Sat pm")
    assert format_absences(other_times(working)) == "Tue pm; Wed pm; Fri; Sat am; Sun"
