import datetime as dt
from zoneinfo import ZoneInfo

import pytest

from scheduling.periods.timetable import (
    Hours,
    Timetable,
    format_week,
    hours_guess,
    parse_day,
    parse_week,
)
from tests.fixtures.staff_side import utc

BERLIN = ZoneInfo("Europe/Berlin")
SPRING, AUTUMN = dt.date(2027, 3, 28), dt.date(2027, 10, 31)


def test_the_same_clock_time_is_an_hour_earlier_in_utc_once_summer_time_begins():
    hours = Hours.parse("09:00-12:00")
    assert hours.on(dt.date(2027, 3, 22), BERLIN)[0] == utc(2027, 3, 22, 8)
    assert hours.on(dt.date(2027, 3, 29), BERLIN)[0] == utc(2027, 3, 29, 7)


@pytest.mark.parametrize(
    ("hours", "date", "start", "end"),
    [
        ("00:00-24:00", SPRING, utc(2027, 3, 27, 23), utc(2027, 3, 28, 22)),
        ("00:00-24:00", AUTUMN, utc(2027, 10, 30, 22), utc(2027, 10, 31, 23)),
        ("02:30-06:00", SPRING, utc(2027, 3, 28, 1), utc(2027, 3, 28, 4)),
        ("02:10-02:50", SPRING, utc(2027, 3, 28, 1), utc(2027, 3, 28, 1)),
        ("02:30-06:00", AUTUMN, utc(2027, 10, 31, 0, 30), utc(2027, 10, 31, 5)),
    ],
)
def test_periods_on_the_days_that_clocks_change_have_a_start_and_an_end(hours, date, start, end):
    assert Hours.parse(hours).on(date, BERLIN) == (start, end)


def test_a_day_whose_midnight_is_skipped_starts_when_the_clocks_jump():
    day = Hours.parse("00:00-24:00").on(dt.date(2027, 3, 14), ZoneInfo("America/Havana"))
    assert day == (utc(2027, 3, 14, 5), utc(2027, 3, 15, 4))


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("8-12", "08:00-12:00"),
        ("8.30 – 12h15", "08:30-12:15"),
        ("12am to 12PM", "00:00-12:00"),
        ("16:00-00:00", "16:00-24:00"),
        ("2-4pm", "14:00-16:00"),
        ("2 p.m. to 4", "14:00-16:00"),
        ("11-1pm", "11:00-13:00"),
        ("9-5pm", "09:00-17:00"),
        ("9am-5", "09:00-17:00"),
        ("9:30-5:30", "09:30-17:30"),
        ("12:30-4", "12:30-16:00"),
        ("9-noon", "09:00-12:00"),
        ("8-midnight", "20:00-24:00"),
        ("14h-17h30", "14:00-17:30"),
        ("2h à 4h", "02:00-04:00"),
        ("9 bis 12 Uhr", "09:00-12:00"),
        ("0900-1230", "09:00-12:30"),
        ("02:00-04:00", "02:00-04:00"),
        ("5-13", "05:00-13:00"),
    ],
)
def test_hours_are_read_in_usual_spellings(text, written):
    assert (str(Hours.parse(text)), hours_guess(text)) == (written, "")


@pytest.mark.parametrize(("text", "written"), [("1-5", "13:00-17:00"), ("2:30-4", "14:30-16:00")])
def test_small_hours_with_no_sign_of_the_night_are_the_afternoon_and_it_is_said(text, written):
    assert str(Hours.parse(text)) == written
    assert hours_guess(text).startswith(f"“{text}” was read as {written}.")


@pytest.mark.parametrize("text", ["", "8", "22:00-06:00", "9-9", "8:60-10", "8-25", "13pm-14pm"])
def test_impossible_hours_are_refused(text):
    with pytest.raises(ValueError, match=f"“{text}”"):
        Hours.parse(text)


def test_days_are_read_from_the_start_of_their_names():
    assert list(map(parse_day, ["mo", "Tues", "WEDNESDAYS", "Thurs.", " sun "])) == [0, 1, 2, 3, 6]
    with pytest.raises(ValueError, match="not a day"):
        parse_day("T")


def test_new_years_day_2027_is_in_the_53rd_week_of_2026():
    assert format_week(dt.date(2027, 1, 1)) == "2026-W53"
    assert parse_week("2026-W53") == dt.date(2026, 12, 28)


def test_a_53rd_week_that_a_year_lacks_is_refused():
    with pytest.raises(ValueError, match="2025 has weeks 1 to 52"):
        parse_week("2025-W53")


def test_a_two_week_cycle_keeps_alternating_over_new_year():
    first = dt.date(2026, 12, 21)
    timetable = Timetable.parse(["Mon"], ["08:00-12:00"], cycle=2)
    dated = timetable.dated(first, dt.date(2027, 1, 11), cycle_start=first)
    assert [(format_week(date), period.week) for date, period in dated] == [
        ("2026-W52", 0),
        ("2026-W53", 1),
        ("2027-W01", 0),
        ("2027-W02", 1),
    ]


def test_a_sunday_to_thursday_week_stays_in_one_week_of_the_cycle():
    sunday = dt.date(2027, 1, 10)
    timetable = Timetable.parse(["Mon", "Tue", "Wed", "Thu", "Sun"], ["08:00-16:00"], cycle=2)
    dated = timetable.dated(sunday, dt.date(2027, 1, 17), cycle_start=dt.date(2027, 1, 11))
    days = [(date.day, period.index) for date, period in dated]
    assert days == [(10, 0), (11, 1), (12, 2), (13, 3), (14, 4), (17, 5)]
