from dataclasses import asdict
from typing import cast

from django.contrib.auth.models import User
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from timetabling.api.accounts.people import PersonFields
from timetabling.api.permissions import SignedIn
from timetabling.api.sheets import SubjectSerializer
from timetabling.domain.people.own_terms import own_terms
from timetabling.domain.people.persons import Person


class OwnTermSerializer(serializers.Serializer):
    term = serializers.IntegerField(source="term.pk")
    name = serializers.CharField(source="term.name")
    published = serializers.BooleanField()
    instructor = serializers.IntegerField(source="instructor.pk", allow_null=True)
    student = serializers.IntegerField(source="student.pk", allow_null=True)
    weeks = SubjectSerializer(many=True, help_text="Your published week, or your curricula's.")


class MeSerializer(PersonFields):
    terms = OwnTermSerializer(many=True)


class MeView(APIView):
    permission_classes = [SignedIn]

    @extend_schema(
        summary="Read your role, and the terms in which you teach or study", responses=MeSerializer
    )
    def get(self, request: Request) -> Response:
        user = cast(User, request.user)
        return Response(MeSerializer(asdict(Person.of(user)) | {"terms": own_terms(user)}).data)
