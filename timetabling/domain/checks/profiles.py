"""Everything that decides where and when one class can meet."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver.model import Time
from solver.model.time import bits
from solver.scoring.wording import placement_words, rule_sentence
from timetabling.domain.checks.inspection import Inspection, Reference
from timetabling.domain.checks.room_causes import excluded_rooms
from timetabling.domain.checks.time_causes import excluded_times
from timetabling.domain.sheets.week_names import week_words
from timetabling.models import Class
from timetabling.snapshot.problem import teaching_dates_of
from timetabling.snapshot.term import Snapshot, positions, targets
from timetabling.snapshot.times import TimeOptions
from timetabling.storage.reading import read_without_students


class Option(NamedTuple):
    name: str
    penalty: float


class Excluded(NamedTuple):
    reason: str
    names: list[str]


class ClassRule(NamedTuple):
    message: str
    hard: bool
    classes: list[Reference]


@dataclass(frozen=True, kw_only=True)
class Profile:
    id: int
    term: int
    code: str
    name: str
    course: str
    subpart: str
    parent: Reference | None
    department: str
    limit: int
    min_limit: int | None
    room_count: int
    seats_needed: int
    instructors: list[str]
    cohorts: list[str]
    pinned: str
    committed: bool
    times: list[Option]
    excluded_times: list[Excluded]
    rooms: list[Option]
    excluded_rooms: list[Excluded]
    rules: list[ClassRule]


def time_name(time: Time, teaching: int) -> str:
    return ", ".join(filter(None, [str(time), week_words(time.meetings & teaching, teaching)]))


def allowed_times(klass: Class) -> list[Time]:
    """Those that its patterns or its list give, and that no preference rules out."""
    term = _about(klass)
    row, teachers = term.classes[positions(term.classes)[klass.pk]], targets(term.class_instructors)
    options = TimeOptions(term, teaching_dates_of(term)).of(row, teachers[klass.pk])
    return sorted((time for time, _ in options), key=_in_week_order)


def _in_week_order(time: Time) -> tuple[list[int], int]:
    return list(bits(time.days)), time.start


def _about(klass: Class) -> Snapshot:
    """The term, less the options of other classes, which would take most of the time."""
    term, pk = read_without_students(klass.term_id), klass.pk
    return replace(
        term,
        classes=[row if row.id == pk else row._replace(room_count=0) for row in term.classes],
        listed_times=[row for row in term.listed_times if row.klass_id == pk],
        class_time_patterns=[link for link in term.class_time_patterns if link.owner == pk],
        subpart_time_patterns=[
            link for link in term.subpart_time_patterns if link.owner == klass.subpart_id
        ],
    )


def profile_of(klass: Class) -> Profile:
    term = Inspection(_about(klass))
    problem, c = term.problem, positions(term.term.classes)[klass.pk]
    item, subpart = problem.classes[c], term.term.classes[c].subpart_id
    no_time = list(excluded_times(term, c))
    no_room = list(excluded_rooms(term, c)) if item.room_count else []
    barred_times, barred_rooms = dict(no_time), dict(no_room)
    teaching = teaching_dates_of(term.term)

    def room_name(room: int) -> str:
        return f"{problem.rooms[room].name} ({problem.rooms[room].capacity} seats)"

    times = sorted(item.times, key=lambda option: _in_week_order(option.time))
    return Profile(
        id=klass.pk,
        term=klass.term_id,
        code=item.key,
        name=item.name,
        course=problem.courses[problem.course_of[c]].name if c in problem.course_of else "",
        subpart="" if subpart is None else term.name_of("subparts", subpart),
        parent=None if item.parent is None else term.reference(item.parent),
        department=item.department,
        limit=item.limit,
        min_limit=item.min_limit,
        room_count=item.room_count,
        seats_needed=problem.space_needed(c),
        instructors=[problem.instructors[i].name for i in item.instructors],
        cohorts=[
            cohort.name for cohort in problem.cohorts if c in cohort.classes and not cohort.joins
        ],
        pinned=placement_words(problem, item.pinned) if item.pinned else "",
        committed=item.committed,
        times=[Option(time_name(t, teaching), cost) for t, cost in times if t not in barred_times],
        excluded_times=_by_reason((time_name(t, teaching), why) for t, why in no_time),
        rooms=[Option(room_name(r), cost) for r, cost in item.rooms if r not in barred_rooms],
        excluded_rooms=_by_reason((room_name(room), reason) for room, reason in no_room),
        rules=[
            ClassRule(
                rule_sentence(problem, rule),
                rule.hard,
                [term.reference(other) for other in rule.classes if other != c],
            )
            for rule in sorted(problem.rules, key=lambda rule: not rule.hard)
            if c in rule.classes
        ],
    )


def _by_reason(excluded: Iterable[tuple[str, str]]) -> list[Excluded]:
    names = defaultdict(list)
    for name, reason in excluded:
        names[reason].append(name)
    return [Excluded(*pair) for pair in names.items()]
