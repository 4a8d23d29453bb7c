"""What the editor's requests hold."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers as s

from timetabling.api.fields import id_field
from timetabling.api.queries import SearchQuery
from timetabling.domain.moves.subjects import KINDS
from timetabling.models import SolveJob
from timetabling.models.base import NAME_LENGTH

MOST_STEPS = 3
MOST_LISTED = 5000
LARGEST_REVISION = 2**31 - 1
WEEK_KINDS = ("rooms", *KINDS)


def _ids(**options: Any) -> s.ListField:
    return s.ListField(child=id_field(), max_length=MOST_LISTED, **options)


def _revision(**options: Any) -> s.IntegerField:
    text = "The last revision that you have seen."
    return s.IntegerField(min_value=0, max_value=LARGEST_REVISION, help_text=text, **options)


def _epoch() -> s.RegexField:
    text = "The last epoch that you have seen."
    return s.RegexField(r"^\w+\.[0-9]{1,18}$", default="", allow_blank=True, help_text=text)


class SubjectsQuery(SearchQuery):
    kind = s.ChoiceField(KINDS, default="", allow_blank=True)


class WeekQuery(s.Serializer):
    kind = s.ChoiceField(WEEK_KINDS, help_text="`rooms` gives every class.")
    subject = id_field(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs["kind"] != "rooms" and "subject" not in attrs:
            raise s.ValidationError({"subject": [_("Say whose week you want.")]})
        return attrs


class OptionsQuery(s.Serializer):
    time = s.CharField(required=False, help_text="A time's key: every room at that time.")
    room = id_field(required=False, help_text="Every time in this room, if it suits the class.")
    every = s.BooleanField(default=False, help_text="Every time in every room.")


class SuggestionsQuery(s.Serializer):
    time = s.CharField(required=False, help_text="A time's key: make way for the class there.")
    room = id_field(required=False, help_text="Make way for the class in this room.")

    def get_fields(self) -> dict[str, Any]:
        other = id_field(required=False, help_text="Resolve what the class has with this one.")
        return {**super().get_fields(), "with": other}


class ChangesQuery(s.Serializer):
    since = _revision()
    epoch = _epoch()


class EditorStepSerializer(s.Serializer):
    time = s.CharField(allow_null=True, help_text="A time's key. Null unplaces the class.")
    rooms = _ids(required=False, help_text="Without it, the best rooms at that time.")

    def get_fields(self) -> dict[str, Any]:
        return {"class": id_field(), **super().get_fields()}


class EditorSeatSerializer(s.Serializer):
    student = id_field()
    classes = _ids(allow_empty=False, help_text="All the student's classes in one course.")


class EditorProposalSerializer(s.Serializer):
    steps = s.ListField(child=EditorStepSerializer(), max_length=MOST_STEPS, default=list)
    seats = s.ListField(child=EditorSeatSerializer(), max_length=MOST_LISTED, default=list)


class _Seen(s.Serializer):
    revision = _revision(required=False)
    epoch = _epoch()


class EditorReverseSerializer(_Seen):
    override = s.BooleanField(default=False, help_text="Go ahead even if a hard rule breaks.")


class EditorApplySerializer(EditorProposalSerializer, EditorReverseSerializer):
    revision = _revision()
    promise = s.CharField(
        default="", allow_blank=True, help_text="From a preview: refuse unless that still holds."
    )


class EditorPinsSerializer(_Seen):
    pinned = s.BooleanField()
    classes = _ids(default=list)
    by_hand = s.BooleanField(default=False, help_text="Also your classes that were moved by hand.")


class EditorCopySerializer(s.Serializer):
    name = s.CharField(max_length=NAME_LENGTH, default="", allow_blank=True)


class EditorImproveSerializer(s.ModelSerializer):
    pin_by_hand = s.BooleanField(default=False, help_text="First pin what was moved by hand.")

    class Meta:
        model = SolveJob
        fields = ["name", "seconds", "pin_by_hand"]
