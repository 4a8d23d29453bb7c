from dataclasses import asdict, replace
from typing import Any, cast

from django.contrib.auth.models import User
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.accounts.tokens import TokenUseSerializer
from timetabling.api.endpoints import Endpoint
from timetabling.api.parsers import JSONParser
from timetabling.api.permissions import AdminsOnly
from timetabling.api.queries import SearchQuery
from timetabling.domain.people import managing as people
from timetabling.domain.people import rosters
from timetabling.domain.people.invitations import invitation_link
from timetabling.domain.people.persons import Person
from timetabling.domain.roles import Role
from timetabling.domain.signin.identities import identity_of
from timetabling.domain.signin.letters import mail_invitations
from timetabling.domain.signin.tokens import revoke_token, token_of
from timetabling.exchange.uploads import read_uploads
from timetabling.models import Term


class PeopleQuery(SearchQuery):
    only = serializers.ChoiceField(list(people.FILTERS), required=False)


class PersonFields(serializers.Serializer):
    username = serializers.CharField(help_text="It cannot be changed.")
    role = serializers.ChoiceField(Role.choices)
    name = serializers.CharField(required=False, allow_blank=True)
    email = serializers.CharField(required=False, allow_blank=True)
    code = serializers.CharField(
        required=False, allow_blank=True, help_text="As an instructor or a student."
    )
    departments = serializers.ListField(
        child=serializers.CharField(), required=False, help_text="A planner's, by code."
    )
    all_departments = serializers.BooleanField(required=False)
    active = serializers.BooleanField(required=False)


class PersonSerializer(PersonFields):
    id = serializers.IntegerField(read_only=True)
    last_sign_in = serializers.DateTimeField(read_only=True, allow_null=True)
    single_sign_on = serializers.BooleanField(read_only=True, help_text="Whether it is linked.")
    token = TokenUseSerializer(read_only=True, allow_null=True)
    invitation = serializers.URLField(
        read_only=True, allow_null=True, help_text="Where they choose a password, until they have."
    )

    def to_representation(self, user: User) -> dict[str, Any]:
        link = invitation_link(self.context["request"], user)
        more: dict[str, Any] = {"id": user.pk, "last_sign_in": user.last_login, "invitation": link}
        more |= {"single_sign_on": bool(identity_of(user)), "token": token_of(user)}
        return super().to_representation(asdict(Person.of(user)) | more)


class RosterSourceSerializer(serializers.Serializer):
    term = serializers.PrimaryKeyRelatedField(
        queryset=Term.objects.all(), required=False, help_text="Add its instructors."
    )
    file = serializers.FileField(required=False, help_text="CSV or a workbook.")
    preview = serializers.BooleanField(default=False)
    mail = serializers.BooleanField(
        default=True, help_text="Mail the invitations, if mail is set up."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if bool(attrs.get("term")) == bool(attrs.get("file")):
            raise serializers.ValidationError("Give either a term or a file.")
        return attrs


class RosterSerializer(serializers.Serializer):
    new = PersonFields(many=True)
    existing = serializers.ListField(child=serializers.CharField())
    mistakes = serializers.ListField(child=serializers.CharField())
    notes = serializers.ListField(child=serializers.CharField())
    applied = serializers.BooleanField()
    mailed = serializers.IntegerField()


@method_decorator(never_cache, name="dispatch")  # an invitation is as good as a password
class PersonViewSet(Endpoint):
    queryset = User.objects.select_related("profile", "identity", "api_token")
    serializer_class = PersonSerializer
    permission_classes = [AdminsOnly]
    parser_classes = [JSONParser]  # in a form, a missing `active` would mean false

    def answer(self, user: User, code: int = status.HTTP_200_OK) -> Response:
        return Response(self.get_serializer(self.get_queryset().get(pk=user.pk)).data, code)

    @extend_schema(summary="Find accounts", parameters=[PeopleQuery])
    def list(self, request: Request) -> Response:
        query = self.query(PeopleQuery)
        page = self.paginate_queryset(people.find_people(query["q"], query.get("only", "")))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

    @extend_schema(summary="Read an account")
    def retrieve(self, request: Request, **_: Any) -> Response:
        return self.answer(self.get_object())

    @extend_schema(summary="Add an account")
    def create(self, request: Request) -> Response:
        user = people.add_person(request.user, Person(**self.body(PersonSerializer)))
        mail_invitations([user])
        return self.answer(user, status.HTTP_201_CREATED)

    @extend_schema(summary="Change or deactivate an account")
    def partial_update(self, request: Request, **_: Any) -> Response:
        user, fields = self.get_object(), PersonFields(data=request.data, partial=True)
        fields.is_valid(raise_exception=True)
        person = replace(Person.of(user), **fields.validated_data)
        if person.username != user.username:
            raise serializers.ValidationError({"username": ["It cannot be changed."]})
        return self.answer(people.change_person(request.user, user, person))

    @extend_schema(summary="End a password, and get a new invitation", request=None)
    @action(detail=True, methods=["post"])
    def reset(self, request: Request, **_: Any) -> Response:
        user = self.get_object()
        people.reset_password(cast(User, request.user), user)
        mail_invitations([user])
        return self.answer(user)

    @extend_schema(summary="Revoke an account's API token", responses={204: None})
    @action(detail=True, methods=["delete"])
    def token(self, request: Request, **_: Any) -> Response:
        revoke_token(request.user, self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(
        summary="Add accounts for a term's instructors, or from a table",
        request=RosterSourceSerializer,
        responses={200: RosterSerializer, 400: RosterSerializer},
    )
    @action(detail=False, methods=["post"], parser_classes=[MultiPartParser, JSONParser])
    def bulk(self, request: Request) -> Response:
        source = self.body(RosterSourceSerializer)
        if term := source.get("term"):
            roster = rosters.add_instructors(request.user, term, preview=source["preview"])
        else:
            data = read_uploads([source["file"]])[0][1]
            roster = rosters.add_from_table(
                request.user, data, preview=source["preview"], mail=source["mail"]
            )
        code = status.HTTP_400_BAD_REQUEST if roster.mistakes else status.HTTP_200_OK
        return Response(RosterSerializer(roster).data, code)
