from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers

from timetabling.api.jobs import JobSerializer, JobViewSet
from timetabling.api.queries import TermQuery
from timetabling.domain.solves.crew import count_searching
from timetabling.domain.solves.starting import start_solve
from timetabling.models import SolveJob

OPTIONS = ["term", "name", "seconds", "algorithm", "threads", "seed", "start", "department"]
OPTIONS += ["workers"]
OUTCOME = ["state", "phase", "stop_requested", "error", "version", "created_at", "finished_at"]
OUTCOME += ["lower_bound", "proven_optimal", "workers_used"]


class PointSerializer(serializers.Serializer):
    seconds = serializers.FloatField()
    unplaced = serializers.IntegerField()
    total = serializers.FloatField()


class EasingSerializer(serializers.Serializer):
    kind = serializers.CharField(help_text="`lessons` or `room`.")
    course = serializers.CharField()
    message = serializers.CharField()
    proven = serializers.BooleanField(help_text="Some easing of this sort was needed.")


class ConversionSerializer(serializers.Serializer):
    difficulty = serializers.FloatField()
    level = serializers.IntegerField(help_text="From 1, very easy, to 5, hard.")
    level_name = serializers.CharField()
    lessons = serializers.IntegerField()
    student_groups = serializers.IntegerField()
    room_groups = serializers.IntegerField()
    easings = EasingSerializer(many=True)
    feasible = serializers.BooleanField(help_text="The conversion found a feasible timetable.")


class SolveSerializer(JobSerializer):
    progress = PointSerializer(many=True, read_only=True)
    resumed_at_seconds = serializers.ListField(
        child=serializers.FloatField(),
        read_only=True,
        help_text="How long it had searched, each time that it resumed from its saved best.",
    )
    workers_searching = serializers.SerializerMethodField()
    school = ConversionSerializer(read_only=True, allow_null=True, help_text="Of `via-school`.")

    class Meta:
        model = SolveJob
        fields = ["id", *OPTIONS, *OUTCOME, "progress", "school"]
        fields += ["resumed_at_seconds", "workers_searching"]
        read_only_fields = OUTCOME
        extra_kwargs = {
            "start": {"help_text": "A version to start from."},
            "department": {"help_text": "Solve only this one, around the others in `start`."},
            "workers": {"help_text": "Up to this many search together, each with `threads`."},
            "workers_used": {"help_text": "The most that searched at one time."},
            "version": {"help_text": "The result. A solve that failed keeps its saved best here."},
            "lower_bound": {"help_text": "No timetable that keeps the hard rules costs less."},
        }

    def get_workers_searching(self, job: SolveJob) -> int:
        return count_searching(job)

    def create(self, validated_data: dict[str, Any]) -> SolveJob:
        return start_solve(by=self.context["request"].user, **validated_data)


@extend_schema_view(
    list=extend_schema(summary="List the solves", parameters=[TermQuery]),
    create=extend_schema(summary="Start a solve"),
    retrieve=extend_schema(summary="Read a solve's state and progress"),
    stop=extend_schema(summary="Stop a solve, keeping its best timetable", request=None),
)
class SolveViewSet(JobViewSet):
    queryset = SolveJob.objects.all()
    serializer_class = SolveSerializer
