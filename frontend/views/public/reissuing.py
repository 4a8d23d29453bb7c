"""Most pages of a new release differ from the last one's only where they name the release."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from django.template.loader import render_to_string

from timetabling.domain.students.handbook import PROGRAMMES, Handbook
from timetabling.domain.students.programmes import courses_of
from timetabling.domain.students.timetables import Shown
from timetabling.models import Release

MENTION = re.compile(rb"<(t?span) data-release>[^<]*</\1>")


class Lasting(NamedTuple):
    """A page that need not be made, if one with the same `basis` is kept."""

    basis: object
    release: Release
    make: Callable[[], Any]


def basis_of(shown: Shown) -> object:
    """All that a timetable's page takes from its release, but for the number and the date."""
    handbook, subject, changes = shown.handbook, shown.subject, shown.changes()
    refs = [*(entry.ref for entry in shown.entries), *(change.ref for change in changes)]
    basis: list[object] = [_of_term(handbook), shown.name, shown.notes, shown.sections]
    basis += [shown.can_narrow, [(change.pk, change.release.created_at) for change in changes]]
    if subject:
        basis.append(subject.seats)
    for one in courses_of(handbook, subject) if subject and subject.kind in PROGRAMMES else ():
        basis.append((one.course.ref, one.course.name, one.role, one.one_of, len(one.entries)))
        refs += one.refs
    return basis, len(shown.entries), [handbook.digest_of(ref) for ref in refs]


def _of_term(handbook: Handbook) -> object:
    release = handbook.release
    dates = release.first_monday, release.weeks, release.teaching_dates, release.holidays
    return release.series, release.title, release.time_zone, dates


def reissue(page: bytes, release: Release, language: str | None) -> bytes:
    mentions = _mentions(release, release.created_at, language)
    return MENTION.sub(lambda found: mentions[found[1]], page)


@lru_cache(maxsize=16)
def _mentions(release: Release, *_key: object) -> dict[bytes, bytes]:
    both = render_to_string("public/mentions.html", {"release": release}).encode()
    return {found[1]: found[0] for found in MENTION.finditer(both)}
