"""API tokens. An account has at most one, and only its hash is stored."""

import secrets
from contextlib import suppress
from datetime import timedelta
from hashlib import sha256

from django.contrib.auth.models import User
from django.db import OperationalError, transaction
from django.utils import timezone

from timetabling.domain import audit
from timetabling.domain.history import Author
from timetabling.domain.jobs.write_lock import short_patience
from timetabling.domain.signin.sessions import hold_account
from timetabling.domain.signin.throttling import NEW_TOKENS
from timetabling.models import ApiToken

PREFIX = "termplan_"  # lets a scanner find one that has leaked
USE_NOTED_EVERY = timedelta(minutes=1)


@transaction.atomic
def renew_token(user: User, address: str = "") -> str:
    """Return a new token. The account's previous one stops working."""
    hold_account(user)  # two at once take turns
    NEW_TOKENS.spend(user.username, address)
    revoke_token(user, user)
    token = PREFIX + secrets.token_hex(32)
    ApiToken.objects.create(user=user, digest=_digest(token))
    audit.record(user, audit.Action.MAKE_TOKEN, user)
    return token


@transaction.atomic
def revoke_token(by: Author, user: User) -> None:
    if ApiToken.objects.filter(user=user).delete()[0]:
        audit.record(by, audit.Action.REVOKE_TOKEN, user)


def token_of(user: User) -> ApiToken | None:
    return getattr(user, "api_token", None)


def use_token(token: str) -> ApiToken | None:
    tokens = ApiToken.objects.select_related("user")
    found, now = tokens.filter(digest=_digest(token), user__is_active=True).first(), timezone.now()
    if found and (found.used_at is None or now - found.used_at >= USE_NOTED_EVERY):
        # An import may hold an SQLite database, and whoever asks for its progress must not wait.
        with suppress(OperationalError), short_patience():
            tokens.filter(pk=found.pk).update(used_at=now)
            found.used_at = now
    return found


def _digest(token: str) -> str:
    """256 random bits cannot be guessed, so the hash needs neither salt nor slowness."""
    return sha256(token.encode()).hexdigest()
