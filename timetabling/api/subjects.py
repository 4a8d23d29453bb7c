"""The data of double-subject programmes."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from solver.model.time import DAY_NAMES
from timetabling.api.endpoints import FileEndpoint
from timetabling.api.entities import EntityViewSet
from timetabling.api.entity_serializers import Ids
from timetabling.api.fields import ClockField, Strict, related
from timetabling.domain.subjects.entities import SUBJECT_COURSES
from timetabling.domain.subjects.overview import overview_of
from timetabling.domain.subjects.sections import (
    MOST_SEATS,
    MOST_SECTIONS,
    Sections,
    add_sections,
    add_subject_course,
)
from timetabling.exchange.phased import export_folder
from timetabling.models import Offering, StudySubject, Term
from timetabling.models.base import CODE_LENGTH, NAME_LENGTH

OPTIONAL: dict[str, Any] = {"required": False, "allow_null": True}


class DayField(serializers.ChoiceField):
    def __init__(self, **options: Any) -> None:
        super().__init__(DAY_NAMES, **options)

    def to_internal_value(self, data: Any) -> Any:
        return DAY_NAMES.index(super().to_internal_value(data))

    def to_representation(self, value: Any) -> str:
        return DAY_NAMES[value]


class NewSubjectCourseSerializer(Strict):
    term = related(Term)
    code = serializers.CharField(max_length=CODE_LENGTH)
    name = serializers.CharField(max_length=NAME_LENGTH, default="", allow_blank=True)
    subject = related(StudySubject, **OPTIONAL, help_text="Null: all subjects.")
    study_term = serializers.IntegerField()
    ects = serializers.FloatField()
    prerequisites = Ids(required=False, help_text="Ids of courses.")
    main = serializers.BooleanField(default=False)
    former_day = DayField(**OPTIONAL)
    former_start = ClockField(**OPTIONAL)
    sections = serializers.IntegerField(default=1, min_value=0, max_value=MOST_SECTIONS)
    seats = serializers.IntegerField(min_value=1, max_value=MOST_SEATS)
    lecturers = serializers.ListField(
        child=serializers.CharField(max_length=CODE_LENGTH),
        default=list,
        help_text="Names or codes. They take the sections in turn, and new ones are added.",
    )


class MoreSectionsSerializer(Strict):
    number = serializers.IntegerField(default=1, min_value=1, max_value=MOST_SECTIONS)
    seats = serializers.IntegerField(
        required=False, min_value=1, max_value=MOST_SEATS, help_text="By default, the largest's."
    )


class AddedSectionsSerializer(serializers.Serializer):
    classes = serializers.ListField(child=serializers.IntegerField())


class SubjectCourseViewSet(EntityViewSet):
    entity = SUBJECT_COURSES
    overrides = {"former_day": DayField(**OPTIONAL), "former_start": ClockField(**OPTIONAL)}

    @extend_schema(summary="Add a course with its sections", request=NewSubjectCourseSerializer)
    @action(["post"], detail=False)
    def plan(self, request: Request) -> Response:
        body = self.body(NewSubjectCourseSerializer)
        course = Offering(**{name: body.pop(name) for name in ("term", "code", "name")})
        sections = Sections(*(body.pop(name) for name in ("sections", "seats", "lecturers")))
        row = add_subject_course(request.user, course, body, sections)
        return Response(self._show([row], course.term)[0], status.HTTP_201_CREATED)

    @extend_schema(
        summary="Add sections", request=MoreSectionsSerializer, responses=AddedSectionsSerializer
    )
    @action(["post"], detail=True)
    def sections(self, request: Request, pk: int) -> Response:
        course = self.get_object().offering
        made = add_sections(request.user, course, **self.body(MoreSectionsSerializer))
        return Response({"classes": [section.pk for section in made]})


class TimeGridSerializer(serializers.Serializer):
    pattern = serializers.IntegerField(allow_null=True, help_text="Its time pattern's id.")
    days = serializers.ListField(child=serializers.CharField())
    starts = serializers.ListField(child=serializers.CharField())
    minutes = serializers.IntegerField()
    unused = serializers.IntegerField(help_text="Periods outside the term's teaching hours.")


class SubjectDataSerializer(serializers.Serializer):
    subjects = serializers.IntegerField()
    courses = serializers.IntegerField()
    main_lectures = serializers.IntegerField()
    courses_without_sections = serializers.IntegerField()
    sections = serializers.IntegerField()
    sections_without_lecturers = serializers.IntegerField()
    forecast_students = serializers.IntegerField()
    registered_students = serializers.IntegerField()
    exam_records = serializers.IntegerField()
    grid = TimeGridSerializer()


class SubjectDataViewSet(FileEndpoint):
    queryset = Term.objects.all()

    @extend_schema(summary="Count the data of three phases", responses=SubjectDataSerializer)
    @action(detail=True, url_path="subject-data")
    def subject_data(self, request: Request, **_: object) -> Response:
        return Response(SubjectDataSerializer(overview_of(self.get_object())).data)

    @extend_schema(
        summary="Download the files that termplan phased reads",
        responses={(200, "application/zip"): OpenApiTypes.BINARY},
    )
    @action(detail=True, url_path="subject-files")
    def subject_files(self, request: Request, **_: object) -> HttpResponse:
        return export_folder(self.get_object()).as_response()
