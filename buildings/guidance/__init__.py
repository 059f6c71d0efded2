"""The few questions about a floor plan that matter most, each with a likely answer. No Django."""

from buildings.floorplan import FloorPlan
from buildings.guidance.entrances import Entrances
from buildings.guidance.question import Option, Question
from buildings.guidance.rooms import Lifts, Offices, Restrooms, Stairs
from buildings.network import Network

__all__ = ["Option", "Question", "questions"]


def questions(plan: FloorPlan, network: Network) -> list[Question]:
    """Give every question, in the order of asking. Those to be asked are `is_open`."""
    return [kind(plan, network) for kind in (Entrances, Stairs, Lifts, Restrooms, Offices)]
