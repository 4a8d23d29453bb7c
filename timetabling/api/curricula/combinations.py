from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.curricula.views import TermSearchQuery
from timetabling.api.endpoints import Endpoint
from timetabling.api.permissions import PlannersWrite
from timetabling.domain.curricula.combinations import find_combinations
from timetabling.domain.curricula.edits import remove_combination, set_combination
from timetabling.models import Combination


class CombinationSerializer(serializers.ModelSerializer):
    name = serializers.CharField(source="__str__", read_only=True)

    class Meta:
        model = Combination
        fields = ["id", "term", "name", "first", "second", "students"]
        read_only_fields = ["term"]
        validators: list[Any] = []  # a pair that exists gets the new head count
        extra_kwargs = {
            "first": {"help_text": "A classification."},
            "second": {"help_text": "A classification of another curriculum."},
        }

    def create(self, validated_data: dict[str, Any]) -> Combination:
        return set_combination(self.context["request"].user, **validated_data)


@extend_schema_view(
    create=extend_schema(summary="Allow a double major, or change its head count"),
    retrieve=extend_schema(summary="Read a double major"),
    destroy=extend_schema(summary="Remove a double major"),
)
class CombinationViewSet(
    mixins.CreateModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin, Endpoint
):
    queryset = Combination.objects.all()
    serializer_class = CombinationSerializer
    permission_classes = [PlannersWrite]

    def perform_destroy(self, instance: Combination) -> None:
        remove_combination(self.request.user, instance)

    @extend_schema(summary="Find a term's double majors", parameters=[TermSearchQuery])
    def list(self, request: Request) -> Response:
        query = self.query(TermSearchQuery)
        return self.page(CombinationSerializer, find_combinations(query["term"], query["q"]))
