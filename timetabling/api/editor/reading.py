"""The timetable as the editor shows it."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from solver.model.time import DAY_NAMES, SLOT_MINUTES, SLOTS_PER_HOUR, bits
from solver.model.weights import CRITERIA
from timetabling.api.editor import requests, shapes
from timetabling.api.editor.base import EditorEndpoint
from timetabling.api.editor.presenting import Json, Presenter, change, clock
from timetabling.domain.access import plans
from timetabling.domain.moves.pinning import loose_by_hand
from timetabling.domain.moves.subjects import find_subjects, week_of, whole_week
from timetabling.domain.roles import Role, role_of
from timetabling.domain.text import natural_order


class ReadingViewSet(EditorEndpoint):
    @extend_schema(summary="Open a version in the editor", responses=shapes.Overview)
    def overview(self, request: Request, **_: Any) -> Response:
        show, version = self.presenter(), self.timetable
        space, term, items = show.space, version.term, show.problem.classes
        by_name = sorted(range(len(items)), key=lambda c: natural_order(items[c].name))
        placed, weights = space.board.placed, show.problem.weights
        broken = {c for c, faults in space.faults.items() if any(f.hard for f in faults)}
        return Response(
            self.state(show)
            | _hours(show)
            | {
                "version": {"id": version.pk, "name": version.name},
                "term": {"id": term.pk, "name": term.name},
                "first_monday": term.first_monday,
                "weeks": term.weeks,
                "criteria": [{"key": key, "weight": getattr(weights, key)} for key in CRITERIA],
                "tray": [show.klass(c) for c in by_name if c not in placed],
                "flagged": [show.klass(c) for c in by_name if c in placed and c in broken],
                "by_hand_unpinned": len(loose_by_hand(space, show.own)),
                "may_edit": plans(self.user),
                "may_improve": role_of(self.user) == Role.ADMIN,
            }
        )

    @extend_schema(
        summary="Find a week to edit",
        parameters=[requests.SubjectsQuery],
        responses=shapes.Subjects,
    )
    def subjects(self, request: Request, **_: Any) -> Response:
        show, query = self.presenter(), self.query(requests.SubjectsQuery)
        return Response({"results": find_subjects(show.space, query["q"], query["kind"])})

    @extend_schema(
        summary="Read a subject's classes, or all of them",
        parameters=[requests.WeekQuery],
        responses=shapes.Week,
    )
    def week(self, request: Request, **_: Any) -> Response:
        show, query = self.presenter(), self.query(requests.WeekQuery)
        space, kind, ref = show.space, query["kind"], query.get("subject", 0)
        everything = kind == "rooms"
        week = whole_week(space) if everything else week_of(space, kind, ref)
        return Response(
            {
                "revision": space.revision,
                "subject": None if everything else {"kind": kind, "id": ref, "name": week.name},
                "classes": [show.klass(c) for c in week.classes],
                "clashes": [space.register.class_ids(pair) for pair in week.clashes],
                "closed": [show.time(time) for time in week.closed],
                "rooms": _rooms(show) if everything else [],
            }
        )

    @extend_schema(
        summary="Catch up with what has changed",
        parameters=[requests.ChangesQuery],
        responses=shapes.News,
    )
    def changes(self, request: Request, **_: Any) -> Response:
        show, query = self.presenter(), self.query(requests.ChangesQuery)
        return Response(self.news(show, query["since"], query["epoch"]))

    @extend_schema(summary="List the changes made by hand", responses=shapes.Change(many=True))
    def log(self, request: Request, **_: Any) -> Response:
        moves: Any = self.paginate_queryset(self.timetable.moves.all())
        return self.get_paginated_response([change(move, self.user) for move in moves])


def _hours(show: Presenter) -> Json:
    """The days and hours that hold every time that a class has or could have."""
    times = {here.time for here in show.space.board.placed.values()}
    times.update(time for item in show.problem.classes for time, _ in item.times)
    days = sorted({day for mask in {time.days for time in times} for day in bits(mask)})
    starts = min((time.start for time in times), default=8 * SLOTS_PER_HOUR)
    ends = max((time.end for time in times), default=18 * SLOTS_PER_HOUR)
    return {
        "days": [DAY_NAMES[day] for day in days or range(5)],
        "day_starts": clock(starts * SLOT_MINUTES),
        "day_ends": clock(ends * SLOT_MINUTES),
    }


def _rooms(show: Presenter) -> list[Json]:
    rooms = map(show.room, range(len(show.problem.rooms)))
    return sorted(rooms, key=lambda room: natural_order(room["name"]))
