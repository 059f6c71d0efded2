"""Settings, one module for each concern. docs/deployment.md lists the environment variables."""

import gc

import django_stubs_ext

from wideberth.settings.api import *
from wideberth.settings.apps import *
from wideberth.settings.database import *
from wideberth.settings.logs import *
from wideberth.settings.mail import *
from wideberth.settings.pages import *
from wideberth.settings.security import *
from wideberth.settings.signin import *

# Starting up, reading a drawing and publishing each make millions of objects that stay. At Python's
# own threshold, the search for cycles goes through them again and again.
gc.set_threshold(50_000)

# Lets annotations such as ModelAdmin[Building] be evaluated.
django_stubs_ext.monkeypatch()
