"""Creating a term, rolling one forward, and its settings."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from solver.model.time import DAY_NAMES, mask_of, names_of_days
from timetabling.api.endpoints import Endpoint
from timetabling.api.errors import errors_by_field
from timetabling.api.fields import related
from timetabling.domain.terms.rolling import PARTS, roll_forward
from timetabling.domain.terms.setting_words import (
    BASICS,
    SETTINGS,
    TIMES_OF_DAY,
    WISHES,
    clock_of,
    slot_of,
)
from timetabling.domain.terms.settings import change_settings, create_term
from timetabling.models import Term, Timetable
from timetabling.snapshot.levels import Level


class TimeOfDay(serializers.TimeField):
    def to_representation(self, value: Any) -> str:
        return f"{clock_of(value):%H:%M}"

    def to_internal_value(self, value: Any) -> Any:
        return slot_of(super().to_internal_value(value), ends=str(self.source).endswith("_ends"))


class Weekdays(serializers.ListField):
    child = serializers.CharField()

    def to_representation(self, data: Any) -> list[str]:
        return names_of_days(data)

    def to_internal_value(self, data: Any) -> Any:
        names = super().to_internal_value(data)
        if not names or not set(names) <= set(DAY_NAMES):
            raise serializers.ValidationError(f"List some of {', '.join(DAY_NAMES)}.")
        return mask_of({DAY_NAMES.index(name) for name in names})


class Wish(serializers.CharField):
    def __init__(self, levels: list[int]) -> None:
        self.levels = {self.to_representation(level): level for level in levels}
        super().__init__(required=False, help_text=f"One of: {', '.join(self.levels)}.")

    def to_representation(self, value: Any) -> str:
        return Level(value).name.lower() if value else "off"

    def to_internal_value(self, data: Any) -> Any:
        if (name := super().to_internal_value(data)) not in self.levels:
            raise serializers.ValidationError(self.help_text)
        return self.levels[name]


class NewTermSerializer(serializers.ModelSerializer):
    class Meta:
        model = Term
        fields = ["id", *BASICS]
        extra_kwargs: dict[str, Any] = {"name": {"validators": []}}  # the verbs check it

    def get_fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = super().get_fields()
        for name in fields.keys() & TIMES_OF_DAY:
            fields[name] = TimeOfDay(required=False, help_text="Such as 08:30.")
        for name in fields.keys() & WISHES:
            fields[name] = Wish(list(fields[name].choices))
        fields["teaching_days"] = Weekdays(required=False, help_text="Such as Mon and Tue.")
        return fields


class SettingsSerializer(NewTermSerializer):
    preview = serializers.BooleanField(write_only=True, required=False, help_text="Save nothing.")
    notes = serializers.ListField(
        child=serializers.CharField(), read_only=True, help_text="What follows from a change."
    )

    class Meta(NewTermSerializer.Meta):
        fields = ["id", *SETTINGS, "preview", "notes"]


class RollSerializer(NewTermSerializer):
    carry = serializers.ListField(
        child=serializers.ChoiceField(list(PARTS)), required=False, help_text="By default, all."
    )
    timetable = related(Timetable, required=False, allow_null=True)
    preview = serializers.BooleanField(default=False, help_text="Create nothing.")

    class Meta(NewTermSerializer.Meta):
        fields = [*BASICS, "carry", "timetable", "preview"]


class RolledSerializer(serializers.Serializer):
    term = NewTermSerializer(allow_null=True)
    carried = serializers.DictField(child=serializers.IntegerField())
    left_behind = serializers.ListField(child=serializers.CharField())


class TermSettingsViewSet(Endpoint):
    queryset = Term.objects.all()
    serializer_class = SettingsSerializer

    @extend_schema(
        summary="Create an empty term with the usual patterns",
        request=NewTermSerializer,
        responses={201: SettingsSerializer},
    )
    @action(detail=False, methods=["post"])
    def new(self, request: Request) -> Response:
        with errors_by_field():
            term = create_term(request.user, **self.body(NewTermSerializer))
        return Response(SettingsSerializer(term).data, status.HTTP_201_CREATED)

    @extend_schema(
        summary="Create a term from this one's data",
        request=RollSerializer,
        responses={200: RolledSerializer, 201: RolledSerializer},
    )
    @action(detail=True, methods=["post"], url_path="roll-forward")
    def roll(self, request: Request, **_: Any) -> Response:
        with errors_by_field():
            rolled = roll_forward(request.user, self.get_object(), **self.body(RollSerializer))
        code = status.HTTP_201_CREATED if rolled.term else status.HTTP_200_OK
        return Response(RolledSerializer(rolled).data, code)

    @extend_schema(summary="Read a term's settings")
    @action(detail=True, url_path="settings")
    def read_settings(self, request: Request, **_: Any) -> Response:
        return Response(SettingsSerializer(self.get_object()).data)

    @extend_schema(summary="Change a term's settings")
    @read_settings.mapping.patch
    def write_settings(self, request: Request, **_: Any) -> Response:
        term, fields = self.get_object(), SettingsSerializer(data=request.data, partial=True)
        fields.is_valid(raise_exception=True)
        values = dict(fields.validated_data)
        preview = values.pop("preview", False)
        with errors_by_field():
            notes = change_settings(request.user, term, values, preview=preview)
        return Response({**SettingsSerializer(self.get_object()).data, "notes": notes})
