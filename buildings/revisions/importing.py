"""From a floor plan to a stored building with its network."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import Any

from buildings import store
from buildings.floorplan import FloorPlan, Kind, Report
from buildings.geometry import behind_offices, derive, unreachable
from buildings.geometry.desks.joining import unreachable_desks
from buildings.models import Building
from buildings.network import Network


@dataclass(frozen=True)
class FloorSummary:
    floor: str
    rooms: int
    offices: int
    unreachable: list[str]
    desks: int = 0
    #: The offices that are entered only through another.
    behind_offices: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Derived:
    """A completed floor plan with its network, ready to be shown or stored."""

    plan: FloorPlan
    network: Network
    report: Report
    #: By space key, why there is no walk to an entrance.
    unreachable: dict[str, str]

    @classmethod
    def from_plan(
        cls, plan: FloorPlan, report: Report, progress: Callable[[str, float], None] | None = None
    ) -> "Derived":
        """What `report` says already is about the source, and so outlives later edits."""
        report.lasting.update(report.guesses, report.warnings)
        plan, network = derive(plan, report, progress=progress)
        store.require_storable(plan)
        return cls(plan, network, report, unreachable(plan, network))

    def save(self, building: Building) -> None:
        cut_off = self.unreachable | unreachable_desks(self.plan, self.network, self.unreachable)
        store.save(building, self.plan, self.network, report=self.report, unreachable=cut_off)

    def floors(self) -> list[FloorSummary]:
        summaries, behind = [], behind_offices(self.plan, self.network)
        for floor in sorted(self.plan.floors, key=lambda floor: floor.level):
            rooms = [
                space
                for space in self.plan.spaces
                if space.floor == floor.name and space.kind != Kind.CORRIDOR
            ]
            summaries.append(
                FloorSummary(
                    floor=floor.name,
                    rooms=len(rooms),
                    offices=sum(room.kind == Kind.OFFICE for room in rooms),
                    unreachable=[room.room for room in rooms if room.key in self.unreachable],
                    desks=sum(d.floor == floor.name and bool(d.room) for d in self.plan.desks),
                    behind_offices=[room.room for room in rooms if room.key in behind],
                )
            )
        return summaries

    def to_json(self) -> dict[str, Any]:
        return {
            "floors": [vars(floor) for floor in self.floors()],
            "guesses": self.report.guesses,
            "warnings": self.report.warnings,
            "doubts": [asdict(doubt) for doubt in self.report.doubts],
        }
