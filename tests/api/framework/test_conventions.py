"""What every address shares: errors, pages, filters, ETags and the throttle."""

import threading

import pytest
from django.db import connection

from api.models import Token
from scheduling.models import Person, Slot, Team
from tests.api.callers import Caller, caller, faults, sign_up


def test_an_invalid_request_names_each_field_at_fault(api, staff):
    response = api.patch(f"people/{staff['Ada'].pk}/", {"priority": 0, "email": "ada"})
    assert response.json() == {
        "code": "invalid",
        "detail": "email: Enter a valid email address.",
        "faults": [
            {"field": "email", "row": None, "message": "Enter a valid email address."},
            {
                "field": "priority",
                "row": None,
                "message": "Ensure this value is greater than or equal to 0.01.",
            },
        ],
    }


@pytest.mark.parametrize(
    ("method", "path", "body", "status", "code"),
    [
        ("GET", "nowhere/", "", 404, "not_found"),
        ("GET", "people", "", 404, "not_found"),
        ("GET", f"people/{10**30}/", "", 404, "not_found"),
        ("PUT", "buildings/annex/", "{}", 405, "method_not_allowed"),
        ("POST", "teams/", "{", 400, "parse_error"),
        ("POST", "teams/", "[]", 400, "invalid"),
        ("POST", "teams/", "null", 400, "invalid"),
        ("POST", "teams/", '{"together": NaN}', 400, "parse_error"),
        ("POST", "teams/", r'{"building": "a\u0000"}', 400, "parse_error"),
        ("POST", "teams/", r'{"\ud800": 1}', 400, "parse_error"),
        ("POST", "teams/", "[" * 33 + "]" * 33, 400, "parse_error"),
        ("POST", "teams/", "[" * 100_000, 400, "parse_error"),
        ("POST", "teams/", " " * (20 * 2**20 + 1), 413, "too_large"),
        ("POST", "buildings/annex/staff-table/", "{}", 415, "unsupported_media_type"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_every_error_has_the_same_shape(api, method, path, body, status, code):
    response = api.generic(method, path, body, "application/json")
    assert (response.status_code, response.json()["code"]) == (status, code)
    assert list(response.json()) == ["code", "detail", "faults"]


def test_json_saved_with_a_byte_order_mark_is_read(api):
    body = '{"building": "annex", "name": "Büro"}'.encode("utf-8-sig")
    assert api.generic("POST", "teams/", body, "application/json").json()["name"] == "Büro"


def test_a_body_in_chunks_is_not_taken_for_an_empty_one(api):
    response = api.generic("PATCH", "buildings/annex/", headers={"Transfer-Encoding": "chunked"})
    assert response.json()["detail"] == "Send the body with a Content-Length, not in chunks."


def test_a_misspelt_field_or_filter_is_refused(api, staff):
    assert list(faults(api.patch(f"people/{staff['Ada'].pk}/", {"priorty": 2}))) == ["priorty"]
    assert list(faults(api.get("buildings/annex/occupancy/?day=2037-01-12"))) == ["day"]
    assert faults(api.get("teams/?bilding=annex")) == {
        "bilding": "This is not known here. Choose from: building, limit, cursor."
    }


@pytest.mark.parametrize(
    "query",
    ["slots/?limit=0", "slots/?cursor=x", f"slots/?person={10**30}", "rotas/?draft=maybe"],
)
def test_a_value_that_cannot_be_read_is_refused(api, query):
    assert list(faults(api.get(query))) == [query.split("?")[1].split("=")[0]]


def test_pages_neither_repeat_nor_skip_a_row_while_others_come_and_go(api, published):
    expected = list(Slot.objects.order_by("date", "part", "pk").values_list("pk", flat=True))
    page, seen = api.read("slots/", limit=2), []
    while True:
        seen += [slot["id"] for slot in page["results"]]
        Slot.objects.filter(pk=seen[-1]).delete()
        if page["next"] is None:
            break
        page = api.read(page["next"])
    assert seen == expected


def test_a_list_that_is_newest_first_pages_backwards(api, published):
    drafts = [api.post(f"rotas/{published.pk}/restore/").json()["id"] for _copy in range(2)]
    first = api.read("rotas/", limit=2)
    assert [rota["id"] for rota in first["results"]] == drafts[::-1]
    assert [rota["id"] for rota in api.rows(first["next"])] == [published.pk]


def test_what_has_not_changed_is_not_sent_again(api, staff):
    held = {"If-None-Match": api.get("people/")["ETag"]}
    assert api.get("people/", headers=held).status_code == 304
    api.patch(f"people/{staff['Ada'].pk}/", {"priority": 2})
    assert api.get("people/", headers=held).status_code == 200


@pytest.mark.parametrize("weak", ["", "W/"])
def test_a_write_on_a_stale_reading_is_refused(api, staff, weak):
    address = f"people/{staff['Ada'].pk}/"
    read = {"If-Match": weak + api.get(address)["ETag"]}
    written = api.patch(address, {"priority": 2}, headers=read)
    assert written["ETag"] == api.get(address)["ETag"]

    assert api.patch(address, {"priority": 3}, headers=read).json()["code"] == "stale"
    assert api.delete(address, headers=read).status_code == 412
    assert Person.objects.get(name="Ada").priority == 2


def test_a_row_can_be_sent_back_as_it_was_read(api, staff, policy):
    for address in (f"people/{staff['Ada'].pk}/", f"policies/{policy.pk}/", "buildings/annex/"):
        read = api.read(address)
        assert api.patch(address, read).status_code == 200
        assert api.read(address) == read


def at_once(*calls):
    barrier, statuses = threading.Barrier(len(calls)), []

    def make(call):
        barrier.wait()
        statuses.append(call().status_code)
        connection.close()

    threads = [threading.Thread(target=make, args=[call]) for call in calls]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    return sorted(statuses)


@pytest.mark.django_db(transaction=True)
def test_of_simultaneous_writes_exactly_one_wins(chair, staff):
    callers, address = [caller(chair) for _script in range(4)], f"people/{staff['Ada'].pk}/"
    read = {"If-Match": callers[0].get(address)["ETag"]}
    changes = [lambda c=c: c.patch(address, {"priority": 2}, headers=read) for c in callers]
    assert at_once(*changes) == [200, 412, 412, 412]
    twins = [lambda c=c: c.post("teams/", {"building": "annex", "name": "Lab"}) for c in callers]
    assert at_once(*twins) == [201, 400, 400, 400]
    assert Team.objects.count() == 1


def test_the_throttle_counts_an_account_whichever_token_it_uses(settings, chair, staff):
    settings.API_REQUESTS_A_MINUTE = 2
    responses = [caller(chair).get("buildings/") for _token in range(3)]
    assert Token.objects.count() == 3
    assert [response.status_code for response in responses] == [200, 200, 429]
    assert responses[-1].json()["code"] == "throttled"
    assert 0 < int(responses[-1]["Retry-After"]) <= 60
    assert caller(sign_up(staff["Ada"])).get("buildings/").status_code == 200


def test_the_throttle_counts_over_all_processes(settings, api, monkeypatch):
    monkeypatch.setattr("api.framework.throttling.WINDOW_SECONDS", 3600)
    settings.API_REQUESTS_A_MINUTE = 3
    statuses = []
    for _process in range(4):
        # All that a process keeps to itself is in here.
        monkeypatch.setattr("api.framework.throttling._allowances", {})
        statuses.append(api.get("me/").status_code)
    assert statuses == [200, 200, 200, 429]


def test_the_api_answers_while_the_shared_counter_is_away(settings, api, closed_port):
    settings.API_REQUESTS_A_MINUTE, settings.JOBS_REDIS_URL = 2, f"redis://127.0.0.1:{closed_port}"
    assert [api.get("me/").status_code for _request in range(3)] == [200, 200, 429]


def test_private_answers_are_kept_out_of_shared_caches(api):
    assert api.get("people/")["Cache-Control"] == "private, no-cache"
    assert Caller().get("people/").json()["code"] == "not_authenticated"
