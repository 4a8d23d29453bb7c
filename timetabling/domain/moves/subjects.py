"""Whose week can be edited, and the classes in it."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from django.utils.translation import gettext as _

from solver import InputError, Time
from solver.model import cohorts
from timetabling.domain.curricula.audiences import Audience, Audiences
from timetabling.domain.moves.workspace import Pair, Workspace, students_in
from timetabling.domain.text import has_words, natural_order
from timetabling.models import Classification, Combination, Department, Subject

KINDS = (
    *("classification", "combination", "cohort", "department"),
    *("room", "instructor", "course", "class", "student"),
)
CURRICULAR = KINDS[:2]
MOST_FOUND = 50


@dataclass(frozen=True)
class Week:
    """`closed` holds a room's closures or an instructor's absences."""

    name: str
    classes: Collection[int]
    clashes: Sequence[Pair]
    closed: Sequence[Time] = ()


def find_subjects(space: Workspace, query: str = "", kind: str = "") -> list[dict[str, Any]]:
    """Every kind that matches gets its share of the list."""
    found = []
    for each in [kind] if kind else KINDS:
        parts = _parts(space, each)
        if each in CURRICULAR:  # an unused year is not offered
            parts = {a.ref: parts[a.ref] for a in _audiences(space, each) if a.classes}
        hits = [
            (pk, name) for pk, (name, key) in parts.items() if has_words(f"{name} {key}", query)
        ]
        hits.sort(key=lambda hit: natural_order(hit[1]))
        found.append([{"kind": each, "id": pk, "name": name} for pk, name in hits[:MOST_FOUND]])
    places = ((place, k) for place in range(MOST_FOUND) for k in range(len(found)))
    shown = islice(((k, place) for place, k in places if place < len(found[k])), MOST_FOUND)
    return [found[k][place] for k, place in sorted(shown)]


def whole_week(space: Workspace) -> Week:
    return Week("", range(len(space.problem.classes)), sorted(space.whole.clashes))


def week_of(space: Workspace, kind: str, pk: int) -> Week:
    parts = _parts(space, kind)
    if pk not in parts:
        raise InputError(_("This term has no such subject"), _("Search for it by name."))
    problem, board, (name, key) = space.problem, space.board, parts[pk]
    index = list(parts).index(pk)
    classes: Collection[int] = [index]
    closed: Sequence[Time] = ()
    students: Collection[int] | None = None
    if kind in CURRICULAR:
        audience = next(found for found in _audiences(space, kind) if found.ref == pk)
        classes, students = audience.classes, _members(space, kind, pk)
    elif kind == "student":
        classes, students = board.attended(index), [index]
    elif kind == "room":
        classes, closed = board.occupants[index], [c.time for c in problem.rooms[index].closures]
        dated = space.dated
        classes = {*classes, *(c for c in dated.weeks for m in dated.listed(c) if index in m.rooms)}
    elif kind == "instructor":
        classes, closed = problem.taught_by[index], problem.instructors[index].unavailable
    elif kind == "department":
        classes = [c for c, item in enumerate(problem.classes) if item.department == key]
    elif kind == "cohort":
        classes = cohorts.week_of(problem.cohorts, index)
    elif kind == "course":
        classes = problem.courses[index].classes
    within = set(classes)
    clashes = [
        pair
        for pair in sorted(space.whole.clashes)
        if within.issuperset(pair)
        if students is None or not students_in(board, pair).isdisjoint(students)
    ]
    return Week(name, sorted(within), clashes, closed)


def _parts(space: Workspace, kind: str) -> dict[int, tuple[str, str]]:
    """The name and the code of each by its id, in the problem's order."""
    built, problem = space.built, space.problem
    if kind == "department":
        return {d.pk: (str(d), d.code) for d in Department.objects.filter(term=built.term.pk)}
    if kind in CURRICULAR:
        return {found.ref: (found.name, found.key) for found in _audiences(space, kind)}
    tables: dict[str, tuple[Sequence[int], Sequence[Any]]] = {
        "room": (built.room_ids, problem.rooms),
        "instructor": (built.instructor_ids, problem.instructors),
        "cohort": (built.cohort_ids, problem.cohorts[: len(built.cohort_ids)]),
        "course": (built.offering_ids, problem.courses),
        "class": (built.class_ids, problem.classes),
        "student": (built.student_ids, problem.students),
    }
    return {pk: (part.name, part.key) for pk, part in zip(*tables[kind], strict=True)}


def _audiences(space: Workspace, kind: str) -> Iterator[Audience]:
    """They are worked out again only when students change classes, or the term is edited."""
    board, kept = space.board, space.register.audiences
    if kept is None or kept[0] is not board.given or kept[1] != space.last_edit:
        attended = [board.attended(s) for s in range(len(board.given))]
        kept = board.given, space.last_edit, Audiences(space.built, attended)
        space.register.audiences = kept
    return iter(kept[2].of_kind(Subject.Kind(kind)))


def _members(space: Workspace, kind: str, pk: int) -> set[int]:
    majors = [pk]
    if kind == "combination":
        majors = list(Combination.objects.values_list("first", "second").get(pk=pk))
    links, index = Classification.students.through.objects, space.register.students
    each = (links.filter(classification=m).values_list("student", flat=True) for m in majors)
    return {index[s] for s in set.intersection(*map(set, each)) if s in index}
