"""What an admin ends stays ended, whatever the account's owner is doing at that moment."""

from dataclasses import replace
from datetime import timedelta

import pytest
from django.contrib.auth import password_validation
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.test import Client
from django.utils import timezone

from timetabling.domain.people.accounts import forget_password
from timetabling.domain.people.managing import add_person, change_person
from timetabling.domain.people.persons import Person
from timetabling.domain.signin.links import invitation_path, reset_path
from timetabling.models import ApiToken, AuditEvent

NEW = "plum-kettle-9"


def change(user, **fields):
    user = User.objects.get(pk=user.pk)
    change_person(None, user, replace(Person.of(user), **fields))


def deactivate(user):
    change(user, active=False)


def reset(user):
    forget_password(None, User.objects.get(pk=user.pk))


@pytest.fixture(params=["account page", "reset link"])
def choose_password(request, planner_client, planner, monkeypatch):
    """Hashing is slow, which leaves time for `meanwhile` after the account has been read."""

    def choose(meanwhile):
        path = "/account/"
        if request.param == "reset link":
            path = planner_client.get(reset_path(planner)).url
        monkeypatch.setattr(password_validation, "validate_password", lambda *_: meanwhile(planner))
        form = {"old_password": "password", "new_password1": NEW, "new_password2": NEW}
        return planner_client.post(path, form)

    return choose


def test_a_new_password_does_not_bring_back_a_role(choose_password, planner, admin_user):
    change(planner, role="admin")
    choose_password(lambda user: change(user, role="guest"))
    planner.refresh_from_db()
    assert (planner.is_superuser, planner.check_password(NEW)) == (False, True)


@pytest.mark.parametrize("end", [deactivate, reset])
def test_a_new_password_does_not_undo_an_end(choose_password, planner, end):
    response = choose_password(end)
    planner.refresh_from_db()
    assert not planner.check_password(NEW)
    assert response.status_code == 403
    assert not AuditEvent.objects.filter(action="set-password")


@pytest.mark.parametrize("end", [deactivate, reset])
def test_a_token_that_is_being_made_does_not_outlive_an_end(
    planner_client, planner, monkeypatch, end
):
    monkeypatch.setattr(
        "timetabling.api.accounts.tokens.client_address", lambda _: end(planner) or ""
    )
    assert planner_client.post("/api/token/").status_code == 403
    assert not ApiToken.objects.exists()


def test_reactivating_brings_back_no_session(planner_client, planner, admin_client):
    deactivate(planner)
    change(planner, active=True)
    assert planner_client.get("/api/me/").status_code == 401
    assert admin_client.get("/api/me/").status_code == 200
    assert Client().post("/sign-in/", {"username": "pat", "password": "password"}).url == "/"


def test_reactivating_brings_back_no_invitation(db, client):
    user = add_person(None, Person(username="kim"))
    path = invitation_path(user)
    deactivate(user)
    change(user, active=True)
    assert "no longer works" in client.get(path, follow=True).text


def test_signing_in_clears_away_expired_sessions(planner, client):
    Session.objects.create(pk="old", expire_date=timezone.now() - timedelta(seconds=1))
    client.post("/sign-in/", {"username": "pat", "password": "password"})
    assert [one.pk for one in Session.objects.all()] == [client.session.session_key]


def test_the_sign_in_page_does_not_lead_to_itself(planner_client):
    assert planner_client.get("/sign-in/?next=/sign-in/").url == "/"


def test_no_cache_keeps_an_invitation(admin_client):
    pk = add_person(None, Person(username="kim")).pk
    for path in ("/api/people/", f"/api/people/{pk}/", f"/people/{pk}/", "/people/invitations/"):
        response = admin_client.get(path)
        assert "/welcome/" in response.text
        assert "no-store" in response.get("Cache-Control", "")
