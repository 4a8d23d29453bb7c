from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.endpoints import Endpoint
from timetabling.api.fields import id_field
from timetabling.api.queries import SearchQuery
from timetabling.domain.history import find_edits
from timetabling.models import Edit, Term


class ChangeSerializer(serializers.Serializer):
    what = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()

    def to_representation(self, instance: Any) -> dict[str, str]:
        return dict(zip(self.fields, instance, strict=True))


class EditSerializer(serializers.ModelSerializer):
    action = serializers.CharField(help_text="added, changed, removed or imported.")
    row = serializers.IntegerField(source="row_id", allow_null=True)
    name = serializers.CharField(source="label")
    changes = ChangeSerializer(many=True)

    class Meta:
        model = Edit
        fields = ["id", "term", "at", "author", "action", "kind", "row", "name", "changes"]


class HistoryQuery(SearchQuery):
    term = serializers.PrimaryKeyRelatedField(queryset=Term.objects.all())
    author = serializers.CharField(required=False, help_text="A user name.")
    action = serializers.ChoiceField(Edit.Action.values, required=False)
    kind = serializers.CharField(required=False, help_text="Such as room or class.")
    row = id_field(required=False)


class HistoryViewSet(Endpoint):
    queryset = Edit.objects.all()
    serializer_class = EditSerializer

    @extend_schema(summary="Who changed what in a term, latest first", parameters=[HistoryQuery])
    def list(self, request: Request) -> Response:
        query = self.query(HistoryQuery)
        return self.page(EditSerializer, find_edits(query["term"], query))
