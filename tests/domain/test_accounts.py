import pytest

from solver import InputError
from timetabling.domain.accounts import ensure_admin, is_admin, reset_account

pytestmark = pytest.mark.django_db


def test_the_first_password_is_shown_until_it_is_changed(settings):
    first = ensure_admin()
    assert first
    assert ensure_admin() == first
    reset_account("admin")
    assert ensure_admin() is None
    assert not (settings.DATA_DIR / "first-password").exists()


def test_a_reset_lifts_the_lockout_and_keeps_the_role(client):
    reset_account("ada", admin=True)
    for _ in range(5):
        client.post("/sign-in/", {"username": "ada", "password": "wrong"})
    user, password = reset_account("ada")
    assert client.post("/sign-in/", {"username": "ada", "password": password}).url == "/"
    assert is_admin(user)


def test_a_new_account_only_looks():
    assert not is_admin(reset_account("ada")[0])


def test_a_wrong_username_is_explained():
    with pytest.raises(InputError, match="cannot be a username"):
        reset_account("two words")
