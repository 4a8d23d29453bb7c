"""Hard rules on a whole day, checked on the dates to or from which a meeting has moved."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from solver import Breach, Placement, Problem, Rule, Time, Violation
from solver.model.time import DAY_NAMES
from solver.rules import KINDS
from solver.rules.periods import PERIOD_KINDS
from solver.scoring.placements import Placed
from solver.scoring.wording import rule_sentence
from timetabling.domain.dated.meetings import Dated, Meeting, meetings_of

Day = list[tuple[int, Placement | None]]  # each meeting with its class, and the unplaced classes


def day_faults(
    problem: Problem, placed: Placed, dated: Dated, about: Collection[int] | None
) -> Iterator[Violation]:
    """What the regular placements break as badly is the scorer's to report."""
    for rule in problem.rules if dated.weeks else ():
        if not rule.hard or not (rule.kind in PERIOD_KINDS or KINDS[rule.kind].daily):
            continue
        if about is not None and not any(c in about for c in rule.classes):
            continue
        for date, moved in sorted(_odd_dates(rule, placed, dated).items()):
            real, usual = (_day(rule, placed, weeks, date) for weeks in (dated, Dated()))
            if _excess(problem, rule, real) > _excess(problem, rule, usual):
                words = _("%(rule)s (%(day)s, in week %(week)d)") % {
                    "rule": rule_sentence(problem, rule),
                    "day": DAY_NAMES[date % 7],
                    "week": date // 7 + 1,
                }
                yield Violation(Breach.RULE, words, tuple(sorted(moved)))


def _odd_dates(rule: Rule, placed: Placed, dated: Dated) -> dict[int, set[int]]:
    """The dates to come on which some of its classes do not meet as usual, with those classes."""
    found = defaultdict(set)
    for c in (c for c in rule.classes if c in dated.weeks and c in placed):
        usual = (m[:-1] for m in meetings_of(placed[c]) if m.date // 7 in dated.weeks[c])
        for date, *_rest in {*usual} ^ {m[:-1] for m in dated.listed(c)}:
            if date >= dated.settled:
                found[date].add(c)
    return found


def _day(rule: Rule, placed: Placed, dated: Dated, date: int) -> Day:
    day: Day = []
    for c in rule.classes:
        if c not in placed:
            day.append((c, None))
        elif (listed := dated.weeks.get(c, {}).get(date // 7)) is not None:
            day += ((c, _place_of(meeting)) for meeting in listed if meeting.date == date)
        elif (time := placed[c].time).meetings >> date & 1:
            once = replace(time, days=1 << date % 7, dates=1 << date)
            day.append((c, Placement(once, placed[c].rooms)))
    return day


def _place_of(m: Meeting) -> Placement:
    return Placement(
        Time(1 << m.date % 7, m.start, m.length, 1 << m.date, m.break_minutes), m.rooms
    )


def _excess(problem: Problem, rule: Rule, day: Day) -> int:
    """As in a repair, a day may be left empty."""
    kind = KINDS[rule.kind]
    if kind.daily:
        held = sorted((here for _c, here in day if here), key=lambda here: here.time.start)
        return kind.daily(problem, held, *rule.parameters) if held else 0
    assert kind.whole
    one_day = replace(rule, classes=tuple(c for c, _here in day), parameters=rule.parameters[:2])
    return kind.whole(problem, one_day, [here for _c, here in day])
