"""Changes. Each answers with all that the caller has missed, its own change included."""

from collections.abc import Callable
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.editor import requests, shapes
from timetabling.api.editor.base import EditorEndpoint
from timetabling.api.editor.presenting import Presenter, change
from timetabling.api.editor.previews import preview
from timetabling.api.sheets import ReferenceSerializer
from timetabling.api.versions.solves import SolveSerializer
from timetabling.domain.moves.applying import Made, apply_move
from timetabling.domain.moves.copying import copy_version
from timetabling.domain.moves.improving import improve
from timetabling.domain.moves.pinning import set_pins
from timetabling.domain.moves.refusals import RefusedError
from timetabling.domain.moves.undoing import reverse_move

ANSWERS = {200: shapes.Done, 409: shapes.Refusal}


class WritingViewSet(EditorEndpoint):
    @extend_schema(
        summary="Move or unplace classes, or move students between sections",
        description="The `code` of a 409 is `changed`, `breaks_rules` or `pinned`.",
        request=requests.EditorApplySerializer,
        responses=ANSWERS,
    )
    def apply(self, request: Request, **_: Any) -> Response:
        body = self.body(requests.EditorApplySerializer)
        asked = {name: value for name, value in body.items() if name != "epoch"}
        return self._answer(body, lambda: apply_move(self.user, self.timetable, **asked))

    @extend_schema(
        summary="Undo your last change", request=requests.EditorReverseSerializer, responses=ANSWERS
    )
    def undo(self, request: Request, **_: Any) -> Response:
        return self._reverse(redo=False)

    @extend_schema(
        summary="Redo what you undid", request=requests.EditorReverseSerializer, responses=ANSWERS
    )
    def redo(self, request: Request, **_: Any) -> Response:
        return self._reverse(redo=True)

    @extend_schema(
        summary="Pin or unpin classes", request=requests.EditorPinsSerializer, responses=shapes.Done
    )
    def pins(self, request: Request, **_: Any) -> Response:
        body = self.body(requests.EditorPinsSerializer)
        asked = {name: body[name] for name in ("classes", "pinned", "by_hand")}
        return self._answer(body, lambda: set_pins(self.user, self.timetable, **asked))

    @extend_schema(
        summary="Copy a version, to edit the copy",
        request=requests.EditorCopySerializer,
        responses={201: ReferenceSerializer},
    )
    def copy(self, request: Request, **_: Any) -> Response:
        made = copy_version(self.user, self.timetable, **self.body(requests.EditorCopySerializer))
        return Response(ReferenceSerializer(made).data, status.HTTP_201_CREATED)

    @extend_schema(
        summary="Improve the rest, keeping the pins",
        request=requests.EditorImproveSerializer,
        responses={201: SolveSerializer},
    )
    def improve(self, request: Request, **_: Any) -> Response:
        job = improve(self.user, self.timetable, **self.body(requests.EditorImproveSerializer))
        return Response(SolveSerializer(job).data, status.HTTP_201_CREATED)

    def _reverse(self, *, redo: bool) -> Response:
        body = self.body(requests.EditorReverseSerializer)
        asked = {"redo": redo, "override": body["override"]}
        return self._answer(body, lambda: reverse_move(self.user, self.timetable, **asked))

    def _answer(self, body: dict[str, Any], verb: Callable[[], Made | None]) -> Response:
        seen = body.get("revision", self.timetable.revision), body["epoch"]
        try:
            made = verb()
        except RefusedError as error:
            judged = Presenter(error.space, self.user)
            shown = preview(judged, error.outcome) if error.outcome else None
            refusal = {"code": error.code, "detail": str(error), "preview": shown}
            return Response(refusal | self.news(self.presenter(), *seen), status.HTTP_409_CONFLICT)
        done: dict[str, Any] = {
            "change": change(made.move, self.user) if made else None,
            "preview": None,
        }
        if made and made.outcome:
            done["preview"] = preview(Presenter(made.space, self.user), made.outcome)
        return Response(done | self.news(self.presenter(), *seen))
