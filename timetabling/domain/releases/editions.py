"""What a release holds, as unsaved rows: frozen from a version, or read from an earlier release."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import solver
from timetabling.domain.dated.meetings import Dated
from timetabling.domain.problems import TermProblem
from timetabling.domain.releases.outlines import outline
from timetabling.domain.releases.schools import mark_options, name_by_subject
from timetabling.domain.sheets.layout import BATCH, Layout
from timetabling.models import Entry, Release, Schedule, Subject, Timetable
from timetabling.snapshot.term import Snapshot
from timetabling.storage.reading import read_for_timetabling

PUBLIC_KINDS = [kind for kind in Subject.Kind if kind is not Subject.Kind.STUDENT]
COPIED = (
    *("first_monday", "weeks", "teaching_dates", "time_zone", "holidays"),
    *("term_id", "title", "version_id", "version_name"),
)


@dataclass
class Edition:
    release: Release
    entries: list[Entry]
    subjects: list[Subject]
    schedules: list[Schedule]

    def save(self) -> Release:
        self.release.save()
        for rows, link in (
            (self.entries, "sheet_id"),
            (self.subjects, "sheet_id"),
            (self.schedules, "release_id"),
        ):
            _insert(rows, link, self.release.pk)
        return self.release


def _insert(rows: list[Any], link: str, release_id: int) -> None:
    for row in rows:
        row.pk = None
        setattr(row, link, release_id)
    if rows:
        type(rows[0]).objects.bulk_create(rows, BATCH)


def copy_of(release: Release) -> Edition:
    return Edition(
        Release(**{name: getattr(release, name) for name in COPIED}),
        list(Entry.objects.filter(sheet=release.pk)),
        list(Subject.objects.filter(sheet=release.pk)),
        list(Schedule.objects.filter(release=release.pk)),
    )


def freeze(
    version: Timetable, built: TermProblem, timetable: solver.Timetable, dated: Dated
) -> Edition:
    term, layout = built.term, Layout(built, timetable, dated)
    snapshot = read_for_timetabling(term.pk)
    holidays = [
        {"name": row.name, "starts_on": str(row.starts_on), "ends_on": str(row.ends_on)}
        for row in term.holidays.all()
    ]
    release = Release(
        term=term,
        title=term.name,
        version=version,
        version_name=version.name,
        holidays=holidays,
        **layout.calendar(),
    )
    subjects = list(layout.subjects(PUBLIC_KINDS))
    outline(subjects, built, snapshot)
    entries = list(layout.entries().values())
    name_by_subject(entries, snapshot)
    mark_options(subjects, entries, built)
    return Edition(release, entries, subjects, _schedules(layout, snapshot))


def _schedules(layout: Layout, snapshot: Snapshot) -> list[Schedule]:
    real = {row.id: row.code for row in snapshot.students if not row.generated}
    years = defaultdict(list)
    for year, student in snapshot.classification_students:
        years[student].append(year)
    _students, ids, attended = layout.kinds[Subject.Kind.STUDENT]
    refs = layout.built.class_ids
    return [
        Schedule(code=real[pk], classes=sorted({refs[c] for c in classes}), years=years[pk])
        for pk, classes in zip(ids, attended, strict=True)
        if pk in real
    ]
