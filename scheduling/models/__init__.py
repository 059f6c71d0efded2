from scheduling.models.closure import Closure, HolidayChoice
from scheduling.models.feed import Feed
from scheduling.models.handover import Handover
from scheduling.models.look import Look
from scheduling.models.notice import Letter, Notice
from scheduling.models.person import Leave, Move, Person, Team
from scheduling.models.policy import Policy
from scheduling.models.rota import Allocation, Rota, Seat
from scheduling.models.slot import Slot
from scheduling.models.staff_layout import StaffLayout
from scheduling.models.swap import Swap
from scheduling.models.wait import Wait
from scheduling.models.weights import Weights

__all__ = [
    "Allocation",
    "Closure",
    "Feed",
    "Handover",
    "HolidayChoice",
    "Leave",
    "Letter",
    "Look",
    "Move",
    "Notice",
    "Person",
    "Policy",
    "Rota",
    "Seat",
    "Slot",
    "StaffLayout",
    "Swap",
    "Team",
    "Wait",
    "Weights",
]
