"""Classes, subjects and weeks, as versions and published timetables both give them."""

from datetime import date
from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from rest_framework import serializers

from solver.model.time import DAY_NAMES, bits, names_of_days
from timetabling.domain.sheets.browsing import classes_of
from timetabling.domain.sheets.weeks import Meeting, Week, arrange, clock_times
from timetabling.models import Entry, Sheet, Subject


class ReferenceSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    name = serializers.CharField()


class SubjectSerializer(serializers.ModelSerializer):
    id = serializers.IntegerField(source="ref")

    class Meta:
        model = Subject
        fields = ["kind", "id", "name"]


class PublicClassSerializer(serializers.ModelSerializer):
    id = serializers.IntegerField(source="ref")
    days = serializers.SerializerMethodField()
    starts = serializers.SerializerMethodField()
    ends = serializers.SerializerMethodField()
    courses = ReferenceSerializer(many=True)
    rooms = ReferenceSerializer(many=True)
    instructors = ReferenceSerializer(many=True)

    class Meta:
        model = Entry
        fields = ["id", "name", "days", "starts", "ends", "courses", "rooms", "instructors"]

    def get_days(self, entry: Entry) -> list[str]:
        return names_of_days(entry.days)

    def get_starts(self, entry: Entry) -> str | None:
        return clock_times(entry)[0].zfill(5) if entry.placed else None

    def get_ends(self, entry: Entry) -> str | None:
        return clock_times(entry)[1].zfill(5) if entry.placed else None


class PublicMeetingSerializer(serializers.Serializer):
    """A class on one day of the week, with the dates on which it meets."""

    day = serializers.SerializerMethodField()
    dates = serializers.SerializerMethodField()

    def get_fields(self) -> dict[str, Any]:
        return {"class": PublicClassSerializer(source="entry"), **super().get_fields()}

    def get_day(self, meeting: Meeting) -> str:
        return DAY_NAMES[next(bits(meeting.dates)) % 7]

    def get_dates(self, meeting: Meeting) -> list[date]:
        return [self.context["sheet"].date_of(day) for day in bits(meeting.dates)]


def check_week(sheet: Sheet, query: dict[str, Any]) -> None:
    if query.get("week", 1) > sheet.weeks:
        raise serializers.ValidationError({"week": [_("The term has %d weeks.") % sheet.weeks]})


def requested_week(sheet: Sheet, query: dict[str, Any]) -> tuple[Subject, Week]:
    check_week(sheet, query)
    subject = get_object_or_404(sheet.subjects, kind=query["kind"], ref=query["subject"])
    return subject, arrange(sheet, subject.share_of(classes_of(subject)), query.get("week"))
