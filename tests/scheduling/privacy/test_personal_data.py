from django.apps import apps
from django.contrib.auth.models import User
from django.core import serializers

from jobs.models import Job
from scheduling.models import Feed, Leave, Person, Rota
from scheduling.privacy.export import export_person
from scheduling.staff.erasure import erase_building, erase_people
from scheduling.trading.swaps import offer
from tests.fixtures.annex import SUNDAY, make_building, make_person
from tests.fixtures.staff_side import account_of, names_in, slot_of


def whole_database():
    models = [model for model in apps.get_models() if model._meta.managed]
    return "".join(serializers.serialize("json", m._default_manager.all()) for m in models)


def test_an_export_has_the_person_their_history_and_their_slots(building, staff, published):
    ada = staff["Ada"]
    ada.priority = 2
    feed = Feed.objects.create(user=account_of(ada), building=building)
    Leave.objects.create(person=ada, starts_on=SUNDAY, ends_on=SUNDAY)
    data = export_person(ada)
    assert (data["person"]["room"], data["account"]["email"]) == ("101", "ada@example.org")
    assert [version["priority"] for version in data["history"]] == [2, 1]
    assert [slot["start"] for slot in data["slots"]] == [
        "2037-01-12T07:00:00Z",
        "2037-01-13T07:00:00Z",
    ]
    assert data["leave"] == [{"starts_on": "2037-01-18", "ends_on": "2037-01-18"}]
    assert data["feeds"] == ["My slots"]
    assert feed.secret not in str(data)


def test_erasing_leaves_no_trace_in_any_table(building, staff, published, chair_client, sent_mail):
    ada = staff["Ada"]
    ada.name = "Ada Formerly"
    Feed.objects.create(user=account_of(ada), building=building)
    ada.name = "Ada Quillfeather"
    ada.save()
    offer(slot_of(ada), slot_of(staff["Ben"], part=1))
    Rota.objects.update(warnings=["Ada Formerly is left out.", "Adam is left out."])
    result = {"reasons": [{"text": "Ada Quillfeather needs 3."}]}
    Job.objects.create(kind="plan", scope=building.job_scope, result=result)
    traces = ["Quillfeather", "Formerly", "ada@example.org", str(ada.uid)]
    assert [trace for trace in traces if trace in whole_database()] == traces

    erase_people([ada])
    left = whole_database()
    assert [trace for trace in traces if trace in left] == []
    assert Rota.objects.get().warnings == ["(erased) is left out.", "Adam is left out."]
    assert names_in(building) == ["Cy", "Di"]


def test_an_account_that_is_used_elsewhere_outlives_erasure(building, staff, chair):
    there = make_person(make_building("other"), "Ada", "101")
    on_committee = make_person(building, "Chair", "103")
    for person in (staff["Ada"], there, on_committee, staff["Ben"]):
        account_of(person)
    erase_people([staff["Ada"], on_committee, staff["Ben"]])
    assert sorted(User.objects.values_list("username", flat=True)) == ["ada@example.org", "chair"]


def test_erasing_a_building_takes_the_history_of_earlier_staff_too(building, staff, published):
    staff["Flo"].delete()
    erase_building(building)
    assert not Person.history.exists()
    assert not Rota.history.exists()
