"""What the command is told of a drawing's scale and pens reaches the reader."""

import ezdxf
import pytest
from django.core.management import CommandError, call_command
from shapely import Point, box

from buildings import store
from buildings.models import Building
from tests.buildings.importers.linework.sketch import line, moved, sheet, swings, walls

pytestmark = pytest.mark.django_db


def test_the_scale_and_the_pens_are_taken_from_the_flags(tmp_path):
    hatch, screen = line("C", (3.7, 2), (3.7, 2.9)), line("Grid", (2, 0), (2, 3))
    drawn = [*walls(box(3.6, 2, 3.8, 2.9)), *swings(), hatch, screen]
    drawing = moved(sheet(line("Old walls", (9, 0), (9, 4.5)), drawn=drawn), times=40)
    document, path = ezdxf.new(), tmp_path / "plan.dxf"
    for stroke in drawing.strokes:
        document.modelspace().add_lwpolyline(stroke.line.coords, dxfattribs={"layer": stroke.pen})
    for each in drawing.texts:
        document.modelspace().add_text(each.text, height=each.height).set_placement(each.centre)
    document.saveas(path)

    pens = ["--wall-pen=Grid", "--door-pen=C", "--ignore-pen=Old walls"]
    call_command("import_building", path, "--slug=hq", "--scale=26 mm", *pens)

    plan, _ = store.load(Building.objects.get(slug="hq"))
    stretch = 40 * 0.026
    areas = {space.room: space.shape.area for space in plan.spaces}
    assert areas["203"] == pytest.approx(16.2 * stretch**2, rel=0.01)
    assert any(wall.line.dwithin(Point(2 * stretch, 2), 0.01) for wall in plan.walls)
    assert not any(wall.line.dwithin(Point(9 * stretch, 2), 0.1) for wall in plan.walls)
    assert any(door.point.dwithin(Point(3.7 * stretch, 2.45 * stretch), 0.1) for door in plan.doors)
    with pytest.raises(CommandError, match="--scale"):
        call_command("import_building", path, "--slug=hq", "--scale=large")
