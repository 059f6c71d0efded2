"""Files that the admin hands out."""

import re

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header

from scheduling.attendance.rota_tables import Listing
from spreadsheets import write_csv, write_xlsx

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def attachment(content: str | bytes, name: str, content_type: str) -> HttpResponse:
    disposition = content_disposition_header(True, re.sub(r"[^\w.,() -]+", "-", name))
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def table_file(table: Listing, name: str, extension: str) -> HttpResponse:
    if extension == "csv":
        text = write_csv(*table).encode("utf-8-sig")
        return attachment(text, f"{name}.csv", "text/csv; charset=utf-8")
    if extension == "xlsx":
        return attachment(write_xlsx(*table, sheet=name), f"{name}.xlsx", XLSX)
    raise Http404
