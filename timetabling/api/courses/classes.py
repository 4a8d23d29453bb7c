from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.courses import options as shapes
from timetabling.api.entities import EntityViewSet
from timetabling.api.entity_serializers import DeletionSerializer
from timetabling.api.fields import Strict
from timetabling.api.terms.checks import ClassProfileSerializer
from timetabling.domain.checks.profiles import profile_of
from timetabling.domain.courses import options
from timetabling.domain.courses.classes import CLASSES, meetings_following, remove_group
from timetabling.domain.courses.groups import split_group
from timetabling.domain.courses.teaching import MOST_GROUPS
from timetabling.models import Pin


class SplitSerializer(Strict):
    parts = serializers.IntegerField(default=2, min_value=2, max_value=MOST_GROUPS)


class GroupsSerializer(serializers.Serializer):
    classes = serializers.ListField(child=serializers.IntegerField())


class RemovalSerializer(Strict):
    preview = serializers.BooleanField(default=False, help_text="Only say what would happen.")


class ClassViewSet(EntityViewSet):
    entity = CLASSES

    def partial_update(self, request: Request, pk: int) -> Response:
        with meetings_following(request.user, self.get_object()):
            return super().partial_update(request, pk)

    @extend_schema(
        summary="Read a class's times, rooms and rules, and why others are excluded",
        responses=ClassProfileSerializer,
    )
    @action(detail=True)
    def profile(self, request: Request, pk: int) -> Response:
        return Response(ClassProfileSerializer(profile_of(self.get_object())).data)

    @extend_schema(summary="Split a group", request=SplitSerializer, responses=GroupsSerializer)
    @action(["post"], detail=True)
    def split(self, request: Request, pk: int) -> Response:
        groups = split_group(request.user, self.get_object(), **self.body(SplitSerializer))
        return Response({"classes": [group.pk for group in groups]})

    @extend_schema(
        summary="Delete a group with all its meetings and the classes below it",
        request=RemovalSerializer,
        responses=DeletionSerializer,
    )
    @action(["post"], detail=True, url_path="remove-group")
    def remove_group(self, request: Request, pk: int) -> Response:
        deletion = remove_group(request.user, self.get_object(), **self.body(RemovalSerializer))
        return Response(DeletionSerializer(deletion).data)

    @extend_schema(
        summary="Read or replace the times that a class has in place of patterns",
        request=shapes.ListedTimesSerializer,
        responses=shapes.ListedTimesSerializer,
    )
    @action(["get", "put"], detail=True, url_path="listed-times")
    def listed_times(self, request: Request, pk: int) -> Response:
        klass = self.get_object()
        if request.method == "PUT":
            given = self.body(shapes.ListedTimesSerializer)["times"]
            times = {shapes.time_given(klass.term, one): one["penalty"] for one in given}
            options.set_listed_times(request.user, klass, times)
        listed = options.listed_times(klass).items()
        rows = [shapes.plain_time(klass.term, time) | {"penalty": cost} for time, cost in listed]
        context = {"term": klass.term}
        return Response(shapes.ListedTimesSerializer({"times": rows}, context=context).data)

    @extend_schema(
        summary="Read or replace the only rooms that a class may use",
        request=shapes.ListedRoomsSerializer,
        responses=shapes.ListedRoomsSerializer,
    )
    @action(["get", "put"], detail=True, url_path="listed-rooms")
    def listed_rooms(self, request: Request, pk: int) -> Response:
        klass = self.get_object()
        if request.method == "PUT":
            given = self.body(shapes.ListedRoomsSerializer)["rooms"]
            options.set_listed_rooms(request.user, klass, {r["room"]: r["penalty"] for r in given})
        rows = [{"room": r, "penalty": cost} for r, cost in options.listed_rooms(klass).items()]
        return Response(shapes.ListedRoomsSerializer({"rooms": rows}).data)

    @extend_schema(
        methods=["GET", "PUT"],
        summary="Read or set a class's pin",
        request=shapes.ClassPinSerializer,
        responses=shapes.ClassPinSerializer,
    )
    @extend_schema(methods=["DELETE"], summary="Remove a class's pin")
    @action(["get", "put", "delete"], detail=True)
    def pin(self, request: Request, pk: int) -> Response:
        klass = self.get_object()
        if request.method == "DELETE":
            options.remove_pin(request.user, klass)
            return Response(status=status.HTTP_204_NO_CONTENT)
        if request.method == "PUT":
            body = self.body(shapes.ClassPinSerializer)
            time = shapes.time_to_pin(klass, body)
            options.pin_to(request.user, klass, time, body["rooms"], committed=body["committed"])
        pin = get_object_or_404(Pin, klass_id=pk)
        held = {"dates": pin.time.meetings, "rooms": pin.rooms.all(), "committed": klass.committed}
        shown = shapes.plain_time(klass.term, pin.time) | held
        return Response(shapes.ClassPinSerializer(shown, context={"term": klass.term}).data)
