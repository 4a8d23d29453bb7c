"""The workspaces that this process keeps. Every use first checks one against the database."""

import hashlib
import threading
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import lru_cache

from django.db.models import Count, Max, Q

from solver import Placement
from solver.editing import Board, survey
from timetabling.domain.dated.storing import read_dated
from timetabling.domain.moves.register import Register, time_key
from timetabling.domain.moves.workspace import Workspace
from timetabling.domain.problems import build_problem
from timetabling.models import Edit, Pin, Student, Timetable
from timetabling.snapshot.term import targets

VERSIONS_KEPT = 4
MOST_REPLAYED = 200  # beyond that, building afresh is quicker


@dataclass
class _Slot:
    lock: threading.Lock = field(default_factory=threading.Lock)
    workspace: Workspace | None = None
    updated_at: datetime | None = None
    edits: tuple[int, int] | None = None


@lru_cache(maxsize=VERSIONS_KEPT)
def _slot(_pk: int, _created_at: datetime) -> _Slot:
    return _Slot()


def workspace_of(version: Timetable) -> Workspace:
    """The version as it is now, whoever has changed it or its term, and in whichever process.

    The marks of change are read before the rows. So a change that lands in between is noticed
    next time, and a move that is played again does no harm.
    """
    slot = _slot(version.pk, version.created_at)
    with slot.lock:
        rows = Timetable.objects.values_list("revision", "updated_at")
        revision, updated_at = rows.get(pk=version.pk)
        build, edits = _marks(version.term_id)
        space = slot.workspace
        if space and space.revision == revision and slot.updated_at != updated_at:
            space = None  # written, but not by a move
        space = _caught_up(space, version, revision) if space and space.build == build else None
        if space is None:
            space, slot.edits = _build(version, revision, build), None
        if slot.edits != edits:
            space = replace(space, pins=read_pins(space.register), last_edit=edits[1])
        slot.workspace, slot.updated_at, slot.edits = space, updated_at, edits
        return space


def read_pins(register: Register) -> dict[int, Placement | None]:
    pins = Pin.objects.filter(klass__term=register.built.term.pk, klass__committed=False)
    links = Pin.rooms.through.objects.filter(pin__in=pins)
    rooms = targets(links.values_list("pin_id", "room_id"))
    return {
        register.classes[pin.klass_id]: register.placement(
            {"time": time_key(pin.time), "rooms": rooms[pin.pk]}
        )
        for pin in pins
        if pin.klass_id in register.classes
    }


def _marks(term: int) -> tuple[str, tuple[int, int]]:
    """Counts as well as last ids, since ids need not be committed in order."""
    scored = Q(rescores=True)
    edits = Edit.objects.filter(term=term).aggregate(
        count=Count("id"),
        last=Max("id", default=0),
        scored=Count("id", filter=scored),
        last_scored=Max("at", filter=scored),
    )
    # Generating students leaves no entry in the history.
    students = Student.objects.filter(term=term, retired=False).aggregate(Count("id"), Max("id"))
    build = repr((edits["scored"], edits["last_scored"], *students.values()))
    return hashlib.sha256(build.encode()).hexdigest()[:12], (edits["count"], edits["last"])


def _caught_up(space: Workspace, version: Timetable, revision: int) -> Workspace | None:
    behind = revision - space.revision
    if not 0 <= behind <= MOST_REPLAYED:
        return None
    missed = version.moves.filter(revision__gt=space.revision, revision__lte=revision)
    moves = list(missed.order_by("revision")) if behind else []
    if len(moves) != behind:
        return None
    for move in moves:
        space = space.after(move)
    return replace(space, overriders=_overriders(version)) if moves else space


def _overriders(version: Timetable) -> dict[str, str]:
    return dict(version.overrides.values_list("key", "author"))


def _build(version: Timetable, revision: int, build: str) -> Workspace:
    built = build_problem(version.term, as_of=version)
    board, register = Board(built.problem, built.load(version)), Register(built)
    by_hand = version.placements.filter(by_hand=True).values_list("klass_id", flat=True)
    return Workspace(
        register=register,
        board=board,
        whole=survey(board),
        dated=read_dated(version, built),
        revision=revision,
        build=build,
        last_edit=0,
        pins={},
        by_hand=frozenset(register.known_classes(by_hand)),
        overriders=_overriders(version),
    )
