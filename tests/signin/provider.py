"""An OpenID Connect provider on loopback, which signs in whoever `claims` describes."""

import base64
import json
import secrets
import threading
import time
from functools import cache
from hashlib import sha256
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

from joserfc import jwt
from joserfc.jwk import RSAKey

CLIENT, SECRET = "termplan", "a-secret-that-only-the-tests-share"


@cache
def key(_owner="provider"):
    return RSAKey.generate_key(2048, {"kid": "one"})


def encoded(data):
    return base64.urlsafe_b64encode(data).decode().rstrip("=")


class Provider(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.issuer = f"http://127.0.0.1:{self.server_port}"
        self.claims, self.user_info, self.grants = {}, None, {}
        self.metadata, self.tokens = {}, {}  # what to answer in place of the usual
        self.redirects = ("", "")  # a part of the way back, and what to put in its place
        self.sign = lambda claims: jwt.encode({"alg": "RS256", "kid": "one"}, claims, key())
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def stop(self):
        self.shutdown()
        self.server_close()

    @property
    def settings(self):
        return {"OIDC_ISSUER": self.issuer, "OIDC_CLIENT_ID": CLIENT, "OIDC_CLIENT_SECRET": SECRET}

    def approve(self, address):
        """The address to which the browser goes back."""
        asked, code = dict(parse_qsl(urlsplit(address).query)), secrets.token_hex()
        self.grants[code] = asked
        return f"{asked['redirect_uri']}?{urlencode({'code': code, 'state': asked['state']})}"

    def describe(self):
        routes = ("authorization_endpoint", "token_endpoint", "userinfo_endpoint", "jwks_uri")
        usual = {route: f"{self.issuer}/{route}" for route in routes}
        algorithms = {"id_token_signing_alg_values_supported": ["RS256", "HS256", "none"]}
        return usual | algorithms | {"issuer": self.issuer} | self.metadata

    def redeem(self, form, authorization):
        asked = self.grants.pop(form.get("code"), None)
        challenge = encoded(sha256(form.get("code_verifier", "").encode()).digest())
        if authorization != f"Basic {base64.b64encode(f'{CLIENT}:{SECRET}'.encode()).decode()}":
            return 401, {"error": "invalid_client"}
        sent = (challenge, form["redirect_uri"])
        if not asked or sent != (asked["code_challenge"], asked["redirect_uri"]):
            return 400, {"error": "invalid_grant"}
        now = int(time.time())
        claims = {"iss": self.issuer, "aud": CLIENT, "iat": now, "exp": now + 300}
        claims |= {"nonce": asked["nonce"]} | self.claims
        signed = self.sign({name: value for name, value in claims.items() if value is not None})
        tokens = {"access_token": "x", "token_type": "Bearer", "id_token": signed} | self.tokens
        return 200, {name: value for name, value in tokens.items() if value is not None}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        provider, path = self.server, urlsplit(self.path).path
        if path == "/authorization_endpoint":
            back = provider.approve(self.path).replace(*provider.redirects)
            link = f'<a href="{escape(back)}">Allow</a>'
            return self.answer(200, f'<link rel="icon" href="data:,">{link}', "text/html")
        answers = {
            "/.well-known/openid-configuration": provider.describe(),
            "/jwks_uri": {"keys": [key().as_dict(private=False)]},
            "/userinfo_endpoint": provider.user_info or provider.claims,
        }
        self.answer(200 if path in answers else 404, json.dumps(answers.get(path)))

    def do_POST(self):
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        status, body = self.server.redeem(form, self.headers["Authorization"])
        self.answer(status, json.dumps(body))

    def answer(self, status, text, kind="application/json"):
        self.send_response(status)
        self.send_header("Content-Type", kind)
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *_):
        pass
