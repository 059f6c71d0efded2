"""Passwords, the throttle on guessing them, and sign-in through an OpenID Connect provider."""

from datetime import timedelta

from wideberth.settings import environment

LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "login"

AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]

# An office shares one address, so failures count against an account at an address, and lapse.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_CLIENT_IP_CALLABLE = "wideberth.lockout.client_address"
AXES_USERNAME_CALLABLE = "wideberth.lockout.account_name"
AXES_HANDLER = "wideberth.lockout.Handler"
AXES_RESET_ON_SUCCESS = True
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = False
AXES_LOCKOUT_TEMPLATE = "staff/locked_out.html"
AXES_VERBOSE = False

_issuer = environment.url(
    "OIDC_ISSUER", schemes={"http", "https"}, example="https://login.example.org/realms/staff"
)
OIDC_ENABLED = _issuer is not None
OIDC_ORIGIN = f"{_issuer.scheme}://{_issuer.netloc}" if _issuer else None
OIDC_NAME = environment.text("OIDC_NAME", "single sign-on")
# Takes the issuer's word for an address where it says nothing of having verified it.
OIDC_TRUST_EMAIL = environment.flag("OIDC_TRUST_EMAIL")

if _issuer:
    environment.require_extra(
        "OIDC_ISSUER", module="allauth", package="django-allauth[socialaccount]"
    )
    SOCIALACCOUNT_PROVIDERS = {
        "openid_connect": {
            "provider_class": "scheduling.accounts.oidc_provider.Provider",
            "OAUTH_PKCE_ENABLED": True,
            "APPS": [
                {
                    "provider_id": "sso",
                    "name": OIDC_NAME,
                    "client_id": environment.required("OIDC_CLIENT_ID", by="OIDC_ISSUER"),
                    "secret": environment.text("OIDC_CLIENT_SECRET"),
                    "settings": {"server_url": _issuer.geturl().rstrip("/")},
                }
            ],
        }
    }
    SOCIALACCOUNT_ADAPTER = "scheduling.accounts.oidc.VerifiedEmailAdapter"
    SOCIALACCOUNT_ONLY = True
    ACCOUNT_EMAIL_VERIFICATION = "none"
