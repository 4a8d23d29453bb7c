"""The courses, their sections and the periods of the week."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from solver.model.time import DAY_NAMES, SLOT_MINUTES, clock
from solver.phased.folder.cells import Register, Row, spelling
from solver.phased.folder.dataset import ALL_SUBJECTS, Entry, Section
from solver.phased.grid import TimeGrid
from solver.phased.model import FormerTime, Listing

LAST_TERM, MOST_CREDITS, MOST_SEATS = 40, 100, 100_000
LONGEST_BREAK = 30  # minutes; a longer gap between periods belongs to neither


class Catalogue:
    def __init__(self, courses: Iterable[Row], sections: Iterable[Row]) -> None:
        self.courses = Register[int]("course", "courses.csv")
        self.subjects = Register[str]("subject", "courses.csv")
        self.entries: list[Entry] = []
        rows = list(courses)
        for index, row in enumerate(rows):
            self.courses.add(row, row.text("course"), index)
        for row in rows:
            self.entries.append(
                Entry(row.text("course"), row.cells["name"], self._listing(row), [])
            )
        self._refuse_cycles(rows)
        self._add_sections(sections)

    def _listing(self, row: Row) -> Listing:
        subject = row.text("subject")
        is_general = spelling(subject) in (ALL_SUBJECTS, "all subjects")
        needed = (self.courses.find(row, code) for code in row.names("prerequisites"))
        listing = Listing(
            subject=None if is_general else self.subjects.first(subject, subject),
            term=row.count("term", 1, LAST_TERM),
            credits=row.amount("ects", MOST_CREDITS),
            main=row.flag("main"),
            prerequisites=tuple(dict.fromkeys(needed)),
        )
        if not (row.cells["former_day"] or row.cells["former_start"]):
            return listing
        if not listing.main:
            remedy = "Write yes under main, or clear the time."
            raise row.error("Only a main lecture has a former time", remedy)
        return replace(
            listing, former=FormerTime(row.day("former_day"), row.minute("former_start"))
        )

    def _refuse_cycles(self, rows: Sequence[Row]) -> None:
        needs = {index: entry.listing.prerequisites for index, entry in enumerate(self.entries)}
        try:
            TopologicalSorter(needs).prepare()
        except CycleError as error:
            cycle = error.args[1][::-1]
            chain = " needs ".join(self.entries[course].code for course in cycle)
            cause = f"The prerequisites go round in a circle: {chain}"
            raise rows[cycle[0]].error(cause, "Remove one of them.") from None

    def _add_sections(self, rows: Iterable[Row]) -> None:
        lecturers = Register[str]("lecturer", "sections.csv")
        seen = Register[None]("section", "sections.csv")
        for row in rows:
            entry = self.entries[self.courses.find(row, row.text("course"))]
            seen.add(row, f"{row.text('section')} of {entry.code}", None)
            if entry.listing.main and entry.sections:
                cause = f"{entry.code} is a main lecture, which has only one section"
                raise row.error(cause, "Remove this row, or write no under main in courses.csv.")
            people = dict.fromkeys(lecturers.first(name, name) for name in row.names("lecturer"))
            capacity = row.count("capacity", 1, MOST_SEATS)
            entry.sections.append(Section(row.text("section"), tuple(people), capacity))


def read_grid(rows: Iterable[Row]) -> TimeGrid:
    """Every day has the same periods, all of one length. Without rows, the paper's."""
    periods: dict[tuple[int, int], Row] = {}
    minutes = 0
    for row in rows:
        start, end = row.minute("start"), row.minute("end")
        if start % SLOT_MINUTES or end % SLOT_MINUTES or end <= start:
            remedy = f"End it after it starts, and use steps of {SLOT_MINUTES} minutes."
            raise row.error("The period is not valid", remedy)
        if end - start != (minutes := minutes or end - start):
            raise row.error("The periods differ in length", f"Make each {minutes} minutes long.")
        periods[row.day("day"), start // SLOT_MINUTES] = row
    if not periods:
        return TimeGrid()
    days, starts = (tuple(sorted(set(values))) for values in zip(*periods, strict=True))
    for (_, start), row in periods.items():
        if lacking := [day for day in days if (day, start) not in periods]:
            cause = f"{DAY_NAMES[lacking[0]]} has no period at {clock(start)}"
            raise row.error(cause, "Give every day the same periods.")
    gaps = {b: (b - a) * SLOT_MINUTES - minutes for a, b in pairwise(starts)}
    for start, gap in gaps.items():
        if gap < 0:
            raise periods[days[0], start].error("Two periods overlap", "Start this one later.")
    rest = min((gap for gap in gaps.values() if gap <= LONGEST_BREAK), default=0)
    length = (minutes + rest) // SLOT_MINUTES
    return TimeGrid(days=days, starts=starts, length=length, break_minutes=rest)
