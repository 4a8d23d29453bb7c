"""What a version means for the curricula, as JSON."""

from rest_framework import serializers

from timetabling.api.fields import related
from timetabling.api.queries import SearchQuery
from timetabling.domain.curricula.outcomes import CONFLICT_FILTERS
from timetabling.models import CurriculumConflict, Timetable


class AgainstQuery(serializers.Serializer):
    against = related(
        Timetable,
        required=False,
        help_text="The version to count changes from. By default, the one that it started from.",
    )


class CurriculumConflictQuery(SearchQuery):
    only = serializers.ChoiceField(
        list(CONFLICT_FILTERS), required=False, help_text="`core`: compulsory and elective."
    )


class CountsSerializer(serializers.Serializer):
    classes = serializers.IntegerField(help_text="Moved in time, in room or in both.")
    time = serializers.IntegerField()
    room = serializers.IntegerField()
    placed = serializers.IntegerField(help_text="Placed only in this version.")
    unplaced = serializers.IntegerField(help_text="Placed only in the other.")


class ChangesSerializer(CountsSerializer):
    against = serializers.IntegerField()


class FiguresSerializer(serializers.Serializer):
    """`core_` figures leave optional courses out. Shares and satisfactions are percentages."""

    courses = serializers.IntegerField()
    core_courses = serializers.IntegerField()
    classes = serializers.IntegerField()
    core_classes = serializers.IntegerField()
    enrollments = serializers.FloatField()
    core_enrollments = serializers.FloatField()
    conflicts = serializers.FloatField()
    core_conflicts = serializers.FloatField()
    conflict_share = serializers.FloatField(allow_null=True)
    core_conflict_share = serializers.FloatField(allow_null=True)
    time_satisfaction = serializers.FloatField(allow_null=True)
    room_satisfaction = serializers.FloatField(allow_null=True)
    distribution_satisfaction = serializers.FloatField(allow_null=True)


class FiguresAndChangesSerializer(FiguresSerializer):
    changes = ChangesSerializer(allow_null=True)


class ConflictingCourseSerializer(serializers.Serializer):
    id = serializers.IntegerField(allow_null=True)
    name = serializers.CharField()


class CurriculumConflictSerializer(serializers.ModelSerializer):
    kind = serializers.CharField(help_text="`classification` or `combination`.")
    subject = serializers.IntegerField(source="ref", help_text="With `kind`, it names a week.")
    courses = ConflictingCourseSerializer(many=True)
    classes = serializers.ListField(
        child=serializers.ListField(child=serializers.IntegerField()), help_text="Pairs of ids."
    )

    class Meta:
        model = CurriculumConflict
        fields = ["curriculum", "name", "kind", "subject", "courses", "classes", "students", "core"]
