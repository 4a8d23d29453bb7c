"""Repairing a version that an earlier repair has given listed weeks.

The solver knows one placement a class. So the class gives up those weeks, and each of its meetings
in them becomes a class of its own, with the same people.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

import solver
from solver import Class, Placement, RoomOption, Rule, Time, TimeOption
from solver.model.time import SLOTS_PER_DAY, bits
from solver.repair import Point
from solver.repair.meetings import DATED_KINDS, NEVER_AT_ONCE
from solver.scoring.distribution import check_rules
from timetabling.domain.dated.meetings import Dated, Meeting, meetings_of, weekly


class Unfolded:
    def __init__(
        self, term: solver.Problem, version: solver.Timetable, dated: Dated, since: int
    ) -> None:
        term = replace(term, classes=tuple(map(_as_placed, term.classes, version.placements)))
        self.term, self.version, self.dated = term, version, dated
        ahead = {
            c: {week: held for week, held in weeks.items() if week >= since // 7}
            for c, weeks in dated.weeks.items()
            if version.placements[c]
        }
        self.ahead = Dated({c: weeks for c, weeks in ahead.items() if weeks})
        self.owner, self.nth = list(range(len(term.classes))), dict[int, int]()
        self.extras: dict[int, list[int]] = defaultdict(list)
        self._whole: dict[tuple[int, Time], Time] = {}
        classes, places = list(term.classes), list(version.placements)
        for c in self.ahead.weeks:
            here = places[c]
            assert here
            classes[c], places[c] = self._shortened(c, here), self._short(c, here)
            for place, nth in weekly(self.ahead.listed(c)):
                self.extras[c].append(len(classes))
                self.nth[len(classes)] = nth
                self.owner.append(c)
                classes.append(_class_of(term.classes[c], place, len(classes)))
                places.append(place)
        self.timetable = replace(version, placements=tuple(places))
        self.problem = self._with(tuple(classes)) if self.ahead else term

    @cached_property
    def surplus(self) -> float:
        """What the version costs more in this form, where single meetings count as classes."""
        if not self.ahead:
            return 0
        own = solver.score(self.term, self.version).total
        return solver.score(self.problem, self.timetable).total - own

    def family(self, classes: Iterable[int]) -> tuple[int, ...]:
        return tuple(one for c in classes for one in (c, *self.extras.get(c, ())))

    def regular(self, point: Point, c: int) -> Placement | None:
        here = point.timetable.placements[c]
        return here and Placement(self._whole.get((c, here.time), here.time), here.rooms)

    def meetings(self, point: Point, c: int) -> list[Meeting]:
        """All that the class has after the repair."""
        listed = self.dated.weeks.get(c, {}) if self.version.placements[c] else {}
        ahead = self.ahead.weeks.get(c, {})
        return [
            *(m for m in self._meetings(point, c) if m.date // 7 not in listed),
            *(m for week, held in listed.items() if week not in ahead for m in held),
            *(m for extra in self.extras.get(c, ()) for m in self._meetings(point, extra)),
        ]

    def _meetings(self, point: Point, c: int) -> Iterator[Meeting]:
        here = point.timetable.placements[c]
        assert here
        origins = {m.after: m.before for m in point.moves if m.klass == c and not m.lasting}
        for part in point.parts.get(c, [here]):
            nth = self.nth.get(c)
            if nth is None and (origin := origins.get(part)):
                nth = (here.time.days & origin.time.days - 1).bit_count() + 1
            yield from (m._replace(nth=nth or m.nth) for m in meetings_of(part))

    def _short(self, c: int, place: Placement) -> Placement:
        return Placement(self.ahead.regular(c, place.time), place.rooms)

    def _shortened(self, c: int, here: Placement) -> Class:
        item, options = self.term.classes[c], []
        for time, penalty in sorted(item.times, key=lambda option: option.time != here.time):
            short = self.ahead.regular(c, time)
            if (c, short) not in self._whole:
                self._whole[c, short] = time
                options.append(TimeOption(short, penalty))
        self._whole[c, self.ahead.regular(c, here.time)] = here.time
        pinned = item.pinned and self._short(c, item.pinned)
        return replace(item, times=tuple(options), pinned=pinned)

    def _with(self, classes: tuple[Class, ...]) -> solver.Problem:
        term = self.term
        given = self.version.enrollments or [()] * len(term.students)
        students = [
            replace(student, attends=(*student.attends, *more)) if more else student
            for student, own in zip(term.students, given, strict=True)
            for more in [[e for c in (*own, *student.attends) for e in self.extras.get(c, ())]]
        ]
        rules = [
            replace(rule, classes=self.family(rule.classes)) if rule.kind in DATED_KINDS else rule
            for rule in term.rules
        ]
        rules += (new for rule in term.rules for new in self._implied(rule))
        rules += (Rule("NotOverlap", self.family([c])) for c in self.extras)
        shares = (self.family(pair) for pair in term.may_share_room)
        problem = replace(
            term,
            classes=classes,
            students=tuple(students),
            cohorts=tuple(replace(k, classes=self.family(k.classes)) for k in term.cohorts),
            rules=(*rules, *(Rule("CanShareRoom", all_) for all_ in shares if all_[2:])),
        )
        # Rules on the weekly pattern, such as the same weeks, which only the missing weeks break.
        spoiled = _broken(problem, self.timetable) - _broken(term, self.version)
        kept = (r for k, r in enumerate(problem.rules) if r.kind in DATED_KINDS or k not in spoiled)
        return replace(problem, rules=tuple(kept))

    def _implied(self, rule: Rule) -> Iterator[Rule]:
        """What a hard rule on the weekly pattern asks of single meetings."""
        extras = [extra for c in rule.classes for extra in self.extras.get(c, ())]
        if not extras or not rule.hard:
            return
        if rule.kind == "MeetTogether":
            together = defaultdict(list)
            for extra in extras:
                here = self.timetable.placements[extra]
                assert here
                together[here.time.meetings, here.time.start].append(extra)
            yield from (replace(rule, classes=tuple(own)) for own in together.values() if own[1:])
        elif rule.kind == "DifferentDays":
            yield Rule("MinGap", self.family(rule.classes), (SLOTS_PER_DAY,))
        elif rule.kind in NEVER_AT_ONCE:
            yield Rule("NotOverlap", self.family(rule.classes))


def _as_placed(item: Class, here: Placement | None) -> Class:
    """A pin that was made in another version binds later solves, and not this one."""
    elsewhere = here and item.pinned not in (None, here)
    return replace(item, pinned=None) if elsewhere and not item.committed else item


def _broken(problem: solver.Problem, timetable: solver.Timetable) -> set[int | None]:
    placed = {c: here for c, here in enumerate(timetable.placements) if here}
    return {found.subject for found in check_rules(problem, placed) if found.penalty is None}


def _class_of(item: Class, here: Placement, index: int) -> Class:
    """It may take the hours of any of the class's times, in its own weeks."""
    mondays = here.time.dates >> here.time.days.bit_length() - 1
    times = dict.fromkeys(
        replace(time, days=1 << day, dates=mondays << day)
        for time, _penalty in item.times
        for day in bits(time.days)
        if time.length == here.time.length and not mondays << day & ~time.meetings
    )
    return replace(
        item,
        key=f"{item.key}/{index}",
        times=tuple(map(TimeOption, {here.time: None} | times)),
        rooms=tuple(RoomOption(r) for r in sorted({*here.rooms, *(r for r, _ in item.rooms)})),
        parent=None,
        pinned=None,
    )
