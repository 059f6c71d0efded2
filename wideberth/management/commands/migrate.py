from typing import Any

from django.core.checks import Tags
from django.core.management.commands import migrate
from django.db import connections

from wideberth.new_database import create_if_new

# With any of these, someone wants to see or steer the migrations one by one.
STEERING = ("app_label", "check_unapplied", "fake", "fake_initial", "plan", "prune")


class Command(migrate.Command):
    help = "Create the database, or bring it up to date."
    # The other checks load every page of the site.
    requires_system_checks = (Tags.database, Tags.models)

    def handle(self, *args: Any, **options: Any) -> None:
        if not any(options[name] for name in STEERING):
            created = create_if_new(connections[options["database"]])
            if created and options["verbosity"]:
                self.stdout.write("Created the database.")
                options["verbosity"] -= 1
        super().handle(*args, **options)
