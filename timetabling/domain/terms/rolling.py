"""Rolling a term forward: a new term that starts from an earlier one's data."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from solver.scoring.wording import join
from timetabling.domain.access import Visitor, require_edit
from timetabling.domain.history import record
from timetabling.domain.terms.moving import redated, refitted, still_meets
from timetabling.domain.terms.setting_words import BASICS
from timetabling.domain.terms.settings import usual_term
from timetabling.domain.versions.storing import Contents, read_version, write_version
from timetabling.models import Term, Timetable
from timetabling.models.base import NAME_LENGTH
from timetabling.snapshot.carrying import with_forecast, with_history, without
from timetabling.snapshot.redating import Redating
from timetabling.snapshot.term import Snapshot
from timetabling.storage.pruning import prune
from timetabling.storage.reading import read_snapshot
from timetabling.storage.tables import SETTINGS
from timetabling.storage.writing import store_snapshot

PARTS = {
    "rooms": gettext_lazy("Rooms, with their buildings, features and weekly closures"),
    "instructors": gettext_lazy("Instructors, with their weekly absences"),
    "courses": gettext_lazy("Courses, classes and cohorts"),
    "preferences": gettext_lazy("Preferred times and rooms"),
    "rules": gettext_lazy("Rules"),
    "pins": gettext_lazy("Pinned classes"),
    "curricula": gettext_lazy("Curricula"),
    "history": gettext_lazy("Its students' enrollments, as last year's figures of the curricula"),
    "settings": gettext_lazy("Settings: good days, weights and walking"),
}
# They say how listed times and lessons' periods are read.
OF_THE_COURSES = ("source_format", "days", "periods", "bells", "long_break")


class Rolled(NamedTuple):
    term: Term | None  # None in a preview
    carried: dict[str, int]
    left_behind: list[str]


@transaction.atomic
def roll_forward(
    user: Visitor,
    source: Term,
    *,
    carry: Collection[str] = tuple(PARTS),
    timetable: Timetable | None = None,
    preview: bool = False,
    **basics: Any,
) -> Rolled:
    """`basics` are the new name and dates, and any of the source's hours that should change."""
    require_edit(user, Term())
    if timetable and timetable.term_id != source.pk:
        raise ValidationError({"timetable": _("Choose a version of %s.") % source})
    if timetable and not {"rooms", "courses"} <= set(carry):
        raise ValidationError({"timetable": _("Carry the rooms and the courses with it.")})
    usual = usual_term(**{name: getattr(source, name) for name in BASICS} | basics)
    old = read_snapshot(source.pk)
    known = with_forecast(with_history(old) if "history" in carry else old)
    chosen = without(known, PARTS.keys() - set(carry))
    prune(chosen)
    new, losses = redated(chosen, usual.starts_on, usual.ends_on)
    new = _with_settings(new, usual, carry)
    _drop_broken_rules(old, new)
    left_behind = [*_not_carried(old, new, carry), *losses]
    if preview:
        return Rolled(None, _carried(new), left_behind)
    term = store_snapshot(new)
    if timetable:
        _copy_version(timetable, old, term)
    changes = [(_("Rolled forward from"), "", source.name)]
    changes += ((_("Left behind"), "", words) for words in left_behind)
    record(term, user, "added", term, changes=changes)
    return Rolled(term, _carried(new), left_behind)


def _with_settings(term: Snapshot, usual: Snapshot, carry: Collection[str]) -> Snapshot:
    kept = {*SETTINGS, "weights", "distances"} if "settings" in carry else set()
    kept -= {*BASICS, *OF_THE_COURSES, "source_name"}
    kept |= set(OF_THE_COURSES) if "courses" in carry else set()
    fresh = {*SETTINGS, "weights", "distances"} - kept
    return replace(
        term,
        **{name: getattr(usual, name) for name in fresh},
        time_patterns=refitted(term, usual) or usual.time_patterns,
        date_patterns=term.date_patterns or usual.date_patterns,
        holidays=[
            row
            for row in term.holidays
            if row.ends_on >= usual.starts_on and row.starts_on <= usual.ends_on
        ],
    )


def _drop_broken_rules(old: Snapshot, new: Snapshot) -> None:
    """A rule that has lost a member or a room would no longer say what was meant."""
    broken = {row.rule_id for row in set(old.rule_members) - set(new.rule_members)}
    broken |= {link.owner for link in set(old.rule_rooms) - set(new.rule_rooms)}
    new.rules = [row for row in new.rules if row.id not in broken]
    prune(new)


def _counts(term: Snapshot) -> list[tuple[str, int]]:
    return [
        (_("Rooms"), len(term.rooms)),
        (_("Instructors"), len(term.instructors)),
        (_("Courses"), len(term.offerings)),
        (_("Classes"), len(term.classes)),
        (_("Cohorts"), len(term.cohorts)),
        (_("Preferences"), len(term.time_preferences) + len(term.room_preferences)),
        (_("Rules"), len(term.rules)),
        (_("Pins"), len(term.pins)),
        (_("Curricula"), len(term.curricula)),
        (_("Past enrollments"), len(term.past_enrollments)),
    ]


def _carried(term: Snapshot) -> dict[str, int]:
    """What few terms have is named only if this one does."""
    rare = {
        _("Subjects"): len(term.subjects),
        _("Forecast students"): len(term.expected_students),
        _("Exam records"): len(term.exam_records),
    }
    return dict(_counts(term)) | {what: rows for what, rows in rare.items() if rows}


def _not_carried(old: Snapshot, new: Snapshot, carry: Collection[str]) -> Iterator[str]:
    for (what, before), (_what, after) in zip(_counts(old), _counts(new), strict=True):
        if after < before:
            figures = {"what": what, "lost": before - after, "all": before}
            yield _("%(what)s: %(lost)d of %(all)d.") % figures
    if old.subject_courses and not new.subject_courses:
        yield _("Subjects, the forecast and exam records. They come along with the courses.")
    if old.registrations and new.expected_students:
        yield _("Registered students. They are the new forecast: update it, and add the beginners.")
    elif students := sum(not row.retired for row in old.students):
        yield _("Students: %d. Generate new ones from the curricula, or import them.") % students
    if holidays := [row.name for row in old.holidays if row not in new.holidays]:
        yield _("Holidays: %s. Add the new term's own.") % join(holidays)
    if "settings" not in carry:
        yield _("Settings. The new term has the usual ones.")


def _copy_version(version: Timetable, old: Snapshot, term: Term) -> None:
    """Rows were stored in their order. The new term has no students to seat."""
    dates = Redating(old, term.starts_on, term.ends_on)

    def new_ids(rows: Any, stored: Any) -> dict[int, int]:
        pks = stored.order_by("pk").values_list("pk", flat=True)
        return dict(zip((row.id for row in rows), pks, strict=True))

    classes, rooms = new_ids(old.classes, term.classes), new_ids(old.rooms, term.rooms)
    placements = {
        classes[pk]: (replace(time, dates=moved), [rooms[room] for room in used])
        for pk, (time, used) in read_version(version).placements.items()
        if still_meets(time, moved := dates.of_meeting(time.dates))
    }
    name = (_("Timetable of %s") % old.name)[:NAME_LENGTH]
    write_version(Timetable(term=term, name=name), Contents(placements, []))
