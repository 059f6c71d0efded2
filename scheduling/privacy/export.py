"""Everything that is held about a person, to hand over to them."""

import json
from typing import Any

from django.contrib.auth.models import User
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import F

from scheduling.models import Person, Swap
from scheduling.models.slot import placed

_FIELDS = (
    "name",
    "email",
    "priority",
    "minimum",
    "wanted",
    "unavailable",
    "step_free",
    "hide_name",
    *("employee_id", "pools", "prefers", "avoids", "pattern", "starts_on", "ends_on", "active"),
    "language",
)
_PLACE = {
    "room": F("office__room"),
    "floor": F("office__floor__name"),
    "desk_name": F("desk__name"),
    "team_name": F("team__name"),
}


def export_person(person: Person) -> dict[str, Any]:
    """Plain JSON data. It holds no secret, and no colleague that their notices do not name."""
    account = User.objects.filter(pk=person.user_id or 0)
    data = {
        "building": person.building.name,
        "person": Person.objects.values(*_FIELDS, **_PLACE).get(pk=person.pk),
        "account": account.values("username", "email", "date_joined", "last_login").first(),
        "history": list(person.history.values("history_date", *_FIELDS, **_PLACE)),
        "leave": [
            {name: value for name, value in leave.items() if value is not None}
            for leave in person.leaves.values("starts_on", "ends_on", "starts_at", "ends_at")
        ],
        "moves": list(
            person.moves.values("starts_on", "pools", room=F("office__room"), at=F("desk__name"))
        ),
        "waiting_for": list(person.waits.values("date", "hours", "created_at")),
        "asked_who_was_near": list(person.looks.values("created_at", "starts_on", "ends_on")),
        "rotas": list(
            person.allocations.values("rota__name", "periods", "floor", "room", "route_words")
        ),
        "slots": list(
            person.slots.order_by("date", "part").values(
                *("start", "end", "arrive", "leave", "state", "claimed"),
                room=placed("room"),
                desk=placed("desk_name"),
            )
        ),
        "swaps": list(
            Swap.objects.involving(person).values(
                "state", "created_at", "offered__start", "wanted__start"
            )
        ),
        "notices": list(person.notices.values("created_at", "subject", "text")),
        "feeds": [str(feed) for feed in person.building.feeds.filter(user__in=account)],
    }
    return json.loads(json.dumps(data, cls=DjangoJSONEncoder))
