"""The rest of the term: whole classes move, from a date on."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from solver.model import Class, Placement, Problem, Rule, Time, TimeOption, Timetable
from solver.repair.frame import Frame, from_date, on_dates, only_on
from solver.repair.results import Move
from solver.rules.periods import FILLING_KINDS
from solver.rules.whole import SEQUENCE_KINDS

NEVER = Placement(Time(0, 0, 0, 0))
NEED_DATES = ("Overlap", "SameWeeks")  # a class that is over has none left
NEED_EVERY_CLASS = ("MinDays", "MinSeats", *SEQUENCE_KINDS, *FILLING_KINDS)


@dataclass(frozen=True, slots=True)
class _Rest(Time):
    """What is left of a time. Rules on the order of classes still go by its very first date."""

    first: int = 0

    @property
    def first_date(self) -> int:
        return self.first


class RestOfTerm(Frame):
    """Classes that are over, and unplaced ones to `leave`, become fixed and meet on no date."""

    lasting = True

    def __init__(self, problem: Problem, timetable: Timetable, since: int, leave: Collection[int]):
        self.problem, self.timetable, self.left = problem, timetable, from_date(since)
        self.owner = range(len(problem.classes))
        self.pieces = [(c,) for c in self.owner]
        self._whole: dict[int, dict[Time, Time]] = {}
        if not since and not leave:
            return
        placed = {c: here for c, here in enumerate(timetable.placements) if here}
        over = {c for c, here in placed.items() if 0 < here.time.meetings < 1 << since}
        homes = list(map(self._rest_at, timetable.placements))
        homes = [NEVER if c in leave else here for c, here in enumerate(homes)]
        self.timetable = replace(timetable, placements=tuple(homes))
        self.problem = replace(
            problem,
            classes=tuple(
                replace(item, pinned=homes[c], committed=True)
                if c in over or c in leave
                else self._rest_of(c, item, placed.get(c))
                for c, item in enumerate(problem.classes)
            ),
            rules=tuple(_rules(problem, over, set(leave))),
        )

    def _rest(self, time: Time) -> Time:
        dates = time.dates & self.left
        return _Rest(time.days, time.start, time.length, dates, time.break_minutes, time.first_date)

    def _rest_at(self, place: Placement | None) -> Placement | None:
        return place and Placement(self._rest(place.time), place.rooms)

    def _rest_of(self, c: int, item: Class, here: Placement | None) -> Class:
        present = here.time if here else None
        whole, options = self._whole.setdefault(c, {}), []
        for time, penalty in sorted(item.times, key=lambda o: (o.time != present, o.penalty)):
            rest = on_dates(time, self.left)
            if rest not in whole and self._can_continue(present, time):
                whole[rest] = time
                options.append(TimeOption(self._rest(time), penalty))
        return replace(item, times=tuple(options), pinned=self._rest_at(item.pinned))

    def _can_continue(self, present: Time | None, time: Time) -> bool:
        """The class misses or repeats no meeting, but for those of the week of the change."""
        if time == present:
            return True
        past = (time.meetings & ~self.left).bit_count()
        if not time.meetings & self.left:
            return False
        if present is None:
            return True
        held = (present.meetings & ~self.left).bit_count()
        return abs(past - held) <= time.days.bit_count() if held else not past

    def move(self, c: int, place: Placement) -> Move:
        home = self.timetable.placements[c]
        return Move(c, home and only_on(home, self.left), only_on(place, self.left))

    def regular(self, move: Move) -> Placement:
        time, rooms = move.after
        return Placement(self._whole.get(move.klass, {}).get(time, time), rooms)


def _rules(problem: Problem, over: set[int], absent: set[int]) -> Iterator[Rule]:
    for rule in problem.rules:
        gone = absent | over if rule.kind in NEED_DATES else absent
        kept = tuple(c for c in rule.classes if c not in gone)
        if len(kept) == len(rule.classes):
            yield rule
        elif kept and rule.kind not in NEED_EVERY_CLASS:
            yield replace(rule, classes=kept)
