import pytest
from django.db import transaction

from jobs.models import Job
from jobs.queue import submit
from jobs.runner import run_now
from scheduling.models import Closure, Letter, Notice
from scheduling.publishing.release import publish
from scheduling.slots.weeks import WEEK
from tests.fixtures.annex import MONDAY, SUNDAY, make_draft, make_policy
from tests.fixtures.staff_side import utc


def test_a_term_is_one_mail_for_each_person_who_has_slots(building, draft, sent_mail):
    Closure.objects.create(building=building, starts_on=MONDAY + WEEK, ends_on=MONDAY + WEEK)
    publish(draft, MONDAY, SUNDAY + 3 * WEEK)
    mails = sent_mail()
    assert [mail.to[0].partition("@")[0] for mail in mails] == ["ada", "ben", "cy", "di", "eve"]
    assert mails[0].subject == "Your slots at Annex have changed"
    assert mails[0].body == (
        "The committee has published a rota.\n\n"
        "New:\n"
        "- Monday 12 January, 26 January, 2 February 2037, 08:00–12:00. "
        "Office 101, floor 1. West entrance; restroom 105.\n"
        "- Every Tuesday from 13 January to 3 February 2037, 08:00–12:00. "
        "Office 101, floor 1. West entrance; restroom 105.\n\n"
        "Times are those at Annex (Europe/Berlin). Your week is at\n"
        "http://127.0.0.1:8000/buildings/annex/me/\n"
    )
    assert not Letter.objects.exists()


def test_only_those_affected_hear_what_changed(building, published, sent_mail):
    policy = make_policy(building, periods=["08:00-12:00", "14:00-17:00"])
    publish(make_draft(policy, {"Ada": [0, 2], "Cy": [1], "Di": [0]}), MONDAY, SUNDAY)
    mails = {mail.to[0].partition("@")[0]: mail.body for mail in sent_mail()}
    assert list(mails) == ["ben", "cy", "eve"]
    assert mails["cy"].split("\n\n")[1:3] == [
        "Cancelled:\n- Monday 12 January 2037, 08:00–12:00",
        "Changed:\n"
        "- Monday 12 January 2037, 14:00–17:00. Office 104, floor 1. West entrance; restroom 105.\n"
        "  Was: 13:00–17:00. Office 104, floor 1. West entrance; restroom 105.",
    ]


def test_slots_that_are_over_are_not_news(draft, set_clock):
    set_clock(utc(2037, 1, 13))
    publish(draft, MONDAY, SUNDAY)
    assert sorted(Notice.objects.values_list("person__name", flat=True)) == ["Ada", "Ben"]


def test_without_a_mail_server_people_are_still_told_on_their_pages(published):
    assert (Notice.objects.count(), Letter.objects.count(), Job.objects.count()) == (5, 0, 0)


def test_a_change_that_is_rolled_back_tells_nobody(draft, sent_mail):
    with pytest.raises(ZeroDivisionError), transaction.atomic():
        publish(draft, MONDAY, SUNDAY)
        raise ZeroDivisionError
    assert (sent_mail(), Notice.objects.count()) == ([], 0)


def test_a_line_break_in_a_name_cannot_add_a_header(building, draft, sent_mail):
    building.name = "Annex\nBcc: x@example.org"
    building.save()
    publish(draft, MONDAY, SUNDAY)
    assert sent_mail()[0].subject == "Your slots at Annex Bcc: x@example.org have changed"


def test_old_notices_are_forgotten(staff, published):
    Notice.objects.exclude(person=staff["Ada"]).update(created_at=utc(2020, 1, 1))
    run_now(submit("forget_notices", {}, title="Forget"))
    assert Notice.objects.get().person == staff["Ada"]
