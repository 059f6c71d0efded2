"""One plain line for each event, on standard error, which leaves standard output to --json."""

import re
from logging import Formatter, LogRecord


def _name_our_variable(record: LogRecord) -> bool:
    """Django's advice about an unknown host names a setting, and comes with a traceback."""
    record.msg = record.getMessage().replace("ALLOWED_HOSTS", "WIDEBERTH_ALLOWED_HOSTS")
    record.args = record.exc_info = None
    return True


def _on_one_line(record: LogRecord) -> bool:
    """huey logs a traceback each time that it finds its queue still down."""
    if record.exc_info:
        record.msg, record.args = f"{record.getMessage()} {record.exc_info[1]!r}", None
        record.exc_info = None
    return True


# In the addresses of a calendar feed and of a link that sets a password.
_SECRET = re.compile(r"(?<=/feeds/)[\w-]+(?=\.ics)|(?<=/password/)[\w-]+/[\w.:-]+")


class _WithoutSecrets(Formatter):
    """Whichever logger a path reaches, and in a traceback too."""

    def format(self, record: LogRecord) -> str:
        return _SECRET.sub("[secret]", super().format(record))


LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {"()": _WithoutSecrets, "fmt": "%(asctime)s %(levelname)s %(name)s: %(message)s"}
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        # A refused request is no fault, and its path may be a feed's or an invitation's secret.
        "django.request": {"level": "ERROR"},
        "django.security.DisallowedHost": {"filters": [_name_our_variable]},
        "huey.consumer.Scheduler": {"filters": [_on_one_line]},
        "huey.consumer.Worker": {"filters": [_on_one_line]},
        "jobs": {"level": "INFO"},
    },
}
