"""Links with which people choose their own password: invitations and resets.

Hashing a password for each of thousands of accounts would take an hour, and leave passwords in
a file. A link is signed, not stored, and dies once the password or the email address has changed,
or the account has signed in.
"""

from datetime import timedelta

from django.contrib.auth.models import User
from django.contrib.auth.tokens import PasswordResetTokenGenerator, default_token_generator
from django.urls import reverse
from django.utils.http import base36_to_int, urlsafe_base64_encode

from timetabling.domain.signin.identities import identity_of

RESET_LASTS = timedelta(hours=1)


class ResetTokens(PasswordResetTokenGenerator):
    """Django has one lifetime for every link, and that is the invitations'."""

    key_salt = "termplan.resets"

    def check_token(self, user: User | None, token: str | None) -> bool:
        if not (token and super().check_token(user, token)):
            return False
        age = self._num_seconds(self._now()) - base36_to_int(token.partition("-")[0])
        return age <= RESET_LASTS.total_seconds()


reset_tokens = ResetTokens()


def is_invited(user: User) -> bool:
    return user.is_active and not user.has_usable_password() and not identity_of(user)


def may_reset(user: User) -> bool:
    """Who uses only single sign-on gets no password, which would outlast their leaving."""
    return is_invited(user) or (user.is_active and user.has_usable_password())


def invitation_path(user: User) -> str:
    return _path("welcome", default_token_generator, user)


def reset_path(user: User) -> str:
    return _path("reset", reset_tokens, user)


def _path(route: str, tokens: PasswordResetTokenGenerator, user: User) -> str:
    encoded = urlsafe_base64_encode(str(user.pk).encode())
    return reverse(route, args=[encoded, tokens.make_token(user)])
