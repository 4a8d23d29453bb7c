"""A published university with its visitors, and the addresses that they ask for.

The synthetic university has no curricula, so programmes come from the faculty beside it.
"""

import json
from collections import defaultdict
from pathlib import Path
from random import Random
from typing import Any
from urllib.parse import urlencode

from synthetic_terms import store_synthetic

# Each kind's share of the requests. Within a kind, no address is more popular than another.
SHARES = {
    "programme": 15,
    "course": 15,
    "room": 5,
    "instructor": 5,
    "search": 10,
    "personal link": 15,
    "signed in": 5,
    "public feed": 10,
    "secret feed": 20,
}
SELECTIONS, ACCOUNTS, SEARCHES = 2000, 1000, 1000
VIEWS = ("", "?week=4", "?week=all")


def prepare(folder: Path, scale: float) -> None:
    """Write the data directory, a file to upload, and site.json."""
    university = store_synthetic(folder / "data", "university", scale, folder / "term.xml")
    faculty = store_synthetic(folder / "data", "faculty", min(1, scale))
    from django.db import connection, transaction

    from timetabling.domain.people.accounts import ensure_admin
    from timetabling.domain.releases.publishing import publish_timetable
    from timetabling.models import Timetable

    release, other = (
        publish_timetable(Timetable.objects.get(pk=v[0])) for v in (university, faculty)
    )
    addresses: dict[str, list[tuple[str, str]]] = defaultdict(list)
    _add_public(addresses, release.term_id, [*release.subjects.all()])
    _add_public(addresses, other.term_id, [*other.subjects.filter(kind="classification")])
    with transaction.atomic():
        _add_personal(addresses, release)
    password = ensure_admin("")
    site = {
        "term": release.term_id,
        "next": [university[1], faculty[1]],
        "password": password,
        "addresses": addresses,
    }
    site["students"] = release.schedules.count()
    connection.close()
    (folder / "site.json").write_text(json.dumps(site))


def _add_public(
    addresses: dict[str, list[tuple[str, str]]], term: int, subjects: list[Any]
) -> None:
    base, words = f"/timetables/{term}/", set()
    for subject in subjects:
        if subject.classes:
            path = f"{base}{subject.kind}/{subject.ref}/"
            kind = subject.kind if subject.kind in SHARES else "programme"
            addresses[kind] += [(path + view, "") for view in VIEWS]
            addresses["public feed"].append((path + "calendar.ics", ""))
            words |= {subject.name[:length] for length in (2, 4, 6, 9, 12)}  # as one types
    typed = Random(0).sample(sorted(words), min(SEARCHES, len(words)))
    addresses["search"] += [(f"{base}?{urlencode({'q': text})}", "") for text in typed]


def _add_personal(addresses: dict[str, list[tuple[str, str]]], release: Any) -> None:
    """Each is of another student's classes."""
    from django.conf import settings
    from django.contrib.auth.models import AnonymousUser, User
    from django.test import Client

    from timetabling.domain.feeds.links import link_path, make_link
    from timetabling.models import Profile

    courses = {e.ref: [course["id"] for course in e.courses] for e in release.entries.all()}
    seated = [schedule for schedule in release.schedules.all() if schedule.classes]
    students = Random(0).sample(seated, min(len(seated), SELECTIONS + ACCOUNTS))
    for student in students[:ACCOUNTS]:
        user, browser = User.objects.create(username=f"student-{student.pk}"), Client()
        Profile.objects.create(user=user, role="student", code=student.code)
        browser.force_login(user, "django.contrib.auth.backends.ModelBackend")
        cookie = browser.cookies[settings.SESSION_COOKIE_NAME]
        addresses["signed in"].append(("/me/", f"{cookie.key}={cookie.value}"))
        addresses["secret feed"].append((link_path(make_link(release, user)), ""))
    for student in students[ACCOUNTS:]:
        taken = sorted({course for ref in student.classes for course in courses[ref]})
        kept = release.term.selections.create(courses=taken, classes=student.classes)
        path = f"/timetables/{release.term_id}/personal/{kept.key}/"
        addresses["personal link"].append((path, ""))
        addresses["secret feed"].append((link_path(make_link(release, AnonymousUser(), kept)), ""))
