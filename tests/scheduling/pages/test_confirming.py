from django.urls import reverse

from scheduling.models import Leave, Notice, Person
from scheduling.staff.leave import take_leave
from tests.fixtures.annex import MONDAY
from tests.fixtures.staff_side import client_of, names_in, slot_of


def test_removing_leave_is_previewed(building, staff, published):
    leave = Leave(person=staff["Ada"], starts_on=MONDAY, ends_on=MONDAY)
    take_leave(leave)
    ada, address = client_of(staff["Ada"]), reverse("remove_leave", args=[building.slug, leave.pk])
    assert "08:00" in ada.post(address).context["summary"]
    assert (Leave.objects.count(), names_in(building)) == (1, ["Cy", "Di"])
    ada.post(address, {"confirmed": ""})
    assert (Leave.objects.count(), names_in(building)) == (0, ["Ada", "Cy", "Di"])


def test_a_step_free_route_is_previewed(building, staff, published):
    di, address = client_of(staff["Di"]), reverse("preferences", args=[building.slug])
    notices = Notice.objects.count()
    page = di.post(address, {"step_free": "on", "wanted": 3})
    assert "lift 106" in page.text
    assert (Person.objects.get(name="Di").step_free, Notice.objects.count()) == (False, notices)
    assert "lift" not in slot_of(staff["Di"]).placement.route_words
    di.post(address, dict(page.context["posted"], confirmed=""))
    assert Person.objects.values_list("step_free", "wanted").get(name="Di") == (True, 3)
    assert "lift 106" in slot_of(staff["Di"]).placement.route_words
