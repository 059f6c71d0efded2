import hashlib
import io
import re

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from api.models import Token
from tests.api.callers import Caller, caller, sign_up


def status_with(secret):
    return Caller(HTTP_AUTHORIZATION=f"Bearer {secret}").get("buildings/").status_code


def command(*arguments):
    output = io.StringIO()
    call_command("token", *arguments, stdout=output)
    return output.getvalue().strip()


def test_only_the_hash_of_a_secret_is_stored(chair):
    secret = Token(name="Panel").issue(chair)
    stored = Token.objects.values().get()
    assert stored["digest"] == hashlib.sha256(secret.encode()).hexdigest()
    assert secret[3:-4] not in str(stored)
    assert (status_with(secret), status_with(stored["digest"])) == (200, 401)


@pytest.mark.parametrize("header", ["Bearer", "Bearer wb_wrong", "Bearer é ü", "Basic Y2hhaXI6"])
def test_a_bad_header_is_answered_with_a_challenge(db, header):
    response = Caller(HTTP_AUTHORIZATION=header).get("buildings/")
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


def test_a_token_ends_with_its_account(api, chair):
    chair.is_active = False
    chair.save()
    assert api.get("buildings/").status_code == 401


def test_a_read_only_token_says_why_it_cannot_write(chair):
    response = caller(chair, can_write=False).patch("buildings/annex/", {"name": "New"})
    assert (response.status_code, response.json()["code"]) == (403, "read_only_token")


def test_a_token_records_its_last_day_of_use_and_can_revoke_itself(api):
    [token] = api.rows("tokens/")
    assert token["last_used_on"] == str(timezone.localdate())
    assert api.delete(f"tokens/{token['id']}/").status_code == 204
    assert api.get("tokens/").status_code == 401


def test_a_session_reads_but_writes_only_with_the_csrf_token(chair):
    browser = Caller(enforce_csrf_checks=True)
    browser.force_login(chair, backend="django.contrib.auth.backends.ModelBackend")
    assert browser.get("buildings/annex/").status_code == 200
    assert browser.patch("buildings/annex/", {"name": "New"}).status_code == 403
    browser.get("docs/")
    proof = {"X-CSRFToken": browser.cookies["csrftoken"].value}
    assert browser.patch("buildings/annex/", {"name": "New"}, headers=proof).status_code == 200


@pytest.mark.parametrize("address", ["/admin/api/token/", "/tokens/"])
def test_the_page_shows_a_secret_once_and_revokes_it(chair_client, address):
    made = chair_client.post(address, {"name": "<b>Panel</b>", "can_write": "on"})
    secret = re.search(r'id="secret">(.*?)<', made.text)[1]
    assert "no-store" in made["Cache-Control"]
    assert status_with(secret) == 200
    again = chair_client.get(address).text
    assert "&lt;b&gt;Panel" in again and secret not in again

    chair_client.post(address, {"revoke": Token.objects.get(can_write=True).pk})
    assert status_with(secret) == 401


def test_the_admin_index_links_to_the_page(chair_client):
    assert 'href="/admin/api/token/"' in chair_client.get("/admin/").text


def test_staff_have_their_own_page_and_cannot_touch_others_tokens(client, staff, chair):
    secret = Token(name="The chair's").issue(chair)
    assert client.get("/tokens/").url == "/login/?next=/tokens/"
    client.force_login(sign_up(staff["Ada"]), backend="django.contrib.auth.backends.ModelBackend")
    page = client.post("/tokens/", {"revoke": Token.objects.get().pk}, follow=True)
    assert list(page.context["tokens"]) == []
    assert status_with(secret) == 200
    assert client.get("/admin/api/token/").status_code == 302


def test_the_command_makes_lists_and_revokes(chair):
    secret = command("create", "Chair@Example.org", "--name", "Panel")
    pk = Token.objects.get().pk
    assert command("list") == f"{pk}\tchair\tPanel\tread-only\t…{secret[-4:]}\tnever used"
    assert status_with(secret) == 200
    command("revoke", str(pk))
    assert status_with(secret) == 401


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["create", "nobody"], "No active account is “nobody”"),
        (["create", "chair", "--name", ""], "--name: This field is required"),
        (["revoke", "7"], "There is no token 7"),
    ],
)
def test_the_command_names_what_is_wrong(chair, arguments, message):
    with pytest.raises(CommandError, match=message):
        command(*arguments)


def test_revoking_says_that_feed_addresses_live_on_and_offers_to_renew_them(
    chair_client, chair, building, capsys
):
    feed = building.feeds.create(user=chair)
    seen = {feed.secret}

    def token():
        Token(name="Leaked").issue(chair)
        return Token.objects.last().pk

    def renewed():
        feed.refresh_from_db()
        is_new = feed.secret not in seen
        seen.add(feed.secret)
        return is_new

    page = chair_client.post("/tokens/", {"revoke": token()}, follow=True)
    call_command("token", "revoke", str(token()))
    assert "Renew my calendar addresses" in page.text
    assert "token renew-feeds chair" in capsys.readouterr().err
    assert not renewed()
    chair_client.post("/tokens/", {"renew_feeds": ""})
    assert renewed()
    command("renew-feeds", "chair")
    assert renewed()
    command("revoke", str(token()), "--renew-feeds")
    assert renewed()
    chair_client.delete(f"/api/v1/tokens/{token()}/?renew_feeds=true")
    assert (renewed(), Token.objects.count()) == (True, 0)
