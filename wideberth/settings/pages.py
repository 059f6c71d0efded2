"""Templates, static files, language and time."""

from pathlib import Path

import fontpkg_inter
from django.core.exceptions import ImproperlyConfigured

from wideberth.settings import environment

_package = Path(__file__).resolve().parent.parent
# The wheel carries both folders inside the package; a checkout has them beside it.
_home = _package if (_package / "templates").is_dir() else _package.parent

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_home / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [_home / "static", ("fonts", fontpkg_inter.ROOT / "files")]
# Files are served from where they are installed, so there is no collectstatic step to forget.
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "en-gb"
FORMAT_MODULE_PATH = "wideberth.formats"
LANGUAGES = [("en-gb", "English"), ("de", "Deutsch"), ("es", "Español"), ("fr", "Français")]
# Those whose catalogues cover the committee's pages and the API too.
COMMITTEE_LANGUAGES = ["en-gb"]
# Listed although `wideberth` is an app, so that its words win over those of every other app.
LOCALE_PATHS = [_package / "locale"]
# Of mail and feeds, for someone whose own language is not known.
STAFF_LANGUAGE = environment.text("WIDEBERTH_LANGUAGE", LANGUAGE_CODE)
if STAFF_LANGUAGE not in dict(LANGUAGES):
    raise ImproperlyConfigured(
        f"WIDEBERTH_LANGUAGE must be one of {', '.join(dict(LANGUAGES))}, not {STAFF_LANGUAGE!r}."
    )

TIME_ZONE = "UTC"
USE_TZ = True
