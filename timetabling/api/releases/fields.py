"""Releases, their changes and their previews, as planners read them."""

from datetime import date
from typing import Any

from rest_framework import serializers

from timetabling.api.fields import Strict
from timetabling.api.queries import SearchQuery
from timetabling.domain.releases.mail import missing_mail_settings
from timetabling.domain.releases.proposals import Proposal
from timetabling.models import Change, Notice, Release, Subject
from timetabling.models.publishing import NOTE_LENGTH


class ChangeQuery(SearchQuery):
    only = serializers.ChoiceField(Change.Kind.values, default="")
    kind = serializers.ChoiceField(Subject.Kind.values, required=False)
    subject = serializers.IntegerField(required=False, help_text="With `kind`: whose changes.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("kind" in attrs) != ("subject" in attrs):
            raise serializers.ValidationError("Give `kind` and `subject` together.")
        return attrs


class PastSerializer(serializers.Serializer):
    keep_past = serializers.BooleanField(
        default=True, help_text="During the term, meetings before today stay as published."
    )


class RestoreSerializer(Strict, PastSerializer):
    note = serializers.CharField(default="", allow_blank=True, max_length=NOTE_LENGTH)
    follows = serializers.IntegerField(
        required=False, help_text="The preview's. Refuses if someone has published since."
    )


class PublishSerializer(RestoreSerializer):
    accept_faults = serializers.BooleanField(
        default=False, help_text="Publish despite unplaced classes or broken hard rules."
    )
    revision = serializers.CharField(
        required=False, help_text="The preview's. Refuses if an edit has since altered the result."
    )


class ReleaseChangePartSerializer(serializers.Serializer):
    kind = serializers.CharField(help_text=f"One of: {', '.join(Change.Kind.values)}.")
    before = serializers.CharField()
    after = serializers.CharField()


class ReleaseChangeSerializer(serializers.Serializer):
    id = serializers.IntegerField(source="ref", help_text="The class's.")
    name = serializers.CharField()
    parts = ReleaseChangePartSerializer(many=True)
    subjects = serializers.ListField(source="subject_keys", child=serializers.CharField())


class MailCountsSerializer(serializers.Serializer):
    waiting = serializers.IntegerField()
    sending = serializers.IntegerField()
    sent = serializers.IntegerField()
    failed = serializers.IntegerField()


class TermReleaseSerializer(serializers.ModelSerializer):
    published_at = serializers.DateTimeField(source="created_at")
    published_by = serializers.CharField(source="created_by", allow_null=True)
    changed = serializers.IntegerField(help_text="How many classes.")
    mail = MailCountsSerializer(source="*")

    class Meta:
        model = Release
        fields = [
            *("id", "term", "number", "current", "title", "note", "version", "version_name"),
            *("restores", "first_monday", "weeks", "time_zone", "published_at", "published_by"),
            *("changed", "mail"),
        ]


class NoticeSerializer(serializers.ModelSerializer):
    user = serializers.CharField()
    state = serializers.CharField(help_text=f"One of: {', '.join(Notice.State.values)}.")

    class Meta:
        model = Notice
        fields = ["user", "state", "error"]


class ReleasePreviewSerializer(serializers.Serializer):
    follows = serializers.IntegerField(help_text="The number of the latest release, or 0.")
    revision = serializers.SerializerMethodField(help_text="A digest. Null for a restore.")
    faults = serializers.IntegerField(help_text="Unplaced classes and broken hard rules.")
    past_ends = serializers.SerializerMethodField(help_text="Meetings before it stay as published.")
    stale = serializers.SerializerMethodField()
    instructors = serializers.IntegerField(source="affected.instructors", help_text="Affected.")
    students = serializers.IntegerField(source="affected.students", help_text="Affected.")
    recipients = serializers.SerializerMethodField(help_text="Null if mail is not set up.")
    changes = ReleaseChangeSerializer(many=True)

    def get_revision(self, proposal: Proposal) -> str | None:
        return None if proposal.edition.release.restores else proposal.revision

    def get_past_ends(self, proposal: Proposal) -> date | None:
        return proposal.today if proposal.keeps_past else None

    def get_stale(self, _proposal: Proposal) -> list[str]:
        return self.context.get("stale", [])

    def get_recipients(self, proposal: Proposal) -> int | None:
        return None if missing_mail_settings() else len(proposal.affected.notices)
