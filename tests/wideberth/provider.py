"""A small OpenID Connect provider on loopback: the code flow, with PKCE and a signed ID token."""

import hashlib
import json
import secrets
import time
from base64 import urlsafe_b64encode
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

CLIENT_ID, CLIENT_SECRET = "wideberth", "made-up-secret"


class Endpoints(BaseHTTPRequestHandler):
    def do_GET(self):
        provider, url = self.server, urlsplit(self.path)
        if url.path in provider.down:
            self.send_error(503)
        elif url.path == "/.well-known/openid-configuration":
            self.answer(
                issuer=provider.url,
                authorization_endpoint=f"{provider.url}/authorize",
                token_endpoint=f"{provider.url}/token",
                userinfo_endpoint=f"{provider.url}/userinfo",
                jwks_uri=f"{provider.url}/keys",
            )
        elif url.path == "/keys":
            key = jwt.algorithms.RSAAlgorithm.to_jwk(provider.key.public_key(), as_dict=True)
            self.answer(keys=[key | {"kid": "only", "alg": "RS256"}])
        elif url.path == "/authorize":
            self.authorize(dict(parse_qsl(url.query)))
        elif self.headers["Authorization"] == f"Bearer {provider.access_token}":
            self.answer(**provider.claims)
        else:
            self.send_error(401)

    def authorize(self, request):
        code = secrets.token_hex()
        self.server.codes[code] = request
        outcome = {"code": code} if self.server.claims else {"error": "access_denied"}
        query = urlencode(outcome | {"state": request["state"]})
        self.send_response(302)
        self.send_header("Location", f"{request['redirect_uri']}?{query}")
        self.end_headers()

    def do_POST(self):
        provider = self.server
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        request = provider.codes.pop(form["code"])
        digest = hashlib.sha256(form["code_verifier"].encode()).digest()
        given = (form["client_secret"], urlsafe_b64encode(digest).decode().rstrip("="))
        if given != (provider.secret, request["code_challenge"]):
            expired = "AADSTS7000222: The provided client secret keys for app are expired."
            self.answer(401, error="invalid_client", error_description=expired)
            return
        now = int(time.time())
        claims = (
            provider.claims
            | provider.id_claims
            | {"iss": provider.url, "aud": CLIENT_ID, "iat": now}
        )
        claims |= {"exp": now + 300, "nonce": request.get("nonce")}
        id_token = jwt.encode(claims, provider.key, "RS256", headers={"kid": "only"})
        self.answer(access_token=provider.access_token, token_type="Bearer", id_token=id_token)

    def answer(self, status=200, **document):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(document).encode())


@contextmanager
def running_provider():
    """It signs in whoever its `claims` describe, and refuses while there are none.

    `id_claims` are in the ID token alone, and the paths in `down` answer 503.
    """
    with ThreadingHTTPServer(("127.0.0.1", 0), Endpoints) as provider:
        provider.url = f"http://127.0.0.1:{provider.server_port}"
        provider.key = rsa.generate_private_key(public_exponent=65537, key_size=2048)
        provider.access_token, provider.codes, provider.claims = secrets.token_hex(), {}, None
        provider.id_claims, provider.down, provider.secret = {}, (), CLIENT_SECRET
        Thread(target=provider.serve_forever).start()
        try:
            yield provider
        finally:
            provider.shutdown()
