from scheduling.models import Closure, Leave
from scheduling.trading.waiting import start_waiting
from tests.api.callers import caller, sign_up
from tests.fixtures.annex import MONDAY
from tests.fixtures.staff_side import names_in

DAY = {"starts_on": str(MONDAY), "ends_on": str(MONDAY)}


def test_a_preview_says_what_a_write_would_do_and_does_nothing(building, chair, published):
    reply = caller(chair).post("closures/", {"building": "annex", **DAY}, HTTP_PREVIEW="true")
    assert reply.json()["slots"] == {"added": 0, "changed": 0, "cancelled": 6}
    assert (Closure.objects.count(), names_in(building)) == (0, ["Ada", "Cy", "Di"])


def test_staff_preview_only_their_own_slots(staff, published):
    ada = staff["Ada"]
    start_waiting(staff["Ben"], MONDAY, 0)
    reply = caller(sign_up(ada)).post("leave/", {"person": ada.pk, **DAY}, HTTP_PREVIEW="true")
    assert [change["person"] for change in reply.json()["changes"]] == [ada.pk]
    assert not Leave.objects.exists()
