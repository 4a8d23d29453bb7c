from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers

from timetabling.api.jobs import JobSerializer, JobViewSet
from timetabling.api.queries import TermQuery
from timetabling.api.terms.checks import FixSerializer, NamedClassSerializer
from timetabling.domain.checks.diagnosing import start_diagnosis
from timetabling.models import Diagnosis

OUTCOME = [
    *("state", "verdict", "minimal", "classes", "rules"),
    *("stop_requested", "error", "created_at", "finished_at"),
]


class ContradictedClassSerializer(NamedClassSerializer):
    options = serializers.CharField(help_text="Its allowed times and rooms.")


class ContradictedRuleSerializer(serializers.Serializer):
    message = serializers.CharField()
    remedy = serializers.CharField()
    classes = NamedClassSerializer(many=True)
    fixes = FixSerializer(many=True, required=False)


class DiagnosisSerializer(JobSerializer):
    classes = ContradictedClassSerializer(many=True, read_only=True)
    rules = ContradictedRuleSerializer(many=True, read_only=True)

    class Meta:
        model = Diagnosis
        fields = ["id", "term", "seconds", *OUTCOME]
        read_only_fields = OUTCOME
        extra_kwargs = {"minimal": {"help_text": "No class or rule of the list could be spared."}}

    def create(self, validated_data: dict[str, Any]) -> Diagnosis:
        return start_diagnosis(by=self.context["request"].user, **validated_data)


@extend_schema_view(
    list=extend_schema(summary="List the searches for contradictions", parameters=[TermQuery]),
    create=extend_schema(summary="Start searching for hard rules that contradict each other"),
    retrieve=extend_schema(summary="Read a search's state, and what it found"),
    stop=extend_schema(summary="Cancel a search, keeping what it has proven", request=None),
)
class DiagnosisViewSet(JobViewSet):
    queryset = Diagnosis.objects.all()
    serializer_class = DiagnosisSerializer
