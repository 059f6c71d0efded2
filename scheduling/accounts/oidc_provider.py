"""Which address an OpenID Connect provider vouches for, from all the claims that it gives."""

from typing import Any

from allauth.account.models import EmailAddress
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from allauth.socialaccount.providers.openid_connect.provider import OpenIDConnectProvider
from django.conf import settings

# The standard's claim, and Entra ID's "email domain owner verified".
_VERDICTS = ("email_verified", "xms_edov")


class Provider(OpenIDConnectProvider):
    """allauth reads the userinfo answer alone, but Entra ID keeps most claims to the ID token."""

    def extract_email_addresses(self, data: dict[str, Any]) -> list[EmailAddress]:
        sources = [data[name] for name in ("userinfo", "id_token") if data.get(name)]
        if len({str(claims.get("sub")) for claims in sources}) > 1:
            raise OAuth2Error("The userinfo answer and the ID token are about different people.")
        email = next((claims["email"] for claims in sources if claims.get("email")), "")
        if not email:
            return _sign_in_name(data.get("id_token") or {})
        verdicts = [
            str(claims[name]).lower() in ("true", "1")
            for claims in sources
            for name in _VERDICTS
            # A verdict on one address says nothing of another.
            if claims.get(name) is not None
            and (claims.get("email") or email).lower() == email.lower()
        ]
        verified = all(verdicts) if verdicts else settings.OIDC_TRUST_EMAIL
        return [EmailAddress(email=email, verified=verified, primary=True)]


def _sign_in_name(claims: dict[str, Any]) -> list[EmailAddress]:
    """Only in Entra ID, whose tokens name a tenant. Elsewhere people may choose it themselves."""
    name = claims.get("preferred_username") or ""
    if settings.OIDC_TRUST_EMAIL and "tid" in claims and "@" in name:
        return [EmailAddress(email=name, verified=True, primary=True)]
    return []
