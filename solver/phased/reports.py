"""The results of the three phases as CSV files."""

from collections.abc import Iterator, Sequence

from solver.model.time import DAY_NAMES, SLOT_MINUTES
from solver.phased.folder.writing import Cells, lecturers_of, table, time_of_day
from solver.phased.model import Learner
from solver.phased.phases import Outcome
from solver.phased.planning import Change


def report_files(outcome: Outcome, students: Sequence[Learner]) -> dict[str, bytes]:
    """Every file is written, even if empty, so that none is left over from an earlier run."""
    report = _Report(outcome, students)
    tables = {
        "sections": ("course section lecturer capacity day period", report.sections()),
        "allocations": ("student course section", report.allocations()),
        "shifts": ("course term former_day former_start day start cost", report.shifts()),
        "delays": ("course delay_factor sections displaced_sections", report.delays()),
        "shortages": ("course needed places extra_sections", report.shortages()),
        "quanta": (
            "quantum first_subject second_subject term size course section",
            report.quanta(),
        ),
        "crowded_out": ("quantum first_subject second_subject term size course", report.crowded()),
        "remedies": (
            "remedy kind course amount change section capacity lecturer"
            " first_subject second_subject",
            report.remedies(),
        ),
        "shortfalls": ("student ects due course reason because_of", report.shortfalls()),
    }
    return {f"{name}.csv": table(header.split(), rows) for name, (header, rows) in tables.items()}


class _Report:
    def __init__(self, outcome: Outcome, students: Sequence[Learner]) -> None:
        self.outcome, self.students, self.programme = outcome, students, outcome.programme
        self.problem = outcome.programme.problem
        self.codes = [course.key for course in self.problem.courses]

    def _section(self, section: int) -> tuple[str, str]:
        return self.codes[self.problem.course_of[section]], self.programme.label(section)

    def sections(self) -> Iterator[Cells]:
        """Days and periods count from 0. A section that found no period has neither."""
        programme = self.programme
        for section in (s for course in programme.listings for s in programme.sections(course)):
            when: Cells = ("", "")
            if placed := self.outcome.plan.timetable.placements[section]:
                period = programme.grid.starts.index(placed.time.start)
                when = placed.time.days.bit_length() - 1, period
            capacity = self.problem.classes[section].limit
            yield *self._section(section), lecturers_of(programme, section), capacity, *when

    def allocations(self) -> Iterator[Cells]:
        enrollments = self.outcome.allocation.timetable.enrollments
        for student, sections in zip(self.students, enrollments, strict=True):
            yield from ((student.key, *self._section(section)) for section in sections)

    def shifts(self) -> Iterator[Cells]:
        for course, former, time, cost in self.outcome.alignment.shifts:
            before = (DAY_NAMES[former.day], time_of_day(former.minute)) if former else ("", "")
            after = DAY_NAMES[time.days.bit_length() - 1], time_of_day(time.start * SLOT_MINUTES)
            yield self.codes[course], self.programme.listings[course].term, *before, *after, cost

    def delays(self) -> Iterator[Cells]:
        demand = self.outcome.demand
        for course, delay in demand.delays.items():
            sections = self.programme.sections(course)
            displaced = (self.programme.label(s) for s in sections if s in demand.displaced)
            yield self.codes[course], round(delay, 3), len(sections), "; ".join(displaced)

    def shortages(self) -> Iterator[Cells]:
        return ((self.codes[course], *counts) for course, *counts in self.outcome.shortages)

    def quanta(self) -> Iterator[Cells]:
        """A course without a section is one that the plan could not fit in."""
        planned = zip(self.outcome.demand.quanta, self.outcome.plan.sections, strict=True)
        for number, (quantum, sections) in enumerate(planned, 1):
            given = dict(map(self._section, sections))
            for code in (self.codes[course] for course in (*quantum.mains, *quantum.courses)):
                yield number, *quantum.subjects, quantum.term, quantum.size, code, given.get(code)

    def crowded(self) -> Iterator[Cells]:
        for number, quantum in enumerate(self.outcome.demand.quanta, 1):
            for course in quantum.crowded_out:
                yield number, *quantum.subjects, quantum.term, quantum.size, self.codes[course]

    def remedies(self) -> Iterator[Cells]:
        for number, remedy in enumerate(self.outcome.remedies, 1):
            if remedy.target:
                yield number, "credits", None, remedy.target, remedy.words[0], *[None] * 5
            for change in remedy.changes:
                code = None if change.course is None else self.codes[change.course]
                edit = *self._edited_section(change), *(change.subjects or (None, None))
                yield number, change.kind, code, change.amount, change.words, *edit

    def _edited_section(self, change: Change) -> Cells:
        """Its row in sections.csv after the change. A new section has no name yet.

        The capacity of a change to the cap is the new cap.
        """
        if change.klass is None:
            cap = self.programme.parameters.parallel_cap + change.amount
            return None, cap if change.kind == "cap" else None, None
        seats = self.problem.classes[change.klass].limit
        if change.kind == "seats":
            staff = lecturers_of(self.programme, change.klass)
            return self.programme.label(change.klass), seats + change.amount, staff
        return None, seats, "; ".join(self.problem.instructors[i].name for i in change.instructors)

    def shortfalls(self) -> Iterator[Cells]:
        for student, credits, due, refusals in self.outcome.allocation.shortfalls:
            for course, reason, others in refusals:
                causes = "; ".join(self.codes[other] for other in others)
                yield self.students[student].key, credits, due, self.codes[course], reason, causes
