from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from solver import InputError
from timetabling.api.curricula import drafts
from timetabling.api.curricula.drafts import CurriculumSerializer, ReviewSerializer, draft_from
from timetabling.api.endpoints import Endpoint
from timetabling.api.parsers import JSONParser
from timetabling.api.permissions import PlannersWrite
from timetabling.api.queries import SearchQuery
from timetabling.domain.curricula import edits as curriculum_edits
from timetabling.domain.curricula import storing as curricula
from timetabling.domain.curricula.drafts import read_draft
from timetabling.domain.curricula.members import students_in
from timetabling.domain.curricula.overlaps import overlaps_of
from timetabling.domain.curricula.review import review_draft
from timetabling.models import Curriculum, Student, Term


class TermSearchQuery(SearchQuery):
    term = serializers.PrimaryKeyRelatedField(queryset=Term.objects.all())


class ListedCurriculumSerializer(serializers.Serializer):
    id = serializers.IntegerField(source="curriculum.pk")
    code = serializers.CharField(source="curriculum.code")
    name = serializers.CharField(source="curriculum.name")
    academic_area = serializers.CharField(source="curriculum.academic_area")
    majors = serializers.ListField(child=serializers.CharField(), source="curriculum.majors")
    department = serializers.CharField()
    revision = serializers.IntegerField(source="curriculum.revision")
    students = serializers.IntegerField()
    courses = serializers.IntegerField()


class OverlapSerializer(serializers.Serializer):
    courses = serializers.ListField(child=serializers.CharField())
    target = serializers.IntegerField()
    generated = serializers.IntegerField()


class OverlapsSerializer(serializers.Serializer):
    classification = serializers.CharField(source="classification.code")
    distance = serializers.IntegerField()
    heads = serializers.DictField(child=serializers.IntegerField())
    pairs = OverlapSerializer(many=True)


class StudentSerializer(serializers.ModelSerializer):
    courses = serializers.SerializerMethodField(help_text="Their codes.")

    class Meta:
        model = Student
        fields = ["id", "code", "name", "generated", "classifications", "courses"]

    def get_courses(self, student: Student) -> list[str]:
        return [demand.offering.code for demand in student.demands.all()]


@extend_schema_view(destroy=extend_schema(summary="Delete a curriculum, with its double majors"))
class CurriculumViewSet(mixins.DestroyModelMixin, Endpoint):
    queryset = Curriculum.objects.select_related("term", "department")
    serializer_class = CurriculumSerializer
    parser_classes = [JSONParser]
    permission_classes = [PlannersWrite]

    def answer(self, curriculum: Curriculum, code: int = status.HTTP_200_OK) -> Response:
        return Response(CurriculumSerializer(read_draft(curriculum)).data, code)

    @extend_schema(
        summary="Find a term's curricula",
        parameters=[TermSearchQuery],
        responses=ListedCurriculumSerializer,
    )
    def list(self, request: Request) -> Response:
        query = self.query(TermSearchQuery)
        found = curricula.find_curricula(query["term"], query["q"])
        return self.page(ListedCurriculumSerializer, found)

    @extend_schema(summary="Read a curriculum")
    def retrieve(self, request: Request, **_: Any) -> Response:
        return self.answer(self.get_object())

    @extend_schema(summary="Create a curriculum")
    def create(self, request: Request) -> Response:
        draft = draft_from(self.body(CurriculumSerializer))
        saved = curriculum_edits.save_curriculum(request.user, draft)
        return self.answer(saved, status.HTTP_201_CREATED)

    @extend_schema(
        summary="Replace a curriculum, unless someone has saved it since `revision`",
        responses={200: CurriculumSerializer, 409: drafts.OvertakenSerializer},
    )
    def update(self, request: Request, **_: Any) -> Response:
        stored = self.get_object()
        draft = draft_from(self.body(CurriculumSerializer), id=stored.pk)
        if draft.revision is None:
            raise serializers.ValidationError({"revision": ["Give the revision that you read."]})
        if draft.term != stored.term:
            raise InputError("A curriculum stays in its term", "Create one in the other term.")
        try:
            return self.answer(curriculum_edits.save_curriculum(request.user, draft))
        except curricula.Overtaken as error:
            refusal = drafts.OvertakenSerializer({"detail": str(error), "current": error.current})
            return Response(refusal.data, status.HTTP_409_CONFLICT)

    def perform_destroy(self, instance: Curriculum) -> None:
        curriculum_edits.delete_curriculum(self.request.user, instance)

    @extend_schema(summary="Copy a curriculum", request=None, responses={201: CurriculumSerializer})
    @action(detail=True, methods=["post"])
    def duplicate(self, request: Request, **_: Any) -> Response:
        copy = curriculum_edits.duplicate_curriculum(request.user, self.get_object())
        return self.answer(copy, status.HTTP_201_CREATED)

    @extend_schema(
        summary="Get the warnings of a draft, saving nothing",
        request=drafts.GridSerializer,
        responses=ReviewSerializer,
    )
    @action(detail=False, methods=["post"])
    def check(self, request: Request) -> Response:
        review = review_draft(draft_from(self.body(drafts.GridSerializer)))
        return Response(ReviewSerializer(review).data)

    @extend_schema(summary="Read a curriculum's warnings", responses=ReviewSerializer)
    @action(detail=True)
    def warnings(self, request: Request, **_: Any) -> Response:
        return Response(ReviewSerializer(review_draft(read_draft(self.get_object()))).data)

    @extend_schema(
        summary="Compare target and generated overlaps, for each classification",
        responses=OverlapsSerializer(many=True),
    )
    @action(detail=True, pagination_class=None)
    def overlaps(self, request: Request, **_: Any) -> Response:
        found = [overlaps_of(year) for year in self.get_object().classifications.all()]
        return Response(OverlapsSerializer(found, many=True).data)

    @extend_schema(
        summary="List its real and generated students", responses=StudentSerializer(many=True)
    )
    @action(detail=True)
    def students(self, request: Request, **_: Any) -> Response:
        return self.page(StudentSerializer, students_in(self.get_object().classifications.all()))
