"""Passwords and tokens."""

from axes.utils import reset as lift_lockout
from django.conf import settings
from django.contrib.auth.models import AnonymousUser, User
from django.db import transaction
from django.utils.crypto import get_random_string
from rest_framework.authtoken.models import Token

ADMIN = "admin"
UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


def is_admin(user: User | AnonymousUser) -> bool:
    return user.is_active and user.is_superuser


@transaction.atomic
def reset_account(username: str, *, password: str = "") -> tuple[User, str]:
    """Give the account a new password, and let it sign in."""
    user = User.objects.get(username=username)
    password = password or "-".join(get_random_string(5, UNMISTAKABLE) for _ in range(3))
    forget_password(user)
    user.set_password(password)
    user.is_active = True
    user.save()
    return user, password


def forget_password(user: User) -> None:
    """Its sessions and its token end too, and any block after failed sign-ins."""
    user.set_unusable_password()
    user.save(update_fields=["password"])
    Token.objects.filter(user=user).delete()
    lift_lockout(username=user.username)


@transaction.atomic
def ensure_admin(chosen_password: str = "") -> str | None:
    """Create the first admin, and return its generated password until that is changed."""
    note = settings.DATA_DIR / "first-password"
    user = User.objects.filter(username=ADMIN).first()
    if user is None:
        User.objects.create_user(ADMIN, is_superuser=True)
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
