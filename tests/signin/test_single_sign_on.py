import json
import socket
import time

import pytest
from django.contrib.auth.models import User
from django.test import Client
from joserfc import jwt
from joserfc.jwk import OctKey

from tests.signin.provider import CLIENT, SECRET, Provider, encoded, key
from timetabling.models import AuditEvent, Identity

PAT = {"sub": "17", "email": "Pat@example.edu", "email_verified": True}


@pytest.fixture(autouse=True)
def provider(settings, planner, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    provider = Provider()
    provider.claims = dict(PAT)
    for name, value in provider.settings.items():
        setattr(settings, name, value)
    yield provider
    provider.stop()


def sign_in(provider, query=""):
    client = Client()
    return client.get(provider.approve(client.get(f"/sign-in/sso/{query}").url))


def who(response):
    return response.client.get("/api/me/").json().get("username")


def assert_refused(response, words, status=403):
    assert (response.status_code, who(response)) == (status, None)
    assert words in response.text


def test_a_verified_address_links_once_and_the_subject_counts_from_then_on(provider):
    first = sign_in(provider, "?next=/account/")
    assert (first.url, who(first)) == ("/account/", "pat")
    provider.claims = {"sub": "17", "email": "renamed@example.edu"}
    assert who(sign_in(provider)) == "pat"
    provider.claims = PAT | {"sub": "whoever has the address next"}
    assert_refused(sign_in(provider), "already has another link")
    assert [str(event) for event in AuditEvent.objects.all()] == ["Linked single sign-on: pat"]


@pytest.mark.parametrize("wanted", ["https://other.invalid/", "//other.invalid/", "terms", "/\\a"])
def test_it_leads_only_to_our_own_pages(provider, wanted):
    assert sign_in(provider, f"?next={wanted}").url == "/"


@pytest.mark.parametrize(
    "claims",
    [
        {"iss": "https://other.invalid"},
        {"aud": "another-client"},
        {"aud": "another-client", "azp": CLIENT},
        {"exp": int(time.time()) - 120},
        {"aud": [CLIENT, "another-client"], "azp": CLIENT},
        {"aud": [CLIENT, ["another-client"]], "azp": CLIENT},
        {"azp": "another-client"},
        {"exp": None},
        {"nonce": "replayed"},
        {"nonce": None},
        {"nonce": "replayed", "nonce_supported": False},
        {"sub": None},
        {"sub": 17},
        {"sub": "x" * 300},
    ],
    ids=lambda claims: "-".join(claims),
)
def test_a_wrong_token_is_refused(provider, claims):
    provider.claims |= claims
    assert_refused(sign_in(provider), "did not confirm")


@pytest.mark.parametrize(
    "sign",
    [
        lambda claims: jwt.encode({"alg": "RS256", "kid": "one"}, claims, key("someone else")),
        lambda claims: jwt.encode(
            {"alg": "HS256", "kid": "one"}, claims, OctKey.import_key(SECRET)
        ),
        lambda claims: "".join(
            encoded(json.dumps(part).encode()) + "." for part in ({"alg": "none"}, claims)
        ),
        lambda _: "no token",
        lambda _: None,
    ],
)
def test_a_token_needs_the_providers_signature(provider, sign):
    provider.sign, provider.tokens = sign, {"userinfo": PAT | {"iss": provider.issuer}}
    assert_refused(sign_in(provider), "did not confirm")


def test_another_audience_must_be_trusted_and_never_stands_for_us(provider, settings):
    settings.OIDC_OTHER_AUDIENCES = ["project"]
    for audiences, user in (
        ([CLIENT], "pat"),
        (["project", CLIENT], "pat"),
        (["project", CLIENT, "another-client"], None),
        (["project"], None),
    ):
        provider.claims |= {"aud": audiences, "azp": CLIENT}
        assert who(sign_in(provider)) == user, audiences


def test_the_way_back_works_once_and_only_in_the_browser_that_set_out(provider, client):
    back = provider.approve(client.get("/sign-in/sso/").url)
    assert_refused(Client().get(back), "began elsewhere")
    assert_refused(client.get(f"{back}x"), "began elsewhere")
    back = provider.approve(client.get("/sign-in/sso/").url)
    assert who(client.get(back)) == "pat"
    assert client.get(back).status_code == 403


def test_the_providers_refusal_is_not_repeated_on_the_page(provider, client):
    back = provider.approve(client.get("/sign-in/sso/").url)
    response = client.get(f"{back}&error=access_denied&error_description=Telephone")
    assert_refused(response, "did not confirm")
    assert "Telephone" not in response.text


def test_a_provider_that_is_down_or_is_another(provider, client, caplog):
    back = provider.approve(client.get("/sign-in/sso/").url)
    provider.metadata = {"issuer": "https://other.invalid"}
    assert_refused(Client().get("/sign-in/sso/"), "did not confirm")
    assert "check TERMPLAN_OIDC_ISSUER" in caplog.text
    provider.stop()
    for address in (back, "/sign-in/sso/"):
        assert_refused(client.get(address), "does not answer", 503)
    assert client.post("/sign-in/", {"username": "pat", "password": "password"}).url == "/"


def test_a_silent_provider_is_not_waited_for_at_every_click(settings, monkeypatch, caplog):
    monkeypatch.setattr("timetabling.domain.signin.provider.SECONDS_TO_ANSWER", 0.05)
    monkeypatch.setattr("timetabling.domain.signin.provider._resting_until", resting := {})
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings.OIDC_ISSUER = f"http://127.0.0.1:{silent.getsockname()[1]}"
        for waits in (1, 2):
            for _ in range(3):
                assert_refused(Client().get("/sign-in/sso/"), "does not answer", 503)
            assert caplog.text.count("cannot be reached") == waits
            resting[settings.OIDC_ISSUER] -= 15


@pytest.mark.parametrize(
    ("claims", "words"),
    [
        ({"email_verified": False}, "has not confirmed"),
        ({"email_verified": "false"}, "has not confirmed"),
        ({"email_verified": None}, "has not confirmed"),
        ({"email": "stranger@example.edu", "preferred_username": "pat"}, "no account"),
        ({"email": ""}, "no account"),
        ({"email": "\N{KELVIN SIGN}im@example.edu"}, "no account"),
        ({"email": "admin@example.com"}, "never linked by itself"),
        ({"email": "office@example.edu"}, "Several accounts"),
    ],
)
def test_nobody_gets_an_account_that_is_not_surely_theirs(provider, admin_user, claims, words):
    for name, email in (("a", "office"), ("b", "office"), ("kim", "kim")):
        User.objects.create_user(name, f"{email}@example.edu")
    User.objects.create_user("without-address")
    provider.claims |= claims
    assert_refused(sign_in(provider), words)
    assert (User.objects.count(), Identity.objects.count()) == (6, 0)


def test_a_deactivated_account_stays_out(provider):
    for links in (0, 1):
        User.objects.update(is_active=False)
        assert_refused(sign_in(provider), "deactivated")
        assert Identity.objects.count() == links
        User.objects.update(is_active=True)
        assert who(sign_in(provider)) == "pat"


def test_a_trusted_claim_names_the_account_and_may_come_as_user_info(
    provider, settings, admin_user
):
    settings.OIDC_USERNAME_CLAIM = "uid"
    for info, words in (
        ({"sub": "17", "uid": "admin"}, "never linked by itself"),
        ({"sub": "18", "uid": "pat"}, "did not confirm"),
        (PAT, "no account"),
    ):
        provider.user_info = info
        assert_refused(sign_in(provider), words)
    provider.user_info = {"sub": "17", "uid": "PAT"}
    assert who(sign_in(provider)) == "pat"


def test_an_admin_links_and_unlinks_with_their_password(provider, admin_client):
    provider.claims = {"sub": "1"}
    assert admin_client.post("/account/sso/", {"password": "wrong"}).url == "/account/"
    page = admin_client.post("/account/sso/", {"password": "password"})
    assert admin_client.get(provider.approve(page.context["address"])).url == "/account/"
    assert who(sign_in(provider)) == "admin"
    admin_client.post("/account/sso/", {"password": "password", "unlink": ""})
    assert who(sign_in(provider)) is None


def test_a_link_ends_the_invitation_and_a_reset_ends_the_link(provider, admin_client, planner):
    own = f"/api/people/{planner.pk}/"
    invitation = admin_client.post(f"{own}reset/").json()["invitation"]
    session = sign_in(provider)
    assert admin_client.get(own).json().items() >= {("invitation", None), ("single_sign_on", True)}
    assert admin_client.get("/api/people/?only=invited").json()["count"] == 0
    assert "no longer works" in Client().get(invitation, follow=True).text
    assert admin_client.post(f"{own}reset/").json()["single_sign_on"] is False
    assert who(session) is None
