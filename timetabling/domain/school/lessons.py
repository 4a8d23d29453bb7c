"""Listing, saving and removing what a school's groups have of each subject."""

from dataclasses import dataclass

from django.db import transaction
from django.utils.translation import gettext as _

from solver import InputError
from timetabling.domain.access import Visitor
from timetabling.domain.history import record
from timetabling.domain.school.bells import begin_edit
from timetabling.models import Offering, Term
from timetabling.snapshot.lesson_rows import with_lessons
from timetabling.snapshot.lessons import Lessons, check_lessons, lessons_of
from timetabling.snapshot.term import Snapshot
from timetabling.storage.pruning import prune
from timetabling.storage.reading import read_without_students
from timetabling.storage.updating import update_term


@dataclass(frozen=True)
class Named:
    """Lessons, with the names of what they refer to."""

    lessons: Lessons
    groups: str
    teachers: str
    room: str

    @property
    def periods(self) -> int:
        return sum(self.lessons.lengths)

    @property
    def words(self) -> dict[str, str]:
        return {
            _("Group"): self.groups,
            _("Subject"): self.lessons.subject,
            _("Teacher"): self.teachers,
            _("Periods"): self.lessons.split,
            _("Room"): self.room,
            _("In this order"): _("yes") if self.lessons.in_order else "",
        }


class Register:
    """A term's lessons, as they are stored now."""

    def __init__(self, term: Term) -> None:
        self.term = read_without_students(term.pk)
        self.lessons = lessons_of(self.term)
        self._names = {
            table: {row.id: row.name or row.code for row in getattr(self.term, table)}
            for table in ("cohorts", "instructors", "rooms", "room_groups")
        }

    def find(self, pk: int | None) -> Lessons | None:
        return next((one for one in self.lessons if one.id == pk), None)

    def named(self, one: Lessons) -> Named:
        place = () if one.room_group is None else (one.room_group,)
        rooms = self._of("rooms", one.rooms) + self._of("room_groups", place)
        lists = self._of("cohorts", one.groups), self._of("instructors", one.teachers), rooms
        return Named(one, *map(", ".join, lists))

    def _of(self, table: str, ids: tuple[int, ...]) -> list[str]:
        if not self._names[table].keys() >= set(ids):
            raise InputError(
                _("A group, teacher or room is not in this term"), _("Choose another.")
            )
        return [self._names[table][pk] for pk in ids]


@transaction.atomic
def save_lessons(user: Visitor, term: Term, new: Lessons) -> Lessons:
    """Add them, or replace those with their id."""
    begin_edit(user, term)
    register = Register(term)
    old, named = register.find(new.id), register.named(new)
    if new.id is not None and old is None:
        raise InputError(_("Someone else has removed these lessons"), _("Add them again."))
    if any(one.key == new.key and one is not old for one in register.lessons):
        names = {"group": named.groups, "subject": new.subject}
        cause = _("%(group)s has %(subject)s already") % names
        raise InputError(cause, _("Change those lessons, or give these another subject."))
    check_lessons(new, register.term)
    _store(term, register.term, with_lessons(register.term, [new]))
    saved = next(one for one in Register(term).lessons if one.key == new.key)
    before = register.named(old).words if old else {}
    changes = [(k, before.get(k, ""), v) for k, v in named.words.items() if before.get(k, "") != v]
    if changes:
        course = Offering.objects.get(pk=saved.id or 0)
        record(term, user, "changed" if old else "added", course, changes=changes)
    return saved


@transaction.atomic
def remove_lessons(user: Visitor, term: Term, pk: int) -> None:
    begin_edit(user, term)
    register = Register(term)
    if old := register.find(pk):
        changes = [(what, was, "") for what, was in register.named(old).words.items() if was]
        record(term, user, "removed", Offering.objects.get(pk=pk), changes=changes)
        _store(term, register.term, with_lessons(register.term, [], [pk]))


def _store(term: Term, before: Snapshot, after: Snapshot) -> None:
    prune(after)
    update_term(term, before, after)
