import sqlite3
from contextlib import closing

import pytest
from django.db import connection
from django.test import Client

from timetabling.models import ApiToken, AuditEvent


def status_with(token):
    return Client().get("/api/terms/", headers={"Authorization": f"Token {token}"}).status_code


def test_a_token_is_shown_once_and_its_use_is_noted(planner_client):
    assert planner_client.get("/api/token/").json() == {"made_at": None, "used_at": None}
    token = planner_client.post("/account/token/").context["token"]
    assert planner_client.get("/api/token/").json()["used_at"] is None
    assert status_with(token) == 200
    assert (used := planner_client.get("/api/token/").json()["used_at"])
    assert status_with(token) == 200
    assert planner_client.get("/api/token/").json()["used_at"] == used  # no write for each call
    stored = [*ApiToken.objects.values(), *AuditEvent.objects.values()]
    assert token[-20:] not in str(stored) + planner_client.get("/account/").text
    assert status_with(ApiToken.objects.get().digest) == 401


@pytest.mark.parametrize(
    ("by", "revoke"),
    [
        ("pat", lambda client, _: client.delete("/api/token/")),
        ("pat", lambda client, _: client.post("/account/token/", {"revoke": ""})),
        ("admin", lambda client, pk: client.delete(f"/api/people/{pk}/token/")),
        ("admin", lambda client, pk: client.post(f"/people/{pk}/access/", {"action": "revoke"})),
    ],
)
def test_the_owner_or_an_admin_revokes_it(planner_client, planner, admin_client, by, revoke):
    token = planner_client.post("/api/token/").json()["token"]
    assert admin_client.get(f"/api/people/{planner.pk}/").json()["token"]["made_at"]
    revoke(admin_client if by == "admin" else planner_client, planner.pk)
    assert status_with(token) == 401
    events = AuditEvent.objects.values_list("actor", "action", "subject")
    assert list(events) == [(by, "revoke-token", "pat"), ("pat", "make-token", "pat")]


def test_new_tokens_are_limited_and_the_last_one_stays(planner_client):
    tokens = [planner_client.post("/api/token/").json()["token"] for _ in range(20)]
    for path in ("/api/token/", "/account/token/"):
        assert planner_client.post(path).status_code == 429
    assert status_with(tokens[-1]) == 200


@pytest.mark.skipif(connection.vendor != "sqlite", reason="only SQLite has one writer at a time")
def test_a_token_works_while_an_import_holds_the_database(transactional_db, planner_client):
    token = planner_client.post("/api/token/").json()["token"]
    with closing(sqlite3.connect(connection.settings_dict["NAME"])) as importer:
        importer.execute("BEGIN IMMEDIATE")
        assert status_with(token) == 200
