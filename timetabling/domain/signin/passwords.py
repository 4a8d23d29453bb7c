"""The one place where a password is checked."""

from django.contrib.auth import authenticate
from django.contrib.auth.models import User
from django.http import HttpRequest
from django.utils.translation import gettext as _

from timetabling.domain import audit
from timetabling.domain.signin.addresses import client_address
from timetabling.domain.signin.throttling import WRONG_PASSWORDS


def account_with_password(request: HttpRequest, username: str, password: str) -> User | None:
    """After too many wrong ones it raises `TooManyAttemptsError`, for the right one too."""
    username = username.replace("\0", " ")  # in no username, and PostgreSQL would refuse it
    address = client_address(request)
    WRONG_PASSWORDS.check(username, address)
    if user := authenticate(request, username=username, password=password):
        WRONG_PASSWORDS.forgive(username, address)
        return user
    WRONG_PASSWORDS.count(username, address)
    if WRONG_PASSWORDS.wait(username, address):
        known = User.objects.filter(username=username).exists()
        detail = _("Too many wrong passwords, the last from %s") % address
        audit.record(None, audit.Action.BLOCK, username if known else _("Unknown name"), detail)
    return None
