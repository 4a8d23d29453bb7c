"""A school's bell times, overlaps, lessons and rules. Its groups are cohorts."""

from typing import Any

from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.endpoints import Endpoint
from timetabling.api.permissions import AdminsWrite, TermPlannersWrite
from timetabling.api.school import fields as f
from timetabling.domain.school import asking
from timetabling.domain.school.bells import set_bells
from timetabling.domain.school.catalogue import SCHOOL_RULES
from timetabling.domain.school.groups import change_overlaps, overlaps_of
from timetabling.domain.school.lessons import Register, remove_lessons, save_lessons
from timetabling.domain.school.rules import counts_of, lines_of
from timetabling.models import Term
from timetabling.snapshot.bells import bell_words
from timetabling.snapshot.lessons import Lessons
from timetabling.snapshot.levels import Level

RULES = f.SchoolRuleSerializer(many=True)


def _lessons(one: Lessons) -> Any:
    values = one._asdict() | {"periods": sum(one.lengths), "split": one.split}
    return f.LessonsSerializer(values).data


def _bells(term: Term, notes: list[str]) -> Response:
    periods = list(map(bell_words, term.bells))
    return Response({"periods": periods, "long_break": term.long_break, "notes": notes})


def _rules(term: Term, counts: dict[str, float]) -> Response:
    def described(name: str) -> dict[str, Any]:
        rule = SCHOOL_RULES[name]
        lines = (
            line._asdict()
            | {"level": Level(line.level).name.lower()}
            | {who: [one.pk for one in getattr(line, who)] for who in ("groups", "teachers")}
            for line in lines_of(term, name)
        )
        for_all = Level(getattr(term, rule.setting)).name.lower() if rule.setting else None
        return {"rule": name, "title": rule.title, "for_all": for_all, "lines": list(lines)}

    return Response([described(name) | {"count": counts.get(name)} for name in SCHOOL_RULES])


@extend_schema(tags=["schools"])
class SchoolViewSet(Endpoint):
    queryset = Term.objects.all()
    pagination_class = None
    permission_classes = (TermPlannersWrite,)

    @extend_schema(summary="Read a school's bell times", responses=f.BellsSerializer)
    @action(detail=True, url_path="school/bells", permission_classes=[AdminsWrite])
    def bells(self, request: Request, **_: Any) -> Response:
        return _bells(self.get_object(), [])

    @extend_schema(summary="Set them", request=f.BellsSerializer, responses=f.BellsSerializer)
    @bells.mapping.put
    def set_bells(self, request: Request, **_: Any) -> Response:
        term, body = self.get_object(), self.body(f.BellsSerializer)
        notes = set_bells(request.user, term, ";".join(body["periods"]), body.get("long_break"))
        return _bells(term, notes)

    @extend_schema(summary="Read which groups share pupils", responses=f.GroupOverlapsSerializer)
    @action(detail=True, url_path="school/overlaps")
    def overlaps(self, request: Request, **_: Any) -> Response:
        return Response({"pairs": sorted(overlaps_of(self.get_object()))})

    @extend_schema(
        summary="Add and remove pairs",
        request=f.GroupOverlapsSerializer,
        responses=f.GroupOverlapsSerializer,
    )
    @overlaps.mapping.post
    def change_overlaps(self, request: Request, **_: Any) -> Response:
        change_overlaps(request.user, self.get_object(), **self.body(f.GroupOverlapsSerializer))
        return self.overlaps(request)

    @extend_schema(summary="List a school's lessons", responses=f.LessonsSerializer(many=True))
    @action(detail=True, url_path="school/lessons")
    def lessons(self, request: Request, **_: Any) -> Response:
        return Response(list(map(_lessons, Register(self.get_object()).lessons)))

    @extend_schema(
        summary="Add a subject's lessons",
        request=f.LessonsSerializer,
        responses={201: f.LessonsSerializer},
    )
    @lessons.mapping.post
    def add_lessons(self, request: Request, **_: Any) -> Response:
        term, new = self.get_object(), f.lessons_from(self.body(f.LessonsSerializer), None)
        return Response(_lessons(save_lessons(request.user, term, new)), status.HTTP_201_CREATED)

    @extend_schema(
        summary="Replace a subject's lessons",
        request=f.LessonsSerializer,
        responses=f.LessonsSerializer,
    )
    @action(detail=True, methods=["put"], url_path="school/lessons/<id:ref>")
    def change_lessons(self, request: Request, ref: int, **_: Any) -> Response:
        term, new = self._holding(ref), f.lessons_from(self.body(f.LessonsSerializer), ref)
        return Response(_lessons(save_lessons(request.user, term, new)))

    @extend_schema(summary="Remove a subject's lessons", responses={204: None})
    @change_lessons.mapping.delete
    def remove_lessons(self, request: Request, ref: int, **_: Any) -> Response:
        remove_lessons(request.user, self._holding(ref), ref)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(summary="Read a school's rules", parameters=[f.CountedQuery], responses=RULES)
    @action(detail=True, url_path="school/rules")
    def rules(self, request: Request, **_: Any) -> Response:
        term, pk = self.get_object(), self.query(f.CountedQuery).get("version")
        return _rules(term, counts_of(get_object_or_404(term.timetables, pk=pk)) if pk else {})

    @extend_schema(
        summary="Set a rule for some groups or teachers", request=f.AskedSerializer, responses=RULES
    )
    @rules.mapping.post
    def ask(self, request: Request, **_: Any) -> Response:
        term, body = self.get_object(), self.body(f.AskedSerializer)
        asking.ask(request.user, term, body.pop("rule"), asking.Asked(**body))
        return _rules(term, {})

    @extend_schema(summary="Set a rule for everyone", request=f.ForAllSerializer, responses=RULES)
    @action(
        detail=True,
        methods=["post"],
        url_path="school/rules/for-all",
        permission_classes=[AdminsWrite],
    )
    def for_all(self, request: Request, **_: Any) -> Response:
        term, body = self.get_object(), self.body(f.ForAllSerializer)
        asking.set_for_all(request.user, term, body["rule"], body["level"])
        return _rules(term, {})

    @extend_schema(summary="Remove a line of a rule", request=f.LiftSerializer, responses=RULES)
    @action(detail=True, methods=["post"], url_path="school/rules/remove")
    def lift(self, request: Request, **_: Any) -> Response:
        term, body = self.get_object(), self.body(f.LiftSerializer)
        asking.lift(request.user, term, body["rule"], body["ids"])
        return _rules(term, {})

    def _holding(self, course: int) -> Term:
        if not Register(term := self.get_object()).find(course):
            raise Http404
        return term
