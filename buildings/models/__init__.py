from buildings.models.building import Building
from buildings.models.floor_plan import Desk, Door, Floor, Label, Path, Space, Wall
from buildings.models.network import Entrance, Segment
from buildings.models.scoping import ScopedQuerySet
from buildings.models.sources import Backdrop, Correction, Underlay, Upload, UploadedFile

__all__ = [
    "Backdrop",
    "Building",
    "Correction",
    "Desk",
    "Door",
    "Entrance",
    "Floor",
    "Label",
    "Path",
    "ScopedQuerySet",
    "Segment",
    "Space",
    "Underlay",
    "Upload",
    "UploadedFile",
    "Wall",
]
