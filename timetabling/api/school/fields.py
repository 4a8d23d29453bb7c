"""A school's requests and answers."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from timetabling.api.fields import DaysField, Strict, id_field, related
from timetabling.domain.school.bells import LONGEST_BREAK
from timetabling.domain.school.catalogue import SCHOOL_RULES, STRENGTHS
from timetabling.models import Cohort, Instructor
from timetabling.snapshot.bells import MOST_BELLS
from timetabling.snapshot.lessons import MOST_IN_A_WEEK, SUBJECT_LENGTH, Lessons, lengths_of
from timetabling.snapshot.levels import Level

MOST_IDS = 900


def _ids(**options: Any) -> Any:
    return serializers.ListField(child=id_field(), max_length=MOST_IDS, **options)


def _pairs(**options: Any) -> Any:
    pair = serializers.ListField(child=id_field(), min_length=2, max_length=2)
    return serializers.ListField(child=pair, **options)


def _counts(**options: Any) -> Any:
    return serializers.ListField(child=serializers.IntegerField(min_value=0), **options)


class StrengthField(serializers.CharField):
    def __init__(self, *, off: bool = False) -> None:
        levels = [*STRENGTHS, *[Level.NEUTRAL.value] * off]
        self.levels = {Level(level).name.lower(): level for level in levels}
        super().__init__(help_text=f"One of: {', '.join(self.levels)}.")

    def to_internal_value(self, data: Any) -> Any:
        if (name := super().to_internal_value(data)) not in self.levels:
            raise serializers.ValidationError(_("Use one of: %s.") % ", ".join(self.levels))
        return self.levels[name]


class BellsSerializer(Strict):
    periods = serializers.ListField(
        child=serializers.CharField(), max_length=MOST_BELLS, help_text="Each like 8:00-8:45."
    )
    long_break = serializers.IntegerField(
        min_value=1, max_value=LONGEST_BREAK, required=False, help_text="No lesson runs over one."
    )
    notes = serializers.ListField(child=serializers.CharField(), read_only=True)


class GroupOverlapsSerializer(Strict):
    add = _pairs(default=list, write_only=True)
    remove = _pairs(default=list, write_only=True)
    pairs = _pairs(read_only=True, help_text="The ids of two cohorts that share pupils.")


class LessonsSerializer(Strict):
    id = id_field(read_only=True, help_text="Also that of their course.")
    groups = _ids(min_length=1)
    subject = serializers.CharField(max_length=SUBJECT_LENGTH)
    periods = serializers.IntegerField(min_value=1, max_value=MOST_IN_A_WEEK)
    split = serializers.CharField(default="", allow_blank=True, help_text="Such as 2+1+1.")
    teachers = _ids(default=list)
    rooms = _ids(default=list, help_text="Any one of them. With no room or group, none is booked.")
    room_group = id_field(default=None, allow_null=True)
    in_order = serializers.BooleanField(default=False)


def lessons_from(body: dict[str, Any], pk: int | None) -> Lessons:
    groups, teachers, rooms = (tuple(sorted({*body[k]})) for k in ("groups", "teachers", "rooms"))
    lengths, more = (
        lengths_of(body["periods"], body["split"]),
        (body["room_group"], body["in_order"]),
    )
    return Lessons(pk, groups, body["subject"], lengths, teachers, rooms, *more)


class NamedRuleSerializer(Strict):
    rule = serializers.ChoiceField(list(SCHOOL_RULES))


class AskedSerializer(NamedRuleSerializer):
    level = StrengthField()
    groups = related(Cohort, many=True, required=False)
    teachers = related(Instructor, many=True, required=False)
    amounts = _counts(default=list)
    days = DaysField(required=False, help_text="For `unwanted`.")
    periods = _counts(default=list, help_text="For `unwanted`, from 1.")


class ForAllSerializer(NamedRuleSerializer):
    level = StrengthField(off=True)


class LiftSerializer(NamedRuleSerializer):
    ids = _ids(help_text="A line's, or some of them.")


class SchoolLineSerializer(serializers.Serializer):
    level = serializers.CharField()
    words = serializers.CharField()
    groups = _ids()
    teachers = _ids()
    ids = _ids()


class SchoolRuleSerializer(serializers.Serializer):
    rule = serializers.CharField()
    title = serializers.CharField()
    for_all = serializers.CharField(allow_null=True)
    lines = SchoolLineSerializer(many=True)
    count = serializers.FloatField(allow_null=True, help_text="In the version.")


class CountedQuery(serializers.Serializer):
    version = id_field(required=False, help_text="Count how far this version breaks each rule.")
