"""A request that works for every route, and the status that each role must get for it.

The roles are Ada, whose rows these are; a colleague of hers; the annex's committee; and the
committee of another building.
"""

from typing import Any, NamedTuple

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.api.campus import LATER
from tests.fixtures.annex import MONDAY, SUNDAY

ROLES = ("staff", "colleague", "committee", "rival")


class Route(NamedTuple):
    method: str
    #: With the names of `Campus.ids` in braces, here and in the body's values.
    path: str
    statuses: tuple[int, int, int, int]
    body: dict[str, Any] | None = None

    def __str__(self):
        return f"{self.method} {self.path}"

    def address(self, ids):
        return f"/api/v1/{self.path.format_map(ids)}"

    def filled_body(self, ids):
        return {name: _filled(value, ids) for name, value in (self.body or {}).items()}

    def call(self, caller, ids):
        body = self.filled_body(ids)
        has_file = bool(body.keys() & {"file", "files"})
        send = getattr(caller, self.method.lower())
        if self.method == "GET":
            return send(self.address(ids))
        return send(self.address(ids), body, format="multipart" if has_file else "json")


class File(NamedTuple):
    name: str
    content: bytes


def _filled(value, ids):
    if isinstance(value, File):
        return SimpleUploadedFile(*value)
    if isinstance(value, list):
        return [_filled(item, ids) for item in value]
    return ids[value[1:-1]] if isinstance(value, str) and value.startswith("{") else value


ANYONE = (200, 200, 200, 200)
INSIDERS = (200, 200, 200, 404)
COMMITTEES = (403, 403, 200, 200)


def committee(status=200, rival=404):
    return (403, 403, status, rival)


def owner(status=200, others=404):
    return (status, others, others, others)


def owner_or_committee(status=200, others=404):
    return (status, others, status, others)


def listed(path, row, everyone=COMMITTEES, one=None):
    return [
        Route("GET", f"{path}/", everyone),
        Route("GET", f"{path}/{{{row}}}/", one or committee()),
    ]


def edited(path, row, new, change):
    return [
        Route("POST", f"{path}/", committee(201, rival=400), {"building": "annex", **new}),
        Route("PATCH", f"{path}/{{{row}}}/", committee(), change),
        Route("DELETE", f"{path}/{{{row}}}/", committee(204)),
        Route("GET", f"{path}/{{{row}}}/history/", committee()),
    ]


ANNEX = "buildings/annex"
WEEK = {"starts_on": str(MONDAY), "ends_on": str(SUNDAY)}
AWAY = {"starts_on": str(LATER), "ends_on": str(LATER)}
MOVE = {"person": "{person}", "starts_on": str(SUNDAY), "office": "{space}"}
STAFF_TABLE = File("staff.csv", b"name,office\nGus,203")
SHUT = {"op": "set_space", "floor": "1", "room": "101", "values": {"closed": True}}

