import datetime as dt
from xml.etree import ElementTree

from django.urls import reverse
from django.utils import timezone
from django.utils.html import strip_tags

from buildings.models import Space
from jobs.models import Job
from scheduling.mail.outbox import post
from scheduling.models import Letter, Rota
from tests.fixtures.staff_side import account_of, utc


def home(client, building, **query):
    return client.get(reverse("admin:building_home", args=[building.pk]), query)


def attention(client, building):
    return {each.action: each for each in home(client, building).context["attention"]}


def test_a_checked_plan_with_offices_cut_off_gets_no_tick(chair_client, building):
    building.checked_at = timezone.now()
    building.save()
    assert home(chair_client, building).text.count(' done"') == 2
    Space.objects.filter(room="101").update(why_unreachable="No door.")
    page = home(chair_client, building).text
    assert (page.count(' done"'), page.count(' troubled"')) == (1, 1)
    assert "1 office cannot be reached." in page


def test_it_opens_on_who_is_in_now_and_steps_through_the_week(
    chair_client, chair, building, published, set_clock
):
    set_clock(utc(2037, 1, 12, 13))
    chair_client.force_login(chair, backend="django.contrib.auth.backends.ModelBackend")
    context = home(chair_client, building).context
    picture = context["picture"]
    assert (context["in_today"], context["in_this_week"], context["under_way"]) == (5, 5, True)
    assert picture.moment.caption == "Monday 12 January, 13:00–17:00"
    assert {name: each.people for name, each in picture.floors.items()} == {"1": 2, "2": 1}
    later = home(chair_client, building, period=picture.later.id).context["picture"]
    assert [each.name for each in later.occupants] == ["Ada"]
    file = home(chair_client, building, period=picture.earlier.id, floor="2", svg=1)
    assert ElementTree.fromstring(file.content).find(".//*[@class='marked']")[0].text == "201: Di"


def test_a_floor_is_full_when_no_more_fit_whatever_its_limit(chair_client, building, published):
    rules = published.rules | {"floor_limit": "30"}
    Rota.objects.update(rules=rules, most_that_fit={"1": 2, "2": 2})
    picture = home(chair_client, building).context["picture"]
    assert [(each.people, each.limit) for each in picture.floors.values()] == [(2, 2), (1, 2)]
    assert picture.moment.fullness.limit == 4
    assert "1 2/2 2/2 1/2 1/2" in " ".join(
        strip_tags(chair_client.get("/buildings/annex/").text).split()
    )


def test_each_thing_that_needs_attention_has_its_action(
    chair_client, building, staff, published, settings
):
    assert (
        attention(chair_client, building)["Invite them"].text == "6 people have not been invited."
    )
    for person in staff.values():
        account_of(person)
    assert attention(chair_client, building) == {}

    settings.MAIL_ENABLED = True
    post([Letter(to="ada@example.org", subject="Hello", text="")], scope=building.job_scope)
    later = timezone.now() + dt.timedelta(hours=1)
    Job.objects.update(error="The server said no.", due_at=later)
    building.people.create(name="Gus")
    Space.objects.filter(room="103").update(why_unreachable="No door.")
    found = attention(chair_client, building)
    assert [each.text for each in found.values()] == [
        "1 mail is stuck. The server said no.",
        "1 person is left out of the rota.",
        "1 office cannot be reached.",
    ]
    chair_client.post(found["Try now"].url)
    assert not Job.objects.filter(due_at=later).exists()


def test_a_rota_that_has_run_out_says_so_over_the_empty_building(
    chair_client, chair, building, published, set_clock
):
    set_clock(utc(2037, 3, 2, 9))
    chair_client.force_login(chair, backend="django.contrib.auth.backends.ModelBackend")
    assert "ran out on Sunday 18 January" in attention(chair_client, building)["Extend it"].text
    assert home(chair_client, building).text.count('class="storey"') == 2
