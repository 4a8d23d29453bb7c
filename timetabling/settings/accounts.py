"""Signing in: see docs/security.md."""

from urllib.parse import urlsplit

from solver.errors import InputError
from timetabling import environment
from timetabling.settings.site import HTTPS

AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
PASSWORD_RESET_TIMEOUT = 14 * 24 * 3600  # how long an invitation lasts
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "terms"
LOGOUT_REDIRECT_URL = "sign-in"
PROXIES = environment.number("TERMPLAN_PROXIES", 1 if HTTPS else 0, 0, 10)

_ISSUER = "https://login.example.edu/realms/staff"
OIDC_ISSUER = environment.url("TERMPLAN_OIDC_ISSUER", ("https", "http"), _ISSUER)
OIDC_CLIENT_ID = environment.text("TERMPLAN_OIDC_CLIENT_ID")
OIDC_CLIENT_SECRET = environment.secret("TERMPLAN_OIDC_CLIENT_SECRET")
OIDC_NAME = environment.text("TERMPLAN_OIDC_NAME", "University sign-in")
OIDC_SCOPES = environment.words("TERMPLAN_OIDC_SCOPES") or ["email", "profile"]
OIDC_OTHER_AUDIENCES = environment.words("TERMPLAN_OIDC_OTHER_AUDIENCES")
OIDC_USERNAME_CLAIM = environment.text("TERMPLAN_OIDC_USERNAME_CLAIM")

_given = (OIDC_ISSUER, OIDC_CLIENT_ID, OIDC_CLIENT_SECRET)
if any(_given) and not all(_given):
    raise InputError(
        "Single sign-on is set up in part",
        "Set TERMPLAN_OIDC_ISSUER, TERMPLAN_OIDC_CLIENT_ID and TERMPLAN_OIDC_CLIENT_SECRET.",
    )
_provider = urlsplit(OIDC_ISSUER)
if _provider.scheme == "http" and _provider.hostname not in ("localhost", "127.0.0.1", "::1"):
    raise InputError("TERMPLAN_OIDC_ISSUER is not encrypted", f"Write it like {_ISSUER}.")
# OpenID Connect promises of none of these that it is unique, or that people cannot choose it.
_CHOSEN = ("name", "given_name", "family_name", "nickname", "preferred_username", "email")
if OIDC_USERNAME_CLAIM in _CHOSEN:
    raise environment.malformed(
        "TERMPLAN_OIDC_USERNAME_CLAIM", "a claim that people cannot choose, such as uid or sub"
    )
