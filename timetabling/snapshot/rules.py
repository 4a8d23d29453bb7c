"""A term's distribution rules, on the classes that their members stand for."""

from collections.abc import Iterator

from solver.model import Rule
from solver.model.cohorts import pupil_weeks
from solver.rules import KINDS
from solver.rules.periods import PERIOD_KINDS
from timetabling.snapshot import records as r
from timetabling.snapshot.groups import cohorts_of
from timetabling.snapshot.levels import Level, rule_meaning
from timetabling.snapshot.overrides import Claim, Standing
from timetabling.snapshot.term import Snapshot, grouped, positions, targets


def rules_for_days(term: Snapshot, former_days: int) -> list[r.DistributionRule]:
    """A daily load that held on all of the former teaching days holds on all of the term's."""
    was, now = former_days.bit_count(), term.teaching_days.bit_count()

    def fitted(row: r.DistributionRule) -> r.DistributionRule:
        if row.kind != "PeriodsEveryDay" or was == now or row.parameters[2] < min(was, now):
            return row
        return row._replace(parameters=[*row.parameters[:2], now])

    return list(map(fitted, term.rules))


def stated_rules(term: Snapshot) -> Iterator[Claim]:
    class_index, room_index = positions(term.classes), positions(term.rooms)
    members = grouped(sorted(term.rule_members, key=lambda m: m.position), lambda m: m.rule_id)
    rooms = targets(term.rule_rooms)
    of_subpart = targets((c.subpart_id, c.id) for c in term.classes if c.subpart_id is not None)
    of_instructor = targets((link.target, link.owner) for link in term.class_instructors)
    of_cohort = targets(term.cohort_classes)

    def classes_of(member: r.RuleMember) -> list[int]:
        if member.klass_id is not None:
            return [class_index[member.klass_id]]
        ids = of_subpart[member.subpart_id] or of_instructor[member.instructor_id]
        return sorted(class_index[c] for c in ids or of_cohort[member.cohort_id])

    cohorts, cohort_index = cohorts_of(term), positions(term.cohorts)

    def sets_of(row: r.DistributionRule) -> Iterator[tuple[tuple[int, ...], float]]:
        """With their shares of the penalty. Periods count for each teacher and kind of pupil."""
        together = []
        for member in members[row.id]:
            if row.kind in PERIOD_KINDS and member.cohort_id is not None:
                weeks = pupil_weeks(cohorts, cohort_index[member.cohort_id])
                yield from ((week, 1 / len(weeks)) for week in weeks)
            elif row.kind in PERIOD_KINDS and member.instructor_id is not None:
                yield tuple(classes_of(member)), 1
            else:
                together += classes_of(member)
        if together or row.kind not in PERIOD_KINDS:
            yield tuple(dict.fromkeys(together)), 1

    for row, classes, share in ((one, *part) for one in term.rules for part in sets_of(one)):
        kind, usual = rule_meaning(row.kind, row.parameters, row.level)
        penalty = usual if usual is None or row.penalty is None else row.penalty
        own = all(member.klass_id is not None for member in members[row.id])
        if not classes and (penalty is None or row.penalty is None):
            continue  # a file's rule may cost something even so; no other should
        parameters = tuple(row.parameters)
        if "rooms" in KINDS[kind].units:
            parameters += tuple(room_index[room] for room in rooms[row.id])
        yield Claim(
            Rule(kind, classes, parameters, penalty and penalty * share, row.code),
            Standing.OWN if own else Standing.INHERITED,
            neutral=row.level == Level.NEUTRAL,
            row_id=row.id,
        )
