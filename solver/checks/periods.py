"""Required numbers of periods a day that the week's lessons cannot add up to."""

from collections.abc import Iterator

from solver.checks.fault import Check, Fault
from solver.checks.options import Options
from solver.model.time import bits
from solver.rules.periods import most_periods
from solver.scoring.wording import counted, rule_sentence


def period_faults(options: Options) -> Iterator[Fault]:
    problem, reported = options.problem, set[int]()
    for index, rule in enumerate(problem.rules):
        if not rule.hard or rule.kind not in ("PeriodsADay", "PeriodsEveryDay"):
            continue
        least, most, days = (*rule.parameters, 1)[:3]
        times = [time for c in rule.classes for time in options.times[c]]
        total = sum(most_periods(problem, problem.classes[c]) for c in rule.classes)
        open_days = len({day for time in times for day in bits(time.days)})
        # Lessons can fill fewer periods than they have only by meeting at once or by choice.
        exact = len({time.dates for time in times}) == 1 and _are_kept_apart(options, rule.classes)
        if total and total < least * days:
            cause = f"they have only {counted(total, 'period')} a week"
        elif least and times and open_days < days:
            cause = f"they can meet on only {counted(open_days, 'day')}"
        elif exact and (fewest := _fewest(options, rule.classes)) > most * open_days:
            cause = f"they have {fewest} periods a week, and {counted(open_days, 'day')} to meet on"
        else:
            continue
        if not reported.issuperset(rule.classes[:1]):  # once for all a group's kinds of pupil
            remedy = "Change the lessons or the rule, or only prefer it."
            message = f"{rule_sentence(problem, rule)}, but {cause}"
            yield Fault(Check.HOURS, message, remedy, rule.classes, subjects=(("rule", index),))
        reported.update(rule.classes[:1])


def _fewest(options: Options, classes: tuple[int, ...]) -> int:
    periods_of = options.problem.periods_of
    sizes = (
        [periods_of(t).bit_count() * t.days.bit_count() for t in options.times[c]] for c in classes
    )
    return sum(min(own, default=0) for own in sizes)


def _are_kept_apart(options: Options, classes: tuple[int, ...]) -> bool:
    problem, members = options.problem, set(classes)
    if any(members.intersection(pair) for pair in problem.may_share_room):
        return False
    together = (*problem.taught_by, *(cohort.classes for cohort in problem.cohorts))
    sets = [shared for own in together if (shared := members.intersection(own))]
    return all(members == set().union(*(own for own in sets if c in own)) for c in members)
