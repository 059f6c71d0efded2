import json

import pytest
import schemathesis
from django.core.cache import cache
from django.core.handlers.wsgi import WSGIHandler
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer

from tests.api.callers import caller, sign_up
from tests.api.campus import make_campus, rolled_back


@pytest.fixture(autouse=True)
def empty_cache():
    cache.clear()


@pytest.fixture
def api(chair):
    """The annex's committee, with a read-write token."""
    return caller(chair)


@pytest.fixture
def as_staff(staff):
    """`as_staff("Ada")` calls with that person's token."""
    return lambda name: caller(sign_up(staff[name]))


@pytest.fixture(scope="module")
def _campus(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), rolled_back():
        yield make_campus()


@pytest.fixture
def campus(_campus, db):
    """Lasts for the module, which therefore has no test that commits or makes its own annex."""
    return _campus


@pytest.fixture(scope="session")
def openapi():
    document = SchemaGenerator().get_schema(public=True)
    schema = schemathesis.openapi.from_dict(json.loads(OpenApiJsonRenderer().render(document)))
    schema.app = WSGIHandler()
    return schema
