"""When each activity may start."""

from itertools import pairwise

from solver.formats.fet.document import Attendee, Document, activities, levels
from solver.formats.fet.grid import Cell
from solver.formats.fet.lessons import Lesson


def add_times(doc: Document) -> None:
    problem, grid = doc.problem, doc.grid
    for item, lesson in zip(problem.classes, doc.lessons, strict=True):
        if not lesson.ids:
            continue
        anywhere = grid.days * (len(grid.starts) - lesson.duration + 1)
        for id_, offset in zip(lesson.ids, lesson.offsets, strict=True):
            if len(lesson.times) < anywhere or item.pinned:
                allow_starts(doc, id_, [(day + offset, period) for day, period in lesson.times])
        for level, excess in levels(penalty for _, penalty in lesson.times.values()):
            better = [cell for cell, option in lesson.times.items() if option.penalty < level]
            allow_starts(doc, lesson.ids[0], better, excess * problem.weights.time)
        if len(lesson.ids) > 1:
            _tie_meetings(doc, lesson)
    for name, instructor, taught in zip(
        doc.teachers, problem.instructors, problem.taught_by, strict=True
    ):
        # Classes have lost these times already. This shows FET's user why, and closes no more.
        used = {cell for c in taught for cell in covered(doc.lessons[c])}
        if cells := [cell for cell in grid.touched(instructor.unavailable) if cell not in used]:
            fields = [("Teacher", name), *doc.cells("Not_Available_Time", cells)]
            doc.constrain("TeacherNotAvailableTimes", fields)
            doc.away.add(Attendee(True, name))


def covered(lesson: Lesson) -> set[Cell]:
    return {
        (day + offset, period + later)
        for day, period in lesson.times
        for offset in lesson.offsets
        for later in range(lesson.duration)
    }


def allow_starts(doc: Document, id_: int, cells: list[Cell], cost: float | None = None) -> None:
    if len(cells) == 1 and cost is None:
        day, hour = doc.grid.names(cells[0])
        fields = [("Activity_Id", id_), ("Preferred_Day", day), ("Preferred_Hour", hour)]
        doc.constrain("ActivityPreferredStartingTime", [*fields, ("Permanently_Locked", True)])
    else:
        starts = doc.cells("Preferred_Starting_Time", cells, "Preferred_Starting_")
        doc.constrain("ActivityPreferredStartingTimes", [("Activity_Id", id_), *starts], cost)


def _tie_meetings(doc: Document, lesson: Lesson) -> None:
    doc.constrain("ActivitiesSameStartingHour", activities(lesson.ids))
    for (a, day), (b, next_day) in pairwise(zip(lesson.ids, lesson.offsets, strict=True)):
        both, apart = activities((a, b)), next_day - day
        doc.constrain("TwoActivitiesOrdered", [("First_Activity_Id", a), ("Second_Activity_Id", b)])
        least = [("Consecutive_If_Same_Day", False), *both, ("MinDays", apart)]
        doc.constrain("MinDaysBetweenActivities", least)
        doc.constrain("MaxDaysBetweenActivities", [*both, ("MaxDays", apart)])
