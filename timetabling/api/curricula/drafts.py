"""A curriculum and its warnings, as JSON."""

import math
from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from solver.enrollment.model import MAX_COURSES
from timetabling.api.fields import id_field
from timetabling.api.sheets import ReferenceSerializer
from timetabling.domain.curricula.drafts import Column, Draft, Row
from timetabling.models import CurriculumCourse, Term
from timetabling.models.base import CODE_LENGTH, NAME_LENGTH
from timetabling.models.curricula import MOST_STUDENTS

MOST_CLASSIFICATIONS = 50


def _finite(value: float) -> None:
    if not math.isfinite(value):
        raise serializers.ValidationError(_("Give a finite number."))


def _count(help_text: str) -> serializers.IntegerField:
    return serializers.IntegerField(
        min_value=0, max_value=MOST_STUDENTS, allow_null=True, default=None, help_text=help_text
    )


def _text() -> serializers.CharField:
    return serializers.CharField(max_length=NAME_LENGTH, allow_blank=True, default="")


def _names(help_text: str) -> serializers.ListField:
    name = serializers.CharField(max_length=CODE_LENGTH)
    return serializers.ListField(child=name, default=list, max_length=100, help_text=help_text)


class ClassificationSerializer(serializers.Serializer):
    id = id_field(allow_null=True, default=None, help_text="Without it, it is known by its code.")
    code = serializers.CharField(max_length=CODE_LENGTH)
    name = _text()
    last_like = _count("Its students a year ago.")
    projection = serializers.FloatField(
        min_value=0,
        max_value=100 * MOST_STUDENTS,
        validators=[_finite],
        allow_null=True,
        default=None,
        help_text="The percentage of `last_like` to expect; by default 100.",
    )
    projected = serializers.IntegerField(read_only=True, allow_null=True)
    requested = _count("Overrides `projected`.")
    current = serializers.IntegerField(read_only=True, help_text="Its real students.")
    combined = serializers.IntegerField(read_only=True, help_text="Its double majors.")
    size = serializers.IntegerField(read_only=True, help_text="The students planned for.")
    last_year_students = serializers.IntegerField(read_only=True)
    last_year = serializers.DictField(
        child=serializers.IntegerField(), read_only=True, help_text="Head counts by course."
    )


class CourseRowSerializer(serializers.Serializer):
    code = serializers.CharField(max_length=CODE_LENGTH)
    demands = serializers.ListField(
        child=serializers.CharField(allow_blank=True, max_length=40),
        help_text='For each classification: "40%", a head count such as "19", or "".',
    )
    one_of = _names("Groups of which a student takes one course.")
    together = _names("Groups whose courses are taken together.")
    role = serializers.ChoiceField(
        CurriculumCourse.Role.values, allow_blank=True, default="", help_text="Empty: inferred."
    )


class GridSerializer(serializers.Serializer):
    id = id_field(
        allow_null=True, default=None, help_text="The stored curriculum that it is a draft of."
    )
    term = serializers.PrimaryKeyRelatedField(queryset=Term.objects.all())
    classifications = serializers.ListField(
        child=ClassificationSerializer(), max_length=MOST_CLASSIFICATIONS
    )
    courses = serializers.ListField(child=CourseRowSerializer(), max_length=MAX_COURSES)
    reserved_classes = serializers.ListField(
        child=id_field(), default=list, max_length=5000, help_text="Classes that others do not get."
    )


class CurriculumSerializer(GridSerializer):
    id = serializers.IntegerField(read_only=True)
    revision = id_field(
        required=False, help_text="To replace a curriculum, the revision that you read."
    )
    updated_by = serializers.CharField(read_only=True)
    code = serializers.CharField(max_length=CODE_LENGTH)
    name = _text()
    academic_area = _text()
    majors = _names("")
    department = serializers.CharField(
        max_length=NAME_LENGTH,
        allow_blank=True,
        default="",
        help_text="Its name or code. A new one is created.",
    )
    history_weight = serializers.FloatField(
        min_value=0,
        max_value=1,
        validators=[_finite],
        default=0.5,
        help_text="The weight p of last year's enrollments.",
    )


def draft_from(fields: dict[str, Any], **more: Any) -> Draft:
    columns = [Column(**column) for column in fields["classifications"]]
    rows = [Row(**row) for row in fields["courses"]]
    fields = {**fields, "classifications": columns, "courses": rows, **more}
    return Draft(**fields)


class OvertakenSerializer(serializers.Serializer):
    detail = serializers.CharField()
    current = CurriculumSerializer()


class CourseSerializer(serializers.Serializer):
    code = serializers.CharField()
    name = serializers.CharField()


class OfferedSerializer(CourseSerializer):
    seats = serializers.IntegerField()
    classes = ReferenceSerializer(many=True)


class WarningSerializer(serializers.Serializer):
    kind = serializers.CharField(
        help_text="over-100, contradiction, not-offered, over-seats, over-size, unequal-together "
        "or no-students."
    )
    message = serializers.CharField()
    courses = serializers.ListField(child=serializers.CharField())
    classification = serializers.CharField(help_text="Its code, or empty for all.")


class ReviewSerializer(serializers.Serializer):
    warnings = WarningSerializer(many=True)
    courses = OfferedSerializer(many=True, help_text="Those of its courses that are offered.")
    reserved = ReferenceSerializer(many=True)
