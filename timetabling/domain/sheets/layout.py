"""Laying a timetable out as a sheet."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from operator import or_
from typing import Any

import solver
from solver.model.cohorts import week_of
from solver.model.time import bits, mask_of
from solver.scoring.placements import option_penalties
from timetabling.domain.curricula.audiences import Audiences
from timetabling.domain.dated.meetings import Dated, Meeting, meetings_of, weekly
from timetabling.domain.problems import TermProblem
from timetabling.domain.sheets.browsing import YEARS
from timetabling.domain.text import fold, natural_order
from timetabling.domain.versions.storing import time_columns
from timetabling.models import Entry, Sheet, Subject

BATCH = 2000
FAIR_SHARE = 0.2
NO_TIME = solver.Time(0, 0, 0, 0)
Kind = Subject.Kind


class Layout:
    """The entries and subjects of one timetable."""

    def __init__(self, built: TermProblem, timetable: solver.Timetable, dated: Dated) -> None:
        self.dated = dated
        self.built, self.timetable, self.problem = built, timetable, built.problem
        problem = built.problem
        given = timetable.enrollments or [()] * len(problem.students)
        in_room: list[list[int]] = [[] for _ in problem.rooms]
        for index, placement in enumerate(timetable.placements):
            visited = {room for meeting in dated.listed(index) for room in meeting.rooms}
            for room in visited.union(placement.rooms) if placement else ():
                in_room[room].append(index)
        attended = [(*c, *s.attends) for s, c in zip(problem.students, given, strict=True)]
        groups = problem.cohorts[: len(built.cohort_ids)]
        # For each kind: the problem's parts, their ids, and the classes of each.
        self.kinds: dict[Kind, tuple[Sequence[Any], Sequence[int], Sequence[Sequence[int]]]] = {
            Kind.COHORT: (groups, built.cohort_ids, [group.classes for group in groups]),
            Kind.ROOM: (problem.rooms, built.room_ids, in_room),
            Kind.INSTRUCTOR: (problem.instructors, built.instructor_ids, problem.taught_by),
            Kind.COURSE: (
                problem.courses,
                built.offering_ids,
                [c.classes for c in problem.courses],
            ),
            Kind.STUDENT: (problem.students, built.student_ids, attended),
        }
        self.audiences = Audiences(built, attended)
        for kind in YEARS:
            found = self.audiences.of_kind(kind)
            self.kinds[kind] = found, [a.ref for a in found], [sorted(a.classes) for a in found]

    def calendar(self) -> dict[str, Any]:
        """A sheet's own fields."""
        term = self.built.term
        return {
            "first_monday": term.first_monday,
            "weeks": term.weeks,
            "teaching_dates": _teaching_dates(self.problem),
            "time_zone": term.time_zone,
        }

    def save_entries(self, sheet: Sheet) -> dict[int, Entry]:
        """Return the entries by their classes' indexes."""
        entries = self.entries()
        for entry in entries.values():
            entry.sheet = sheet
        Entry.objects.bulk_create(entries.values(), BATCH)
        return entries

    def entries(self) -> dict[int, Entry]:
        courses, rooms, instructors, cohorts = map(
            self._of_each_class, (Kind.COURSE, Kind.ROOM, Kind.INSTRUCTOR, Kind.COHORT)
        )
        attended, heads = enumerate(self.kinds[Kind.STUDENT][2]), self.built.heads
        sizes = Counter(c for s, classes in attended for c in [*classes] * heads(s))
        entries = {}
        for c, item in sorted(enumerate(self.problem.classes), key=lambda x: _order(x[1])):
            here = self.timetable.placements[c]
            time = here.time if here else NO_TIME
            penalties = option_penalties(self.problem, c, here) if here else (0, 0)
            related = (part["name"] for part in (*courses[c], *rooms[c], *instructors[c]))
            entries[c] = Entry(
                ref=self.built.class_ids[c],
                name=item.name,
                placed=here is not None,
                committed=item.committed,
                days=time.days,
                start=time.start,
                length=time.length,
                dates=time.dates,
                break_minutes=time.break_minutes,
                courses=courses[c],
                rooms=self._rooms(here.rooms if here else ()),
                parts=parts_of(self.dated.meetings(c, here), here, self._rooms)
                if here and c in self.dated.weeks
                else None,
                instructors=instructors[c],
                cohorts=cohorts[c],
                students=sizes[c],
                limit=item.limit,
                time_penalty=penalties[0],
                room_penalty=penalties[1],
                search=fold(" ".join([item.name, *related])),
            )
        return entries

    def _rooms(self, indexes: Iterable[int]) -> list[dict[str, Any]]:
        ids, rooms = self.built.room_ids, self.problem.rooms
        return [{"id": ids[r], "name": _name(Kind.ROOM, rooms[r])} for r in indexes]

    def save_subjects(
        self,
        sheet: Sheet,
        kinds: Iterable[Kind],
        troubled_classes: frozenset[int] = frozenset(),
        troubled_students: frozenset[int] = frozenset(),
    ) -> None:
        subjects = list(self.subjects(kinds, troubled_classes, troubled_students))
        for subject in subjects:
            subject.sheet_id = sheet.pk
        Subject.objects.bulk_create(subjects, BATCH)

    def subjects(
        self,
        kinds: Iterable[Kind],
        troubled_classes: frozenset[int] = frozenset(),
        troubled_students: frozenset[int] = frozenset(),
    ) -> Iterator[Subject]:
        class_ids = self.built.class_ids

        def is_troubled(kind: Kind, index: int) -> bool:
            parts, _ids, classes = self.kinds[kind]
            if kind is Kind.STUDENT:
                return index in troubled_students
            if kind in YEARS:
                return bool(parts[index].conflicts)
            return not troubled_classes.isdisjoint(classes[index])

        for kind in kinds:
            parts, ids, classes = self.kinds[kind]
            if kind is Kind.COHORT:  # a pupil's week has the options too
                classes = [week_of(self.problem.cohorts, k) for k in range(len(ids))]
            yield from (
                Subject(
                    kind=kind,
                    ref=ids[index],
                    name=_name(kind, part),
                    code=part.key,
                    seats=part.capacity if kind is Kind.ROOM else None,
                    classes=[class_ids[c] for c in classes[index]],
                    conflicts=[[class_ids[c] for c in pair] for pair in sorted(part.conflicts)]
                    if kind in YEARS
                    else None,
                    troubled=is_troubled(kind, index),
                    search=fold(f"{_name(kind, part)} {part.key}"),
                )
                for index, part in sorted(enumerate(parts), key=lambda x: _order(x[1]))
            )

    def _of_each_class(self, kind: Kind) -> Mapping[int, list[dict[str, Any]]]:
        found = defaultdict(list)
        for part, ref, classes in zip(*self.kinds[kind], strict=True):
            for c in classes:
                found[c].append({"id": ref, "name": _name(kind, part)})
        return found


