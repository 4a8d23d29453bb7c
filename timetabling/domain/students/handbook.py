"""A release in memory. It never changes, so each process reads it once."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from datetime import date, datetime
from hashlib import blake2b
from threading import Lock
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from django.shortcuts import get_object_or_404
from django.utils import timezone

from timetabling.domain.releases.changes import recent_changes
from timetabling.domain.roles import Visitor
from timetabling.domain.sheets.browsing import MOST_WORDS, YEARS
from timetabling.domain.text import fold
from timetabling.domain.visibility import Stamp, visible_stamp
from timetabling.models import Change, Entry, Release, Subject

Kind = Subject.Kind
Derived = TypeVar("Derived")
KEPT = 6
UNSEEN = {"_state", "id", "sheet_id", "students", "time_penalty", "room_penalty"}  # on no page
PROGRAMMES = (Kind.CLASSIFICATION, Kind.COMBINATION, Kind.COHORT)


class Handbook:
    """Threads share it, so nothing in it may be changed."""

    def __init__(self, release: Release) -> None:
        self.release = release
        self.entries = {entry.ref: entry for entry in release.entries.defer("search")}
        self.subjects = {(one.kind, one.ref): one for one in release.subjects.all()}
        offered = [s for s in self.subjects.values() if s.classes or s.kind not in YEARS]
        self._offered = [(one.search, one) for one in offered]
        present = {one.kind for one in offered}
        self.kinds = [kind for kind in Kind if kind in present]
        self._derived: dict[Hashable, Any] = {}
        self.changes = recent_changes(release)
        self._changes_by: dict[str | int, list[int]] = defaultdict(list)
        for index, change in enumerate(self.changes):
            self._changes_by[change.ref].append(index)
            for key in change.subject_keys:
                self._changes_by[key].append(index)

    def classes(self, refs: Iterable[int]) -> list[Entry]:
        """In order of name, without those that the release does not hold."""
        return sorted((self.entries[r] for r in self.entries.keys() & refs), key=lambda e: e.id)

    def changes_to(self, keys: Iterable[str | int]) -> list[Change]:
        """Of classes, by `ref`, or of subjects, by a key such as "room:3". The latest first."""
        found = {index for key in keys for index in self._changes_by.get(key, ())}
        return [self.changes[index] for index in sorted(found)]

    def once(self, key: Hashable, derive: Callable[..., Derived], *args: object) -> Derived:
        """For what follows from the release alone. Keys must be few: never a visitor's input."""
        if key not in self._derived:
            self._derived[key] = derive(*args)
        return self._derived[key]

    def digest_of(self, ref: int) -> bytes:
        """The same in every release in which the class is the same."""
        return self.once(("digest", ref), _digest, self.entries.get(ref))

    def course(self, ref: int) -> Subject | None:
        return self.subjects.get((Kind.COURSE, ref))

    def named(self, key: str) -> Subject | None:
        """The subject with a key such as "room:3"."""
        kind, _colon, ref = key.partition(":")
        return self.subjects.get((kind, int(ref))) if ref.isdecimal() and len(ref) < 20 else None

    def find(self, query: str, kinds: Iterable[str]) -> list[Subject]:
        """Those that hold every word. A name that begins with the first word comes first."""
        words, wanted = fold(query).split()[:MOST_WORDS], set(kinds)
        pairs = self._offered
        for word in words:
            pairs = [pair for pair in pairs if word in pair[0]]
        found = [one for _search, one in pairs if one.kind in wanted]
        first = words[0] if words else ""
        return sorted(found, key=lambda one: not one.search.startswith(first))

    def now(self) -> datetime:
        return timezone.now().astimezone(ZoneInfo(self.release.time_zone))

    def day_of(self, day: date) -> int:
        return (day - self.release.first_monday).days

    def holiday_on(self, day: date) -> str:
        holidays, text = self.release.holidays, day.isoformat()
        return next((h["name"] for h in holidays if h["starts_on"] <= text <= h["ends_on"]), "")


def _digest(entry: Entry | None) -> bytes:
    said = repr([item for item in (vars(entry) if entry else {}).items() if item[0] not in UNSEEN])
    return blake2b(said.encode(), digest_size=12).digest()


_handbooks: dict[tuple[int, datetime], Handbook] = {}
_reading = Lock()  # a crowd that follows a new release reads it once


def visible_handbook(user: Visitor, term_id: int) -> Handbook:
    """Of the current release of a term. Raises Http404 or SignInNeededError."""
    return handbook_at(visible_stamp(user, term_id))


def handbook_at(stamp: Stamp) -> Handbook:
    key = stamp.release, stamp.created_at
    with _reading:
        handbook = _handbooks.pop(key, None) or Handbook(get_object_or_404(Release, pk=key[0]))
        _handbooks[key] = handbook
        if len(_handbooks) > KEPT:
            del _handbooks[next(iter(_handbooks))]
    return handbook
