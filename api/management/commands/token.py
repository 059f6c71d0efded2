from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User
from django.core.management import BaseCommand, CommandError

from api.models import Token
from api.tokens.feeds import count_feeds, renew_feeds
from api.tokens.page import TokenForm


class Command(BaseCommand):
    help = "Make, list and revoke tokens for the REST API."

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        create = actions.add_parser("create", help="print a new token, which is not shown again")
        create.add_argument("user", help="the account's username or email address")
        create.add_argument("--name", default="Command line", help="the program that will use it")
        create.add_argument("--write", action="store_true", help="let it make changes")
        actions.add_parser("list", help="show everyone's tokens")
        revoke = actions.add_parser("revoke", help="end a token at once")
        revoke.add_argument("id", type=int, help="as `token list` shows it")
        revoke.add_argument(
            "--renew-feeds",
            action="store_true",
            help="also end the feed addresses that it could read",
        )
        renew = actions.add_parser("renew-feeds", help="give an account's feeds new addresses")
        renew.add_argument("user", help="the account's username or email address")

    def handle(self, *args: Any, **options: Any) -> None:
        match options["action"]:
            case "create":
                self._create(options["user"], options["name"], can_write=options["write"])
            case "list":
                self._list()
            case "revoke":
                self._revoke(options["id"], renewing=options["renew_feeds"])
            case "renew-feeds":
                renew_feeds(_account(options["user"]))

    def _create(self, who: str, name: str, *, can_write: bool) -> None:
        user = _account(who)
        form = TokenForm({"name": name, "can_write": can_write})
        if not form.is_valid():
            raise CommandError(f"--name: {form.errors['name'][0]}")
        self.stdout.write(form.instance.issue(user))

    def _list(self) -> None:
        for token in Token.objects.select_related("user"):
            access = "read-write" if token.can_write else "read-only"
            used = token.last_used_on or "never used"
            columns = (token.pk, token.user, token.name, access, f"…{token.ending}", used)
            self.stdout.write("\t".join(map(str, columns)))

    def _revoke(self, pk: int, *, renewing: bool) -> None:
        token = Token.objects.filter(pk=pk).first()
        if token is None:
            raise CommandError(f"There is no token {pk}. `wideberth token list` shows them.")
        token.delete()
        if renewing:
            renew_feeds(token.user)
        elif count_feeds(token.user):
            self.stderr.write(
                "The calendar feed addresses that this token could read still work. "
                f"`wideberth token renew-feeds {token.user}` ends them.",
                self.style.WARNING,
            )


def _account(who: str) -> User:
    active = User.objects.filter(is_active=True)
    users = active.filter(username=who) or active.filter(email__iexact=who).exclude(email="")
    if len(users) != 1:
        problem = "Several accounts have the address" if users else "No active account is"
        raise CommandError(f"{problem} “{who}”. Give a username.")
    return users[0]