def parts_of(
    real: Iterable[Meeting],
    regular: solver.Placement,
    name_rooms: Callable[[tuple[int, ...]], list[dict[str, Any]]],
) -> list[dict[str, Any]]:
    """An entry's `parts`."""
    usual = {meeting[:-1] for meeting in meetings_of(regular)}
    return [
        {
            **time_columns(place.time),
            "dates": f"{place.time.dates:x}",
            "rooms": name_rooms(place.rooms),
            "nth": nth,
            "exceptional": any(meeting[:-1] not in usual for meeting in meetings_of(place)),
        }
        for place, nth in weekly(real)
    ]


def _teaching_dates(problem: solver.Problem) -> int:
    """Files name no holidays, so take the dates on which a fair share of classes may meet."""
    patterns = Counter(reduce(or_, (o.time.dates for o in c.times), 0) for c in problem.classes)
    classes_on: Counter[int] = Counter()
    for dates, count in patterns.items():
        classes_on.update(dict.fromkeys(bits(dates), count))
    least = FAIR_SHARE * len(problem.classes)
    return mask_of(date for date, count in classes_on.items() if count >= least)


def _name(kind: Kind, part: Any) -> str:
    """Anonymised files have only numbers, which mean nothing on their own."""
    return f"{kind.label} {part.name}" if part.name.isdigit() else part.name


def _order(part: Any) -> str:
    return natural_order(part.name)
