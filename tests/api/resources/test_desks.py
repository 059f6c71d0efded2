import pytest

from tests.api.callers import faults
from tests.fixtures.annex import make_building, make_policy, office
from tests.fixtures.open_plan import desk, make_sharers, open_plan, seated


@pytest.fixture
def building(db):
    return make_building(plan=open_plan())


def test_desks_are_listed_with_their_rooms_and_pools(api, building):
    (found,) = api.read("desks/", name="A2")["features"]
    assert found["geometry"] == {"type": "Point", "coordinates": [18, -3]}
    assert [found["properties"][name] for name in ("room", "space", "pools")] == [
        *("110", office(building, "110").pk, ["Sales"])
    ]
    (room,) = api.read("buildings/annex/usable-desks/", separation=3, floor="1")["rooms"]
    assert (len(room["usable"]), len(room["unused"]), room["proven"]) == (2, 4, True)


def test_a_desk_brings_its_office_and_goes_with_it(api, building):
    body = {"building": "annex", "name": "Gus", "desk": desk(building, "A1").pk}
    gus = api.post("people/", body | {"pools": ["SALES", "Floor 2"], "avoids": "friday"}).json()
    assert [gus[name] for name in ("room", "desk_name", "pools", "avoids")] == [
        *("110", "A1", ["Sales", "2"], "Fri")
    ]
    address = f"people/{gus['id']}/"
    assert list(faults(api.patch(address, {"pools": ["Marketing"]}))) == ["pools"]
    elsewhere = {"office": office(building, "101").pk}
    assert list(faults(api.patch(address, elsewhere | {"desk": body["desk"]}))) == ["desk"]
    assert api.patch(address, elsewhere).json()["desk"] is None


def test_a_sharer_is_given_another_desk_and_the_allocation_lists_both(api, building):
    (ada,) = make_sharers(building, 1, "Sales")
    draft = seated(make_policy(building), {index: {ada: "A1"} for index in (0, 2, 4)})
    asked = {"person": ada.pk, "action": "seat", "period": 4, "desk": desk(building, "A3").pk}
    assert api.post(f"rotas/{draft.pk}/adjust/", asked).json()["journeys"] == 3
    (allocation,) = api.rows("allocations/", rota=draft.pk)
    assert (allocation["desk_name"], allocation["periods"]) == ("A1", [0, 2, 4])
    assert [(seat["desk_name"], seat["periods"]) for seat in allocation["seats"]] == [("A3", [4])]
