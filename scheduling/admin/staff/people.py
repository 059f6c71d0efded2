"""The staff list, and one person's page."""

from typing import Any

from django.contrib import admin, messages
from django.contrib.admin import actions
from django.db.models import ForeignKey, QuerySet
from django.http import HttpRequest
from django.urls import URLPattern, path
from django.utils.formats import date_format
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from buildings.admin.scoped import BuildingFilter, ScopedAdmin
from scheduling.admin.previewing import Previewed
from scheduling.admin.staff.downloads import PersonalDataDownload, StaffDownload, StarterDownload
from scheduling.admin.staff.filters import FloorFilter, SituationFilter, TeamFilter
from scheduling.admin.staff.invitations import InvitationsPage, send_invitations
from scheduling.admin.staff.leave import LeaveInline, MoveInline
from scheduling.admin.staff.list_form import ListForm
from scheduling.admin.staff.person_form import PersonForm
from scheduling.admin.staff.upload import UploadPage
from scheduling.models import Person
from scheduling.models.person import WAYS_THROUGH
from scheduling.staff.editing import save_person
from scheduling.staff.erasure import erase_people


@admin.register(Person)
class PersonAdmin(Previewed, ScopedAdmin):
    step = "staff"
    form = PersonForm
    inlines = [LeaveInline, MoveInline]
    fieldsets = [
        (None, {"fields": ["building", "name", "email", "employee_id", "team"]}),
        (_("Place"), {"fields": ["office", "desk", "pools", "step_free"]}),
        (_("Share of the week"), {"fields": ["priority", "minimum", "wanted", "pattern"]}),
        (_("Days"), {"fields": ["unavailable", "prefers", "avoids"]}),
        (_("Employment"), {"fields": ["active", "starts_on", "ends_on"]}),
    ]
    list_display = ["name", "email", "room", "team", "priority", "periods", "days", "standing"]
    list_editable = ["priority"]
    list_filter = [BuildingFilter, SituationFilter, FloorFilter, TeamFilter]
    list_select_related = ["building", "office__floor", "desk", "team"]
    search_fields = ["name", "email", "employee_id", "office__room", "desk__name", "team__name"]
    empty_value_display = "–"
    actions = ["invite", "delete_selected"]
    delete_confirmation_template = "admin/scheduling/person/erase.html"
    delete_selected_confirmation_template = delete_confirmation_template

    class Media:
        css = {"all": ["css/staff_admin.css"]}

    @admin.display(description=_("place"), ordering="office__room")
    def room(self, person: Person) -> Any:
        if person.desk:
            return _("%(office)s, desk %(desk)s") % {
                "office": person.office,
                "desk": person.desk.name,
            }
        if person.office or not person.pools:
            return person.office
        return _("Shares: %(pools)s") % {"pools": ", ".join(person.pools)}

    @admin.display(description=_("days"))
    def days(self, person: Person) -> Any:
        parts = {
            _("Pattern %(text)s"): person.pattern,
            _("Cannot: %(text)s"): person.unavailable,
            _("Prefers: %(text)s"): person.prefers,
            _("Avoids: %(text)s"): person.avoids,
        }
        lines = [(label % {"text": text},) for label, text in parts.items() if text]
        return format_html_join("", "<div>{}</div>", lines) or None

    @admin.display(description=_("status"), ordering="active")
    def standing(self, person: Person) -> Any:
        today = person.building.today()
        if not person.active:
            return _("Not active")
        if person.starts_on and person.starts_on > today:
            return _("From %(date)s") % {"date": date_format(person.starts_on)}
        if person.ends_on:
            words = _("Left %(date)s") if person.ends_on < today else _("Until %(date)s")
            return words % {"date": date_format(person.ends_on)}
        return None

    @admin.display(description=_("periods a week"), ordering="wanted")
    def periods(self, person: Person) -> Any:
        if person.wanted is not None:
            return f"{person.minimum}–{person.wanted}"
        return _("%d or more") % person.minimum if person.minimum else _("any")

    @admin.action(description=_("Mail invitations to the selected people"))
    def invite(self, request: HttpRequest, people: QuerySet[Person]) -> None:
        send_invitations(request, people)

    @admin.action(description=_("Erase the selected people"))
    def delete_selected(self, request: HttpRequest, people: QuerySet[Person]) -> Any:
        return actions.delete_selected(self, request, people)

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        people = super().get_queryset(request).staff()  # type: ignore[attr-defined]
        return people.defer("office__shape", "office__floor__outline")

    def get_list_display(self, request: HttpRequest) -> Any:
        return self.list_display if self.building_for(request) else [*self.list_display, "building"]

    def get_inlines(self, request: HttpRequest, obj: Any) -> Any:
        """A script that posts this form need not know of moves."""
        knows = request.method != "POST" or "moves-TOTAL_FORMS" in request.POST
        return self.inlines if knows else [LeaveInline]

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, *args, **kwargs)
        form.of_building = self.building_for(request)
        return form

    def get_changelist_form(self, request: HttpRequest, **kwargs: Any) -> Any:
        return super().get_changelist_form(request, form=ListForm, **kwargs)

    def get_urls(self) -> list[URLPattern]:
        pages = {
            "upload": ("upload/", UploadPage),
            "download": ("staff.<format>", StaffDownload),
            "starter": ("starter.<format>", StarterDownload),
            "invitations": ("invitations/", InvitationsPage),
            "invitation": ("<int:person>/invitation/", InvitationsPage),
            "data": ("<int:person>/data.json", PersonalDataDownload),
        }
        guard = self.admin_site.admin_view
        return [
            path(
                f"building/<int:building>/{route}",
                guard(page.as_view()),
                name=f"scheduling_person_{name}",
            )
            for name, (route, page) in pages.items()
        ] + super().get_urls()

    def formfield_for_foreignkey(
        self, db_field: ForeignKey, request: HttpRequest, **kwargs: Any
    ) -> Any:
        field = super().formfield_for_foreignkey(db_field, request, **kwargs)
        if db_field.name == "office":
            field.queryset = field.queryset.exclude(kind__in=WAYS_THROUGH)
        return field

    def save_model(self, request: HttpRequest, obj: Person, form: Any, change: bool) -> None:
        for warning in save_person(obj):
            messages.warning(request, warning)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Django would list every slot, and ask for the right to delete each kind of row."""
        return [], {}, set(), []

    def delete_model(self, request: HttpRequest, obj: Person) -> None:
        erase_people([obj])

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Person]) -> None:
        erase_people(queryset)
