"""Why an upload could not be taken, in words for the person who sent it."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import TooManyFilesSent
from django.db import OperationalError
from django.http import UnreadablePostError
from django.utils.translation import gettext as _

from buildings.floorplan import FloorPlanError
from buildings.importers.limits import MOST_FILES

logger = logging.getLogger(__name__)

# As SQLite and PostgreSQL put it.
_DISK_FULL = ("disk is full", "No space left")


class UploadRefused(FloorPlanError):
    def __init__(self, message: str, *, status: int) -> None:
        super().__init__(message)
        #: For HTTP.
        self.status = status


@contextmanager
def receiving() -> Iterator[None]:
    """Around the reading or storing of uploaded files. Raises `UploadRefused`."""
    try:
        yield
    except TooManyFilesSent:
        message = _("Send at most %(most)s files at once.") % {"most": f"{MOST_FILES:,}"}
        raise UploadRefused(message, status=413) from None
    except UnreadablePostError:
        raise
    except OSError as error:
        raise _unwritable(error, error.strerror or str(error)) from error
    except OperationalError as error:
        if not any(words in str(error) for words in _DISK_FULL):
            raise
        raise _unwritable(error, _("the database's disk is full")) from error


def _unwritable(error: Exception, cause: str) -> UploadRefused:
    logger.error("An upload could not be written: %s", error)
    message = _(
        "The server could not write the upload to its disk (%(cause)s). Nothing is wrong with "
        "your files. Tell whoever runs this site."
    )
    return UploadRefused(message % {"cause": cause}, status=507)
