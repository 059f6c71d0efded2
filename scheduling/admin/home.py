"""A building's own page: where it stands, and the next step."""

from typing import Any

from buildings.admin.pages import BuildingPage
from buildings.models import Building
from jobs.models import Job
from scheduling.admin_site.steps import Standing

RECENT_JOBS = 5


class HomePage(BuildingPage):
    template_name = "admin/scheduling/home.html"
    step = "home"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        building = Standing.annotate(Building.objects.all()).get(pk=self.building.pk)
        jobs = Job.objects.filter(scope=building.job_scope).select_related("created_by")
        return super().get_context_data(
            title=building.name,
            standing=Standing(building),
            jobs=jobs.defer("arguments", "result").order_by("-pk")[:RECENT_JOBS],
        )
