"""Step 1: the main lectures onto the time grid."""

from typing import Any

from solver.model import Placement, Timetable
from solver.phased.results import Alignment, Shift
from timetabling.domain.phased.naming import Names, Stored, moment, start_of
from timetabling.domain.subjects.dataset import TermDataset


def describe_alignment(data: TermDataset, found: Alignment) -> tuple[Stored, Stored]:
    """The job's result and its details."""
    names, built = Names(data), data.built
    ordered = sorted(found.shifts, key=lambda shift: -shift.cost)
    lectures = [_lecture(data, names, shift) for shift in ordered]
    minutes = [abs(one["minutes"]) for one in lectures if one["minutes"]]
    other_day = sum(one["other_day"] for one in lectures)
    result = {
        "lectures": len(lectures),
        "moved": len(minutes) + other_day,
        "to_another_day": other_day,
        "total_minutes": sum(minutes),
        "most_minutes": max(minutes, default=0),
        "proven": found.proven,
    }
    places = [
        [pk, here.time.days, here.time.start, [built.room_ids[room] for room in here.rooms]]
        for pk, here in zip(built.class_ids, found.timetable.placements, strict=True)
        if here
    ]
    return result, {"lectures": lectures, "places": places}


def _lecture(data: TermDataset, names: Names, shift: Shift) -> Stored:
    programme, before = data.programme, shift.before
    problem, listing = programme.problem, programme.listings[shift.course]
    day, minute = start_of(shift.after)
    staff = (i for c in programme.sections(shift.course) for i in problem.classes[c].instructors)
    return {
        "course": names.course(shift.course),
        "subject": names.subject(listing.subject),
        "study_term": listing.term,
        "lecturers": [problem.instructors[i].name for i in staff],
        "before": moment(*before) if before else None,
        "after": moment(day, minute),
        "minutes": minute - before.minute if before and before.day == day else None,
        "other_day": bool(before and before.day != day),
    }


def aligned_timetable(data: TermDataset, places: list[Any]) -> Timetable:
    """The stored `places`, on today's dates. The lectures must not have changed since."""
    built, programme = data.built, data.programme
    mains = (course for course, one in programme.listings.items() if one.main)
    ids = {built.class_ids[c] for course in mains for c in programme.sections(course)}
    stored = {pk: place for pk, *place in places if pk in ids}
    placements: list[Placement | None] = []
    for pk, item in zip(built.class_ids, programme.problem.classes, strict=True):
        if pk not in stored or item.pinned:
            placements.append(item.pinned if pk in stored else None)
            continue
        days, start, rooms = stored[pk]
        time = next(t for t, _penalty in item.times if (t.days, t.start) == (days, start))
        kept = (index for index, room in enumerate(built.room_ids) if room in rooms)
        placements.append(Placement(time, tuple(kept)))
    return Timetable(tuple(placements))
