"""The user's own say on which spaces are of which kind."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from buildings.importers.kinds.vocabulary import stated_kind


@dataclass(frozen=True, kw_only=True)
class Kinds:
    #: By floor and room number. An empty floor means any.
    rooms: Mapping[tuple[str, str], str] = field(default_factory=dict)
    #: By the source's own category.
    categories: Mapping[str, str] = field(default_factory=dict)
    #: Rooms that a spreadsheet held as numbers, and so without their outer zeros.
    numeric: frozenset[str] = frozenset()

    def to_json(self) -> dict[str, Any]:
        return {
            "rooms": [[floor, room, kind] for (floor, room), kind in self.rooms.items()],
            "categories": dict(self.categories),
            "numeric": sorted(self.numeric),
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(
            rooms={(floor, room): kind for floor, room, kind in data.get("rooms", ())},
            categories=dict(data.get("categories", {})),
            numeric=frozenset(data.get("numeric", ())),
        )


def typed_kind(text: str) -> str:
    """The kind that a user means: "Elevator" is a lift, and "Printer" is their own "printer"."""
    return stated_kind(text) or " ".join(text.lower().split())
