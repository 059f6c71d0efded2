import json
from dataclasses import replace

import pytest

from optimization import (
    Person,
    Problem,
    ProblemError,
    problem_from_json,
    problem_to_json,
    read_problem,
)
from tests.optimization.brute_force import random_problem

ANN = {"id": "a", "office": "101"}


def test_problems_survive_the_round_trip():
    for seed in range(30):
        problem = random_problem(seed)
        names = tuple(f"day {period}" for period in range(problem.periods))
        problem = replace(problem, period_names=names, segment_names={"s0": "stair B"})

        assert problem_from_json(json.loads(json.dumps(problem_to_json(problem)))) == problem


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_is_read_as_people_write_it(encoding, tmp_path):
    content = {
        "periods": 2.0,
        "access": "Fair",
        "people": [{"id": "Zoë", "office": 101, "wanted": None}],
    }
    path = tmp_path / "problem.json"
    path.write_text(json.dumps(content, ensure_ascii=False), encoding)

    assert read_problem(path) == Problem(periods=2, people=(Person(id="Zoë", office="101"),))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"periods": None}, "The problem lacks the field 'periods'"),
        ({"periods": 0}, "'periods' must be from 1 to 400, not 0"),
        ({"periods": True}, "periods must be a whole number, not True"),
        ({"periods": float("inf")}, "periods must be a whole number, not inf"),
        ({"access": "all"}, "access must be 'fair', 'equal' or 'most', not 'all'"),
        ({"people": {}}, "people must be a list, not an object"),
        ({"people": [{"id": "a"}]}, "people[0] ('a') lacks the field 'office'"),
        ({"people": [ANN, ANN]}, "2 people have the id 'a'"),
        ({"people": [ANN | {"minumum": 1}]}, "unknown field 'minumum'. Did you mean 'minimum'?"),
        ({"people": [ANN | {"wanted": 1.5}]}, "people[0] ('a').wanted must be a whole number"),
        ({"people": [ANN | {"priority": -1}]}, "The priority of person 'a' must be a number"),
        ({"people": [ANN | {"routes": [["s9"]]}]}, "person 'a' uses the unknown segment 's9'"),
        ({"people": [ANN | {"routes": ["s1"]}]}, ".routes[0] must be a list, not 's1'"),
        ({"people": [ANN | {"routes": [[]] * 65}]}, "has 65 routes; the limit is 64"),
        ({"people": [ANN | {"pinned": [2]}]}, "names period 2, but periods run from 0 to 1"),
        (
            {"people": [ANN | {"pinned": [1], "unavailable": [1]}]},
            "Person 'a' is pinned to period 1 but unavailable then",
        ),
        ({"segments": {"s1": -2}}, "The length of segment 's1' must be a number from 0"),
        (
            {"segments": {"s1": float("nan")}},
            "segment 's1' must be a number from 0 to 1,000,000, not nan",
        ),
        ({"segment_limits": {"s9": 1}}, "segment_limits names the unknown segment 's9'"),
        ({"conflicts": [["101"]]}, "conflicts[0] must be a list of two offices"),
        ({"conflicts": [["101", "101"]]}, "Office '101' is listed in conflict with itself"),
        ({"office_capacity": {"101": -1}}, "The capacity of office '101' must be"),
        ({"limits": [{"name": "f", "people": ["z"], "most": 1}]}, "names the unknown person 'z'"),
        ({"teams": [{"name": "t", "people": ["z"]}]}, "Team 't' names the unknown person 'z'"),
        ({"previous": {"a": [5]}}, "The previous plan of 'a' names period 5"),
        ({"period_names": ["Mon"]}, "one name for each of 2 periods"),
        ({"periods": 400, "people": [ANN] * 5001}, "2,000,400 slots"),
    ],
)
def test_what_is_malformed_is_named(fields, message):
    with pytest.raises(ProblemError) as refusal:
        problem_from_json({"periods": 2, "people": [ANN]} | fields)

    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is not valid JSON: Expecting value: line 1 column 1"),
        (b"[]", "The problem must be an object, not a list"),
        (b'{"segments": {"s1": 1, "s1": 2}}', "'s1' appears twice"),
        ('{"id": "Zoë"}'.encode("cp1252"), "Save it as UTF-8"),
        pytest.param(b"[" * 100_000, "nested too deeply", id="deep"),
        (None, "No such file or directory"),
    ],
)
def test_an_unreadable_file_says_why(content, message, tmp_path):
    path = tmp_path / "problem.json"
    if content is not None:
        path.write_bytes(content)

    with pytest.raises(ProblemError, match=message):
        read_problem(path)
