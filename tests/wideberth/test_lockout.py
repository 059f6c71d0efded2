from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.core.management import call_command
from django.db.models import F
from django.test import Client
from django.urls import reverse

from wideberth.lockout import client_address

SIGNED_IN, LOCKED_OUT = 302, 429


def sign_in(name, password="password", address="192.0.2.1"):
    form = {"username": name, "password": password}
    return Client().post(reverse("login"), form, REMOTE_ADDR=address).status_code


def test_guessing_locks_one_account_at_one_address_for_a_while(admin_user, django_user_model):
    django_user_model.objects.create_superuser("colleague", password="password")

    for spelling in ["admin", "ADMIN"] * 5:
        sign_in(spelling, "guess")

    assert sign_in("admin") == LOCKED_OUT
    assert sign_in("colleague") == SIGNED_IN
    assert sign_in("admin", address="192.0.2.2") == SIGNED_IN
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert sign_in("admin") == SIGNED_IN


def test_a_lock_is_lifted_by_the_name_in_any_letter_case(admin_user):
    sign_in("admin", "guess")

    call_command("axes_reset_username", "Admin")

    assert not AccessAttempt.objects.exists()


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "192.0.2.9", "127.0.0.1"),
        (1, "192.0.2.9, 192.0.2.1", "192.0.2.1"),
        (2, "192.0.2.9,192.0.2.1", "192.0.2.9"),
        (1, "192.0.2.1:4711", "192.0.2.1"),
        (1, "[2001:db8::1]:4711", "2001:db8::1"),
        (1, "2001:db8::1:4711", "2001:db8::1:4711"),
        (1, "", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
    ],
)
def test_only_trusted_proxies_name_the_client(rf, settings, proxies, forwarded, address):
    settings.PROXY_COUNT = proxies

    assert client_address(rf.get("/", headers={"X-Forwarded-For": forwarded})) == address
