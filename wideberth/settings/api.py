"""The REST API and its OpenAPI schema."""

from wideberth.settings import environment
from wideberth.settings.security import PROXY_COUNT

# For each account, over all web processes. 0 turns the limit off.
API_REQUESTS_A_MINUTE = environment.count("WIDEBERTH_API_RATE", 3000)

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "api.tokens.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["api.framework.throttling.Throttle"],
    "DEFAULT_PARSER_CLASSES": ["api.framework.parsers.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "api.framework.parsers.Negotiation",
    "DEFAULT_FILTER_BACKENDS": ["api.framework.filters.Backend"],
    "DEFAULT_PAGINATION_CLASS": "api.framework.pagination.Pages",
    "DEFAULT_SCHEMA_CLASS": "api.framework.schema.Inspector",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "api.framework.errors.respond",
    "NUM_PROXIES": PROXY_COUNT,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Wideberth",
    "VERSION": "1",
    "DESCRIPTION": (
        "Buildings, staff, policies and rotas. Send a token as `Authorization: Bearer wb_…`, or "
        "sign in to the site in this browser. Lengths are metres, dates are the building's own, "
        "and instants are UTC."
    ),
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SORT_OPERATIONS": False,
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    "ENUM_NAME_OVERRIDES": {
        "FeatureType": ["Feature"],
        "CollectionType": ["FeatureCollection"],
        "JobState": "jobs.models.Job.State",
        "SwapState": "scheduling.models.Swap.State",
        "SlotState": "scheduling.models.Slot.State",
    },
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enums",
        "api.framework.schema.add_error_responses",
    ],
}
