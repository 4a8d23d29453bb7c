"""What is asked of a published timetable, and what it answers."""

from rest_framework import serializers

from timetabling.api.fields import id_field
from timetabling.api.sheets import PublicMeetingSerializer, ReferenceSerializer
from timetabling.domain.students.today import PHASES, STATES
from timetabling.exchange.meetings import FILE_TYPES
from timetabling.models import Release, Subject


class WhoseQuery(serializers.Serializer):
    kind = serializers.ChoiceField(Subject.Kind.values, required=False)
    subject = id_field(required=False)
    selection = serializers.SlugField(required=False, help_text="A kept selection's key.")
    own = serializers.BooleanField(default=False, help_text="The account's own timetable.")
    compulsory = serializers.BooleanField(
        default=False, help_text="Leave out a large programme's other courses, as its page does."
    )


class WeekQuery(WhoseQuery):
    week = serializers.IntegerField(
        required=False, min_value=1, help_text="From 1. Without it, the whole term."
    )


class FileQuery(WhoseQuery):
    file = serializers.ChoiceField(FILE_TYPES, default="csv")


class PublishedTimetableSerializer(serializers.ModelSerializer):
    published_at = serializers.DateTimeField(source="created_at")

    class Meta:
        model = Release
        fields = ["term", "title", "number", "note", "first_monday", "weeks", "time_zone"]
        fields += ["holidays", "published_at"]


class PublishedNameSerializer(ReferenceSerializer):
    id = serializers.IntegerField(source="ref")


class PublishedMeetingSerializer(PublicMeetingSerializer):
    notes = serializers.ListField(child=serializers.CharField())
    clashes = PublishedNameSerializer(many=True, help_text="Only in one person's timetable.")


class MeetingTodaySerializer(PublishedMeetingSerializer):
    state = serializers.CharField(help_text=f"One of {', '.join(STATES)}.")


class TodaySerializer(serializers.Serializer):
    date = serializers.DateField(help_text="In the term's time zone.")
    phase = serializers.CharField(help_text=f"Of the term: one of {', '.join(PHASES)}.")
    holiday = serializers.CharField()
    meetings = MeetingTodaySerializer(many=True)
    next_date = serializers.DateField(allow_null=True)
    coming = PublishedMeetingSerializer(many=True, help_text="The classes of `next_date`.")
    until = serializers.DateTimeField(help_text="When to ask again.")


class PublishedChangePartSerializer(serializers.Serializer):
    kind = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class PublishedChangeSerializer(PublishedNameSerializer):
    release = serializers.IntegerField(source="release.number")
    published_at = serializers.DateTimeField(source="release.created_at")
    parts = PublishedChangePartSerializer(many=True)