ROUTES = [
    Route("GET", "", ANYONE),
    Route("GET", "me/", ANYONE),
    # Buildings
    Route("GET", "buildings/", ANYONE),
    Route("POST", "buildings/", committee(201, rival=201), {"name": "New"}),
    Route("GET", f"{ANNEX}/", INSIDERS),
    Route("PATCH", f"{ANNEX}/", committee(), {"units": "ft"}),
    Route("DELETE", f"{ANNEX}/", committee(204)),
    Route("GET", f"{ANNEX}/history/", committee()),
    Route("GET", f"{ANNEX}/file/", committee()),
    Route("GET", f"{ANNEX}/committee/", committee()),
    Route("POST", f"{ANNEX}/committee/", committee(201), {"email": "new@example.org"}),
    Route("DELETE", f"{ANNEX}/committee/{{member}}/", committee(204)),
    Route("POST", f"{ANNEX}/uploads/", committee(202), {"files": [File("plan.json", b"{}")]}),
    *listed("uploads", "upload"),
    Route("GET", "uploads/{upload}/drawing/?floor=1", committee()),
    Route("POST", "uploads/{upload}/reread/", committee(202), {"units": "m"}),
    Route("POST", "uploads/{upload}/confirm/", committee(202)),
    Route("POST", "uploads/{upload}/add-all/", committee(409)),
    Route("POST", f"{ANNEX}/edits/", committee(202), {"revision": "{revision}", "edits": [SHUT]}),
    Route("GET", "spaces/{space}/route/", committee()),
    *listed("floors", "floor", ANYONE, INSIDERS),
    *listed("spaces", "space", ANYONE, INSIDERS),
    *listed("desks", "desk", ANYONE, INSIDERS),
    *listed("doors", "door", ANYONE, INSIDERS),
    *listed("network", "segment", ANYONE, INSIDERS),
    # Staff
    Route("GET", f"{ANNEX}/starter-table/", committee()),
    Route("GET", f"{ANNEX}/staff-table/", committee()),
    Route("POST", f"{ANNEX}/staff-table/", committee(), {"file": STAFF_TABLE}),
    Route("POST", f"{ANNEX}/invitations/", committee(), {"people": ["{person}"], "by": "link"}),
    *listed("people", "person", ANYONE, owner_or_committee()),
    *edited("people", "person", {"name": "Gus", "office": "{space}"}, {"priority": 3}),
    Route("GET", "people/{person}/data/", owner_or_committee()),
    Route("GET", "people/{person}/preferences/", owner()),
    Route("PATCH", "people/{person}/preferences/", owner(), {"hide_name": True}),
    *listed("teams", "team"),
    *edited("teams", "team", {"name": "New"}, {"together": 1}),
    *listed("leave", "leave", ANYONE, owner_or_committee()),
    Route("POST", "leave/", owner_or_committee(201, others=400), {"person": "{person}", **AWAY}),
    Route("DELETE", "leave/{leave}/", owner_or_committee(204)),
    # Exploring
    Route("GET", f"{ANNEX}/frontier/?policy={{policy}}", committee()),
    Route("GET", f"{ANNEX}/alternatives/?benefit=2", committee()),
    Route("GET", f"{ANNEX}/separations/?floor=1&offices=2", committee()),
    Route("GET", f"{ANNEX}/rotation/", committee()),
    Route("GET", f"{ANNEX}/usable-desks/?separation=2", committee()),
    Route("POST", f"{ANNEX}/explore/", committee(202), {"floor": "1"}),
    # Planning
    *listed("policies", "policy"),
    *edited("policies", "policy", {"name": "New", "separation": 3}, {"cycle": 2}),
    Route("GET", "policies/{policy}/file/", committee()),
    Route("GET", "policies/{policy}/head-counts/", committee()),
    Route("POST", "policies/{policy}/plan/", committee(202)),
    *listed("jobs", "job"),
    Route("POST", "jobs/{job}/cancel/", committee()),
    *listed("rotas", "draft"),
    *listed("allocations", "allocation"),
    Route("PATCH", "rotas/{draft}/", committee(), {"name": "New"}),
    Route("DELETE", "rotas/{draft}/", committee(204)),
    Route("GET", "rotas/{published}/history/", committee()),
    Route("GET", "rotas/{draft}/table/", committee()),
    Route("GET", "rotas/{draft}/drawing/?floor=1&period=0", committee()),
    Route("GET", "rotas/{draft}/review/", committee()),
    Route("GET", "rotas/{draft}/obstacles/?person={person}", committee()),
    Route(
        "POST",
        "rotas/{draft}/adjust/",
        committee(),
        {"person": "{person}", "action": "add", "period": 9},
    ),
    Route("POST", "rotas/{draft}/plan/", committee(202)),
    Route("GET", f"{ANNEX}/comparison/", committee()),
    Route("GET", f"{ANNEX}/weights/", committee()),
    Route("PATCH", f"{ANNEX}/weights/", committee(), {"peak": 9}),
    # Publishing
    Route("GET", f"rotas/{{draft}}/preview/?starts_on={LATER}&ends_on=2037-03-20", committee()),
    Route("POST", "rotas/{draft}/publish/", committee(), WEEK),
    Route("POST", "rotas/{published}/restore/", committee(201)),
    *listed("closures", "closure"),
    *edited("closures", "closure", WEEK, {"reason": "Painting"}),
    *listed("slots", "slot", ANYONE, owner_or_committee()),
    Route("GET", f"{ANNEX}/slot-table/?date={MONDAY}", committee()),
    Route("GET", f"{ANNEX}/attendance/?date={MONDAY}", INSIDERS),
    Route("GET", f"{ANNEX}/occupancy/?date={MONDAY}", INSIDERS),
    Route("GET", f"people/{{person}}/may-be-in/?at={MONDAY}T09:00:00Z", owner_or_committee()),
    # Running a rota
    Route("POST", "rotas/{draft}/start-publishing/", committee(202), WEEK),
    Route("GET", f"{ANNEX}/rota-status/", committee()),
    Route("POST", f"{ANNEX}/catch-up/", committee(202)),
    Route("GET", f"{ANNEX}/holidays/", committee()),
    Route("PATCH", f"{ANNEX}/holidays/", committee(), {"open": []}),
    Route("GET", f"{ANNEX}/usage/?starts_on={MONDAY}&ends_on={SUNDAY}", committee()),
    Route("GET", f"people/{{person}}/nearby/?starts_on={MONDAY}&ends_on={SUNDAY}", committee()),
    *listed("moves", "move"),
    Route("POST", "moves/", committee(201, rival=400), MOVE),
    Route("DELETE", "moves/{move}/", committee(204)),
    # Trading
    Route("GET", "people/{person}/free-places/?date=2037-01-16&part=0", owner()),
    *listed("waits", "wait", ANYONE, owner_or_committee()),
    Route(
        "POST", "waits/", owner(201, 400), {"person": "{person}", "date": str(MONDAY), "part": 1}
    ),
    Route("DELETE", "waits/{wait}/", owner_or_committee(204)),
    Route("GET", f"people/{{person}}/openings/?date={MONDAY}&days=5", owner()),
    Route("POST", "people/{person}/claim/", owner(201), {"date": "2037-01-16", "part": 0}),
    Route("POST", "slots/{slot}/give-up/", owner()),
    Route("GET", f"slots/{{slot}}/partners/?date={MONDAY}&part=1", owner()),
    *listed("swaps", "made", ANYONE, owner_or_committee()),
    Route("POST", "swaps/", owner(201, others=400), {"offered": "{slot}", "wanted": "{partner}"}),
    Route("POST", "swaps/{received}/accept/", (200, 404, 403, 404)),
    Route("POST", "swaps/{received}/decline/", (200, 404, 403, 404)),
    Route("POST", "swaps/{made}/withdraw/", (200, 404, 403, 404)),
    # One's own
    *listed("notices", "notice", ANYONE, owner()),
    Route("PATCH", "notices/{notice}/", owner(), {"read": True}),
    *listed("feeds", "feed", ANYONE, owner()),
    Route("POST", "feeds/", (201, 201, 201, 400), {"building": "annex", "floor": "1"}),
    Route("POST", "feeds/{feed}/renew/", owner()),
    Route("DELETE", "feeds/{feed}/", owner(204)),
    *listed("tokens", "token", ANYONE, owner()),
    Route("DELETE", "tokens/{token}/", owner(204)),
]
