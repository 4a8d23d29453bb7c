"""Instructors' walks and the use of rooms, as JSON."""

from rest_framework import serializers

from solver.model.time import DAY_NAMES, names_of_days
from timetabling.api.queries import SearchQuery
from timetabling.api.sheets import PublicClassSerializer
from timetabling.domain.versions.room_use import GROUPINGS, SIZES, RoomUse
from timetabling.domain.versions.walks import WALK_FILTERS
from timetabling.models import Walk


class WalkQuery(SearchQuery):
    only = serializers.ChoiceField(list(WALK_FILTERS), required=False)


class WalkSerializer(serializers.ModelSerializer):
    first = PublicClassSerializer()
    second = PublicClassSerializer()
    days = serializers.SerializerMethodField()

    class Meta:
        model = Walk
        fields = [
            *("instructor", "name", "first", "second", "days", "changes_room", "metres"),
            *("minutes_needed", "minutes_free", "penalty", "too_far"),
        ]

    def get_days(self, walk: Walk) -> list[str]:
        return names_of_days(walk.days)


class RoomUseQuery(serializers.Serializer):
    week = serializers.IntegerField(required=False, help_text="From 1. Without it, the whole term.")
    by = serializers.ChoiceField(GROUPINGS, default="room")
    building = serializers.IntegerField(required=False)
    size = serializers.ChoiceField(SIZES, required=False, help_text="A band's fewest seats.")


class UseSerializer(serializers.Serializer):
    in_use = serializers.FloatField(allow_null=True, help_text="Percent of the time.")
    seats_filled = serializers.FloatField(allow_null=True, help_text="Percent, while in use.")


class UseRowSerializer(serializers.Serializer):
    key = serializers.IntegerField(allow_null=True, help_text="An id, or a band's fewest seats.")
    name = serializers.CharField()
    rooms = serializers.IntegerField()
    seats = serializers.IntegerField()
    total = UseSerializer()
    cells = UseSerializer(many=True, help_text="For each of `days`, each of `hours`.")


class RoomUseSerializer(serializers.Serializer):
    days = serializers.SerializerMethodField()
    hours = serializers.ListField(child=serializers.IntegerField())
    by_limits = serializers.BooleanField(help_text="Nobody is enrolled, so classes count as full.")
    whole = UseRowSerializer()
    rows = UseRowSerializer(many=True)

    def get_days(self, use: RoomUse) -> list[str]:
        return [DAY_NAMES[day] for day in use.days]
