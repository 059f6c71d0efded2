"""Single sign-on from end to end: Chromium, `wideberth serve` and a provider."""

import re

import requests
from playwright.sync_api import expect

from tests.fixtures.annex import make_building, make_person
from tests.installation import Installation
from tests.wideberth.provider import CLIENT_ID, CLIENT_SECRET, running_provider

SERVE = ("serve", "--port=0", "--processes=1", "--no-worker")


def employ_ada():
    make_person(make_building(), "Ada", "101")


def identity(email, *, verified=True):
    return {"sub": f"id of {email}", "email": email, "email_verified": verified}


def signs_in(server, before_coming_back=lambda: None):
    """Without a browser, which would take ten times as long."""
    with requests.Session() as session:
        form = {"csrfmiddlewaretoken": session.get(f"{server.url}/login/").cookies["csrftoken"]}
        start = f"{server.url}/accounts/oidc/sso/login/"
        to_provider = session.post(start, form, allow_redirects=False).headers["Location"]
        before_coming_back()
        page = session.get(to_provider)
    assert page.status_code == 200
    return "Sign out" in page.text


def check_entra_id(provider, server, *, trusted):
    """It never says `email_verified`, and tells more in the ID token than at userinfo."""
    ada = {"email": "ada@example.org"}
    for userinfo, id_token, gets_in in [
        (ada, {}, trusted),
        (ada, {"xms_edov": True}, True),
        ({}, ada | {"email_verified": True}, True),
        ({}, {"tid": "tenant", "preferred_username": "ada@example.org"}, trusted),
        ({}, {"preferred_username": "ada@example.org"}, False),
        (ada, {"xms_edov": False}, False),
        (ada | {"email_verified": False}, {}, False),
        (ada, {"email": "zed@example.org", "xms_edov": True}, trusted),
        (ada, {"sub": "another", "xms_edov": True}, False),
    ]:
        provider.claims, provider.id_claims = {"sub": "1"} | userinfo, id_token
        assert signs_in(server) == gets_in, (userinfo, id_token)
    provider.id_claims = {}


def check_failures_are_logged(provider, server):
    provider.claims = identity("ada@example.org")
    for path in ("/.well-known/openid-configuration", "/userinfo"):
        assert not signs_in(server, lambda path=path: setattr(provider, "down", [path]))
        assert re.search(f"sign-on failed.*503.*{path}", server.output)
        provider.down = ()
    provider.secret = "a newer one"
    assert not signs_in(server)
    assert re.search("sign-on failed.*client secret keys for app are expired", server.output)


def test_only_a_verified_address_on_the_staff_list_signs_in(browser, tmp_path):
    with Installation(tmp_path) as site, browser.new_context() as context:
        page = context.new_page()

        def sign_in(claims):
            provider.claims = claims
            page.goto(f"{server.url}/login/?next=/buildings/annex/me/")
            page.get_by_role("button", name="Sign in with Campus ID").click()
            return expect(page.locator("body"))

        with running_provider() as provider:
            site.environment |= {
                "OIDC_ISSUER": provider.url,
                "OIDC_CLIENT_ID": CLIENT_ID,
                "OIDC_CLIENT_SECRET": CLIENT_SECRET,
                "OIDC_NAME": "Campus ID",
            }
            site.run("migrate")
            site.call("tests.wideberth.test_oidc.employ_ada")
            server = site.start(*SERVE)

            sign_in(None).to_contain_text("did not work")
            sign_in(identity("ada@example.org", verified=False)).to_contain_text("not verified")
            sign_in(identity("zed@example.org")).to_contain_text("not on any staff list")
            sign_in(identity("Ada@Example.org")).to_contain_text("Sign out")
            expect(page).to_have_url(f"{server.url}/buildings/annex/me/")

            check_entra_id(provider, server, trusted=False)
            trusting = {"OIDC_TRUST_EMAIL": "yes", "OIDC_ISSUER": f"{provider.url}/"}
            check_entra_id(provider, other := site.start(*SERVE, **trusting), trusted=True)
            check_failures_are_logged(provider, other)

        context.clear_cookies()
        sign_in(None).to_contain_text("cannot be reached")
