"""PostGIS where DATABASE_URL is set, SpatiaLite in the data folder otherwise; and the queue."""

from typing import Any

import dj_database_url

from wideberth import libraries
from wideberth.settings import environment
from wideberth.settings.data_folder import DATA_DIR

_database: dict[str, Any]
if environment.url(
    "DATABASE_URL",
    schemes={"postgres", "postgresql", "postgis"},
    example="postgres://user:password@host/wideberth",
):
    _database = dict(
        dj_database_url.parse(
            environment.text("DATABASE_URL"), engine="django.contrib.gis.db.backends.postgis"
        )
    )
    _database.setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
else:
    _database = {
        "ENGINE": "wideberth.spatialite",
        "NAME": DATA_DIR / "wideberth.sqlite3",
        "OPTIONS": {
            # Readers never wait for the writer, and writers queue up instead of failing when
            # two of them try to upgrade a read lock.
            # The cache of 32 MB holds the indexes that a year's slots are written into.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA cache_size=-32000",
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
        },
    }

DATABASES = {"default": {**_database, "CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

GEOS_LIBRARY_PATH = environment.text("GEOS_LIBRARY_PATH") or libraries.geos()
GDAL_LIBRARY_PATH = environment.text("GDAL_LIBRARY_PATH") or libraries.gdal()
SPATIALITE_LIBRARY_PATH = environment.text("SPATIALITE_LIBRARY_PATH") or None

_redis = environment.url("REDIS_URL", schemes={"redis", "rediss"}, example="redis://host:6379/0")
environment.require_extra("REDIS_URL", module="redis", package="redis")
JOBS_REDIS_URL = _redis.geturl() if _redis else None
JOBS_QUEUE_FILE = DATA_DIR / "queue.sqlite3"
# A worker that has been silent for this long is taken for dead, and its job is run again.
JOBS_LOST_AFTER_SECONDS = environment.count("WIDEBERTH_LOST_AFTER", 60, least=1)
