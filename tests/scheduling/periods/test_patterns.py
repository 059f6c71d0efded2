import pytest

from scheduling.periods.patterns import USUAL_PATTERNS, pattern_periods, weeks_needed
from scheduling.periods.timetable import DAYS, Timetable

FORTNIGHT = Timetable.parse(DAYS[:5], ["08:00-12:00", "13:00-17:00"], cycle=2)


@pytest.mark.parametrize(
    ("text", "periods"),
    [
        ("Mon-Tue", {0, 1, 2, 3, 10, 11, 12, 13}),
        ("Week 2", set(range(10, 20))),
        ("weeks 1-2 Fri pm", {9, 19}),
        ("week 1 Mon; Fri, week 2", {0, 1, 18, 19}),
        ("week 1, 08:00-12:00", {0, 2, 4, 6, 8}),
    ],
)
def test_a_pattern_is_days_weeks_or_both(text, periods):
    assert pattern_periods({"A": text}, FORTNIGHT) == {"A": periods}


@pytest.mark.parametrize("text", ["", " ; ", "week 0", "week", "sometimes"])
def test_what_is_no_pattern_is_refused(text):
    with pytest.raises(ValueError, match=r"\.$"):
        weeks_needed({"A": text})


@pytest.mark.parametrize("patterns", USUAL_PATTERNS, ids=str)
def test_the_usual_cohorts_never_meet(patterns):
    first, second = pattern_periods(patterns, FORTNIGHT).values()
    assert first
    assert second
    assert first.isdisjoint(second)
