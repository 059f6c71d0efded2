"""Staff pages, feeds and publishing, with 2,000 people and a year of published weeks.

python -m benchmarks.calendars [PEOPLE]

Requests go through every middleware but no socket. Each is for a different, random person or
floor, after one request to warm up. The database is SpatiaLite, or an empty one at DATABASE_URL.
"""

import os
import sys
import tempfile

import django
from django.core.management import call_command

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(WIDEBERTH_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="wideberth.settings")
        django.setup()
        call_command("migrate", verbosity=0)
        from benchmarks.calendars.year import main

        main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
