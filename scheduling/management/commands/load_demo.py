from argparse import ArgumentParser
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError

from buildings.models.building import validate_timezone
from scheduling.demo.building import OFFICES
from scheduling.demo.loading import DemoError, load_demo
from scheduling.management.solving import seconds
from scheduling.planning.problem import PlanningError
from scheduling.publishing.release import LONGEST_PUBLICATION, PublishingError

MOST_OFFICES = 5000


class Command(BaseCommand):
    help = (
        "Load a made-up building with staff, publish a rota from this week on and print three "
        "accounts. Run it again for new passwords and to roll the rota on."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--weeks", type=int, default=6, help="how many weeks to publish")
        parser.add_argument("--offices", type=int, default=OFFICES, help="when it is first made")
        parser.add_argument(
            "--timezone", default="Europe/London", metavar="TZ", help="when it is first made"
        )
        parser.add_argument("--time-limit", type=seconds, default=6.0, metavar="SECONDS")
        parser.add_argument(
            "--plain", action="store_true", help="no open-plan floor, wishes or whole days"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        for name, most in (("weeks", LONGEST_PUBLICATION.days // 7), ("offices", MOST_OFFICES)):
            if not 1 <= options[name] <= most:
                raise CommandError(f"--{name} must be from 1 to {most}.")
        try:
            validate_timezone(options["timezone"])
            rota, accounts = load_demo(
                offices=options["offices"],
                weeks=options["weeks"],
                timezone=options["timezone"],
                time_limit=options["time_limit"],
                plain=options["plain"],
                say=lambda stage: self.stderr.write(stage, str),
            )
        except ValidationError as error:
            raise CommandError(f"--timezone: {error.messages[0]}") from None
        except (DemoError, PlanningError, PublishingError) as error:
            raise CommandError(error) from None

        building = rota.building
        self.stdout.write(
            f"{building}: {building.people.count()} made-up people, "
            f"with a rota published until {rota.ends_on}.\n\n"
        )
        self.stdout.write(f"  {'Sign in as':<12}{'Username':<17}Password")
        for account in accounts:
            self.stdout.write(f"  {account.role:<12}{account.username:<17}{account.password}")
