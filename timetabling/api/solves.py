from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.queries import Endpoint, TermQuery
from timetabling.domain.jobs import fail_abandoned, stop_job
from timetabling.domain.solving import start_solve
from timetabling.models import SolveJob

OPTIONS = ["term", "name", "seconds", "algorithm", "threads", "seed", "start", "department"]
OUTCOME = ["state", "phase", "stop_requested", "error", "version", "created_at", "finished_at"]


class PointSerializer(serializers.Serializer):
    seconds = serializers.FloatField()
    unplaced = serializers.IntegerField()
    total = serializers.FloatField()


class SolveSerializer(serializers.ModelSerializer):
    progress = PointSerializer(many=True, read_only=True)

    class Meta:
        model = SolveJob
        fields = ["id", *OPTIONS, *OUTCOME, "progress"]
        read_only_fields = OUTCOME
        extra_kwargs = {
            "start": {"help_text": "A version to start from."},
            "department": {"help_text": "Solve only this one, around the others in `start`."},
            "version": {"help_text": "The result, once the solve has ended."},
        }

    def create(self, validated_data: dict[str, Any]) -> SolveJob:
        return start_solve(by=self.context["request"].user, **validated_data)


@extend_schema_view(
    list=extend_schema(summary="List the solves", parameters=[TermQuery]),
    create=extend_schema(summary="Start a solve"),
    retrieve=extend_schema(summary="Read a solve's state and progress"),
)
class SolveViewSet(
    mixins.ListModelMixin, mixins.CreateModelMixin, mixins.RetrieveModelMixin, Endpoint
):
    queryset = SolveJob.objects.all()
    serializer_class = SolveSerializer

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        fail_abandoned()
        return self.of_term(queryset)

    @extend_schema(summary="Stop a solve, keeping its best timetable", request=None)
    @action(detail=True, methods=["post"])
    def stop(self, request: Request, **_: Any) -> Response:
        job = self.get_object()
        stop_job(job)
        return Response(SolveSerializer(job).data)
