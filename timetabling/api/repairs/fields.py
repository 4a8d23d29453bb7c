"""The shapes of a repair's request and of its result."""

from typing import Any

from rest_framework import serializers as s

from timetabling.api.fields import ClockField, DaysField, id_field
from timetabling.api.sheets import ReferenceSerializer
from timetabling.api.terms.checks import NamedClassSerializer
from timetabling.domain.repairs.happenings import Kind


class HappeningSerializer(s.Serializer):
    kind = s.ChoiceField(Kind.choices)
    room = id_field(required=False, allow_null=True)
    instructor = id_field(required=False, allow_null=True)
    courses = s.ListField(child=id_field(), required=False, max_length=50)
    size = s.IntegerField(required=False, allow_null=True, min_value=1, max_value=100_000)
    days = DaysField(required=False)
    start = ClockField(required=False)
    end = ClockField(required=False)
    first = s.DateField(required=False, allow_null=True, help_text="Without it: for the term.")
    last = s.DateField(required=False, allow_null=True, help_text="Without it: only `first`.")
    words = s.CharField(read_only=True)

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {
            "class": id_field(source="klass", required=False, allow_null=True)
        }


class RepairPlaceSerializer(s.Serializer):
    time = s.CharField()
    dates = s.ListField(child=s.DateField())
    rooms = ReferenceSerializer(many=True)


class RepairMoveSerializer(s.Serializer):
    lasting = s.BooleanField(help_text="The class moves for good. False: only on these dates.")
    before = RepairPlaceSerializer(allow_null=True)
    after = RepairPlaceSerializer()
    instructors = ReferenceSerializer(many=True)
    students = s.IntegerField()

    def get_fields(self) -> dict[str, Any]:
        return {"class": NamedClassSerializer(), **super().get_fields()}


class RepairPointSerializer(s.Serializer):
    key = s.CharField(help_text="What `apply` takes.")
    changes = s.IntegerField()
    total = s.FloatField()
    fewest_proven = s.BooleanField(help_text="No repair has fewer changes.")
    cost_proven = s.BooleanField(help_text="None is cheaper without more changes.")
    moves = RepairMoveSerializer(many=True)
    instructors = ReferenceSerializer(many=True)
    cohorts = ReferenceSerializer(many=True)
    students = s.IntegerField()
    unpins = NamedClassSerializer(many=True, help_text="Applying removes their pins.")


class RepairObstacleSerializer(s.Serializer):
    message = s.CharField()
    classes = NamedClassSerializer(many=True)


class RepairChoiceSerializer(s.Serializer):
    key = s.CharField(max_length=16)
    version = s.IntegerField(source="version_id", read_only=True)
