"""Every page still answers when what it shows is missing, or its address has been mistyped."""

import pytest
from django.urls import reverse

from buildings.models import Building
from buildings.revisions.refit import commit_edits, prepare_edits
from tests.fixtures.annex import make_draft

BUILDING_PAGES = [
    *("building_home", "committee", "policies", "head_counts", "explore", "compare", "versions"),
    *("floor_plan_upload", "floor_plan_check", "floor_plan_editor", "floor_plan_data"),
    *("scheduling_person_upload", "scheduling_person_invitations"),
]
ROTA_PAGES = ["rota", "rota_people", "rota_sheets", "rota_publish"]
MODELS = ["person", "team", "policy", "closure"]
HUGE = "9" * 30


def addresses_of(building):
    yield from (reverse(f"admin:{name}", args=[building.pk]) for name in BUILDING_PAGES)
    for model in MODELS:
        for page in ("changelist", "add"):
            yield reverse(f"admin:scheduling_{model}_{page}") + f"?building={building.pk}"
    for rota in building.rotas.all():
        yield from (reverse(f"admin:{name}", args=[building.pk, rota.pk]) for name in ROTA_PAGES)
        yield reverse("admin:rota_file", args=[building.pk, rota.pk, "xlsx"])
        for person in rota.allocations.values_list("person", flat=True)[:1]:
            yield reverse("admin:rota_adjust", args=[building.pk, rota.pk, person])


def failing(client, addresses, allowed=(200,)):
    client.raise_request_exception = False
    return [a for a in addresses if client.get(a, follow=True).status_code not in allowed]


def test_a_building_with_no_floor_plan(chair_client, chair):
    building = Building.objects.create(slug="new", name="New")
    building.committee.add(chair)
    assert failing(chair_client, addresses_of(building)) == []


def test_rotas_whose_floors_and_offices_have_all_gone(chair_client, published):
    building = published.building
    make_draft(published.policy, {"Ada": [0], "Eve": [1]})
    edits = [{"op": "add_floor", "floor": "9"}, *({"op": "delete_floor", "floor": f} for f in "12")]
    commit_edits(prepare_edits(building, edits), edits, None)
    assert failing(chair_client, addresses_of(building)) == []


@pytest.mark.parametrize("value", [HUGE, "%00", "nan", "²"])
def test_odd_values_in_an_address(chair_client, draft, value):
    pk = draft.building_id
    people = reverse("admin:scheduling_person_changelist")
    rota = reverse("admin:rota", args=[pk, draft.pk])
    addresses = [
        *(f"{people}?{name}={value}" for name in ("building", "team", "floor", "q", "p")),
        f"{people}{value}/change/",
        f"{people}{value}/history/",
        f"{rota}?floor={value}&period={value}",
        f"{rota}people/?page={value}",
        f"{rota}people/{value}/",
        f"{rota}publish/?first={value}&last=9999-12-31",
        reverse("admin:scheduling_policy_add") + f"?separation={value}",
        reverse("admin:head_counts", args=[pk]) + f"?floor_limit={value}&zone_limit={value}%25",
        reverse("admin:floor_plan_data", args=[pk]) + f"?route={value}",
    ]
    assert failing(chair_client, addresses, allowed=(200, 404)) == []


def test_a_closure_until_the_end_of_time(chair_client, published):
    fields = {"building": published.building_id, "starts_on": "0001-01-01", "ends_on": "9999-12-31"}
    chair_client.post(reverse("admin:scheduling_closure_add"), fields | {"confirmed": ""})
    assert not published.building.slots.confirmed().exists()
    assert failing(chair_client, addresses_of(published.building)) == []
