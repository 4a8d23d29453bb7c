from typing import Any, get_args

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from solver.checks import Check
from timetabling.api.endpoints import Endpoint
from timetabling.api.fields import id_field
from timetabling.domain.checks.checklist import State, checklist
from timetabling.domain.checks.findings import check_term
from timetabling.models import Term


class NamedClassSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    name = serializers.CharField()


class FaultQuery(serializers.Serializer):
    class_id = id_field(required=False)


class FixSerializer(serializers.Serializer):
    page = serializers.CharField(help_text="Such as `room`, `term-rule` or `term-settings`.")
    id = serializers.IntegerField(allow_null=True, help_text="Null for a page of the whole term.")
    name = serializers.CharField()


class FaultSerializer(serializers.Serializer):
    check = serializers.ChoiceField([check.value for check in Check])
    error = serializers.BooleanField(help_text="It prevents a full timetable. False: a warning.")
    message = serializers.CharField()
    remedy = serializers.CharField()
    classes = NamedClassSerializer(many=True)
    fixes = FixSerializer(many=True, help_text="Where to mend it, besides its classes.")


class StepSerializer(serializers.Serializer):
    key = serializers.CharField()
    title = serializers.CharField()
    status = serializers.ChoiceField(get_args(State), source="state")
    detail = serializers.CharField()


class OptionSerializer(serializers.Serializer):
    name = serializers.CharField()
    penalty = serializers.FloatField()


class ExcludedSerializer(serializers.Serializer):
    reason = serializers.CharField()
    names = serializers.ListField(child=serializers.CharField())


class ClassRuleSerializer(serializers.Serializer):
    message = serializers.CharField()
    hard = serializers.BooleanField()
    classes = NamedClassSerializer(many=True, help_text="The rule's other classes.")


class ClassProfileSerializer(NamedClassSerializer):
    term = serializers.IntegerField()
    code = serializers.CharField()
    course = serializers.CharField()
    subpart = serializers.CharField()
    parent_class = NamedClassSerializer(source="parent", allow_null=True)
    department = serializers.CharField()
    limit = serializers.IntegerField()
    min_limit = serializers.IntegerField(allow_null=True)
    room_count = serializers.IntegerField()
    seats_needed = serializers.IntegerField()
    instructors = serializers.ListField(child=serializers.CharField())
    cohorts = serializers.ListField(child=serializers.CharField())
    pinned = serializers.CharField(help_text="The time and rooms of its pin, if it has one.")
    committed = serializers.BooleanField(help_text="It is timetabled elsewhere.")
    times = OptionSerializer(many=True)
    excluded_times = ExcludedSerializer(many=True)
    rooms = OptionSerializer(many=True)
    excluded_rooms = ExcludedSerializer(many=True)
    rules = ClassRuleSerializer(many=True)


class TermChecksViewSet(Endpoint):
    queryset = Term.objects.all()

    @extend_schema(
        summary="Check a term's data before solving",
        parameters=[FaultQuery],
        responses=FaultSerializer(many=True),
    )
    @action(detail=True)
    def checks(self, request: Request, **_: Any) -> Response:
        return self.page(FaultSerializer, check_term(self.get_object(), **self.query(FaultQuery)))

    @extend_schema(summary="List what a term still lacks", responses=StepSerializer(many=True))
    @action(detail=True)
    def checklist(self, request: Request, **_: Any) -> Response:
        term = self.get_object()
        return self.page(StepSerializer, checklist(term, check_term(term)))
