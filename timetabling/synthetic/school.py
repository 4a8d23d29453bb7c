"""A synthetic secondary school: five years of four base groups, with options across each year."""

import math
from datetime import date
from itertools import combinations, product
from random import Random

from solver.model.time import SLOTS_PER_DAY
from timetabling.snapshot import records as r
from timetabling.snapshot.bells import read_bells, school_settings, slots_of
from timetabling.snapshot.lesson_rows import with_lessons
from timetabling.snapshot.lessons import Lessons
from timetabling.snapshot.levels import Level
from timetabling.snapshot.term import Snapshot
from timetabling.snapshot.usual import USUAL_SETTINGS

BELLS = read_bells(
    "8:00-8:45, 8:50-9:35, 9:55-10:40, 10:45-11:30, 12:15-13:00, 13:05-13:50, 14:00-14:45,"
    "14:50-15:35"
)
YEARS, DAYS = range(7, 12), range(5)
HOME = ""  # the base group's own room
# Each subject's lessons, its kind of room, and who teaches it.
SUBJECTS = {
    "English": ((1, 1, 1, 1), HOME, "English"),
    "Maths": ((2, 1, 1, 1), HOME, "Maths"),
    "History": ((1, 1), HOME, "Humanities"),
    "Geography": ((1, 1), HOME, "Humanities"),
    "Civics": ((1,), HOME, "Humanities"),
    "Ethics": ((1,), HOME, "Humanities"),
    "Biology": ((1, 1), HOME, "Science"),
    "Chemistry": ((1, 2), "Lab", "Science"),
    "Physics": ((1, 1), "Lab", "Science"),
    "Sport": ((2, 1), "Gym", "Sport"),
    "Music": ((1,), "Music room", "Arts"),
    "Computing": ((1,), "Computer room", "Maths"),
    "Crafts": ((3,), "Workshop", "Crafts"),
}
# A pupil takes one of each set, and may do without the last.
OPTIONS = (
    dict.fromkeys(("French", "German", "Spanish"), ((1, 1), "Seminar room", "Languages")),
    dict.fromkeys(("Art", "Drama"), ((2,), "Seminar room", "Arts")),
    {"Choir": ((1,), "Music room", "Arts")},
)
ROOMS = {"Lab": 4, "Gym": 2, "Workshop": 3, "Seminar room": 4, "Music room": 1, "Computer room": 1}
TEACHERS = {"English": 5, "Maths": 7, "Humanities": 7, "Science": 8}
TEACHERS |= {"Sport": 3, "Arts": 3, "Crafts": 4, "Languages": 3}


def generate_school(scale: float = 1, seed: int = 0) -> Snapshot:
    """`scale` sets the base groups in a year. Nothing is planted, so it may have no timetable."""
    name, dates = "Example school (synthetic)", (date(2027, 8, 30), date(2027, 12, 17))
    settings = USUAL_SETTINGS | school_settings(BELLS, first=True)
    term = Snapshot(name=name, starts_on=dates[0], ends_on=dates[1], **settings)
    term.student_compact = Level.STRONGLY_PREFERRED.value
    school = _School(term, min(26, max(1, round(4 * scale))), Random(seed))
    for year in YEARS:
        school.add_year(year)
    school.add_teachers_wishes()
    return with_lessons(term, school.lessons)


