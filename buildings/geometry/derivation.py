"""The steps from a floor plan to its network."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import networkx as nx

from buildings.floorplan import Floor, FloorPlan, FloorPlanError, Report
from buildings.geometry.checks.doubts import report_doubts
from buildings.geometry.checks.pieces import report_pieces
from buildings.geometry.completion.stairs import guess_stairs
from buildings.geometry.completion.storey import complete
from buildings.geometry.desks.joining import join_desks
from buildings.geometry.desks.placing import place_desks, with_desk_offices
from buildings.geometry.graph.entrances import find_entrances
from buildings.geometry.graph.rules import lend_rules
from buildings.geometry.graph.segments import build_network, drop_dead_ends
from buildings.geometry.graph.tracing import trace
from buildings.geometry.vertical.assumed import assume_links
from buildings.geometry.vertical.flights import find_flights
from buildings.geometry.vertical.links import add_links
from buildings.geometry.vertical.shafts import link_shafts
from buildings.network import Network
from buildings.wording import listing
from translation import gettext as _


def derive(
    plan: FloorPlan, report: Report, *, progress: Callable[[str, float], None] | None = None
) -> tuple[FloorPlan, Network]:
    """Fill the gaps in a plan and work out its walking network.

    Spaces and doors marked `derived` are discarded and worked out again, so deriving the result
    changes nothing. `progress` gets the stage in words and the share done, and may raise to cancel.
    """
    tell = progress or (lambda stage, share: None)
    _check_floors(plan)
    plan = with_desk_offices(plan, report)
    floors = sorted(plan.floors, key=lambda floor: (floor.level, floor.name))
    given = replace(plan, paths=tuple(find_flights(floors, plan.paths, report)))
    given = replace(given, spaces=tuple(guess_stairs(floors, given.spaces, report)))
    graph: nx.Graph = nx.Graph()
    storeys = []
    for index, floor in enumerate(floors):
        tick = partial(tell, f"Tracing floor {floor.name}", index / (len(floors) + 1))
        tick()
        drawn = _drawn_on(floor, given)
        storeys.append(complete(floor, drawn, report, tick))
        trace(graph, storeys[-1], drawn.paths, tick)

    tell("Linking the floors", len(floors) / (len(floors) + 1))
    link_shafts(graph, storeys, report)
    add_links(graph, storeys, given.paths, report)
    assume_links(graph, storeys, report)
    lend_rules(graph, given.paths, report)
    access = {key: nodes for storey in storeys for key, nodes in storey.access().items()}
    entrances = find_entrances(graph, storeys, access, report)
    drop_dead_ends(graph, access, entrances)
    spaces = tuple(space for storey in storeys for space in storey.spaces)
    report_pieces(graph, access, entrances, spaces, report)
    network = build_network(graph, storeys, access, entrances)
    completed = replace(
        plan,
        spaces=spaces,
        doors=(
            *(door for door in plan.doors if door.removed or not door.derived),
            *(door for storey in storeys for door in storey.derived_doors),
        ),
    )
    completed = replace(completed, desks=place_desks(completed, report))
    network = join_desks(completed, network, report)
    report_doubts(completed, network, report)
    tell("Linking the floors", 1.0)
    return completed, network


def _check_floors(plan: FloorPlan) -> None:
    groups = (plan.spaces, plan.doors, plan.paths, plan.desks)
    used = {item.floor for items in groups for item in items}
    used |= {path.to_floor for path in plan.paths if path.to_floor is not None}
    if unknown := used - {floor.name for floor in plan.floors}:
        raise FloorPlanError(
            _("The plan refers to floor %(unknown)s, but its floors are %(floors)s.")
            % {
                "unknown": listing(sorted(unknown)),
                "floors": listing(floor.name for floor in plan.floors) or "missing",
            }
        )


def _drawn_on(floor: Floor, plan: FloorPlan) -> FloorPlan:
    name = floor.name
    return FloorPlan(
        floors=(floor,),
        spaces=tuple(s for s in plan.spaces if s.floor == name and not s.derived),
        doors=tuple(d for d in plan.doors if d.floor == name and (d.removed or not d.derived)),
        paths=tuple(path for path in plan.paths if name in (path.floor, path.to_floor)),
        labels=tuple(label for label in plan.labels if label.floor == name),
        walls=tuple(wall for wall in plan.walls if wall.floor == name),
    )
