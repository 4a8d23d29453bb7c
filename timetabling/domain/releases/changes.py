"""Finding what releases have changed."""

from collections import Counter
from collections.abc import Iterable

from django.db.models import QuerySet

from timetabling.domain.editing.entity import count_of
from timetabling.domain.text import has_words
from timetabling.models import Change, Notice, Release, Subject


def subject_key(kind: str, ref: int) -> str:
    return f" {kind}:{ref} "


def recent_changes(release: Release) -> list[Change]:
    """Those of this release and the term's earlier ones, the latest first."""
    found = Change.objects.filter(release__term=release.term_id, release__lte=release.pk)
    return list(found.prefetch_related("release"))


def find_changes(
    changes: Iterable[Change], *, only: str = "", subject: str = "", text: str = ""
) -> list[Change]:
    """`only` is a kind of change, and `subject` is such as "room:3"."""

    def matches(change: Change) -> bool:
        if only and all(part["kind"] != only for part in change.parts):
            return False
        if subject and subject not in change.subject_keys:
            return False
        said = " ".join([change.name, *(f"{p['before']} {p['after']}" for p in change.parts)])
        return has_words(said, text)

    return list(filter(matches, changes))


def count_kinds(changes: Iterable[Change]) -> dict[Change.Kind, int]:
    counts = Counter(part["kind"] for change in changes for part in change.parts)
    return {kind: counts[kind] for kind in Change.Kind if counts[kind]}


def affected_subjects(
    changes: Iterable[Change], subjects: Iterable[Subject]
) -> list[tuple[Subject, int]]:
    """Those with changes, and how many each has."""
    counts = Counter(key for change in changes for key in change.subject_keys)
    return [(row, n) for row in subjects if (n := counts[f"{row.kind}:{row.ref}"])]


def counted_releases() -> QuerySet[Release]:
    """Each with how many classes it `changed`, and how many notices are in each state."""
    notices = {state: count_of(Notice, "release", state=state) for state in Notice.State.values}
    releases = Release.objects.select_related("created_by")
    return releases.annotate(changed=count_of(Change, "release"), **notices)
