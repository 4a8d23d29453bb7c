"""The file while it is written: its constraints, and the list of what it cannot hold."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from lxml import etree

from solver.formats import xml
from solver.formats.fet.grid import Cell
from solver.formats.fet.lessons import lessons_of
from solver.formats.itc2019.losses import Loss
from solver.model import Problem
from solver.model.parts import Named
from solver.scoring.wording import join

Field = tuple[str, Any]  # a tag, and its text or its own fields
HARD = 100
STRONGEST_WISH = 99  # FET tries 1 / (1 - weight) times before it gives a wish up
MOST_LEVELS = 4


def add(parent: xml.Element, tag: str, fields: Iterable[Field]) -> None:
    element = etree.SubElement(parent, tag)
    for name, value in fields:
        if isinstance(value, list):
            add(element, name, value)
        else:
            etree.SubElement(element, name).text = xml.stringify({name: value})[name]


def counted(count_tag: str, tag: str, values: Sequence[Any]) -> list[Field]:
    return [(count_tag, len(values)), *((tag, value) for value in values)]


def activities(ids: Sequence[int]) -> list[Field]:
    return counted("Number_of_Activities", "Activity_Id", ids)


def percentage(cost: float | None) -> float:
    """None is hard. A cost of 1 gives 80, and 5 gives 95, FET's own usual weight for a wish."""
    return HARD if cost is None else min(STRONGEST_WISH, round(400 * cost / (1 + 4 * cost)))


def levels(penalties: Iterable[float]) -> list[tuple[float, float]]:
    """Penalties to stay below, each with its excess over the lowest."""
    lowest, *higher = sorted(set(penalties))
    stride = -(-len(higher) // MOST_LEVELS) or 1
    return [(penalty, penalty - lowest) for penalty in higher[::stride]]


class Names:
    """FET knows a thing by its name alone."""

    def __init__(self) -> None:
        self.taken: dict[str, None] = {}

    def new(self, name: str) -> str:
        plain = " ".join(xml.stringify({"": name})[""].split()) or "Unnamed"
        name, number = plain, 1
        while name in self.taken:
            number += 1
            name = f"{plain} ({number})"
        self.taken[name] = None
        return name

    def of(self, parts: Sequence[Named]) -> list[str]:
        return [self.new(part.name) for part in parts]


class Attendee(NamedTuple):
    is_teacher: bool
    name: str


class Document:
    """With `losses_only` it keeps no constraints, which are most of the work."""

    def __init__(self, problem: Problem, losses_only: bool = False) -> None:
        self.problem, self.losses_only = problem, losses_only
        self.grid, self.lessons = lessons_of(problem)
        self.teacher_names, self.room_names = Names(), Names()
        self.teachers = self.teacher_names.of(problem.instructors)
        self.rooms = self.room_names.of(problem.rooms)
        self.group_names = groups = Names()
        # An overlap of two groups is no group: it becomes a constraint.
        self.groups = ["" if c.joins else groups.new(c.name) for c in problem.cohorts]
        people = [
            *(
                (Attendee(False, n), c.classes)
                for n, c in zip(self.groups, problem.cohorts, strict=True)
                if n
            ),
            *(
                (Attendee(True, n), own)
                for n, own in zip(self.teachers, problem.taught_by, strict=True)
            ),
        ]
        self.attendees = [
            (who, frozenset(c for c in own if self.lessons[c].ids)) for who, own in people
        ]
        self.attended_by: dict[int, set[int]] = defaultdict(set)
        for index, own in enumerate([*(c.classes for c in problem.cohorts), *problem.taught_by]):
            for c in own:
                self.attended_by[c].add(index)
        self.away: set[Attendee] = set()
        self.stand_ins: dict[frozenset[int], str] = {}  # groups that only carry a rule
        self.virtual_rooms: dict[tuple[tuple[int, ...], int], str] = {}  # by choice and count
        self.time = etree.Element("Time_Constraints_List")
        self.space = etree.Element("Space_Constraints_List")
        self._stated: set[str] = set()
        self._losses: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
        self.constrain("BasicCompulsoryTime", [])
        self.constrain("BasicCompulsorySpace", [])

    def constrain(
        self, kind: str, fields: list[Field], cost: float | None = None, *, active: bool = True
    ) -> None:
        if not self.losses_only and (weight := percentage(cost)):
            in_space = any(word in kind for word in ("Room", "Space", "Building"))
            all_fields = [("Weight_Percentage", weight), *fields, ("Active", active)]
            if (key := f"{kind} {all_fields}") in self._stated:
                return  # FET warns of each duplicate
            self._stated.add(key)
            add(self.space if in_space else self.time, f"Constraint{kind}", all_fields)

    def cells(self, tag: str, cells: Sequence[Cell], prefix: str = "") -> list[Field]:
        if self.losses_only:
            return []
        tags = f"{prefix}Day", f"{prefix}Hour"
        named = [list(zip(tags, self.grid.names(cell), strict=True)) for cell in cells]
        return counted(f"Number_of_{tag}s", tag, named)

    def lose(self, what: str, effect: str, *names: str) -> None:
        self._losses[what, effect].update(dict.fromkeys(names))

    @property
    def losses(self) -> list[Loss]:
        return [
            Loss(what, effect, len(names), join(list(names)))
            for (what, effect), names in self._losses.items()
            if names
        ]
