"""Which table each list of a snapshot is kept in."""

from typing import Any, NamedTuple

from django.db.models import Field, Model

from timetabling import models as m
from timetabling.snapshot import records as r


class Table(NamedTuple):
    attribute: str
    model: type[Model]
    record: Any
    to_term: str = "term"  # the lookup that leads from a row to its term

    @property
    def columns(self) -> list[Field]:
        """The model's field for each of the record's."""
        fields = self.model._meta.concrete_fields
        if self.record is r.Link:
            return list(fields[1:])  # Django puts the owner before the target
        by_name = {field.attname: field for field in fields}
        return [by_name[name] for name in self.record._fields]


def _links(attribute: str, relation: Any, to_term: str = "term") -> Table:
    owner = relation.field.m2m_field_name()
    return Table(attribute, relation.through, r.Link, f"{owner}__{to_term}")


VIA_SUBPART = "configuration__offering__term"
VIA_CURRICULUM = "curriculum__term"

# A table comes after those that it refers to.
CURRICULA_TABLES = (
    Table("curricula", m.Curriculum, r.Curriculum),
    _links("reserved_classes", m.Curriculum.reserved_classes),
    Table("classifications", m.Classification, r.Classification, VIA_CURRICULUM),
    _links("classification_students", m.Classification.students, VIA_CURRICULUM),
    Table("course_groups", m.CourseGroup, r.CourseGroup, VIA_CURRICULUM),
    Table("curriculum_courses", m.CurriculumCourse, r.CurriculumCourse, VIA_CURRICULUM),
    _links("group_memberships", m.CurriculumCourse.groups, VIA_CURRICULUM),
    Table("course_demands", m.CourseDemand, r.CourseDemand, f"course__{VIA_CURRICULUM}"),
    Table(
        "past_enrollments", m.PastEnrollment, r.PastEnrollment, f"classification__{VIA_CURRICULUM}"
    ),
    Table("combinations", m.Combination, r.Combination),
)
SUBJECT_TABLES = (
    Table("subjects", m.StudySubject, r.StudySubject),
    Table("subject_courses", m.SubjectCourse, r.SubjectCourse, "offering__term"),
    _links("prerequisites", m.SubjectCourse.prerequisites, "offering__term"),
    Table("expected_students", m.ExpectedStudent, r.ExpectedStudent),
    Table("registrations", m.Registration, r.Registration, "student__term"),
    Table("phased_settings", m.PhasedSettings, r.PhasedSettings),
    Table("exam_records", m.ExamRecord, r.ExamRecord, "offering__term"),
)
TABLES = (
    Table("holidays", m.Holiday, r.Holiday),
    Table("departments", m.Department, r.Item),
    Table("date_patterns", m.DatePattern, r.DatePattern),
    Table("time_patterns", m.TimePattern, r.TimePattern),
    Table("buildings", m.Building, r.Building),
    Table("features", m.Feature, r.Item),
    Table("room_groups", m.RoomGroup, r.Item),
    Table("rooms", m.Room, r.Room),
    _links("room_features", m.Room.features),
    _links("room_memberships", m.Room.groups),
    _links("room_departments", m.Room.departments),
    Table("closures", m.RoomClosure, r.RoomClosure, "room__term"),
    Table("travel_times", m.TravelTime, r.TravelTime, "origin__term"),
    Table("instructors", m.Instructor, r.Instructor),
    Table("absences", m.Absence, r.Absence, "instructor__term"),
    Table("offerings", m.Offering, r.Offering),
    Table("cross_listings", m.CrossListing, r.CrossListing),
    Table("configurations", m.Configuration, r.Configuration, "offering__term"),
    Table("subparts", m.Subpart, r.Subpart, VIA_SUBPART),
    _links("subpart_time_patterns", m.Subpart.time_patterns, VIA_SUBPART),
    _links("subpart_date_patterns", m.Subpart.date_patterns, VIA_SUBPART),
    Table("classes", m.Class, r.Class),
    _links("class_time_patterns", m.Class.time_patterns),
    _links("class_date_patterns", m.Class.date_patterns),
    _links("class_instructors", m.Class.instructors),
    Table("listed_times", m.ListedTime, r.ListedTime, "klass__term"),
    Table("listed_rooms", m.ListedRoom, r.ListedRoom, "klass__term"),
    Table("pins", m.Pin, r.Pin, "klass__term"),
    _links("pin_rooms", m.Pin.rooms, "klass__term"),
    Table("room_preferences", m.RoomPreference, r.RoomPreference),
    Table("cohorts", m.Cohort, r.Cohort),
    _links("cohort_overlaps", m.Cohort.overlaps),
    _links("cohort_classes", m.Cohort.classes),
    Table("time_preferences", m.TimePreference, r.TimePreference),
    Table("rules", m.DistributionRule, r.DistributionRule),
    Table("rule_members", m.RuleMember, r.RuleMember, "rule__term"),
    _links("rule_rooms", m.DistributionRule.rooms),
    Table("students", m.Student, r.Student),
    Table("demands", m.Demand, r.Demand, "student__term"),
    _links("fixed_classes", m.Student.fixed_classes),
    _links("prohibited_classes", m.Student.prohibited_classes),
    *CURRICULA_TABLES,
    *SUBJECT_TABLES,
)

# The fields that a snapshot and a term hold alike.
SETTINGS = (
    "name",
    "starts_on",
    "ends_on",
    "time_zone",
    "requires_sign_in",
    "source_format",
    "source_name",
    "days",
    "periods",
    "overbooking",
    "separate_from_parents",
    "link_sole_classes",
    "spread_subparts",
    "optional_importance",
    *("teaching_days", "day_starts", "day_ends", "daytime_ends", "spare_equipment"),
    *("student_compact", "student_lunch", "student_load", "student_hours"),
    *("instructor_compact", "instructor_lunch", "instructor_load", "instructor_hours"),
    *("lunch_starts", "lunch_ends", "lunch_minutes"),
    *("bells", "long_break", "spread_lessons"),
)
WEIGHT_PREFIX = "weight_"
