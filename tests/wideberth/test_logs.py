import logging

import pytest
from django.urls import reverse


@pytest.mark.parametrize(
    ("name", "secrets"), [("feed", ["s3cr-3t_"]), ("set_password", ["MQ", "invite.1x.s3cr-3t_"])]
)
def test_the_secret_in_an_address_does_not_reach_the_log(name, secrets):
    path = reverse(name, args=secrets)
    failure = (OSError, OSError(path), None)
    record = logging.LogRecord("django.request", logging.ERROR, "", 0, "At %s", (path,), failure)
    (stderr,) = (handler for handler in logging.getLogger().handlers if handler.name == "stderr")

    line = stderr.format(record)

    assert (line.count("[secret]"), "s3cr" in line) == (2, False)
