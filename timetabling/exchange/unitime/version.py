"""The version that the imported times, rooms and enrollments make."""

import math
from pathlib import PurePath

from django.utils.translation import gettext as _

import solver
from solver.model.time import SLOT_MINUTES
from solver.scoring.wording import join
from timetabling.domain.problems import TermProblem
from timetabling.exchange.unitime.batch import Batch, Meeting
from timetabling.exchange.unitime.seating import seat_the_rest
from timetabling.models import Timetable


def save_version(batch: Batch, built: TermProblem) -> tuple[Timetable, bool] | None:
    """Build on the version imported last. If nothing differs it is returned, as not new."""
    given, versions = batch.assignments, batch.term.timetables
    last = versions.filter(pk=batch.memory.version or 0).first()
    has_news = any(given.meetings.values()) or any(given.enrollments.values())
    if not (has_news or (last and given.meetings)):
        return None
    problem, source = built.problem, last or versions.first()
    nothing = solver.Timetable((None,) * len(problem.classes), ((),) * len(problem.students))
    before = built.load(source) if source else nothing
    kept = before if last and not given.afresh else nothing
    timetable = solver.Timetable(
        _placements(batch, built, kept), _enrollments(batch, built, before)
    )
    timetable, seated = seat_the_rest(problem, timetable)
    if last and timetable == before:
        return last, False
    if seated:
        note = _(
            "Requests that no file enrolls are given seats (%d). A solve may find better ones."
        )
        batch.notes.append(note % seated)
    name = "".join(filter(str.isprintable, PurePath(given.file).name))
    version = built.save(timetable, _("Imported from %s") % name)
    batch.memory.version = version.pk
    return version, True


def _placements(
    batch: Batch, built: TermProblem, kept: solver.Timetable
) -> tuple[solver.Placement | None, ...]:
    placements, endless = list(kept.placements), []
    room_index = {pk: index for index, pk in enumerate(built.room_ids)}
    for c, (pk, item) in enumerate(zip(built.class_ids, built.problem.classes, strict=True)):
        if item.committed:
            placements[c] = item.pinned
        elif pk in batch.assignments.meetings:
            meeting, placements[c] = batch.assignments.meetings[pk], None
            if meeting and (time := _time(item, meeting, built.teaching_dates)):
                rooms = tuple(sorted(room_index[room] for room in meeting.rooms))
                placements[c] = solver.Placement(time, rooms)
            elif meeting:
                endless.append(item.name)
    if endless:
        batch.notes.append(_("Left unplaced, for want of an endTime: %s.") % join(endless))
    return tuple(placements)


def _time(item: solver.Class, meeting: Meeting, teaching: int) -> solver.Time | None:
    """The class's own time that the file means, or else the time just as it is written."""
    days, start, minutes = meeting.days, meeting.start, meeting.minutes
    own = [time for time, _penalty in item.times] + ([item.pinned.time] if item.pinned else [])
    own = [t for t in own if minutes in (None, t.length * SLOT_MINUTES - t.break_minutes)]
    alike = [time for time in own if (time.days, time.start) == (days, start)]
    if meeting.dates is None and alike:
        return max(alike, key=lambda time: time.meetings.bit_count())
    dates = teaching if meeting.dates is None else meeting.dates & teaching
    meetings = solver.Time(days, start, 0, dates).meetings
    if same := [time for time in alike if time.meetings == meetings]:
        return min(same, key=lambda time: time.dates != dates)
    if model := next(iter(alike or own), None):
        return solver.Time(days, start, model.length, dates, model.break_minutes)
    if not minutes:
        return None
    length = math.ceil(minutes / SLOT_MINUTES)
    return solver.Time(days, start, length, dates, length * SLOT_MINUTES - minutes)


def _enrollments(
    batch: Batch, built: TermProblem, before: solver.Timetable
) -> tuple[tuple[int, ...], ...]:
    problem, given = built.problem, batch.assignments.enrollments
    class_index = {pk: index for index, pk in enumerate(built.class_ids)}
    found = []
    for pk, student, old in zip(
        built.student_ids, problem.students, before.enrollments, strict=True
    ):
        asked = {request.course for request in student.requests}
        classes = [class_index[klass] for klass in given[pk]] if pk in given else old
        found.append(tuple(sorted(c for c in classes if problem.course_of.get(c) in asked)))
    return tuple(found)
