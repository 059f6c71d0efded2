import dataclasses

import pytest

from buildings import store
from buildings.floorplan import Report
from buildings.models import Building
from buildings.revisions.importing import Derived
from tests.fixtures.annex import annex_plan, office


def test_a_building_loads_as_it_was_derived(building):
    derived = Derived.from_plan(annex_plan(), Report())
    plan, network = store.load(building)
    assert dataclasses.replace(plan, name="") == derived.plan
    assert network.segments == derived.network.segments
    assert network.entrances == derived.network.entrances
    assert set(network.shared_walls) == set(derived.network.shared_walls)
    assert {key: nodes for key, nodes in network.access.items() if nodes} == {
        key: nodes for key, nodes in derived.network.access.items() if nodes
    }


def test_geometry_stays_in_metres_in_the_database(building):
    assert office(building, "101").shape.area == 16


def test_loading_again_costs_no_query(building, django_assert_num_queries):
    store.load(building)
    with django_assert_num_queries(0):
        store.load(building)


def test_saving_again_keeps_people_in_the_rooms_that_stay(building, staff):
    plan = annex_plan()
    plan = dataclasses.replace(plan, spaces=tuple(s for s in plan.spaces if s.room != "102"))
    Derived.from_plan(plan, Report()).save(building)
    seated = dict(building.people.values_list("name", "office__room"))
    assert (seated["Ada"], seated["Ben"]) == ("101", None)


def test_a_failed_save_changes_nothing(building):
    before = store.load(building)
    derived = Derived.from_plan(annex_plan(), Report())
    stray = dataclasses.replace(derived.network.segments[0], floor="no such floor")
    broken = dataclasses.replace(derived.network, segments=(stray,))
    with pytest.raises(KeyError):
        store.save(building, derived.plan, broken, report=Report(), unreachable={})
    store._load.cache_clear()
    assert store.load(Building.objects.get()) == before
