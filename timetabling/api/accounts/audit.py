from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.endpoints import Endpoint
from timetabling.api.permissions import AdminsOnly
from timetabling.api.queries import SearchQuery
from timetabling.domain.audit import find_events
from timetabling.models import AuditEvent


class AuditEventSerializer(serializers.ModelSerializer):
    actor = serializers.CharField(help_text="A username. Empty for a command or the server.")
    action = serializers.CharField(help_text=", ".join(AuditEvent.Action.values))
    subject = serializers.CharField(help_text="A term's name, a username or a file.")

    class Meta:
        model = AuditEvent
        fields = ["id", "at", "actor", "action", "subject", "detail"]


class AuditQuery(SearchQuery):
    actor = serializers.CharField(required=False, help_text="A username.")
    action = serializers.ChoiceField(AuditEvent.Action.values, required=False)
    since = serializers.DateField(required=False)
    until = serializers.DateField(required=False, help_text="This day is included.")


class AuditViewSet(Endpoint):
    queryset = AuditEvent.objects.all()
    serializer_class = AuditEventSerializer
    permission_classes = [AdminsOnly]

    @extend_schema(summary="Search the audit log, latest first", parameters=[AuditQuery])
    def list(self, request: Request) -> Response:
        return self.page(AuditEventSerializer, find_events(self.query(AuditQuery)))
