from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_serializer
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.courses import plans
from timetabling.api.courses.classes import GroupsSerializer
from timetabling.api.entities import EntityViewSet
from timetabling.domain.courses.attendance import cohorts_of, set_cohorts
from timetabling.domain.courses.entities import CONFIGURATIONS, COURSES, CROSS_LISTINGS, SUBPARTS
from timetabling.domain.courses.groups import add_group
from timetabling.domain.courses.preview import preview
from timetabling.domain.courses.short_path import add_teaching, check_plan
from timetabling.domain.courses.tree import trees_of
from timetabling.models import Configuration, Offering

PLANNED = {200: plans.PlannedSerializer, 201: plans.PlannedSerializer}


class CourseViewSet(EntityViewSet):
    entity = COURSES

    @extend_schema(
        summary="Add a course with its classes, from its hours and group sizes",
        request=plans.CoursePlanSerializer,
        responses=PLANNED,
    )
    @action(["post"], detail=False)
    def plan(self, request: Request) -> Response:
        body = self.body(plans.CoursePlanSerializer)
        course = Offering(**{name: body[name] for name in ("term", "code", "name", "department")})
        return self._follow(Configuration(offering=course), body)

    @extend_schema(
        summary="Add teaching or a configuration to a course, from hours and group sizes",
        request=plans.MoreTeachingSerializer,
        responses=PLANNED,
    )
    @action(["post"], detail=True)
    def teaching(self, request: Request, pk: int) -> Response:
        course, body = self.get_object(), self.body(plans.MoreTeachingSerializer)
        configuration = body.get("configuration", Configuration(offering=course, name=body["name"]))
        if configuration.offering != course:
            raise ValidationError({"configuration": _("Choose one of this course.")})
        return self._follow(configuration, body)

    def _follow(self, configuration: Configuration, body: dict[str, Any]) -> Response:
        plan, course = plans.plan_of(body), configuration.offering
        check_plan(configuration, plan)
        outlooks = preview(course, plan)
        if not body["preview"]:
            add_teaching(self.request.user, configuration, plan)
        planned = plans.PlannedSerializer({"course": course.pk, "teaching": outlooks}).data
        return Response(planned, status.HTTP_200_OK if body["preview"] else status.HTTP_201_CREATED)

    @extend_schema(
        summary="Read a course's structure, with inherited values",
        responses=plans.TreeSerializer(many=True),
    )
    @action(detail=True)
    def tree(self, request: Request, pk: int) -> Response:
        return self.page(plans.TreeSerializer, trees_of(self.get_object()))


# A curriculum's grid has course rows too.
extend_schema_serializer(component_name="OfferingRow")(CourseViewSet.shapes.row)


class CrossListingViewSet(EntityViewSet):
    entity = CROSS_LISTINGS


class ConfigurationViewSet(EntityViewSet):
    entity = CONFIGURATIONS

    @extend_schema(
        summary="Read the cohorts that attend, or share the groups among others",
        request=plans.AttendanceSerializer,
        responses=plans.AttendanceSerializer,
    )
    @action(["get", "put"], detail=True)
    def cohorts(self, request: Request, pk: int) -> Response:
        configuration = self.get_object()
        if request.method == "PUT":
            set_cohorts(request.user, configuration, **self.body(plans.AttendanceSerializer))
        return Response(plans.AttendanceSerializer({"cohorts": cohorts_of(configuration)}).data)


class SubpartViewSet(EntityViewSet):
    entity = SUBPARTS

    @extend_schema(
        summary="Add a group like the last, with the classes below it",
        request=None,
        responses={201: GroupsSerializer},
    )
    @action(["post"], detail=True, url_path="add-group")
    def add_group(self, request: Request, pk: int) -> Response:
        added = add_group(request.user, self.get_object())
        return Response({"classes": [added.pk]}, status.HTTP_201_CREATED)
