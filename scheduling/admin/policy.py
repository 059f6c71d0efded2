"""The Rules step: a building's policies, their form, and the button that plans."""

from collections import Counter
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _

from buildings.admin.job_page import job_url
from buildings.admin.pages import BuildingPage
from buildings.admin.scoped import ScopedAdmin
from buildings.models import Building
from scheduling.admin.policy_form import LIMITS, PolicyForm
from scheduling.downloads import attachment
from scheduling.head_counts import head_count
from scheduling.models import Policy
from scheduling.planning.limits import Desks
from scheduling.policies.policy_file import write_policy
from scheduling.policies.values import LENGTHS, guesses
from scheduling.tasks.planning import start_planning

#: The value of the button that plans with no regard to the published rota.
FRESH = "fresh"
_FOLDED = ["collapse"]
# With more floors or zones than this, a sentence gives the range in place of each one.
_MOST_LISTED = 8


@admin.register(Policy)
class PolicyAdmin(ScopedAdmin):
    step = "rules"
    form = PolicyForm
    fieldsets = [
        (None, {"fields": ["name"]}),
        (
            _("Keeping apart"),
            {
                "fields": [
                    "separation",
                    "measure",
                    "desk_separation",
                    "no_shared_walls",
                    "cautious_doors",
                ]
            },
        ),
        (
            _("How many may come in"),
            {
                "fields": LIMITS[:3],
                "description": _("A head count such as 12, a share such as 25%, or empty."),
            },
        ),
        (_("The week"), {"fields": ["days", "periods", "fewest_journeys", "patterns", "cycle"]}),
        (_("Sharing"), {"fields": ["access", "together", "carry_over", "keep_published"]}),
        (_("Walking"), {"fields": ["visits", "detour"]}),
        (_("Stairs and corridors"), {"fields": LIMITS[3:], "classes": _FOLDED}),
        (
            _("Staggered arrivals"),
            {
                "fields": [
                    "stairs_at_once",
                    "arrival_window",
                    "walking_speed",
                    "stair_speed",
                    "lift_speed",
                ],
                "classes": _FOLDED,
            },
        ),
    ]

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.building_for(request) is not None

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form = super().get_form(request, *args, **kwargs)
        form.building = self.building_for(request)
        return form

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        """The explorer links here with `?separation=` or `?desk_separation=`, in metres."""
        try:
            return {name: float(request.GET[name]) for name in LENGTHS if name in request.GET}
        except ValueError:
            return {}

    def render_change_form(
        self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any
    ) -> Any:
        context["published"] = context["adminform"].form.building.rotas.published().exists()
        return super().render_change_form(request, context, *args, **kwargs)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        building = self.building_for(request)
        return redirect("admin:policies", building.pk) if building else redirect("admin:index")

    def response_change(self, request: HttpRequest, obj: Policy, *args: Any) -> HttpResponse:
        for guess in guesses("periods", request.POST.get("periods", "")):
            messages.warning(request, guess)
        if "_plan" in request.POST:
            fresh = request.POST["_plan"] == FRESH
            job = start_planning(obj, user=request.user, fresh=fresh)  # type: ignore[arg-type]
            return redirect(job_url(obj.building, job))
        messages.success(request, _("Saved “%(policy)s”.") % {"policy": obj})
        return redirect("admin:policies", obj.building_id)

    response_add = response_change

    def response_delete(self, request: HttpRequest, *args: Any) -> HttpResponse:
        return self.changelist_view(request)


class PlanForm(forms.Form):
    policy = forms.IntegerField(widget=forms.HiddenInput)
    time_limit = forms.TypedChoiceField(
        coerce=int,
        choices=[
            (60, _("for up to a minute")),
            (10, _("for up to 10 seconds")),
            (300, _("for up to 5 minutes")),
            (1800, _("for up to 30 minutes")),
        ],
        widget=forms.Select({"aria-label": _("Time limit")}),
    )


class PoliciesPage(BuildingPage):
    template_name = "admin/scheduling/policy/list.html"
    title = _("Rules")
    step = "rules"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        policies = [
            {
                "policy": policy,
                "separation": self.building.format_length(policy.separation),
                "desk_separation": self.building.format_length(policy.desk_separation),
                "form": PlanForm(initial={"policy": policy.pk}, auto_id=False),
            }
            for policy in self.building.policies.all()
        ]
        return super().get_context_data(
            policies=policies, published=self.building.rotas.published().exists()
        )

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        form = PlanForm(request.POST)
        if not form.is_valid():
            return redirect(request.path)
        policy = get_object_or_404(self.building.policies, pk=form.cleaned_data["policy"])
        job = start_planning(
            policy,
            user=self.user,
            time_limit=form.cleaned_data["time_limit"],
            fresh=request.POST.get("_plan") == FRESH,
        )
        return redirect(job_url(self.building, job))


class PolicyFile(BuildingPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        policy = get_object_or_404(self.building.policies, pk=kwargs["policy"])
        return attachment(write_policy(policy), f"{policy.name}.toml", "application/toml")


class HeadCounts(BuildingPage):
    """What each limit in the query comes to, as the policy form is typed into."""

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        limits = {name: request.GET.get(name, "").strip() for name in LIMITS}
        return JsonResponse(limits_in_words(self.building, limits))


def limits_in_words(building: Building, limits: dict[str, str]) -> dict[str, str]:
    desks = Desks.of(building)
    groups = {
        "floor_limit": Counter({_("floor %s") % name: n for name, n in desks.floors.items()}),
        "zone_limit": desks.zones,
    }
    whole = Counter({str(_("the building")): desks.total})
    return {name: _in_words(limit, groups.get(name, whole)) for name, limit in limits.items()}


def _in_words(limit: str, desks: Counter[str]) -> str:
    if not limit:
        return ""
    try:
        counts = {name: head_count(limit, count) for name, count in desks.items()}
    except ValueError as error:
        return str(error)
    if not counts:
        return str(_("The floor plan has nothing that this applies to. Set it up under Check."))
    if not limit.endswith("%"):
        return ""
    if len(counts) > _MOST_LISTED:
        span = {"least": min(counts.values()), "most": max(counts.values())}
        return _("That is from %(least)d to %(most)d people in each.") % span
    parts = (
        _("%(count)d of %(desks)d desks (%(place)s)")
        % {"count": count, "desks": desks[name], "place": name}
        for name, count in counts.items()
    )
    return _("That is %s.") % ", ".join(parts)
