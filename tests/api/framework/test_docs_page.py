import io

from django.core.management import call_command
from playwright.sync_api import expect


def test_the_schema_is_valid_and_has_no_warning():
    output = io.StringIO()
    call_command(
        "spectacular", "--validate", "--fail-on-warn", "--format=openapi-json", stdout=output
    )
    assert '"/api/v1/slots/"' in output.getvalue()


def test_the_docs_need_no_login_and_can_try_a_change(page, sign_in, chair):
    """The `page` fixture fails on a request to another host, or a breach of the CSP."""
    page.goto("/api/v1/docs/")
    expect(page.get_by_role("heading", name="Wideberth")).to_be_visible()

    sign_in(page, chair)
    operation = page.locator("#operations-buildings-buildings_partial_update")
    operation.get_by_role("button").first.click()
    operation.get_by_role("button", name="Try it out").click()
    operation.get_by_placeholder("slug").fill("annex")
    operation.locator("textarea").fill('{"name": "Renamed"}')
    operation.get_by_role("button", name="Execute").click()
    expect(operation.locator(".live-responses-table")).to_contain_text('"name": "Renamed"')
