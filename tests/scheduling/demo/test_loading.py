import datetime as dt
import io

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command

from buildings.models import Building
from scheduling.planning.checking import review


def load(*arguments):
    """The passwords that the command prints, by username."""
    out = io.StringIO()
    small = ["--offices", "50", "--time-limit", "3"]
    call_command("load_demo", *small, *arguments, stdout=out, stderr=io.StringIO())
    return dict(line.split()[1:] for line in out.getvalue().splitlines()[-3:])


def test_the_demo_is_published_now_and_rolls_on_with_new_passwords(db):
    old = load("--weeks", "1")
    building = Building.objects.get()
    monday = building.today() - dt.timedelta(days=building.today().weekday())
    rota = building.rotas.in_force(building.today())
    assert (rota.starts_on, review(rota).faults) == (monday, [])
    assert building.slots.filter(person__user__username="demo-staff", arrive__isnull=False).exists()
    assert [user.username for user in building.committee.all()] == ["demo-committee"]
    assert [user.username for user in User.objects.filter(is_superuser=True)] == ["demo-admin"]
    sharers = rota.allocations.exclude(desk=None).exclude(periods=[])
    assert sharers.count() > building.floors.last().desks.count() > 0
    assert rota.as_planned.fewest_journeys
    first_week = list(building.slots.order_by("pk").values())

    new = load("--weeks", "2")
    assert list(building.slots.filter(date__lte=rota.ends_on).order_by("pk").values()) == first_week
    assert building.slots.count() == 2 * len(first_week)
    for user in User.objects.all():
        passwords = old[user.username], new[user.username]
        assert [user.check_password(password) for password in passwords] == [False, True]

    load("--weeks", "2")
    assert (building.rotas.count(), User.objects.count()) == (2, 3)


def test_a_real_building_called_demo_is_left_alone(db):
    Building.objects.create(slug="demo", name="Demonstration Hall")
    with pytest.raises(CommandError, match="belongs to Demonstration Hall"):
        load()


def test_a_real_account_is_not_taken_over(db):
    User.objects.create_user("demo-admin")
    with pytest.raises(CommandError, match="was not made by the demo"):
        load()
    assert not Building.objects.exists()


@pytest.mark.parametrize(
    ("option", "value"), [("--weeks", "0"), ("--offices", "0"), ("--timezone", "Mars/Olympus")]
)
def test_a_bad_option_is_named(db, option, value):
    with pytest.raises(CommandError, match=option):
        load(option, value)
