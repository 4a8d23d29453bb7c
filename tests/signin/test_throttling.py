import base64
from datetime import timedelta

import pytest
from django.db.models import F
from django.test import Client, RequestFactory

from timetabling.domain.signin.addresses import client_address
from timetabling.models import Attempt, AuditEvent


def by_form(client, password, name="pat", **headers):
    return Client().post("/sign-in/", {"username": name, "password": password}, **headers)


def by_basic(client, password, name="pat", path="/api/me/", method="GET", **headers):
    credentials = base64.b64encode(f"{name}:{password}".encode()).decode()
    return Client().generic(method, path, HTTP_AUTHORIZATION=f"Basic {credentials}", **headers)


def by_new_token(client, password):
    return by_basic(client, password, path="/api/token/", method="POST")


def by_change(client, password):
    new = dict.fromkeys(("new_password1", "new_password2"), "plum-kettle-9")
    return client.post("/account/", {"old_password": password} | new)


def by_linking(client, password):
    return client.post("/account/sso/", {"password": password})


WAYS = (by_form, by_basic, by_new_token, by_change, by_linking)


def test_every_way_in_counts_towards_one_block_which_ends(planner_client):
    assert all(way(planner_client, "wrong").status_code != 429 for way in WAYS)
    for way in WAYS:
        response = way(planner_client, "password")
        assert response.status_code == 429
        assert 0 < int(response["Retry-After"]) <= 600
    assert "Too many failed" in by_basic(None, "password").json()["detail"]
    assert [str(event) for event in AuditEvent.objects.all()] == ["Blocked sign-ins: pat"]
    Attempt.objects.update(at=F("at") - timedelta(minutes=10))
    assert by_basic(None, "password").status_code == 200


def test_the_right_password_starts_the_count_again(planner):
    for password in ["wrong"] * 4 + ["password"] + ["wrong"] * 4:
        by_basic(None, password)
    assert by_basic(None, "password").status_code == 200


def test_an_unknown_name_is_blocked_alike_and_is_not_stored(db):
    assert [by_basic(None, "x", "my-password\0").status_code for _ in range(6)] == [401] * 5 + [429]
    assert "my-password" not in str([*Attempt.objects.values(), *AuditEvent.objects.values()])


def test_behind_a_proxy_each_visitor_has_their_own_count(planner, settings):
    settings.PROXIES = 1
    for forged in range(5):
        by_form(None, "wrong", HTTP_X_FORWARDED_FOR=f"198.51.100.{forged}, 192.0.2.1")
    assert by_form(None, "password", HTTP_X_FORWARDED_FOR="192.0.2.1").status_code == 429
    assert by_form(None, "password", HTTP_X_FORWARDED_FOR="192.0.2.2").status_code == 302


def test_many_addresses_or_many_names_are_blocked_too(planner, admin_user):
    for number in range(30):
        assert by_basic(None, "x", "admin", REMOTE_ADDR=f"192.0.2.{number}").status_code == 401
    assert by_basic(None, "password", "admin").status_code == 429
    for number in range(100):
        assert by_basic(None, "x", f"name{number}").status_code == 401
    assert by_basic(None, "password").status_code == 429
    assert by_basic(None, "password", REMOTE_ADDR="192.0.2.1").status_code == 200


@pytest.mark.parametrize(
    ("proxies", "header", "address"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
        (1, "192.0.2.1:4711", "192.0.2.1"),
        (2, "198.51.100.9, 192.0.2.1, 192.0.2.200", "192.0.2.1"),
        (2, "192.0.2.1", "127.0.0.1"),
        (1, "[2001:db8::7]:4711", "2001:db8::/64"),
        (1, "::ffff:192.0.2.1", "192.0.2.1"),
    ],
)
def test_the_address_of_a_request(settings, proxies, header, address):
    settings.PROXIES = proxies
    assert client_address(RequestFactory().get("/", HTTP_X_FORWARDED_FOR=header)) == address
