import pytest

from timetabling.domain.people.accounts import ensure_admin, is_admin, reset_account

pytestmark = pytest.mark.django_db


def test_the_first_password_is_shown_until_it_is_changed(settings):
    first = ensure_admin()
    assert first
    assert ensure_admin() == first
    reset_account("admin")
    assert ensure_admin() is None
    assert not (settings.DATA_DIR / "first-password").exists()


def test_a_reset_lifts_the_lockout_and_keeps_the_role(client, admin_user):
    for _ in range(5):
        client.post("/sign-in/", {"username": "admin", "password": "wrong"})
    user, password = reset_account("admin")
    assert client.post("/sign-in/", {"username": "admin", "password": password}).url == "/"
    assert is_admin(user)


def test_guessing_a_password_locks_the_sign_in(client, admin_user):
    for _ in range(5):
        client.post("/sign-in/", {"username": "admin", "password": "wrong"})
    response = client.post("/sign-in/", {"username": "admin", "password": "password"})
    assert response.status_code == 429
    assert "Too many failed sign-ins" in response.text
