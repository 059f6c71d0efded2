from pathlib import Path

import pytest
from django.db import connection
from hypothesis import settings as hypothesis_settings

TESTS = Path(__file__).parent
DATABASE_FIXTURES = {"db", "transactional_db", "live_server"}
SLOW_FIXTURES = {"browser", "cluster", "installation", "shared", "transactional_db"}
# Their tests drive the whole product, by request or by command.
SLOW_FOLDERS = {"admin", "api", "demo", "management", "pages", "wideberth"}

pytest_plugins = [f"tests.fixtures.{path.stem}" for path in sorted(TESTS.glob("fixtures/[!_]*.py"))]

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Marks the tests that touch the database, which are the ones worth repeating on PostGIS.

    Those in a browser are slow and about the pages, so they are repeated only if they ask to be.
    Those that start other programs, read real buildings or drive the whole product are marked slow.
    """
    for item in items:
        folders = set(item.path.relative_to(TESTS).parts)
        if SLOW_FIXTURES & set(item.fixturenames) or SLOW_FOLDERS & folders:
            item.add_marker("slow")
        if "browser" in item.fixturenames:
            continue
        if item.get_closest_marker("django_db") or DATABASE_FIXTURES & set(item.fixturenames):
            item.add_marker("database")


@pytest.fixture(scope="session")
def django_db_modify_db_settings(request):
    """Names a PostGIS database after its xdist process; a SpatiaLite file is its own already."""
    if connection.vendor == "postgresql":
        request.getfixturevalue("django_db_modify_db_settings_xdist_suffix")


@pytest.fixture(scope="session")
def shared():
    """The folder of public floor plans and solved problems that lies beside the checkout."""
    folder = TESTS.resolve().parent.parent / "shared"
    if not folder.is_dir():
        pytest.skip("there is no ../shared folder of sample data")
    return folder
