"""The colours of drawings. They are those of the light theme, which a dark page inverts."""

from buildings.floorplan import Kind

ACCENT = "#0b6e75"
WARNING = "#b8480a"
#: The reader's own place, among others that are marked. It is that of their route.
OWN_FILL = WARNING
KIND_FILLS: dict[str, str] = {
    Kind.OFFICE: "#ffffff",
    Kind.CORRIDOR: "#eef1f2",
    Kind.STAIRS: "#e4dcf0",
    Kind.LIFT: "#e4dcf0",
    Kind.OTHER: "#dfe3e5",
    Kind.RESTROOM: "#d3e7f6",
}
FACILITY_FILL = "#fbeccb"


def fill_of(kind: str) -> str:
    return KIND_FILLS.get(kind or Kind.OTHER, FACILITY_FILL)
