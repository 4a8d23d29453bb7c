"""A term as a file for FET, and FET's answer as a version."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.endpoints import FileEndpoint
from timetabling.api.exchange.unitime import XML_FILE, LossSerializer
from timetabling.api.versions.reports import VersionSerializer
from timetabling.exchange.fet import download_fet, fet_losses, upload_fet_answer
from timetabling.models import Term


class FetAnswerSerializer(serializers.Serializer):
    file = serializers.FileField(
        allow_empty_file=True,
        help_text="FET's …_activities.xml or …_data_and_timetable.fet, or a zip file with one.",
    )


class TermFetViewSet(FileEndpoint):
    queryset = Term.objects.all()
    parser_classes = [MultiPartParser]

    @extend_schema(
        methods=["GET"],
        summary="List what FET cannot hold of the term",
        responses=LossSerializer(many=True),
    )
    @extend_schema(
        methods=["POST"],
        summary="Make a version from FET's answer",
        request=FetAnswerSerializer,
        responses={201: VersionSerializer},
    )
    @action(detail=True, methods=["get", "post"])
    def fet(self, request: Request, **_: Any) -> Response:
        term = self.get_object()
        if request.method != "POST":
            return Response(LossSerializer(fet_losses(term), many=True).data)
        version = upload_fet_answer(term, self.body(FetAnswerSerializer)["file"], request.user)
        shown = VersionSerializer(version, context=self.get_serializer_context())
        return Response(shown.data, status.HTTP_201_CREATED)

    @extend_schema(summary="Download the term as a file for FET", responses=XML_FILE)
    @action(detail=True, url_path="fet/download")
    def fet_download(self, request: Request, **_: Any) -> HttpResponse:
        return download_fet(self.get_object()).as_response()
