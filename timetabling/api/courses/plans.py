"""The short path's requests and answers, and a course's tree."""

from typing import Any

from rest_framework import serializers

from timetabling.api.fields import Strict, related
from timetabling.domain.courses import teaching as limits
from timetabling.domain.courses.structure import MOST_ROOMS
from timetabling.domain.courses.teaching import Plan, Teaching
from timetabling.domain.courses.tree import Value
from timetabling.models import (
    Cohort,
    Configuration,
    DatePattern,
    Department,
    Feature,
    Instructor,
    Term,
)
from timetabling.models.base import CODE_LENGTH, NAME_LENGTH


class TeachingSerializer(Strict):
    name = serializers.CharField(max_length=limits.KIND_LENGTH, help_text="Such as Lecture.")
    hours = serializers.FloatField(
        min_value=0, max_value=limits.MOST_HOURS, help_text="A student's, in a week, with breaks."
    )
    meetings = serializers.IntegerField(default=1, min_value=1, max_value=limits.MOST_MEETINGS)
    same_time = serializers.BooleanField(default=False, help_text="One time and room for all.")
    group_size = serializers.IntegerField(
        default=None, allow_null=True, min_value=1, help_text="Null: everyone together."
    )
    instructors = related(Instructor, many=True, required=False)
    date_patterns = related(DatePattern, many=True, required=False)
    every_other_week = serializers.BooleanField(default=False)
    room_count = serializers.IntegerField(default=1, min_value=0, max_value=MOST_ROOMS)
    features = related(Feature, many=True, required=False)


class PlanSerializer(Strict):
    students = serializers.IntegerField(min_value=1, max_value=limits.MOST_STUDENTS)
    teaching = serializers.ListField(child=TeachingSerializer(), max_length=limits.MOST_KINDS)
    cohorts = related(Cohort, many=True, required=False)
    preview = serializers.BooleanField(default=False, help_text="Only say what would be made.")


class CoursePlanSerializer(PlanSerializer):
    term = related(Term)
    code = serializers.CharField(max_length=CODE_LENGTH)
    name = serializers.CharField(max_length=NAME_LENGTH, default="", allow_blank=True)
    department = related(Department, default=None, allow_null=True)


class MoreTeachingSerializer(PlanSerializer):
    configuration = related(Configuration, required=False, help_text="Without it, a new one.")
    name = serializers.CharField(
        max_length=limits.KIND_LENGTH, default="", help_text="Of a new configuration."
    )


def plan_of(body: dict[str, Any]) -> Plan:
    kinds = [Teaching(**kind) for kind in body["teaching"]]
    return Plan(students=body["students"], teaching=kinds, cohorts=body.get("cohorts", ()))


class OutlookSerializer(serializers.Serializer):
    name = serializers.CharField()
    classes = serializers.IntegerField()
    sentences = serializers.ListField(child=serializers.CharField())
    warnings = serializers.ListField(child=serializers.CharField())


class PlannedSerializer(serializers.Serializer):
    course = serializers.IntegerField(allow_null=True, help_text="Null in a new course's preview.")
    teaching = OutlookSerializer(many=True)


class InForceSerializer(serializers.Serializer):
    inherited = serializers.BooleanField()
    ids = serializers.SerializerMethodField()
    text = serializers.CharField(source="words")

    def get_ids(self, value: Value) -> list[int]:
        return [row.pk for row in value.rows]


class BranchSerializer(serializers.Serializer):
    id = serializers.IntegerField(source="row.pk")
    name = serializers.CharField()
    depth = serializers.IntegerField()
    below = serializers.IntegerField(source="row.parent_id", allow_null=True)
    seats = serializers.IntegerField()
    needs = serializers.DictField(child=InForceSerializer())


class ClassBranchSerializer(BranchSerializer):
    subpart = serializers.IntegerField(source="row.subpart_id")


class TreeSerializer(serializers.Serializer):
    configuration = serializers.IntegerField(source="configuration.pk")
    name = serializers.CharField(source="configuration")
    subparts = BranchSerializer(many=True)
    classes = ClassBranchSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())


class AttendanceSerializer(Strict):
    cohorts = related(Cohort, many=True)
