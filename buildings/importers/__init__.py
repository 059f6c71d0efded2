"""Files in, `FloorPlan` out. Plain Python; a format's library loads when that format is met."""

from buildings.importers.kinds.mapping import Kinds
from buildings.importers.kinds.table import read_kinds
from buildings.importers.options import ChoiceNeeded, ImportOptions
from buildings.importers.reading import Reading, read_floor_plan, survey_floor_plan
from buildings.importers.survey import Category, Choices

__all__ = [
    "Category",
    "ChoiceNeeded",
    "Choices",
    "ImportOptions",
    "Kinds",
    "Reading",
    "read_floor_plan",
    "read_kinds",
    "survey_floor_plan",
]
