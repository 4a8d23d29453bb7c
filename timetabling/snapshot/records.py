"""One record for each kind of row. Fields are named after the columns of `timetabling.models`."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from solver.phased.model import Parameters
from timetabling.snapshot.levels import Level


class Link(NamedTuple):
    """A row of a many-to-many relation, from the model that declares it."""

    owner: int
    target: int


class Item(NamedTuple):
    id: int
    code: str
    name: str


class Holiday(NamedTuple):
    name: str
    starts_on: date
    ends_on: date


class DatePattern(NamedTuple):
    id: int
    code: str
    name: str
    dates: int


class TimePattern(NamedTuple):
    id: int
    code: str
    name: str
    minutes: int
    break_minutes: int
    day_sets: Sequence[int]
    starts: Sequence[int]


class Building(NamedTuple):
    id: int
    code: str
    name: str
    x: float | None = None
    y: float | None = None


class Room(NamedTuple):
    id: int
    code: str
    name: str
    capacity: int
    building_id: int | None = None
    x: float | None = None
    y: float | None = None
    exclusive: bool = True
    ignores_distance: bool = False


class RoomClosure(NamedTuple):
    room_id: int
    days: int
    start: int
    length: int
    dates: int | None = None
    open_to_id: int | None = None
    reason: str = ""


class TravelTime(NamedTuple):
    origin_id: int
    destination_id: int
    minutes: int


class Instructor(NamedTuple):
    id: int
    code: str
    name: str
    department_id: int | None = None
    ignores_distance: bool = False


class Absence(NamedTuple):
    instructor_id: int
    days: int
    start: int
    length: int
    dates: int | None = None
    reason: str = ""


class Offering(NamedTuple):
    id: int
    code: str
    name: str
    department_id: int | None = None


class CrossListing(NamedTuple):
    offering_id: int
    code: str
    name: str


class Configuration(NamedTuple):
    id: int
    code: str
    name: str
    offering_id: int
    limit: int | None = None


class Subpart(NamedTuple):
    id: int
    code: str
    name: str
    configuration_id: int
    parent_id: int | None = None
    department_id: int | None = None
    room_count: int | None = None
    room_ratio: float | None = None


class Class(NamedTuple):
    id: int
    code: str
    name: str
    subpart_id: int | None
    limit: int
    min_limit: int | None = None
    parent_id: int | None = None
    department_id: int | None = None
    room_count: int | None = None
    room_ratio: float | None = None
    only_listed_rooms: bool = False
    committed: bool = False
    periods: int | None = None


class ListedTime(NamedTuple):
    klass_id: int
    days: int
    start: int
    length: int
    dates: int
    break_minutes: int
    penalty: float


class ListedRoom(NamedTuple):
    klass_id: int
    room_id: int
    penalty: float


class Pin(NamedTuple):
    id: int
    klass_id: int
    days: int
    start: int
    length: int
    dates: int
    break_minutes: int


class TimePreference(NamedTuple):
    level: int
    days: int
    start: int
    length: int
    time_pattern_id: int | None = None
    subpart_id: int | None = None
    instructor_id: int | None = None
    klass_id: int | None = None
    cohort_id: int | None = None


class RoomPreference(NamedTuple):
    level: int
    room_id: int | None = None
    building_id: int | None = None
    feature_id: int | None = None
    group_id: int | None = None
    subpart_id: int | None = None
    instructor_id: int | None = None
    klass_id: int | None = None


class Cohort(NamedTuple):
    id: int
    code: str
    name: str
    optional: bool = False


class DistributionRule(NamedTuple):
    id: int
    kind: str
    level: int = Level.REQUIRED
    parameters: Sequence[int] = ()
    penalty: float | None = None
    code: str = ""


class RuleMember(NamedTuple):
    rule_id: int
    position: int
    klass_id: int | None = None
    subpart_id: int | None = None
    instructor_id: int | None = None
    cohort_id: int | None = None


class Demand(NamedTuple):
    student_id: int
    offering_id: int
    weight: float = 1
    importance: float = 1


class Student(NamedTuple):
    id: int
    code: str
    name: str
    generated: bool = False
    retired: bool = False


class Curriculum(NamedTuple):
    id: int
    code: str
    name: str
    academic_area: str = ""
    majors: Sequence[str] = ()
    department_id: int | None = None
    history_weight: float = 0.5


class Classification(NamedTuple):
    id: int
    code: str
    name: str
    curriculum_id: int
    position: int = 0
    last_like: int | None = None
    projection: float | None = None
    requested: int | None = None
    fingerprint: str = ""
    distance: int | None = None


class CourseGroup(NamedTuple):
    id: int
    curriculum_id: int
    name: str
    kind: str


class CurriculumCourse(NamedTuple):
    id: int
    curriculum_id: int
    position: int
    code: str
    role: str = ""


class CourseDemand(NamedTuple):
    course_id: int
    classification_id: int
    percent: float | None = None
    heads: int | None = None


class PastEnrollment(NamedTuple):
    classification_id: int
    student: str
    course: str


class Combination(NamedTuple):
    id: int
    first_id: int
    second_id: int
    students: int
    fingerprint: str = ""
    distance: int | None = None


class StudySubject(NamedTuple):
    id: int
    code: str
    name: str
    department_id: int | None = None


class SubjectCourse(NamedTuple):
    id: int
    offering_id: int
    subject_id: int | None
    study_term: int
    ects: float
    main: bool = False
    former_day: int | None = None
    former_start: int | None = None


class ExpectedStudent(NamedTuple):
    id: int
    code: str
    first_id: int
    second_id: int
    credits: float | None = None


class Registration(NamedTuple):
    id: int
    student_id: int
    first_id: int
    second_id: int
    credits: float | None = None


_USUAL = Parameters()


class PhasedSettings(NamedTuple):
    id: int
    isolation_weight: float = _USUAL.isolation_weight
    mix_weight: float = _USUAL.mix_weight
    parallel_cap: int = _USUAL.parallel_cap
    quantum_size: int = _USUAL.quantum_size
    target_credits: float = _USUAL.target_credits
    term_credits: float = _USUAL.term_credits
    degree_credits: float = _USUAL.degree_credits
    late_threshold: float = _USUAL.late_threshold
    dropped_pairs: Sequence[Sequence[str]] = ()


class ExamRecord(NamedTuple):
    student: str
    offering_id: int
    passed_in: int
    recent: bool = False
