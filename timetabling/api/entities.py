"""The endpoints of a declared entity: subclass `EntityViewSet`, and set `entity`."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api import entity_serializers as shapes
from timetabling.api.endpoints import Endpoint
from timetabling.api.permissions import PlannersWrite
from timetabling.domain.editing.bulk import change_rows
from timetabling.domain.editing.deleting import delete_rows
from timetabling.domain.editing.entity import Entity
from timetabling.domain.editing.finding import find_ids, load_rows
from timetabling.domain.editing.revisions import StaleEditError
from timetabling.domain.editing.saving import save_row
from timetabling.domain.editing.scope import term_of
from timetabling.domain.editing.values import NAMED, read_values


class EntityViewSet(Endpoint):
    permission_classes = (PlannersWrite,)
    entity: Entity
    overrides: dict[str, serializers.Field] = {}  # such as clock times for slots
    shapes: shapes.Shapes

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        entity = cls.entity
        cls.queryset = entity.model.objects.all()
        cls.shapes = made = shapes.shapes_of(entity, cls.overrides)
        cls.serializer_class = made.row
        one, many = entity.noun, entity.nouns
        schemas = {
            "list": extend_schema(summary=f"Find a term's {many}", parameters=[made.query]),
            "create": extend_schema(summary=f"Add one {one}"),
            "retrieve": extend_schema(summary=f"Read one {one}"),
            "partial_update": extend_schema(summary=f"Change one {one}"),
            "destroy": extend_schema(summary=f"Delete one {one}"),
            "bulk_edit": extend_schema(
                summary=f"Change many {many}",
                request=made.bulk_edit,
                responses=shapes.BulkOutcomeSerializer,
            ),
            "bulk_delete": extend_schema(
                summary=f"Delete {many}, or see what would go with them",
                request=made.selection,
                responses=shapes.DeletionSerializer,
            ),
        }
        if not entity.bulk:
            del schemas["bulk_edit"]
            cls.bulk_edit = None  # type: ignore[assignment]
        extend_schema_view(**schemas)(cls)

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, StaleEditError):
            return Response(
                {**exc.message_dict, "revision": exc.revision}, status.HTTP_409_CONFLICT
            )
        if isinstance(exc, ValidationError):
            errors = serializers.as_serializer_error(exc)
            if "__all__" in errors:
                errors["non_field_errors"] = errors.pop("__all__")
            exc = serializers.ValidationError(errors)
        return super().handle_exception(exc)

    def list(self, request: Request) -> Response:
        query = self.query(self.shapes.query)
        ids: Any = self.paginate_queryset(find_ids(self.entity, query["term"], query))
        return self.get_paginated_response(self._show(load_rows(self.entity, ids), query["term"]))

    def retrieve(self, request: Request, pk: int) -> Response:
        row = self.get_object()
        return Response(self._show([row], term_of(row))[0])

    def create(self, request: Request) -> Response:
        values = self.body(self.shapes.row)
        term = values.pop("term")
        values.pop("revision", None)
        row = save_row(self.entity, term, request.user, values)
        return Response(self._show([row], term)[0], status.HTTP_201_CREATED)

    def partial_update(self, request: Request, pk: int) -> Response:
        row = self.get_object()
        term, values = term_of(row), self.changes_to(row)
        revision = values.pop("revision", None)
        row = save_row(self.entity, term, request.user, values, pk=pk, revision=revision)
        return Response(self._show([row], term)[0])

    def changes_to(self, row: Any) -> dict[str, Any]:
        body = self.shapes.row(data=self.request.data, partial=True)
        body.is_valid(raise_exception=True)
        if body.validated_data.pop("term", None) not in (None, term_of(row)):
            raise ValidationError({"term": _("A row cannot move to another term.")})
        return body.validated_data

    def destroy(self, request: Request, pk: int) -> Response:
        delete_rows(self.entity, term_of(self.get_object()), request.user, [pk])
        return Response(status=status.HTTP_204_NO_CONTENT)

    @action(["post"], detail=False, url_path="bulk-edit")
    def bulk_edit(self, request: Request) -> Response:
        body = self.body(self.shapes.bulk_edit)
        changes = {how: body.get(how, {}) for how in ("replace", "add", "remove")}
        ids, term = self._selected(body), body["term"]
        edits = change_rows(
            self.entity, term, request.user, ids, **changes, preview=body["preview"]
        )
        outcome = {"changed": len(edits), "examples": edits[:NAMED]}
        return Response(shapes.BulkOutcomeSerializer(outcome).data)

    @action(["post"], detail=False, url_path="bulk-delete")
    def bulk_delete(self, request: Request) -> Response:
        body = self.body(self.shapes.selection)
        ids, term = self._selected(body), body["term"]
        deletion = delete_rows(self.entity, term, request.user, ids, preview=body["preview"])
        return Response(shapes.DeletionSerializer(deletion).data)

    def _selected(self, body: dict[str, Any]) -> Any:
        return (
            body["ids"] if "ids" in body else find_ids(self.entity, body["term"], body["matching"])
        )

    def _show(self, rows: Any, term: Any) -> Any:
        for row, values in zip(rows, read_values(self.entity, rows), strict=True):
            row.plain_values, row.term = values, term
        return self.shapes.row(rows, many=True).data


def viewset_of(entity: Entity) -> type[EntityViewSet]:
    """For an entity that needs nothing more."""
    return type(f"{entity.model.__name__}ViewSet", (EntityViewSet,), {"entity": entity})
