"""The admin's menu, for templates, so that the pages of `buildings` need not know its entries."""

from typing import cast

from django import template
from django.contrib import admin

from buildings.models import Building
from scheduling.admin_site.navigation import Link
from scheduling.admin_site.site import CommitteeSite

register = template.Library()


@register.filter
def menu_links(building: Building) -> list[Link]:
    return cast(CommitteeSite, admin.site).steps(building)
