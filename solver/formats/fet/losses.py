"""What FET cannot hold of classes, rooms and students. Rules list their own."""

from itertools import combinations

from solver.formats.fet.document import Document
from solver.formats.fet.grid import times_of


def note_losses(doc: Document) -> None:
    problem = doc.problem
    both = list(zip(problem.classes, doc.lessons, strict=True))
    used = [time for _, lesson in both for time, _ in lesson.times.values()]
    weeks = max((time.weeks for time in used), key=int.bit_count, default=0)
    dates = 0
    for time in used:
        dates |= time.meetings
    doc.lose(
        "Classes with no possible time or room",
        "They are left out, and come back unplaced.",
        *(item.name for item, lesson in both if not lesson.ids),
    )
    doc.lose(
        "Classes that meet in some weeks only",
        "FET plans one week, so they take their period every week.",
        *(item.name for item, _ in both if any(t.weeks != weeks for t in times_of(item))),
    )
    doc.lose(
        "A choice of durations, patterns of days, or weeks",
        "A class keeps the times of its commonest duration and pattern, in its best weeks.",
        *(item.name for item, lesson in both if lesson.narrowed),
    )
    doc.lose(
        "Penalties of times and rooms",
        "They become percentage weights. FET tries to keep them, and minimises no total.",
        *(
            item.name
            for item, lesson in both
            if len({p for _, p in lesson.times.values()}) > 1
            or len({p for _, p in lesson.rooms}) > 1
        ),
    )
    doc.lose(
        "Rooms that hold several classes at once",
        "A class that may use one takes no room in FET, and is given that room when read back, "
        "even if it is closed.",
        *(item.name for item, lesson in both if lesson.unlimited),
    )
    week = sum(1 << day for day in range(0, dates.bit_length(), 7))
    doc.lose(
        "Closures on some dates only",
        "The room is closed in those periods every week.",
        *(
            room.name
            for room in problem.rooms
            if any(dates & week * closed.days & ~closed.meetings for closed, _ in room.closures)
        ),
    )
    doc.lose(
        "Students' requests",
        "FET cannot choose sections and does not avoid their conflicts. Students are seated when "
        "the answer is read back, one by one, which may overfill a class.",
        *(student.name for student in problem.students if student.requests or student.attends),
    )
    pairs = combinations(range(len(problem.rooms)), 2)
    far = dict.fromkeys(r for a, b in pairs if problem.travel_minutes((a,), (b,)) for r in (a, b))
    doc.lose(
        "Travel between rooms",
        "It is left out, so the answer may leave too little time to walk.",
        *(problem.rooms[r].name for r in far),
    )
