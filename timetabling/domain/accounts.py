"""Accounts, and what they may do."""

from axes.utils import reset as lift_lockout
from django.conf import settings
from django.contrib.auth.models import AnonymousUser, User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.crypto import get_random_string
from rest_framework.authtoken.models import Token

from solver.errors import InputError

ADMIN = "admin"
UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


def is_admin(user: User | AnonymousUser) -> bool:
    """Admins upload, solve, pin, publish and delete. Other accounts only look."""
    return user.is_active and user.is_superuser


def reset_account(
    username: str, *, admin: bool | None = None, password: str = ""
) -> tuple[User, str]:
    """Create the account if need be, and give it a new password."""
    user = User.objects.filter(username=username).first()
    user = user or User(username=username, is_superuser=username == ADMIN)
    if admin is not None:
        user.is_superuser = admin
    password = password or "-".join(get_random_string(5, UNMISTAKABLE) for _ in range(3))
    user.set_password(password)
    user.is_active = True
    try:
        user.full_clean()
    except ValidationError as error:
        raise InputError(
            f'"{username}" cannot be a username', "Use up to 150 letters, digits and @ . + - _"
        ) from error
    user.save()
    lift_lockout(username=username)
    return user, password


def ensure_admin(chosen_password: str = "") -> str | None:
    """Create the first admin, and return its generated password until that is changed."""
    note = settings.DATA_DIR / "first-password"
    user = User.objects.filter(username=ADMIN).first()
    if user is None:
        user, password = reset_account(ADMIN, password=chosen_password)
        if not chosen_password:
            note.touch(mode=0o600)
            note.write_text(password)
    if note.exists() and user.check_password(note.read_text()):
        return note.read_text()
    note.unlink(missing_ok=True)
    return None


@transaction.atomic
def renew_token(user: User) -> str:
    """Return a new API token. The account's previous one stops working."""
    Token.objects.filter(user=user).delete()
    return Token.objects.create(user=user).key
