import pytest

from buildings.models import Building
from scheduling.models import Policy
from scheduling.policies.policy_file import PolicyError, read_policy, write_policy

pytestmark = pytest.mark.django_db

CLEAN = """\
separation = "1.5 m"  # Abstand für Büros
no_shared_walls = true
floor_limit = "12.5%"
building_limit = 40
access = "equal"
days = ["Mon", "Tue", "Wed"]
periods = ["08:00-12:00", "13:00-17:00"]
"""


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        path = tmp_path / "winter.toml"
        path.write_bytes(text.encode(encoding))
        return read_policy(path, Building(name="Annex"))

    return read


def test_a_policy_is_named_after_its_file_and_not_saved(read):
    policy = read('separation = "20.12 ft"')
    assert (policy.name, policy.pk, policy.building.name) == ("winter", None, "Annex")
    assert policy.rules() == Policy(separation=20.12 * 0.3048).rules()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_any_encoding_and_line_ending(read, encoding):
    assert read(CLEAN.replace("\n", "\r\n"), encoding).rules() == read(CLEAN).rules()


def test_loose_spellings_are_stored_normalised(read):
    loose = """[policy]
        Separation = “1,5 Metres”
        no-shared-walls = "yes"
        "Floor limit" = "12,5 %"
        buildingLimit = "40"
        ACCESS = "Equal"
        days = "wednesday, Mon-Tue"
        periods = ["1pm to 5pm", "8:00 – 12:00"]
    """
    assert read(loose).rules() == read(CLEAN).rules()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("floor_limt = 3", "floor_limt: There is no such rule. Did you mean “floor_limit”?"),
        ("detour = 6", 'detour: 6 could be metres or feet. Write "6 m" or "6 ft".'),
        ('detour = "2 km"', "detour: Ensure this value is less than or equal to 1000."),
        ("zone_limit = 0.25", 'zone_limit: Write a share of the desks as a percentage: "25%".'),
        ('zone_limit = "120%"', "zone_limit: “120%” is not a limit."),
        ('measure = "crow"', 'measure: “crow” is not one of the choices. Write "walking" or'),
        ("days = []", "days: This field cannot be blank."),
        ('days = ["Mon pm"]', "days: List whole days here"),
        ('periods = ["8-13", "12-17"]', "periods: The periods 08:00-13:00 and 12:00-17:00 overlap"),
        ("cycle = 1.5", "cycle: “1.5” is not a whole number."),
        ("cycle = true", "cycle: “True” is not a number."),
        ("cycle = 5", "cycle: Ensure this value is less than or equal to 4."),
        ("access = [1]", "access: Give one value here"),
        ('Separation = "7 m"', "separation: It is given twice."),
        ("detour = 6 m", "(at line 2, column 12): detour = 6 m"),
        pytest.param("days = " + "[" * 5000, "nested too deeply", id="nested"),
    ],
)
def test_a_fault_names_the_file_the_key_and_the_mend(read, tmp_path, line, message):
    with pytest.raises(PolicyError) as raised:
        read(f'separation = "6 m"\n{line}\n')
    assert str(raised.value).startswith(f"{tmp_path}/winter.toml: ")
    assert message in str(raised.value)


def test_every_fault_is_reported_at_once(read):
    with pytest.raises(PolicyError) as raised:
        read('seperation = "6 m"\ncycle = 9')
    keys = [line.split(": ")[1] for line in str(raised.value).splitlines()]
    assert keys == ["seperation", "separation", "cycle"]


def test_zero_needs_no_unit(read):
    assert read("separation = 0").separation == 0


@pytest.mark.parametrize(("units", "written"), [("ft", "20.12 ft"), ("m", "6.132576 m")])
def test_every_rule_is_written_and_reads_back_exactly(read, units, written):
    limits = {key: "25%" for key in Policy.rule_names() if key.endswith("_limit")}
    policy = Policy(
        building=Building(units=units),
        separation=20.12 * 0.3048,
        detour=1 / 3,
        stairs_at_once=2,
        desk_separation=2,
        patterns={'Früh "A"': "Mon-Tue", "B": "Wed-Fri"},
        visits=['café "north"'],
        **limits,
    )
    text = write_policy(policy)
    assert text.startswith(f'separation = "{written}"\n')
    assert [line.split()[0] for line in text.splitlines()] == Policy.rule_names()
    assert read(text).rules() == policy.rules()


@pytest.mark.parametrize(
    "text",
    [
        'separation = 0\npatterns = { A = "Mon, Tue", B = "week 2" }',
        'separation = 0\n[patterns]\nA = ["Mon", "Tue"]\nB = "week 2"',
        '[policy]\nseparation = 0\n[patterns]\nA = "Mon, Tue"\nB = "week 2"',
        'separation = 0\npatterns = ["Mon, Tue", "week 2"]',
    ],
)
def test_patterns_are_read_however_they_are_set_out_and_lengthen_the_cycle(read, text):
    policy = read(text)
    assert (policy.patterns, policy.cycle) == ({"A": "Mon, Tue", "B": "week 2"}, 2)
    assert not policy.fewest_journeys


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (
            'patterns = { A = "week 2" }\ncycle = 1',
            "names week 2, but the rota repeats after week 1",
        ),
        ('patterns = { A = "week 5" }', "names week 5"),
        ('patterns = { A = "Sat-Sun" }', "has none of the policy's days"),
        ('patterns = { A = "Mon", a = "Tue" }', "Two patterns are called"),
        ('patterns = { A = "often" }', "is not a day"),
        ("patterns = 2", "a name and its days"),
    ],
)
def test_a_pattern_that_cannot_be_used_is_named(read, line, message):
    with pytest.raises(PolicyError, match=f"patterns: .*{message}"):
        read(f"separation = 0\n{line}")


def test_hours_that_had_to_be_guessed_are_reported(tmp_path):
    path, said = tmp_path / "late.toml", []
    path.write_text('separation = 0\nperiods = ["9-12", "1-5"]')
    assert read_policy(path, Building(), warn=said.append).periods[1] == "13:00-17:00"
    assert ["“1-5” was read as 13:00-17:00" in sentence for sentence in said] == [True]


def test_a_guessed_encoding_is_reported(tmp_path):
    path, warnings = tmp_path / "winter.toml", []
    path.write_bytes(CLEAN.encode("cp1252"))
    read_policy(path, Building(name="Annex"), warn=warnings.append)
    assert any("was read as cp1252" in warning for warning in warnings)