class _School:
    def __init__(self, term: Snapshot, streams: int, random: Random) -> None:
        self.term, self.streams, self.random = term, streams, random
        self.lessons: list[Lessons] = []
        self.kinds = {kind: at for at, kind in enumerate(ROOMS)}
        for kind, count in ROOMS.items():
            term.room_groups.append(r.Item(self.kinds[kind], f"{kind}s", ""))
            for number in range(math.ceil(count * max(2, streams) / 4)):
                room = self._room(f"{kind} {number + 1}")
                term.room_memberships.append(r.Link(room, self.kinds[kind]))
        term.closures.append(r.RoomClosure(0, 1 << 4, *_span(7, 8), reason="Cleaning"))
        self.loads: dict[str, dict[int, int]] = {}
        for faculty, count in TEACHERS.items():
            self.loads[faculty] = {}
            for number in range(1, max(2, math.ceil(count * streams / 4)) + 1):
                pk = len(term.instructors)
                term.instructors.append(
                    r.Instructor(pk, f"T{pk + 1}", f"{faculty} teacher {number}")
                )
                self.loads[faculty][pk] = 0

    def add_year(self, year: int) -> None:
        sets = [[self._group(f"{year}{chr(65 + at)}", False) for at in range(self.streams)]]
        for group in sets[0]:
            home = self._room(f"Room {self.term.cohorts[group].code}")
            for subject, needs in SUBJECTS.items():
                self._teach(group, subject, *needs, home=home)
            self._rule("PeriodsEveryDay", (6, 8, len(DAYS)), Level.REQUIRED, cohort_id=group)
            if year == YEARS[0]:
                self._rule("EndByPeriod", (7,), Level.PREFERRED, cohort_id=group)
            if year == YEARS[-1]:
                self._rule("StartFromPeriod", (2,), Level.PREFERRED, cohort_id=group)
        for choice in OPTIONS:
            sets.append([self._group(f"{subject} {year}", True) for subject in choice])
            for group, (subject, needs) in zip(sets[-1], choice.items(), strict=True):
                self._teach(group, subject, *needs)
        for earlier, later in combinations(sets, 2):
            self.term.cohort_overlaps += (r.Link(*pair) for pair in product(later, earlier))

    def add_teachers_wishes(self) -> None:
        term, random = self.term, self.random
        for pk, load in (pair for loads in self.loads.values() for pair in loads.items()):
            self._rule("PeriodsADay", (2, 6), Level.PREFERRED, instructor_id=pk)
            day, kind = 1 << random.choice(DAYS), random.random()
            if kind < 0.15:
                term.absences.append(r.Absence(pk, day, 0, SLOTS_PER_DAY, reason="Day off"))
            elif kind < 0.4:
                self._rule("MaxDays", (3 if load < 14 else 4,), Level.PREFERRED, instructor_id=pk)
            elif kind < 0.75:
                span = _span(*random.choice([(1, 2), (7, 8), (5, 8)]))
                wish = r.TimePreference(Level.DISCOURAGED.value, day, *span, instructor_id=pk)
                term.time_preferences.append(wish)

    def _room(self, name: str) -> int:
        self.term.rooms.append(r.Room(len(self.term.rooms), name, "", 30))
        return self.term.rooms[-1].id

    def _group(self, name: str, optional: bool) -> int:
        self.term.cohorts.append(r.Cohort(len(self.term.cohorts), name, "", optional))
        return self.term.cohorts[-1].id

    def _teach(
        self,
        group: int,
        subject: str,
        split: tuple[int, ...],
        kind: str,
        faculty: str,
        home: int = 0,
    ) -> None:
        loads = self.loads[faculty]
        teacher = min(loads, key=lambda pk: loads[pk] + self.random.random() * sum(split))
        loads[teacher] += sum(split)
        rooms, room_group = (home,) if kind == HOME else (), self.kinds.get(kind)
        ordered = subject == "Chemistry"  # the theory before the experiment
        self.lessons.append(
            Lessons(None, (group,), subject, split, (teacher,), rooms, room_group, ordered)
        )

    def _rule(self, kind: str, parameters: tuple[int, ...], level: Level, **member: int) -> None:
        pk = len(self.term.rules)
        self.term.rules.append(r.DistributionRule(pk, kind, level.value, list(parameters)))
        self.term.rule_members.append(r.RuleMember(pk, 0, **member))


def _span(first: int, last: int) -> tuple[int, int]:
    """The start and length of these periods, counted from 1."""
    start, end = slots_of(BELLS[first - 1])[0], slots_of(BELLS[last - 1])[1]
    return start, end - start
