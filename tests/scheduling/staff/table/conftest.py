import pytest
from django.contrib.gis.geos import Polygon

from buildings.models import Building, Space

ROOMS = {
    "0": {"E016": "office", "12": "office", "Hall": "corridor", "Store": "other"},
    "1": dict.fromkeys(["101", "0101", "1.1", "1.10", "1E3", "1000", "12", "007"], "office"),
}


@pytest.fixture
def annex(db):
    """A building whose room numbers are easily confused."""
    building = Building.objects.create(name="Annex", slug="annex")
    square = Polygon.from_bbox((0, 0, 3, 3))
    for name, rooms in ROOMS.items():
        floor = building.floors.create(name=name, level=int(name))
        for position, (room, kind) in enumerate(rooms.items(), 10 * int(name)):
            Space.objects.create(floor=floor, room=room, kind=kind, shape=square, position=position)
    return building
