"""A building's whole staff, in and out as a table."""

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework.downloads import TABLE_RESPONSES, TableQuery
from api.framework.errors import Invalid, fault
from api.framework.fields import Strict, words
from api.framework.parsers import MultiPartParser
from api.resources.buildings import OfBuilding
from scheduling.attendance.rota_tables import Table
from scheduling.downloads import table_file
from scheduling.staff import (
    COLUMNS,
    StaffTableError,
    import_staff,
    preview_staff,
    staff_rows,
    starter_rows,
)
from spreadsheets import MOST_BYTES


class StaffTableSerializer(Strict):
    file = serializers.FileField(help_text="CSV, TSV, XLSX, XLS or ODS.")
    dry_run = serializers.BooleanField(default=False, help_text="Report, but save nothing.")
    remove_missing = serializers.BooleanField(
        default=False, help_text="Erase the staff who are not in the table."
    )
    fingerprint = serializers.CharField(
        default="", help_text="From a dry run. The import then does exactly that, or nothing."
    )
    sheet = serializers.CharField(default="")
    encoding = serializers.CharField(default="", help_text="Such as cp1250, if the guess is wrong.")


class CellChangeSerializer(serializers.Serializer):
    row = serializers.IntegerField()
    name = serializers.CharField()
    field = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class StaffReportSerializer(serializers.Serializer):
    saved = serializers.BooleanField()
    fingerprint = serializers.CharField()
    added = serializers.IntegerField()
    changed = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    missing = words(help_text="The staff who are not in the table.")
    changes = CellChangeSerializer(many=True)
    new_teams = words()
    columns = serializers.DictField(child=serializers.CharField())
    ignored_columns = words()
    warnings = words()


class StaffTables(OfBuilding):
    largest_upload = MOST_BYTES

    @extend_schema(parameters=[TableQuery], responses=TABLE_RESPONSES)
    @action(detail=True, url_path="starter-table")
    def starter_table(self, request: Request, slug: str) -> HttpResponse:
        """A staff table with a row for each desk, to be filled in."""
        building = self.get_object()
        table = Table([*COLUMNS], starter_rows(building))
        return table_file(table, f"{building.slug}-starter", **self.query(TableQuery))

    @extend_schema(parameters=[TableQuery], responses=TABLE_RESPONSES)
    @action(detail=True, url_path="staff-table", parser_classes=[MultiPartParser])
    def staff_table(self, request: Request, slug: str) -> HttpResponse:
        """The staff as a table that imports again without a change."""
        building = self.get_object()
        table = Table([*COLUMNS], staff_rows(building))
        return table_file(table, f"{building.slug}-staff", **self.query(TableQuery))

    @extend_schema(request=StaffTableSerializer, responses=StaffReportSerializer)
    @staff_table.mapping.post
    def import_table(self, request: Request, slug: str) -> Response:
        """Add and update staff from a table: all of it or, if any row is at fault, none."""
        building, options = self.get_object(), self.body(StaffTableSerializer)
        # One byte too many is enough for the reader to refuse it.
        table, dry_run = options.pop("file").read(MOST_BYTES + 1), options.pop("dry_run")
        try:
            if dry_run:
                reading = {name: options[name] for name in ("sheet", "encoding")}
                changes = preview_staff(building, table, **reading)
            else:
                changes = import_staff(building, table, user=self.user, **options)
        except StaffTableError as error:
            changes = error.changes
        if changes.errors:
            raise Invalid(
                _("Nothing was imported. %(first)s") % {"first": changes.errors[0]},
                (fault(error.message, error.column or None, error.row) for error in changes.errors),
            )
        report = {"saved": not dry_run, "fingerprint": changes.fingerprint, **changes.as_json()}
        return Response(self.shown(report, StaffReportSerializer))
