from importlib import import_module
from typing import Any

from django.contrib import admin
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse
from django.utils.translation import gettext_lazy as _

from buildings.models import Building
from buildings.models.scoping import may_manage
from scheduling.admin_site.navigation import Link, building_links
from scheduling.admin_site.steps import SetupProgress

_GUIDED_PAGES = ("buildings.admin.urls", "scheduling.admin.urls")


class CommitteeSite(admin.AdminSite):
    site_header = site_title = "Wideberth"
    index_title = _("Buildings")
    index_template = "admin/buildings.html"
    enable_nav_sidebar = False

    def has_permission(self, request: HttpRequest) -> bool:
        return may_manage(request.user)

    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        """Everyone signs in on one page, which also offers single sign-on."""
        if self.has_permission(request):
            return redirect("admin:index")
        if request.user.is_authenticated:
            raise PermissionDenied(_("Only members of a building's committee can open this page."))
        return redirect_to_login(request.GET.get("next", reverse("admin:index")))

    def get_urls(self) -> list[Any]:
        guided = [
            URLPattern(url.pattern, self.admin_view(url.callback), url.default_args, url.name)
            for module in _GUIDED_PAGES
            for url in import_module(module).urlpatterns
        ]
        return [*guided, *super().get_urls()]

    def index(self, request: HttpRequest, extra_context: Any = None) -> Any:
        buildings = SetupProgress.annotate(Building.objects.managed_by(request.user))
        return super().index(request, {"progresses": list(map(SetupProgress, buildings))})

    def steps(self, building: Building) -> list[Link]:
        return building_links(building)
