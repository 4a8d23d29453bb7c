"""The proportions of each kind of synthetic institution.

The faculty follows Müller and Rudová's figures for Masaryk University's Faculty of Education,
and the university follows Müller's for Purdue's combined problem.
"""

from dataclasses import dataclass
from typing import NamedTuple

from solver.model import Weights


class Part(NamedTuple):
    """A subpart. Its classes hold at most `size` students, and choose among the patterns."""

    name: str
    size: int
    patterns: tuple[str, ...]
    space: str = "classroom"  # or "laboratory", or "" for no room
    fortnightly: bool = False


class Layout(NamedTuple):
    """Subparts, each the parent of the next, and how common they are among a menu's courses."""

    share: int
    parts: tuple[Part, ...]


class Menu(NamedTuple):
    """Courses of one year of study, of which a student takes `taken` on average."""

    courses: int
    taken: float
    layouts: tuple[Layout, ...]
    skew: float = 0  # the nth course is chosen in proportion to n ** -skew

    @property
    def compulsory(self) -> bool:
        return self.taken == self.courses

    @property
    def one_of(self) -> bool:
        return self.taken == 1 < self.courses


@dataclass(frozen=True, kw_only=True)
class Shape:
    """One school. A larger scale adds schools, each with its own subjects and lecture halls."""

    name: str
    subjects: int
    subjects_per_building: int
    students: int
    degrees: tuple[range, ...]  # the years of study of each
    programmes: int  # each subject alone in each degree, then pairs of subjects
    classifications: int  # years of programmes that have students
    from_curricula: bool = False  # or else each student draws their own courses
    major_menus: tuple[Menu, ...]
    common_menus: tuple[Menu, ...]
    cohorts: int
    classroom_size: int  # larger classes need a lecture hall
    room_hours: float  # the most that the hidden timetable uses a room in a week
    usual_times: int  # a class with more times is usually held to a part of the week
    usual_rooms: int  # a subpart with more rooms is usually held to one building
    ruled: float  # how readily subparts and instructors ask for distribution rules, up to 1
    weights: Weights


def _layout(share: int, *parts: Part) -> Layout:
    return Layout(share, parts)


DOUBLE, SINGLE, TRIPLE = ("1 x 110",), ("1 x 50",), ("1 x 170",)
COHORT_LAYOUTS = (_layout(3, Part("Seminar", 30, DOUBLE)), _layout(1, Part("Lecture", 30, SINGLE)))
COHORT_COURSES = 5

_TALK = Part("Lecture", 240, SINGLE)
_FACULTY_COMPULSORY = (
    _layout(27, Part("Lecture", 240, DOUBLE)),
    _layout(25, _TALK),
    _layout(14, Part("Seminar", 30, DOUBLE)),
    _layout(12, Part("Seminar", 30, DOUBLE, fortnightly=True)),
    _layout(14, _TALK, Part("Seminar", 30, SINGLE)),
    _layout(6, _TALK, Part("Lab", 24, DOUBLE, "laboratory", fortnightly=True)),
)
_FACULTY_ELECTIVE = (
    _layout(30, Part("Seminar", 45, DOUBLE)),
    _layout(35, Part("Seminar", 45, SINGLE)),
    _layout(25, Part("Seminar", 45, DOUBLE, fortnightly=True)),
    _layout(7, Part("Lab", 24, DOUBLE, "laboratory")),
    _layout(3, Part("Fieldwork", 45, TRIPLE, "", fortnightly=True)),
)
_FACULTY_COMMON = (
    _layout(4, Part("Lecture", 240, DOUBLE)),
    _layout(1, Part("Seminar", 40, DOUBLE, fortnightly=True)),
)
FACULTY = Shape(
    name="faculty",
    subjects=24,
    subjects_per_building=6,
    students=4300,
    degrees=(range(1, 4), range(4, 6)),
    programmes=210,
    classifications=470,
    from_curricula=True,
    major_menus=(Menu(3, 3, _FACULTY_COMPULSORY), *[Menu(3, 1, _FACULTY_ELECTIVE, 0.4)] * 2),
    common_menus=(
        Menu(2, 2, _FACULTY_COMMON),
        Menu(4, 1, _FACULTY_COMMON[:1], 0.3),
        Menu(15, 1.3, _FACULTY_ELECTIVE, 0.3),
    ),
    cohorts=8,
    classroom_size=45,
    room_hours=34,
    usual_times=30,
    usual_rooms=20,
    ruled=0.6,
    weights=Weights(student=5, distribution=2),
)

THRICE, EITHER = ("3 x 50",), ("3 x 50", "2 x 75")
_UNIVERSITY = (
    _layout(9, Part("Lecture", 450, THRICE)),
    _layout(7, Part("Lecture", 450, ("2 x 75",))),
    _layout(5, Part("Lecture", 450, EITHER)),
    _layout(10, Part("Class", 42, EITHER)),
    _layout(2, Part("Studio", 30, TRIPLE, "laboratory")),
    _layout(1, Part("Online", 450, DOUBLE, "")),
    _layout(8, Part("Lecture", 450, EITHER), Part("Recitation", 50, SINGLE)),
    _layout(5, Part("Lecture", 450, ("2 x 50",)), Part("Lab", 40, DOUBLE, "laboratory")),
    _layout(
        1,
        Part("Lecture", 450, THRICE),
        Part("Recitation", 48, SINGLE),
        Part("Lab", 24, DOUBLE, "laboratory", fortnightly=True),
    ),
)
UNIVERSITY = Shape(
    name="university",
    subjects=40,
    subjects_per_building=5,
    students=32000,
    degrees=(range(1, 5),),
    programmes=40,
    classifications=160,
    major_menus=(Menu(5, 1.6, _UNIVERSITY, 0.8),),
    common_menus=(Menu(40, 1.5, _UNIVERSITY, 0.5),),
    cohorts=6,
    classroom_size=60,
    room_hours=29,
    usual_times=14,
    usual_rooms=24,
    ruled=0.15,
    weights=Weights(student=2, distribution=2),
)

SHAPES = {shape.name: shape for shape in (FACULTY, UNIVERSITY)}
