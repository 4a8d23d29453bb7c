"""The shapes of three-phase planning's answers."""

from rest_framework import serializers as s

from timetabling.api.queries import SearchQuery
from timetabling.domain.phased.steps import STATES


def words(help_text: str = "") -> s.ListField:
    return s.ListField(child=s.CharField(), help_text=help_text or None)


class StudentQuery(SearchQuery):
    short = s.BooleanField(default=False, help_text="Only those who fell short.")


class RemedyChoiceSerializer(s.Serializer):
    remedy = s.IntegerField(help_text="The `number` of one of the result's `remedies`.")


class ExtraSectionsSerializer(s.Serializer):
    courses = s.ListField(
        child=s.IntegerField(), required=False, write_only=True, help_text="Without it, all."
    )
    added = s.IntegerField(read_only=True)


class CourseNameSerializer(s.Serializer):
    id = s.IntegerField()
    code = s.CharField()
    name = s.CharField()


class StandingSerializer(s.Serializer):
    step = s.CharField()
    state = s.CharField(help_text=f"One of: {', '.join(STATES)}.")
    missing = s.CharField(help_text="Why it cannot be started, if so.")
    outdated = words("What has changed since its result.")
    latest_job = s.IntegerField(source="latest.pk", allow_null=True)
    result_job = s.IntegerField(source="done.pk", allow_null=True)


class FlowSerializer(s.Serializer):
    steps = StandingSerializer(many=True)
    counts = s.DictField(child=s.IntegerField())


class DelaySerializer(s.Serializer):
    course = CourseNameSerializer()
    subject = s.CharField()
    study_term = s.IntegerField()
    passes = s.IntegerField()
    delay = s.FloatField(help_text="The share of the passes that came late.")
    sections = s.IntegerField()
    displaced = s.IntegerField(help_text="Of its sections, those kept for students a year behind.")


class CourseListSerializer(s.Serializer):
    name = s.CharField()
    study_term = s.IntegerField()
    size = s.IntegerField()
    credits = s.FloatField()
    courses = CourseNameSerializer(many=True)
    displaced = CourseNameSerializer(many=True, help_text="Courses taken a year late.")
    mains = CourseNameSerializer(many=True)
    crowded_out = CourseNameSerializer(many=True, help_text="Full, if it is under the target.")


class ShortageSerializer(s.Serializer):
    course = CourseNameSerializer()
    needed = s.IntegerField()
    places = s.IntegerField()
    extra_sections = s.IntegerField(help_text="0 for a main lecture, which needs more seats.")


class AlignedLectureSerializer(s.Serializer):
    course = CourseNameSerializer()
    subject = s.CharField()
    study_term = s.IntegerField()
    lecturers = words()
    before = s.CharField(allow_null=True)
    after = s.CharField()
    minutes = s.IntegerField(allow_null=True, help_text="Within its day. Earlier is negative.")
    other_day = s.BooleanField()


class PlannedGroupSerializer(s.Serializer):
    id = s.IntegerField(help_text="Of the version's student who stands in for it.")
    name = s.CharField()
    size = s.IntegerField()
    classes = s.ListField(child=s.IntegerField())
    isolated = s.IntegerField(help_text="Its lectures with a free period on both sides.")
    missed = CourseNameSerializer(many=True)


class PlannedSectionSerializer(s.Serializer):
    id = s.IntegerField()
    name = s.CharField()
    course = CourseNameSerializer()
    time = s.CharField()
    students = s.IntegerField()
    seats = s.IntegerField()
    second_subjects = words()


class MissedCoursesSerializer(s.Serializer):
    courses = words()
    reason = s.CharField(help_text="One of: prerequisite, full, clash, unscheduled.")
    words = s.CharField()


class AllocatedStudentSerializer(s.Serializer):
    id = s.IntegerField()
    code = s.CharField()
    name = s.CharField()
    subjects = s.CharField()
    credits = s.FloatField(help_text="Main lectures aside.")
    sections = words()
    short = s.BooleanField()
    missing = s.FloatField(help_text="ECTS. With 0, one who fell short missed a main lecture.")
    reasons = MissedCoursesSerializer(many=True)
