"""A building's whole staff, in and out as a table."""

import io
from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework.downloads import TABLE_RESPONSES, TableQuery
from api.framework.errors import Invalid, fault
from api.framework.fields import Strict, numbers, words
from api.framework.parsers import JSONParser, MultiPartParser
from api.resources.buildings import OfBuilding
from scheduling.attendance.rota_tables import Listing
from scheduling.downloads import table_file
from scheduling.staff import (
    MEANINGS,
    Choices,
    StaffTableError,
    import_staff,
    staff_table,
    starter_table,
)
from scheduling.staff.table.choices import DATE_ORDERS
from spreadsheets import MOST_BYTES


def _texts(**kwargs: Any) -> serializers.DictField:
    return serializers.DictField(child=serializers.CharField(allow_blank=True), **kwargs)


class ChoicesSerializer(Strict):
    """How to read the table. The first five are remembered for the building's next import."""

    columns = _texts(
        required=False,
        help_text=f'By heading or letter: "" to leave it unread, or one of {", ".join(MEANINGS)}.',
    )
    words = serializers.DictField(
        child=_texts(),
        required=False,
        help_text='Such as {"priority": {"Professor": 2, "*": 1}, "active": {"Emeritus": "no"}}.',
    )
    date_order = serializers.ChoiceField(DATE_ORDERS, required=False)
    site = serializers.CharField(required=False, allow_blank=True, help_text="Read only its rows.")
    share_desks = serializers.BooleanField(
        required=False, help_text="Whoever the table gives no place shares any desk."
    )
    cells = serializers.DictField(
        child=_texts(), required=False, help_text='Mended cells: {"4": {"office": "101"}}.'
    )
    leave_out = numbers(required=False, help_text="Rows to pass over.")
    skip_bad_rows = serializers.BooleanField(required=False)
    skip_hidden = serializers.BooleanField(required=False)

    def get_value(self, dictionary: Any) -> Any:
        """Beside a file, it comes as one part that holds JSON."""
        text = dictionary.get(self.field_name, "{}")
        return JSONParser().parse(io.BytesIO(text.encode())) if isinstance(text, str) else text

    def validate_cells(self, cells: dict[str, Any]) -> dict[int, Any]:
        rows = serializers.IntegerField(min_value=1)
        return {rows.run_validation(row): texts for row, texts in cells.items()}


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
    choices = ChoicesSerializer(required=False)


class CellChangeSerializer(serializers.Serializer):
    row = serializers.IntegerField()
    name = serializers.CharField()
    field = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class PassedOverSerializer(serializers.Serializer):
    row = serializers.IntegerField()
    column = serializers.CharField()
    message = serializers.CharField()


class ColumnSerializer(serializers.Serializer):
    column = serializers.CharField(help_text="Its heading, or else its letter.")
    meaning = serializers.CharField(help_text="Empty if it was not read.")
    examples = words()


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
    passed_over = PassedOverSerializer(many=True)
    mapping = ColumnSerializer(many=True)
    sites = words()
    questions = words(help_text="The choices that this table gives reason to make.")
    words = serializers.DictField(child=_texts())


class StaffTables(OfBuilding):
    largest_upload = MOST_BYTES

    @extend_schema(parameters=[TableQuery], responses=TABLE_RESPONSES)
    @action(detail=True, url_path="starter-table")
    def starter_table(self, request: Request, slug: str) -> HttpResponse:
        """A staff table with a row for each desk, to be filled in."""
        building = self.get_object()
        table = Listing(*starter_table(building))
        return table_file(table, f"{building.slug}-starter", **self.query(TableQuery))

    @extend_schema(parameters=[TableQuery], responses=TABLE_RESPONSES)
    @action(detail=True, url_path="staff-table", parser_classes=[MultiPartParser])
    def staff_table(self, request: Request, slug: str) -> HttpResponse:
        """The staff as a table that imports again without a change."""
        building = self.get_object()
        table = Listing(*staff_table(building))
        return table_file(table, f"{building.slug}-staff", **self.query(TableQuery))

    @extend_schema(request=StaffTableSerializer, responses=StaffReportSerializer)
    @staff_table.mapping.post
    def import_table(self, request: Request, slug: str) -> Response:
        """Add and update staff from a table: all of it or, if any row is at fault, none."""
        building, options = self.get_object(), self.body(StaffTableSerializer)
        # One byte too many is enough for the reader to refuse it.
        table = options.pop("file").read(MOST_BYTES + 1)
        options["choices"] = Choices(**options["choices"])
        try:
            changes = import_staff(building, table, user=self.user, **options)
        except StaffTableError as refusal:
            errors, questions = refusal.changes.errors, refusal.changes.questions
            detail = _("Nothing was imported. %(first)s") % {"first": errors[0]}
            if questions:
                detail += " " + _("See these choices: %(names)s.") % {"names": ", ".join(questions)}
            faults = (fault(error.message, error.column or None, error.row) for error in errors)
            raise Invalid(detail, faults) from None
        report = {"saved": changes.saved, "fingerprint": changes.fingerprint, **changes.as_json()}
        return Response(self.shown(report, StaffReportSerializer))
