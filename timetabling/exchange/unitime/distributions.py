"""<distributionPref>: UniTime's types of rule, and its ways to group their classes."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

from django.utils.translation import gettext as _

from solver import InputError
from solver.formats import xml
from solver.formats.cpsolver.rules import KIND_OF_TYPE
from solver.formats.xml import Element
from solver.model.time import SLOT_MINUTES, SLOTS_PER_HOUR
from solver.rules import KINDS
from timetabling import models as m
from timetabling.exchange.unitime.batch import Batch
from timetabling.exchange.unitime.levels import level_of
from timetabling.exchange.unitime.references import Structure
from timetabling.exchange.unitime.register import store
from timetabling.exchange.unitime.values import needed, refuse, words
from timetabling.snapshot.levels import Level, rule_meaning

Member = m.Class | m.Subpart | m.Instructor
MEMBER_FIELDS = {m.Class: "klass", m.Subpart: "subpart", m.Instructor: "instructor"}
MOST_GROUPS = 10_000
SIZES = {"GroupsOfTwo": 2, "GroupsOfThree": 3, "GroupsOfFour": 4, "GroupsOfFive": 5}
STRUCTURES = ("AllClasses", "Progressive", "Pairwise", "OneOfEach", *SIZES)
IN_HOURS = KIND_OF_TYPE | {"WORKDAY": "WorkDay", "MIN_GAP": "MinGap"}
IN_MINUTES = ("MaxDays", "MaxBlock", "MaxBreaks")
COMBINED = {
    "SAME_D_T": ("SameDays", "SameTime"),
    "SAME_D_R_T": ("SameDays", "SameRoom", "SameTime"),
    "SAME_DTW": ("SameDays", "SameTime", "SameWeeks"),
    "BTB_PRECEDENCE": ("BackToBack", "Precedence"),
    "MEET_WITH_WEEKS": ("MeetTogether", "SameWeeks"),
}
_WITH_HOURS = re.compile(r"([A-Z_]+)(?:\((\d{1,2}(?:\.\d+)?)\))?")
_WITH_MINUTES = re.compile(r"_([A-Za-z]+)((?::\d{1,4})+)_")


class Wanted(NamedTuple):
    kind: str
    parameters: tuple[int, ...]
    level: int
    members: tuple[Member, ...]


def _kinds(written: str, level: int) -> list[tuple[str, tuple[int, ...]]]:
    """Our rules that say the same, with their parameters; none if there are none."""
    if written in COMBINED:
        return [(kind, ()) for kind in COMBINED[written]] if level < 0 else []
    if (match := _WITH_HOURS.fullmatch(written)) and match[1] in IN_HOURS:
        return [
            (IN_HOURS[match[1]], (round(float(match[2]) * SLOTS_PER_HOUR),) if match[2] else ())
        ]
    if (match := _WITH_MINUTES.fullmatch(written)) and match[1] in IN_MINUTES:
        given = zip(map(int, match[2][1:].split(":")), KINDS[match[1]].units, strict=False)
        return [(match[1], tuple(n // SLOT_MINUTES if unit == "slots" else n for n, unit in given))]
    return []


class Distributions:
    """The rules of a department or an instructor replace those that it was given before."""

    def __init__(self, batch: Batch, structure: Structure) -> None:
        self._batch, self._structure = batch, structure
        self._wanted: dict[str, list[Wanted]] = defaultdict(list)
        self._seen: set[Wanted] = set()  # a rule across departments is listed under each

    def read(self, outer: Element, owner: m.Department | m.Instructor) -> None:
        wanted = self._wanted[f"{type(owner).__name__} {owner.pk}"]
        for element in outer.iterfind("distributionPref"):
            groups: Sequence[Sequence[Member]]
            groups = [[owner]] if isinstance(owner, m.Instructor) else self._groups(element)
            for (kind, parameters, level), group in product(self._meanings(element), groups):
                if (rule := Wanted(kind, parameters, level, tuple(group))) not in self._seen:
                    self._seen.add(rule)
                    wanted.append(rule)

    def _meanings(self, element: Element) -> list[tuple[str, tuple[int, ...], int]]:
        written, level = needed(element, "type"), level_of(element)
        if written == "SPREAD" and level == Level.REQUIRED:  # UniTime weakens it as needed
            level = Level.STRONGLY_PREFERRED.value
        if written == "CAN_SHARE_ROOM" and level < 0:  # it is a permission
            level = Level.REQUIRED.value
        found, reason = _kinds(written, level), _("Termplan has no such rule")
        try:
            for kind, parameters in found:
                rule_meaning(kind, parameters, level)
        except InputError as error:
            found, reason = [], error.cause
        if not found:
            self._batch.unused(
                element, _("The rule %s is left out: ") % written[:80] + f"{reason}."
            )
        return [(kind, parameters, level) for kind, parameters in found]

    def _groups(self, element: Element) -> Sequence[Sequence[Member]]:
        structure, name = self._structure, words(element, "structure") or STRUCTURES[0]
        if name not in STRUCTURES:
            raise refuse(element, "structure", _("Use one of %s.") % ", ".join(STRUCTURES))
        found = (
            structure.klass(one) if one.tag == "class" else structure.subpart(one)
            for one in element.iterchildren("class", "subpart")
        )
        members = [member for member in found if member]
        sets = [[x] if isinstance(x, m.Class) else structure.classes_of[x.pk] for x in members]
        sets = [classes for classes in sets if classes]
        classes = list(dict.fromkeys(item for some in sets for item in some))
        if not classes or name == "AllClasses":
            return [members] if classes else []
        if name in SIZES:
            size = SIZES[name]
            return [classes[at : at + size] for at in range(0, len(classes), size)]
        if name == "Progressive":
            return list(self._progressive(sets))
        is_pairwise = name == "Pairwise"
        count = math.comb(len(classes), 2) if is_pairwise else math.prod(map(len, sets))
        if count > MOST_GROUPS:
            cause = _("This rule stands for more than %d groups of classes") % MOST_GROUPS
            raise xml.fail(element, cause, _("Split it, or use the structure AllClasses."))
        return list(combinations(classes, 2) if is_pairwise else product(*sets))

    def _progressive(self, sets: list[list[m.Class]]) -> Iterator[list[m.Class]]:
        """The first classes of each subpart, the second ones and so on, keeping families whole."""
        lines = {item: self._line(item) for classes in sets for item in classes}
        order = sorted(range(len(sets)), key=lambda at: (-len(lines[sets[at][0]]), -len(sets[at])))
        for number in range(max(map(len, sets))):
            chosen: dict[int, m.Class] = {}
            family: dict[int | None, int] = {}
            for at in order:
                related = [
                    item
                    for item in sets[at]
                    if all(family.get(part, pk) == pk for part, pk in lines[item].items())
                ] or sets[at]
                chosen[at] = related[number % len(related)]
                family |= lines[chosen[at]]
            yield [chosen[at] for at in sorted(chosen)]

    def _line(self, item: m.Class | None) -> dict[int | None, int]:
        """The class and its ancestors, by subpart."""
        line: dict[int | None, int] = {}
        while item and item.subpart_id not in line:
            line[item.subpart_id] = item.pk
            item = self._batch.classes.by_id.get(item.parent_id)
        return line

    def save(self) -> None:
        term, ids = self._batch.term, self._batch.memory.rules
        stored = {row.pk: row for row in term.rules.all()}
        for owner, wanted in self._wanted.items():
            old = [stored[pk] for pk in ids.get(owner, ()) if pk in stored]
            for row in old[len(wanted) :]:
                row.delete()
            rows = old[: len(wanted)] + [
                m.DistributionRule(term=term) for _new in wanted[len(old) :]
            ]
            for row, rule in zip(rows, wanted, strict=True):
                store(row, kind=rule.kind, parameters=list(rule.parameters), level=rule.level)
                row.members.all().delete()
                m.RuleMember.objects.bulk_create(
                    m.RuleMember(rule=row, position=at, **{MEMBER_FIELDS[type(member)]: member})
                    for at, member in enumerate(rule.members)
                )
            ids[owner] = [row.pk for row in rows]
