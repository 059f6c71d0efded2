"""Journeys with and without whole days, and how many people one small change disturbs.

python -m benchmarks.journeys [SECONDS]

Both go through the product's own import, policy and planning, with so long for each solve.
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
        from benchmarks.journeys.rotas import main

        main(float(sys.argv[1]) if len(sys.argv) > 1 else 5)
