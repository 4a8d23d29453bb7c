"""What could be done about one class. Nothing here changes anything."""

from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from timetabling.api.editor import previews, requests, shapes
from timetabling.api.editor.base import EditorEndpoint
from timetabling.api.queries import SearchQuery
from timetabling.domain.moves.choices import options_for, sections_for, students_of, suggest_for
from timetabling.domain.moves.proposals import propose

STUDENTS_LISTED = 200


class ExploringViewSet(EditorEndpoint):
    @extend_schema(summary="Read a class with its conflicts and rules", responses=shapes.Detail)
    def describe(self, request: Request, class_id: int, **_: Any) -> Response:
        show, c = self.with_class(class_id)
        space, pairs = show.space, show.space.conflicts.get(c, {})
        faults = sorted(space.faults.get(c, ()), key=lambda fault: not fault.hard)
        worst_first = sorted(pairs, key=lambda pair: (-pairs[pair], pair))
        conflicts = [show.conflict(space.board, pair) for pair in worst_first]
        rules = show.reasons(space.board, faults, [c])
        return Response(show.klass(c) | {"conflict_list": conflicts, "rules": rules})

    @extend_schema(
        summary="Price every time or room that a class could have",
        parameters=[requests.OptionsQuery],
        responses=shapes.Options,
    )
    def places(self, request: Request, class_id: int, **_: Any) -> Response:
        show, c = self.with_class(class_id)
        found = options_for(show.space, c, **self.query(requests.OptionsQuery))
        options = [previews.option(show, outcome) for outcome in found]
        return Response(
            {"revision": show.space.revision, "class": show.klass(c), "options": options}
        )

    @extend_schema(
        summary="Suggest chains of up to three moves",
        parameters=[requests.SuggestionsQuery],
        responses=shapes.Suggestions,
    )
    def suggestions(self, request: Request, class_id: int, **_: Any) -> Response:
        show, c = self.with_class(class_id)
        query = dict(self.query(requests.SuggestionsQuery))
        found = suggest_for(show.space, c, show.own, other=query.pop("with", None), **query)
        return Response(
            {
                "revision": show.space.revision,
                "complete": found.complete,
                "suggestions": [previews.suggestion(show, outcome) for outcome in found.outcomes],
            }
        )

    @extend_schema(
        summary="List a class's students, those in conflict first",
        parameters=[SearchQuery],
        responses=shapes.Students,
        operation_id="versions_editor_classes_students_list",
    )
    def students(self, request: Request, class_id: int, **_: Any) -> Response:
        show, c = self.with_class(class_id)
        found = students_of(show.space, c, self.query(SearchQuery)["q"])
        results = [
            show.students([student])[0] | {"conflicts": conflicts, "movable": movable}
            for student, conflicts, movable in found[:STUDENTS_LISTED]
        ]
        return Response({"count": len(found), "results": results})

    @extend_schema(summary="Price a student's other sections", responses=shapes.Sections)
    def sections(self, request: Request, class_id: int, student: int, **_: Any) -> Response:
        show, c = self.with_class(class_id)
        space = show.space
        if (index := space.register.students.get(student)) is None:
            raise Http404
        course, found = sections_for(space, index, c)
        present = space.board.seat(index, course)
        alternatives = [
            previews.choice(show, outcome, current=classes == present)
            | {"classes": [show.section(c) for c in classes]}
            for outcome in found
            for classes in outcome.seats.values()
        ]
        return Response(
            {
                "revision": space.revision,
                "student": show.students([index])[0],
                "course": show.course(course),
                "editable": c in show.own,
                "alternatives": alternatives,
            }
        )

    @extend_schema(
        summary="Preview moves of classes and students",
        request=requests.EditorProposalSerializer,
        responses=shapes.Preview,
    )
    def preview(self, request: Request, **_: Any) -> Response:
        show = self.presenter()
        outcome = propose(show.space, **self.body(requests.EditorProposalSerializer))
        return Response(previews.preview(show, outcome))
