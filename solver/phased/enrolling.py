"""Phase 3's books: the seats left, and each real student's week as it fills."""

from collections import defaultdict
from collections.abc import Collection

from solver.model import Time, Timetable
from solver.phased import progress
from solver.phased.model import DECIMALS, Learner, Programme
from solver.phased.results import Refusal


class Seats:
    """The sections of a fixed timetable. It may have been edited, so times need not be periods."""

    def __init__(self, programme: Programme, timetable: Timetable) -> None:
        self.free = [item.limit for item in programme.problem.classes]
        self.times = {s: placed.time for s, placed in enumerate(timetable.placements) if placed}
        self.of_course = {
            course: [s for s in programme.sections(course) if s in self.times]
            for course in programme.listings
        }
        meeting: dict[Time, list[int]] = defaultdict(list)
        for section, time in self.times.items():
            meeting[time].append(section)
        self.overlapping: dict[int, frozenset[int]] = {}
        for time, sections in meeting.items():
            others = frozenset(s for t in meeting if t.overlaps(time) for s in meeting[t])
            self.overlapping |= dict.fromkeys(sections, others)


class Enrollee:
    """A real student. Their courses reach to the term after the one that their credits are in."""

    def __init__(
        self, programme: Programme, seats: Seats, learner: Learner, passed: progress.Record
    ) -> None:
        self.programme, self.seats, self.pair = programme, seats, learner.pair
        self.passed: Collection[int] = passed
        listings, parameters = programme.listings, programme.parameters
        earned = progress.credits_earned(programme, learner, passed)
        begun = progress.terms_begun(programme, earned)
        self.term, horizon = programme.term_from(begun), programme.term_from(begun + 1)
        curriculum = programme.courses_for(self.pair)
        self.pending = [c for c in curriculum if c not in passed and listings[c].term <= horizon]
        self.open = {course for course in self.pending if not self._lacking(course)}
        mains = [course for course in self.pending if listings[course].main]
        ahead = (listings[c].term for c in mains if c in self.open)
        current = min((term for term in ahead if term >= self.term), default=self.term)
        self.own_mains = [course for course in mains if listings[course].term == current]
        self.earlier_mains = [course for course in mains if listings[course].term < current]
        self.later_mains = [course for course in mains if listings[course].term > current]
        self.missing = parameters.degree_credits - earned
        self.near_graduation = self.missing <= parameters.term_credits
        self.sections: dict[int, int] = {}  # by course
        self.credits = 0.0  # main lectures aside

    @property
    def goal(self) -> float:
        """In credits. Near graduation, all that their main lectures leave of the degree."""
        programme = self.programme
        if not self.near_graduation or self.missing <= 0:
            return programme.parameters.target_credits
        mains = programme.credits(c for c in self.sections if programme.listings[c].main)
        return round(self.missing - mains, DECIMALS)

    def _lacking(self, course: int) -> tuple[int, ...]:
        listings = self.programme.listings
        needed = listings[course].prerequisites
        return tuple(c for c in needed if c in listings and c not in self.passed)

    def is_free_for(self, section: int) -> bool:
        return self.seats.overlapping[section].isdisjoint(self.sections.values())

    def options(self, course: int) -> list[int]:
        """The sections of the course that they could join now."""
        if course not in self.open or course in self.sections:
            return []
        seats = self.seats
        return [s for s in seats.of_course[course] if seats.free[s] > 0 and self.is_free_for(s)]

    def join(self, course: int, section: int) -> None:
        self.sections[course] = section
        self.seats.free[section] -= 1
        self._count_credits()

    def leave(self, course: int) -> int:
        section = self.sections.pop(course)
        self.seats.free[section] += 1
        self._count_credits()
        return section

    def _count_credits(self) -> None:
        listings = self.programme.listings
        self.credits = self.programme.credits(c for c in self.sections if not listings[c].main)

    def join_any(self, course: int) -> None:
        if options := self.options(course):
            self.join(course, max(options, key=self.seats.free.__getitem__))

    def refusal(self, course: int) -> Refusal:
        """Why they cannot join a course that has no `options`."""
        seats = self.seats
        if lacking := self._lacking(course):
            return Refusal(course, "prerequisite", lacking)
        if not seats.of_course[course]:
            return Refusal(course, "unscheduled")
        roomy = [seats.overlapping[s] for s in seats.of_course[course] if seats.free[s] > 0]
        in_the_way = (c for c, s in self.sections.items() if any(s in others for others in roomy))
        return Refusal(course, "clash", tuple(in_the_way)) if roomy else Refusal(course, "full")
