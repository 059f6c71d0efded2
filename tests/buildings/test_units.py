import pytest

from buildings.units import format_length, in_units, parse_length, parse_unit


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        ("6m", 6),
        (" 6  Metres ", 6),
        ("6\u00a0m", 6),
        ("6", 6),
        ("0 m", 0),
        ("1,5 m", 1.5),
        ("0,125 km", 125),
        (".5 m", 0.5),
        ("150 cm", 1.5),
        ("20.12 ft", 6.132576),
        ("9 feet", 2.7432),
        ("6'", 1.8288),
        ("6' 2\"", 1.8796),
        ("6'-2\"", 1.8796),
        ("6 ft 2 in", 1.8796),
        ("72 inches", 1.8288),
    ],
)
def test_a_length_reads_as_people_type_it(text, metres):
    assert parse_length(text) == pytest.approx(metres, abs=1e-12)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("-2 m", "is negative"),
        ("nan m", "is not a length"),
        ("inf", "is not a length"),
        ("", "is not a length"),
        ("6 ft 2 m", "is not a length"),
        ("9" * 400, "is not a length"),
        ("6 parsecs", '"parsecs" is not a unit'),
        ("1,500 mm", "Write 1500 or 1.500"),
    ],
)
def test_anything_else_is_refused_with_its_cause(text, message):
    with pytest.raises(ValueError, match=message):
        parse_length(text)


def test_a_bare_number_takes_the_default_unit():
    assert parse_length("10", "ft") == 3.048


def test_a_unit_has_many_spellings():
    assert [parse_unit(text) for text in ("Millimeters", "FT", "inch")] == ["mm", "ft", "in"]


def test_a_length_is_written_without_needless_zeros():
    written = [format_length(100, "m"), format_length(0, "m"), format_length(6.132576, "ft")]
    assert written == ["100 m", "0 m", "20.12 ft"]


def test_a_sentence_is_restated_in_the_buildings_unit():
    sentence = "Room 2m has 1,000 m² and doors 0.9 m wide, 3 metres or 5 mm apart."
    assert in_units(sentence, "m") == sentence
    assert in_units(sentence, "ft") == (
        "Room 2m has 10,764 ft² and doors 2.95 ft wide, 3 metres or 5 mm apart."
    )
