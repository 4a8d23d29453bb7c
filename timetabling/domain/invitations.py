"""Links with which people choose their own password.

Hashing a password for each of thousands of accounts would take an hour, and leave passwords in
a file. A link is signed, not stored, and dies once the password has changed.
"""

from collections.abc import Iterable

from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from solver.tables import write_rows
from timetabling.domain.persons import Person


def is_invited(user: User) -> bool:
    return user.is_active and not user.has_usable_password()


def invitation_link(request: HttpRequest, user: User) -> str | None:
    if not is_invited(user):
        return None
    parts = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    return request.build_absolute_uri(reverse("welcome", args=parts))


def invitations_file(request: HttpRequest, users: Iterable[User]) -> bytes:
    """CSV for a mail merge."""
    rows = [("username", "name", "email", "role", "code", "link")]
    for user in users:
        if link := invitation_link(request, user):
            p = Person.of(user)
            rows.append((p.username, p.name, p.email, p.role, p.code, link))
    return write_rows(rows)
