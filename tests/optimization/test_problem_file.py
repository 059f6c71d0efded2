import json
from dataclasses import replace

import pytest

from optimization import (
    Person,
    Problem,
    ProblemError,
    ProblemWarning,
    problem_from_json,
    problem_to_json,
    read_problem,
)
from tests.optimization.every_plan import random_problem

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


def test_each_kind_of_unknown_field_is_warned_of_once_with_the_nearest_name():
    people = [ANN | {"likes": 1, "prefer": [0]}, ANN | {"id": "b", "prefer": [1]}]

    with pytest.warns(ProblemWarning) as heard:
        problem = problem_from_json({"periods": 2, "people": people, "desk_pools": {}})

    texts = [str(each.message) for each in heard]
    assert len(texts) == 3 and not problem.people[0].prefers
    assert texts[2] == (
        "people[0] ('a') has the unknown field 'prefer', which is ignored. "
        "The nearest known field is 'prefers'."
    )


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"days": [[0, 1], [1]]}, "'days' has period 1 in 2 days"),
        ({"days": [[2]]}, "days[0] names period 2"),
        ({"patterns": {"A": [7]}}, "Pattern 'A' names period 7"),
        ({"fewest_journeys": "no"}, "fewest_journeys must be true or false, not 'no'"),
        ({"people": [ANN | {"pattern": "C"}]}, "Person 'a' names the unknown pattern 'C'"),
        ({"people": [ANN | {"had": -1}]}, "'had' of person 'a' must be a number from 0"),
        ({"people": [{"id": "a", "pool": "x"}]}, "Person 'a' names the unknown pool 'x'"),
        (
            {"pools": {"x": []}, "people": [{"id": "a", "pool": ""}]},
            "Person 'a' has neither an office nor a pool",
        ),
        ({"pools": {"x": []}, "people": [ANN | {"pool": "x"}]}, "both an office and a pool"),
        ({"office_routes": {"101": [["s9"]]}}, "office '101' uses the unknown segment 's9'"),
        ({"pool_routes": {"x": {}}}, "pool_routes names the unknown pool 'x'"),
        ({"previous_seats": [{}]}, "one object for each of 2 periods"),
        ({"office_positions": {"101": [1]}}, "must be 2 or 3 coordinates"),
        ({"limits": [{"name": "f", "most": 1}]}, "lacks the field 'people' or 'offices'"),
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
