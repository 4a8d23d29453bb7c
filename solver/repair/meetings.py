"""The weeks that disruptions on certain dates touch: single meetings move, within their week.

A *piece* is a class's meetings on one day of the week, over weeks that are disrupted alike. It has
the class's students, instructors and rooms, and may take the hours of any of the class's times.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from solver.model import (
    Class,
    Config,
    Course,
    Placement,
    Problem,
    Request,
    RoomOption,
    Rule,
    Student,
    Subpart,
    Time,
    TimeOption,
    Timetable,
)
from solver.model.time import DAY_NAMES, SLOTS_PER_DAY, WHOLE_WEEK, bits, dates_of_weeks
from solver.repair.frame import Frame, from_date
from solver.repair.results import Move
from solver.rules import KINDS
from solver.rules.periods import PERIOD_KINDS
from solver.rules.whole import SEQUENCE_KINDS
from solver.scoring.distribution import excess
from solver.scoring.placements import option_penalties
from solver.scoring.wording import join

# The other kinds describe the weekly pattern, which a moved meeting leaves as it is.
DATED_KINDS = (
    *("AvoidRooms", "CanShareRoom", "MinGap", "NotOverlap", "SameAttendees", "Spread", "WorkDay"),
    *(name for name, kind in KINDS.items() if kind.daily),
)
NEVER_AT_ONCE = (
    *("DifferentTime", "GapAtLeast", "NotBackToBack", "NotBackToBackInRoom", "OtherGap"),
    *SEQUENCE_KINDS,
)


class Meetings(Frame):
    lasting = False

    def __init__(self, problem: Problem, timetable: Timetable, since: int, phases: list[int]):
        """Each of the `phases` holds the dates of weeks whose meetings move alike."""
        self.left, owner = from_date(since), list[int]()
        if phases:
            self.share = fmean(dates.bit_count() for dates in phases) / (7 * problem.weeks)
        pieces: list[list[int]] = [[] for _ in problem.classes]
        classes, homes = list[Class](), list[Placement]()
        for c, here in enumerate(timetable.placements):
            for home in self._cut(here, phases) if here else ():
                assert here
                pieces[c].append(len(homes))
                owner.append(c)
                homes.append(home)
                classes.append(self._piece(problem, c, here, home))
        self.pieces, self.owner = pieces, owner
        self._homes, self._regular = homes, timetable.placements
        given = timetable.enrollments or [()] * len(problem.students)
        students = [
            self._student(problem, *pair) for pair in zip(problem.students, given, strict=True)
        ]
        self.timetable = Timetable(tuple(homes), tuple(map(self._pieces_of, given)))
        self.problem = replace(
            problem,
            classes=tuple(classes),
            courses=tuple(_course_of(c, item) for c, item in enumerate(classes)),
            students=tuple(students),
            cohorts=tuple(replace(k, classes=self._pieces_of(k.classes)) for k in problem.cohorts),
            rules=(
                *(new for rule in problem.rules for new in self._rules(rule) if new.classes),
                *(Rule("NotOverlap", tuple(own)) for own in pieces if len(own) > 1),
            ),
        )
        if problem.periods:
            cut = self.problem
            more = (new for one in phases for new in self._period_rules(cut, problem.rules, one))
            self.problem = replace(cut, rules=(*cut.rules, *more))

    def move(self, c: int, place: Placement) -> Move:
        return Move(self.owner[c], self._homes[c], place, lasting=False)

    def regular(self, move: Move) -> Placement | None:
        return self._regular[move.klass]

    def _pieces_of(self, classes: Sequence[int]) -> tuple[int, ...]:
        return tuple(piece for c in classes for piece in self.pieces[c])

    def _cut(self, here: Placement, phases: list[int]) -> Iterator[Placement]:
        time = here.time
        for phase in phases:
            for day in bits(time.days):
                dates = Time(1 << day, 0, 0, time.meetings & phase & self.left).meetings
                if dates:
                    yield Placement(replace(time, days=1 << day, dates=dates), here.rooms)

    def _piece(self, problem: Problem, c: int, here: Placement, home: Placement) -> Class:
        """A meeting bears its share of the class's penalties, and gains nothing by moving."""
        item, day = problem.classes[c], home.time.days.bit_length() - 1
        time_penalty, room_penalty = option_penalties(problem, c, here)
        per_week, mondays = here.time.days.bit_count(), home.time.dates >> day
        times = {home.time: time_penalty}
        for time, penalty in sorted(item.times, key=lambda option: option.penalty):
            for other in bits(time.days) if time.length == home.time.length else ():
                if not (dates := mondays << other) & ~(time.meetings & self.left):
                    moved = Time(1 << other, time.start, time.length, dates, time.break_minutes)
                    times.setdefault(moved, max(penalty, time_penalty))
        weeks = [str(week + 1) for week in bits(home.time.weeks)]
        least = room_penalty / max(1, item.room_count)
        return replace(
            item,
            name=f"{item.name} on {DAY_NAMES[day]} of week{'s' * (len(weeks) > 1)} {join(weeks)}",
            times=tuple(TimeOption(time, penalty / per_week) for time, penalty in times.items()),
            rooms=tuple(RoomOption(r, max(penalty, least) / per_week) for r, penalty in item.rooms),
            parent=None,
            pinned=item.pinned and home,
        )

    def _student(self, problem: Problem, student: Student, given: Sequence[int]) -> Student:
        """Each piece is a course, and has its index."""
        asked = {request.course: request[1:] for request in student.requests}
        requests = (
            Request(piece, *asked.get(problem.course_of.get(c, -1), ()))
            for c in given
            for piece in self.pieces[c]
        )
        attends = self._pieces_of(student.attends)
        return Student(student.key, student.name, requests=tuple(requests), attends=attends)

    def _rules(self, rule: Rule) -> Iterator[Rule]:
        pieces = self._pieces_of(rule.classes)
        if rule.penalty and KINDS[rule.kind].daily:  # these average over the weeks themselves
            yield replace(rule, classes=pieces, penalty=rule.penalty / self.share)
        elif rule.kind in DATED_KINDS:
            yield replace(rule, classes=pieces)
        elif rule.kind == "MeetTogether":
            together = defaultdict(list)
            for piece in pieces:
                together[self._homes[piece].time.dates].append(piece)
            yield Rule("CanShareRoom", pieces)
            yield from (replace(rule, classes=tuple(group)) for group in together.values())
        elif rule.hard and rule.kind == "DifferentDays":
            yield Rule("MinGap", pieces, (SLOTS_PER_DAY,))
        elif rule.hard and rule.kind in NEVER_AT_ONCE:
            yield Rule("NotOverlap", pieces)

    def _period_rules(self, cut: Problem, rules: Sequence[Rule], phase: int) -> Iterator[Rule]:
        """A school's rules, in one phase. Its holidays and past days are empty, which is no fault.

        A required one that these weeks break already, as when a lesson skips them, is left out.
        """
        for rule in (rule for rule in rules if rule.kind in PERIOD_KINDS):
            own = (p for p in self._pieces_of(rule.classes) if self._homes[p].time.dates & phase)
            homes = {piece: self._homes[piece] for piece in own}
            kind = "PeriodsADay" if rule.kind == "PeriodsEveryDay" else rule.kind
            new = replace(rule, kind=kind, classes=tuple(homes), parameters=rule.parameters[:2])
            if homes and not (rule.hard and excess(cut, new, homes)):
                yield new


def phasings(weeks: int, hit: Sequence[int], since: int) -> list[list[int]]:
    """Ways to cut the weeks into phases: those that are disrupted on the same days, then singly.

    `hit` holds the dates of each disruption. Only the last way can prove that no repair exists.
    """
    alike, left = defaultdict(list), from_date(since)
    for week in range(weeks):
        days = [(dates & left) >> 7 * week & WHOLE_WEEK for dates in hit]
        if any(days):
            alike[*days, left >> 7 * week & WHOLE_WEEK].append(week)
    together = list(map(dates_of_weeks, alike.values()))
    singly = [dates_of_weeks([week]) for group in alike.values() for week in group]
    return [together] if together == singly else [together, singly]


def _course_of(c: int, item: Class) -> Course:
    config = Config(item.key, item.name, subparts=(Subpart(item.key, item.name, classes=(c,)),))
    return Course(item.key, item.name, configs=(config,))
