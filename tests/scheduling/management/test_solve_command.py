import json

import pytest

from tests.installation import Installation

PEOPLE = [{"id": id_, "office": id_, "minimum": 1, "routes": [["s"]]} for id_ in "abcde"]
RING = {
    "segments": {"s": 2},
    "people": PEOPLE,
    "conflicts": [*map(list, ["ab", "bc", "cd", "de", "ea"])],
}


@pytest.fixture
def run(tmp_path):
    """The real command, with a database that does not exist."""

    def run(problem, *options):
        path = tmp_path / "problem.json"
        path.write_text(json.dumps(problem))
        return Installation(tmp_path / "data").run("solve", path, *options, check=False)

    return run


def test_standard_output_is_the_result_and_nothing_else(run):
    done = run(RING | {"periods": 3})

    result = json.loads(done.stdout)
    assert done.returncode == 0
    assert (result["status"], result["overlap"], result["reasons"]) == ("optimal", 6, [])
    assert [len(cohort) for cohort in result["periods"]] == [2, 2, 2]


def test_no_plan_is_status_3_with_reasons(run):
    done = run(RING | {"periods": 2})

    result = json.loads(done.stdout)
    assert (done.returncode, result["status"], result["overlap"]) == (3, "infeasible", None)
    assert result["reasons"][0].startswith("These cannot all hold in 2 periods")


def test_bad_input_is_status_1_with_a_plain_message(run):
    done = run(RING | {"periods": 2, "segments": {}})

    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.endswith("A route of person 'a' uses the unknown segment 's'.\n")
