"""Whom a release affects, and what it changes for each of them."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from timetabling.domain.releases.differences import Differences
from timetabling.domain.releases.editions import Edition
from timetabling.domain.releases.meetings import meeting_words
from timetabling.domain.roles import Role, own_code
from timetabling.models import Notice, Subject

Person = tuple[Role, str | None]  # an instructor or a student, and their code


@dataclass
class Affected:
    notices: list[Notice]
    instructors: int = 0
    students: int = 0
    unreachable: int = 0  # of both: those without an active account that has an address


def _classes(edition: Edition) -> dict[Person, set[int]]:
    teaching = (row for row in edition.subjects if row.kind == Subject.Kind.INSTRUCTOR)
    found: dict[Person, set[int]] = {(Role.INSTRUCTOR, r.code): set(r.classes) for r in teaching}
    return found | {(Role.STUDENT, row.code): set(row.classes) for row in edition.schedules}


def _items(moved: Differences, was: set[int], now: set[int]) -> Iterator[dict]:
    was, now = was & moved.was.keys(), now & moved.now.keys()
    for ref in sorted(was | now):
        entry = moved.now.get(ref) or moved.was[ref]
        if ref not in was:
            lines = [_("Added: %s") % meeting_words(entry, moved.new.release)]
        elif ref not in now:
            words = _("No longer yours: %s") if ref in moved.now else _("Cancelled: %s")
            lines = [words % meeting_words(moved.was[ref], moved.old.release)]
        elif change := moved.changes.get(ref):
            lines = [_("%(label)s: now %(after)s (was %(before)s)") % p for p in change.lines]
        else:
            continue
        yield {"name": entry.name, "lines": lines}


def find_affected(moved: Differences) -> Affected:
    was, now = _classes(moved.old), _classes(moved.new)
    pairs = {who: (was.get(who, set()), now.get(who, set())) for who in was | now}
    people = {
        who
        for who, (a, b) in pairs.items()
        if any(ref in moved.changes for ref in a & b)
        or not moved.was.keys().isdisjoint(a - b)
        or not moved.now.keys().isdisjoint(b - a)
    }
    accounts = User.objects.filter(is_active=True, profile__code__gt="").exclude(email="")
    notices, reached = [], set()
    for user in accounts.select_related("profile").order_by("pk"):
        for role in (Role.INSTRUCTOR, Role.STUDENT):
            if (who := (role, own_code(user, role))) in people:
                notices.append(Notice(user=user, changes=list(_items(moved, *pairs[who]))))
                reached.add(who)
    students = sum(role == Role.STUDENT for role, _code in people)
    return Affected(notices, len(people) - students, students, len(people - reached))
