from typing import Any

from django.db import migrations
from django.db.models import OuterRef, Subquery


def date_claims(apps: Any, schema_editor: Any) -> None:
    """A claim that stands was checked against the version that its slot belongs to."""
    allocations = apps.get_model("scheduling", "Allocation").objects
    version = allocations.filter(pk=OuterRef("allocation")).values("rota__version")
    claims = apps.get_model("scheduling", "Slot").objects.filter(claimed=True, state="confirmed")
    claims.update(claimed_under=Subquery(version))


class Migration(migrations.Migration):
    dependencies = [("scheduling", "0003_dated_facts")]
    operations = [migrations.RunPython(date_claims, migrations.RunPython.noop)]
