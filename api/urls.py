from django.urls import path, re_path
from django.views.generic import RedirectView
from rest_framework.routers import APIRootView, SimpleRouter

from api.framework import docs
from api.resources import (
    allocations,
    attendance,
    buildings,
    closures,
    committee,
    comparison,
    drafts,
    edits,
    exploring,
    feeds,
    floor_plans,
    jobs,
    leave,
    me,
    moves,
    notices,
    people,
    policies,
    publishing,
    rotas,
    running,
    slots,
    staff_tables,
    tokens,
    trading,
    uploads,
    waits,
)

app_name = "api"

router = SimpleRouter(use_regex_path=False)
router.register("buildings", buildings.Buildings)
router.register("buildings", staff_tables.StaffTables, "staff")
router.register("buildings", comparison.Comparison, "comparison")
router.register("buildings", attendance.Attendance, "attendance")
router.register("buildings", committee.Committee, "committee")
router.register("buildings", uploads.NewUploads, "new-upload")
router.register("buildings", edits.Edits, "edit")
router.register("buildings", exploring.Exploring, "exploring")
router.register("buildings", running.Running, "running")
router.register("uploads", uploads.Uploads)
router.register("floors", floor_plans.Floors)
router.register("spaces", floor_plans.Spaces)
router.register("spaces", edits.Routes, "route")
router.register("desks", floor_plans.Desks)
router.register("doors", floor_plans.Doors)
router.register("network", floor_plans.Network)
router.register("people", people.People)
router.register("people", me.OwnChoices, "own")
router.register("leave", leave.Leaves)
router.register("people", running.Nearby, "nearby")
router.register("moves", moves.Moves)
router.register("teams", people.Teams)
router.register("policies", policies.Policies)
router.register("closures", closures.Closures)
router.register("jobs", jobs.Jobs)
router.register("rotas", rotas.Rotas)
router.register("rotas", drafts.Drafts, "draft")
router.register("rotas", publishing.Publishing, "publishing")
router.register("allocations", allocations.Allocations)
router.register("slots", slots.Slots)
router.register("slots", trading.OwnSlots, "own-slot")
router.register("swaps", trading.Swaps)
router.register("waits", waits.Waits)
router.register("notices", notices.Notices)
router.register("feeds", feeds.Feeds)
router.register("tokens", tokens.Tokens)

lists = {
    prefix: f"{name}-list" for prefix, views, name in router.registry if hasattr(views, "list")
}

urlpatterns = [
    path(
        "", APIRootView.as_view(api_root_dict={"me": "me", **lists, "docs": "docs"}), name="index"
    ),
    *router.urls,
    path("me/", me.Me.as_view({"get": "retrieve"}), name="me"),
    path("schema/", docs.Schema.as_view(), name="schema"),
    path("docs/", docs.docs, name="docs"),
    path("docs", RedirectView.as_view(pattern_name="api:docs"), name="to-docs"),
    re_path("", docs.Nowhere.as_view(), name="nowhere"),
]
