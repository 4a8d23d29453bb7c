"""Invitations, for an admin to pass on."""

from collections.abc import Iterable

from django.contrib.auth.models import User
from django.http import HttpRequest

from solver.tables import write_rows
from timetabling.domain.people.persons import Person
from timetabling.domain.signin.addresses import site_address
from timetabling.domain.signin.links import invitation_path, is_invited


def invitation_link(request: HttpRequest, user: User) -> str | None:
    return site_address(request, invitation_path(user)) if is_invited(user) else None


def invitations_file(request: HttpRequest, users: Iterable[User]) -> bytes:
    """CSV for a mail merge."""
    rows = [("username", "name", "email", "role", "code", "link")]
    for user in users:
        if link := invitation_link(request, user):
            p = Person.of(user)
            rows.append((p.username, p.name, p.email, p.role, p.code, link))
    return write_rows(rows)
