from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_view

from timetabling.api.jobs import JobSerializer, JobViewSet
from timetabling.api.queries import TermQuery
from timetabling.domain.curricula.enrolling import start_enrolling
from timetabling.models import EnrollJob

OUTCOME = [
    *("state", "done", "total", "students", "distance"),
    *("stop_requested", "error", "created_at", "finished_at"),
]


class GenerationSerializer(JobSerializer):
    class Meta:
        model = EnrollJob
        fields = ["id", "term", "everything", "algorithm", "seed", *OUTCOME]
        read_only_fields = OUTCOME
        extra_kwargs = {
            "total": {"help_text": "The classifications and double majors to generate."},
            "students": {"help_text": "The term's generated students, once it is done."},
            "distance": {"help_text": "The term's distance F, once it is done."},
        }

    def create(self, validated_data: dict[str, Any]) -> EnrollJob:
        return start_enrolling(by=self.context["request"].user, **validated_data)


@extend_schema_view(
    list=extend_schema(summary="List the generations of students", parameters=[TermQuery]),
    create=extend_schema(summary="Start generating students from the curricula"),
    retrieve=extend_schema(summary="Read a generation's state and progress"),
    stop=extend_schema(summary="Cancel a generation, keeping the earlier students", request=None),
)
class GenerationViewSet(JobViewSet):
    queryset = EnrollJob.objects.all()
    serializer_class = GenerationSerializer
