"""Everything that is known about one term, in memory."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Protocol, TypeVar

from solver.model import Distances, Weights
from solver.model.time import SLOTS_PER_DAY, WHOLE_WEEK
from timetabling.snapshot import records as r

Row = TypeVar("Row")
Key = TypeVar("Key", bound=Hashable)


@dataclass(kw_only=True)
class Snapshot:
    """The term's own fields, then its tables. A row's `id` need only be unique in its table."""

    name: str
    starts_on: date
    ends_on: date
    time_zone: str = "UTC"
    requires_sign_in: bool = False
    source_format: str = ""
    source_name: str = ""
    days: int = 7
    periods: list[int] = field(default_factory=list)
    overbooking: bool = False
    separate_from_parents: bool = True
    link_sole_classes: bool = True
    spread_subparts: bool = True
    optional_importance: float = 0.2
    teaching_days: int = WHOLE_WEEK
    day_starts: int = 0
    day_ends: int = SLOTS_PER_DAY
    daytime_ends: int = SLOTS_PER_DAY
    spare_equipment: bool = False
    student_compact: int = 0
    student_lunch: int = 0
    student_load: int = 0
    student_hours: int = 6
    instructor_compact: int = 0
    instructor_lunch: int = 0
    instructor_load: int = 0
    instructor_hours: int = 6
    lunch_starts: int = 132
    lunch_ends: int = 168
    lunch_minutes: int = 30
    bells: list[list[int]] = field(default_factory=list)
    long_break: int = 25
    spread_lessons: int = -4
    weights: Weights = field(default_factory=Weights)
    distances: Distances = field(default_factory=Distances)

    holidays: list[r.Holiday] = field(default_factory=list)
    departments: list[r.Item] = field(default_factory=list)
    date_patterns: list[r.DatePattern] = field(default_factory=list)
    time_patterns: list[r.TimePattern] = field(default_factory=list)
    buildings: list[r.Building] = field(default_factory=list)
    features: list[r.Item] = field(default_factory=list)
    room_groups: list[r.Item] = field(default_factory=list)
    rooms: list[r.Room] = field(default_factory=list)
    room_features: list[r.Link] = field(default_factory=list)
    room_memberships: list[r.Link] = field(default_factory=list)
    room_departments: list[r.Link] = field(default_factory=list)
    closures: list[r.RoomClosure] = field(default_factory=list)
    travel_times: list[r.TravelTime] = field(default_factory=list)
    instructors: list[r.Instructor] = field(default_factory=list)
    absences: list[r.Absence] = field(default_factory=list)
    offerings: list[r.Offering] = field(default_factory=list)
    cross_listings: list[r.CrossListing] = field(default_factory=list)
    configurations: list[r.Configuration] = field(default_factory=list)
    subparts: list[r.Subpart] = field(default_factory=list)
    subpart_time_patterns: list[r.Link] = field(default_factory=list)
    subpart_date_patterns: list[r.Link] = field(default_factory=list)
    classes: list[r.Class] = field(default_factory=list)
    class_time_patterns: list[r.Link] = field(default_factory=list)
    class_date_patterns: list[r.Link] = field(default_factory=list)
    class_instructors: list[r.Link] = field(default_factory=list)
    listed_times: list[r.ListedTime] = field(default_factory=list)
    listed_rooms: list[r.ListedRoom] = field(default_factory=list)
    pins: list[r.Pin] = field(default_factory=list)
    pin_rooms: list[r.Link] = field(default_factory=list)
    time_preferences: list[r.TimePreference] = field(default_factory=list)
    room_preferences: list[r.RoomPreference] = field(default_factory=list)
    cohorts: list[r.Cohort] = field(default_factory=list)
    cohort_overlaps: list[r.Link] = field(default_factory=list)
    cohort_classes: list[r.Link] = field(default_factory=list)
    rules: list[r.DistributionRule] = field(default_factory=list)
    rule_members: list[r.RuleMember] = field(default_factory=list)
    rule_rooms: list[r.Link] = field(default_factory=list)
    students: list[r.Student] = field(default_factory=list)
    demands: list[r.Demand] = field(default_factory=list)
    fixed_classes: list[r.Link] = field(default_factory=list)
    prohibited_classes: list[r.Link] = field(default_factory=list)
    curricula: list[r.Curriculum] = field(default_factory=list)
    reserved_classes: list[r.Link] = field(default_factory=list)
    classifications: list[r.Classification] = field(default_factory=list)
    classification_students: list[r.Link] = field(default_factory=list)
    course_groups: list[r.CourseGroup] = field(default_factory=list)
    curriculum_courses: list[r.CurriculumCourse] = field(default_factory=list)
    group_memberships: list[r.Link] = field(default_factory=list)
    course_demands: list[r.CourseDemand] = field(default_factory=list)
    past_enrollments: list[r.PastEnrollment] = field(default_factory=list)
    combinations: list[r.Combination] = field(default_factory=list)
    subjects: list[r.StudySubject] = field(default_factory=list)
    subject_courses: list[r.SubjectCourse] = field(default_factory=list)
    prerequisites: list[r.Link] = field(default_factory=list)
    expected_students: list[r.ExpectedStudent] = field(default_factory=list)
    registrations: list[r.Registration] = field(default_factory=list)
    phased_settings: list[r.PhasedSettings] = field(default_factory=list)  # one at most
    exam_records: list[r.ExamRecord] = field(default_factory=list)


class Identified(Protocol):
    @property
    def id(self) -> int: ...


def positions(rows: Iterable[Identified]) -> dict[int, int]:
    """Each row's index in the problem, by its id."""
    return {row.id: index for index, row in enumerate(rows)}


def grouped(rows: Iterable[Row], key: Callable[[Row], Key]) -> defaultdict[Key, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return groups


def targets(links: Iterable[tuple[int | None, int]]) -> defaultdict[int | None, list[int]]:
    """The ids that each owner is linked to."""
    linked: defaultdict[int | None, list[int]] = defaultdict(list)
    for owner, target in links:
        linked[owner].append(target)
    return linked
