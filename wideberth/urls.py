from django.conf import settings
from django.contrib import admin
from django.urls import include, path

from api.tokens.page import TokensPage
from wideberth.health import healthz, readyz

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("readyz", readyz, name="readyz"),
    path("admin/", admin.site.urls),
    path("api/v1/", include("api.urls")),
    path("tokens/", TokensPage.as_view(), name="tokens"),
    path("", include("scheduling.urls")),
]

if settings.OIDC_ENABLED:
    urlpatterns.append(path("accounts/oidc/", include("wideberth.oidc_urls")))
