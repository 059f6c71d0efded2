"""The staff, a starter table and one person's data, as files to take away."""

import json
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from buildings.admin.pages import BuildingPage
from scheduling.attendance.rota_tables import Listing
from scheduling.downloads import attachment, table_file
from scheduling.privacy.export import export_person
from scheduling.staff import staff_table, starter_table


class StaffDownload(BuildingPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        table = Listing(*staff_table(self.building))
        return table_file(table, f"{self.building.slug}-staff", kwargs["format"])


class StarterDownload(BuildingPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        table = Listing(*starter_table(self.building))
        return table_file(table, f"{self.building.slug}-starter", kwargs["format"])


class PersonalDataDownload(BuildingPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        person = get_object_or_404(self.building.people.staff(), pk=kwargs["person"])
        text = json.dumps(export_person(person), indent=2, ensure_ascii=False)
        return attachment(text, f"{person}.json", "application/json")
