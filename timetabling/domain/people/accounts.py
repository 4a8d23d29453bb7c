"""Ending passwords, and the first admin."""

from django.conf import settings
from django.contrib.auth.models import AnonymousUser, User
from django.db import transaction
from django.utils.crypto import get_random_string
from django.utils.translation import gettext

from timetabling.domain import audit
from timetabling.domain.history import Author
from timetabling.domain.roles import Role
from timetabling.domain.signin.identities import unlink_identity
from timetabling.domain.signin.sessions import end_sessions, hold_account
from timetabling.domain.signin.throttling import WRONG_PASSWORDS
from timetabling.domain.signin.tokens import revoke_token

ADMIN = "admin"
UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


def is_admin(user: User | AnonymousUser) -> bool:
    return user.is_active and user.is_superuser


@transaction.atomic
def reset_account(username: str, *, password: str = "") -> tuple[User, str]:
    """Give the account a new password, and let it sign in."""
    user = User.objects.get(username=username)
    password = password or "-".join(get_random_string(5, UNMISTAKABLE) for _ in range(3))
    if not user.is_active:
        audit.record(None, audit.Action.CHANGE_ACCOUNT, user, gettext("Reactivated"))
    forget_password(None, user)
    user.set_password(password)
    user.is_active = True
    user.save()
    return user, password


@transaction.atomic
def choose_password(user: User, password: str) -> None:
    """Only the password is written: an admin may have changed the rest since it was read."""
    hold_account(user)
    user.set_password(password)
    user.save(update_fields=["password"])


def shut_out(by: Author, user: User) -> None:
    """End what would otherwise work again once a deactivated account is reactivated."""
    revoke_token(by, user)
    end_sessions(user)
    if not user.has_usable_password():
        user.set_unusable_password()  # a new one, which ends the invitation
        user.save(update_fields=["password"])


def forget_password(by: Author, user: User) -> None:
    """Its sessions end with it, as each holds a hash of the password."""
    user.set_unusable_password()
    user.save(update_fields=["password"])
    audit.record(by, audit.Action.RESET_PASSWORD, user)
    end_other_ways_in(by, user)


def end_other_ways_in(by: Author, user: User) -> None:
    """What a thief of the old password may have set up, and any block after failed sign-ins."""
    revoke_token(by, user)
    unlink_identity(by, user)
    WRONG_PASSWORDS.forgive(user.username)


@transaction.atomic
def ensure_admin(chosen_password: str = "") -> str | None:
    """Create the first admin, and return its generated password until that is changed."""
    note = settings.DATA_DIR / "first-password"
    user = User.objects.filter(username=ADMIN).first()
    if user is None:
        User.objects.create_user(ADMIN, is_superuser=True)
        audit.record(None, audit.Action.ADD_ACCOUNT, ADMIN, str(Role.ADMIN.label))
        user, password = reset_account(ADMIN, password=chosen_password)
        if not chosen_password:
            note.touch(mode=0o600)
            note.write_text(password)
    if note.exists() and user.check_password(note.read_text()):
        return note.read_text()
    note.unlink(missing_ok=True)
    return None
