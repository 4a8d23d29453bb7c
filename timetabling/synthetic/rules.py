"""Distribution rules. One is required only where the hidden timetable keeps it."""

from collections.abc import Sequence
from random import Random

from solver.model import Placement, Problem, Rule
from solver.scoring.distribution import excess
from timetabling.snapshot import records as r
from timetabling.snapshot.levels import Level
from timetabling.snapshot.term import Snapshot, grouped, targets
from timetabling.synthetic.calendar import at
from timetabling.synthetic.sections import Group

INSTRUCTOR_RULES = (  # with the share of instructors who ask for each
    (0.4, "MaxDays", (3,)),
    (0.3, "MaxDayLoad", (at(4),)),
    (0.2, "WorkDay", (at(8),)),
    (0.1, "MaxBlock", (at(4), at(0.5))),
)
REQUIRED_IF_KEPT = 0.5


class Rules:
    """A row's id is its index in `problem`."""

    def __init__(
        self, term: Snapshot, problem: Problem, hidden: Sequence[Placement], random: Random
    ) -> None:
        self._term, self._problem, self._random = term, problem, random
        self._placed = dict(enumerate(hidden))

    def add_all(self, groups: list[Group], readiness: float) -> None:
        for group in groups:
            if self._random.random() < readiness:
                self._add_for_subpart(group)
        sole = (g for g in groups if g.course.compulsory and len(g.classes) == 1 and not g.above)
        for year in grouped(sole, lambda g: (g.course.unit.id, g.course.year)).values():
            self._add("NotOverlap", [group.classes[0] for group in year])
        for instructor, classes in enumerate(self._problem.taught_by):
            for share, kind, parameters in INSTRUCTOR_RULES:
                if self._random.random() < share * readiness:
                    self._add(kind, classes, parameters, instructor_id=instructor)
        for cohort, members in targets(self._term.cohort_classes).items():
            self._add("MaxDays", members, (3,), cohort_id=cohort)
            self._add("MaxBreaks", members, (1, at(0.5)), cohort_id=cohort)

    def _add_for_subpart(self, group: Group) -> None:
        chance = self._random.random()
        if group.above and chance < 0.7:
            kind = "Precedence" if chance < 0.4 else "DifferentDays"
            for c in group.classes:
                if (parent := self._problem.classes[c].parent) is not None:
                    self._add(kind, [parent, c])
        elif group.part.space and len(group.classes) <= 4:
            kind = self._random.choice(("SameRoom", "SameRoom", "SameDays", "DifferentTime"))
            self._add(kind, group.classes, subpart_id=group.id)

    def _add(
        self, kind: str, classes: list[int], parameters: tuple[int, ...] = (), **owner: int | None
    ) -> None:
        if len(classes) < 2:
            return
        term, random, id_ = self._term, self._random, len(self._term.rules)
        kept = not excess(self._problem, Rule(kind, tuple(classes), parameters), self._placed)
        if kept and random.random() < REQUIRED_IF_KEPT:
            level = Level.REQUIRED
        else:
            level = random.choice((Level.PREFERRED, Level.STRONGLY_PREFERRED))
        term.rules.append(r.DistributionRule(id_, kind, level, parameters))
        if owner:
            term.rule_members.append(r.RuleMember(id_, 0, **owner))
        else:
            term.rule_members += (r.RuleMember(id_, n, c) for n, c in enumerate(classes))
