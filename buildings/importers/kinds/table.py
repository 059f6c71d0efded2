"""Read the `--kinds` table: `floor, room, kind` for single rooms, or `category, kind`."""

from pathlib import Path

from buildings.floorplan import FloorPlanError, Report
from buildings.importers.kinds.mapping import Kinds, typed_kind
from spreadsheets import TableError, read_table
from translation import gettext as _

_COLUMNS = {
    "floor": ["level", "storey", "geschoss", "etage", "niveau", "planta"],
    "room": ["room number", "room no", "number", "id", "raum", "pièce", "salle", "sala"],
    "category": ["layer", "tag", "kategorie", "catégorie", "categoría"],
    "kind": ["type", "use", "art", "typ", "nutzung", "tipo"],
}


def read_kinds(path: Path, report: Report | None = None) -> Kinds:
    """Read CSV or a spreadsheet. One table may hold rows of both sorts."""
    try:
        table = read_table(path, _COLUMNS, required=[("room", "kind"), ("category", "kind")])
    except TableError as error:
        raise FloorPlanError(f"{path.name}: {error}") from error
    if report:
        report.warnings += [f"{path.name}: {warning}" for warning in table.warnings]
    rooms: dict[tuple[str, str], str] = {}
    categories: dict[str, str] = {}
    for row in table.rows:
        if not (kind := typed_kind(row["kind"])):
            continue
        place = f"{path.name}, row {row.number}"
        if kind in ("door", "entrance", "path"):
            raise FloorPlanError(
                _('%(place)s: "%(kind)s" is not a kind of room. Try "corridor".')
                % {"place": place, "kind": kind}
            )
        if row["room"]:
            earlier = rooms.setdefault((row["floor"], row["room"]), kind)
        elif row["category"]:
            earlier = categories.setdefault(row["category"], kind)
        else:
            raise FloorPlanError(
                _('%(place)s: "%(kind)s" needs a room or a category beside it.')
                % {"place": place, "kind": kind}
            )
        if earlier != kind:
            raise FloorPlanError(
                _(
                    '%(place)s: %(room)s is given as "%(kind)s", but an earlier row gives it as '
                    '"%(earlier)s".'
                )
                % {
                    "place": place,
                    "room": row["room"] or row["category"],
                    "kind": kind,
                    "earlier": earlier,
                }
            )
    if not rooms and not categories:
        raise FloorPlanError(
            _("%(path)s gives no kinds. Add a row for each room or category.") % {"path": path.name}
        )
    numeric = frozenset(row["room"] for row in table.rows if "room" in row.numeric)
    return Kinds(rooms=rooms, categories=categories, numeric=numeric)
