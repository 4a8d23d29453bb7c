"""Distribution rules, and the catalogue of their kinds."""

from dataclasses import replace
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import prefetch_related_objects
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.response import Response

from solver.rules import KINDS
from timetabling.api.entities import EntityViewSet
from timetabling.api.wishes.rule_fields import (
    KindSerializer,
    LevelField,
    MemberSerializer,
    ParametersField,
    RuleRevision,
    kind_data,
)
from timetabling.domain.wishes.catalogue import GROUPS
from timetabling.domain.wishes.owners import Overtaken
from timetabling.domain.wishes.rule_list import RULES
from timetabling.domain.wishes.rules import Draft, amount_units, draft_of, save_rule
from timetabling.domain.wishes.words import amount_of
from timetabling.models import Term
from timetabling.models.rules import NAMED_ROWS
from timetabling.snapshot.levels import Level


def _amounts(kind: str, texts: list[str]) -> list[int]:
    units = amount_units(kind)
    try:
        if len(units) != len(texts):
            raise ValidationError(_("This kind of rule takes %d amounts.") % len(units))
        return [amount_of(*pair) for pair in zip(units, texts, strict=True)]
    except ValidationError as error:
        raise ValidationError({"parameters": error}) from error


def _draft(term: Term, start: Draft, values: dict[str, Any]) -> Draft:
    kind = values.get("kind", start.kind)
    if kind not in KINDS:
        raise ValidationError({"kind": _("Choose one from /api/rules/kinds/.")})
    if "parameters" in values or kind != start.kind:
        values["parameters"] = _amounts(kind, values.get("parameters", []))
    if "rooms" in values:
        rooms = term.rooms.in_bulk(values["rooms"])
        if set(values["rooms"]) - set(rooms):
            raise ValidationError({"rooms": _("Choose only from this term.")})
        values["rooms"] = list(rooms.values())
    if "named" in values:
        values["members"] = values.pop("named")
    return replace(start, **values)


class RuleViewSet(EntityViewSet):
    entity = RULES
    overrides = {
        "kind": serializers.CharField(help_text="One of /api/rules/kinds/."),
        "parameters": ParametersField(required=False, help_text="Such as 2, 1 h 30 min or 11:30."),
        "level": LevelField(required=False),
        "members": MemberSerializer(many=True, source="named", help_text="In order."),
        "sentence": serializers.CharField(source="__str__", read_only=True),
        "revision": RuleRevision(required=False, help_text="If out of date, the answer is 409."),
    }

    def create(self, request: Any) -> Response:
        values = self.body(self.shapes.row)
        term, blank = values.pop("term"), Draft(kind="", level=Level.REQUIRED.value, members=[])
        values.pop("revision", None)
        rule = save_rule(request.user, term, _draft(term, blank, values))
        return Response(self._show([rule], term)[0], status.HTTP_201_CREATED)

    def partial_update(self, request: Any, pk: int) -> Response:
        rule = self.get_object()
        term, values = rule.term, self.changes_to(rule)
        revision = values.pop("revision", None)
        try:
            rule = save_rule(request.user, term, _draft(term, draft_of(rule), values), pk, revision)
        except Overtaken:
            return Response(self._show([rule], term)[0], status.HTTP_409_CONFLICT)
        return Response(self._show([rule], term)[0])

    @extend_schema(summary="List the kinds of rule", responses=KindSerializer(many=True))
    @action(detail=False, pagination_class=None)
    def kinds(self, request: Any) -> Response:
        rows = [kind_data(group, kind) for group, kinds in GROUPS.items() for kind in kinds]
        return Response(KindSerializer(rows, many=True).data)

    def _show(self, rows: Any, term: Any) -> Any:
        prefetch_related_objects(rows, *NAMED_ROWS)
        return super()._show(rows, term)
