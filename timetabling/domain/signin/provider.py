"""OpenID Connect's code flow, with PKCE. Authlib speaks the protocol and checks the ID token."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from authlib.common.errors import AuthlibBaseError
from authlib.integrations.django_client import OAuth
from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _
from joserfc.errors import JoseError
from requests import RequestException, Timeout

from solver import InputError
from timetabling.domain.signin.addresses import site_address

SECONDS_TO_ANSWER = 5
SECONDS_OF_REST = 15  # after a silence: each wait takes a thread from the public pages
SECONDS_OF_CLOCK_SKEW = 60
LONGEST_SUBJECT = 255
ALGORITHMS = [f"{kind}{bits}" for kind in ("RS", "PS", "ES") for bits in (256, 384, 512)]
WRONG_SHAPE = (AttributeError, LookupError, RuntimeError, TypeError, ValueError)  # of an answer
logger = logging.getLogger(__name__)
_resting_until: dict[str, float] = {}  # by issuer


class ProviderDownError(InputError):
    pass


def authorization_address(request: HttpRequest) -> tuple[str, str]:
    """Where to send the browser, and the state that it must bring back."""
    if time.monotonic() < _resting_until.get(settings.OIDC_ISSUER, 0):
        raise _down()
    with _failures_in_words():
        client, back = _client(), site_address(request, reverse("sso-done"))
        made = client.create_authorization_url(back)
        client.save_authorize_data(request, redirect_uri=back, **made)
        return made["url"], made["state"]


def verified_claims(request: HttpRequest, state: str | None) -> dict[str, Any]:
    if not state or request.GET.get("state") != state:
        raise InputError(
            _("This sign-in has expired, or began elsewhere"),
            _("Start again, in one window, with cookies allowed."),
        )
    expected = {"iss": settings.OIDC_ISSUER, "aud": settings.OIDC_CLIENT_ID}
    checks = {name: {"essential": True, "values": [value]} for name, value in expected.items()}
    with _failures_in_words():
        client = _client()
        token = client.authorize_access_token(
            request, claims_options=checks, leeway=SECONDS_OF_CLOCK_SKEW
        )
        if "id_token" not in token:
            raise ValueError("the answer has no ID token")
        claims = dict(token["userinfo"])  # Authlib's name for the ID token's claims
        _check_audiences(claims["aud"])
        subject = claims["sub"]
        if not (0 < len(subject) <= LONGEST_SUBJECT and subject.isprintable()):
            raise ValueError("the subject cannot be stored")
        wanted = settings.OIDC_USERNAME_CLAIM or "email_verified"
        if wanted not in claims and client.server_metadata.get("userinfo_endpoint"):
            more = client.userinfo(token=token)
            if more["sub"] != subject:
                raise ValueError("the user info is about someone else")
            claims = {**more, "iss": claims["iss"]}
        return claims


def _check_audiences(named: str | list[str]) -> None:
    """OpenID Connect Core 3.1.3.7, step 3. Authlib accepts any others if `azp` names us."""
    trusted = {settings.OIDC_CLIENT_ID, *settings.OIDC_OTHER_AUDIENCES}
    if others := ({named} if isinstance(named, str) else set(named)) - trusted:
        raise ValueError(f"the ID token is also for {others}: see TERMPLAN_OIDC_OTHER_AUDIENCES")


def _client() -> Any:
    """A new one each time, so that it learns of the provider's new keys and addresses."""
    issuer = settings.OIDC_ISSUER
    client = OAuth().register(
        "provider",
        client_id=settings.OIDC_CLIENT_ID,
        client_secret=settings.OIDC_CLIENT_SECRET,
        server_metadata_url=f"{issuer.rstrip('/')}/.well-known/openid-configuration",
        client_kwargs={
            "scope": " ".join(dict.fromkeys(["openid", *settings.OIDC_SCOPES])),
            "code_challenge_method": "S256",
            "default_timeout": SECONDS_TO_ANSWER,
        },
    )
    if (named := client.load_server_metadata()["issuer"]) != issuer:
        raise ValueError(f"the provider calls itself {named}: check TERMPLAN_OIDC_ISSUER")
    # Authlib accepts whatever the provider lists, and some list "none".
    client.server_metadata["id_token_signing_alg_values_supported"] = ALGORITHMS
    return client


def _down() -> ProviderDownError:
    remedy = _("Try again in a few minutes, or sign in with a Termplan password.")
    return ProviderDownError(_("%s does not answer") % settings.OIDC_NAME, remedy)


@contextmanager
def _failures_in_words() -> Iterator[None]:
    name = settings.OIDC_NAME
    try:
        yield
    except RequestException as error:
        logger.warning("The single sign-on provider cannot be reached: %r", error)
        if isinstance(error, Timeout):
            _resting_until[settings.OIDC_ISSUER] = time.monotonic() + SECONDS_OF_REST
        raise _down() from error
    except (AuthlibBaseError, JoseError, *WRONG_SHAPE) as error:
        logger.warning("A single sign-on was refused: %r", error)
        remedy = _("Try again. If it fails again, an admin finds the reason in the server's log.")
        raise InputError(_("%s did not confirm who you are") % name, remedy) from error
