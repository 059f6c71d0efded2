from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from buildings.admin.scoped import ScopedAdmin
from scheduling.models import Closure
from scheduling.publishing.days_off import close


@admin.register(Closure)
class ClosureAdmin(ScopedAdmin):
    step = "closures"
    fields = ["building", "starts_on", "ends_on", "office", "reason"]
    list_display = ["starts_on", "ends_on", "office", "reason"]
    list_select_related = ["office__floor"]
    actions = None

    def save_model(self, request: HttpRequest, obj: Closure, form: Any, change: bool) -> None:
        if count := len(close(obj)):
            text = ngettext(
                "%d published slot is cancelled.", "%d published slots are cancelled.", count
            )
            messages.warning(request, text % count)

    def delete_model(self, request: HttpRequest, obj: Closure) -> None:
        super().delete_model(request, obj)
        messages.warning(request, _("To give people their slots back, publish those days again."))
