"""The site's address, and all that follows from whether it is HTTPS."""

from urllib.parse import urlsplit

from csp.constants import NONE, SELF

from wideberth.settings import environment
from wideberth.settings.data_folder import stored_secret_key
from wideberth.settings.signin import OIDC_ORIGIN

DEBUG = environment.flag("WIDEBERTH_DEBUG")
SECRET_KEY = environment.text("WIDEBERTH_SECRET_KEY") or stored_secret_key()

_site = environment.url(
    "WIDEBERTH_URL", schemes={"http", "https"}, example="https://rota.example.org"
) or urlsplit("http://127.0.0.1:8000")
SITE_URL = f"{_site.scheme}://{_site.netloc}"
ALLOWED_HOSTS = [
    _site.hostname,
    *environment.words("WIDEBERTH_ALLOWED_HOSTS"),
    *("localhost", "127.0.0.1", "[::1]"),
]
CSRF_TRUSTED_ORIGINS = [SITE_URL]

# How many proxies add to X-Forwarded-For. Wideberth does not speak TLS, so HTTPS implies one.
PROXY_COUNT = environment.count("WIDEBERTH_PROXIES", 1 if _site.scheme == "https" else 0)

if _site.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = ["^healthz$", "^readyz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    SECURE_HSTS_PRELOAD = True
    SESSION_COOKIE_SECURE = True
    CSRF_COOKIE_SECURE = True

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:", "blob:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "frame-ancestors": [NONE],
        # Browsers apply this to redirects too, and a provider may pass a sign-in on to others.
        "form-action": [SELF, OIDC_ORIGIN, "https:"] if OIDC_ORIGIN else [SELF],
    }
}

# Above a floor editor's largest save, and an admin list with every row of a campus ticked.
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
# As many as an import reads, and a kinds table.
DATA_UPLOAD_MAX_NUMBER_FILES = 2_001
