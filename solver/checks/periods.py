"""Lessons that do not add up: to the periods of the week, or to those required a day."""

from collections.abc import Collection, Iterator, Sequence

from solver.checks.fault import Check, Fault
from solver.checks.hours import attended_together
from solver.checks.options import Options
from solver.model.time import Time, bits, mask_of
from solver.rules.periods import most_periods
from solver.scoring.wording import counted, rule_sentence


def period_faults(options: Options, known: Sequence[Fault]) -> Iterator[Fault]:
    """Those who have too few hours by the `known` faults are not named again."""
    if options.problem.periods and not options.problem.may_share_room:
        named = {subject for fault in known for subject in fault.subjects}
        yield from (fault for fault in _overfull(options) if named.isdisjoint(fault.subjects))
    yield from _out_of_range(options)


def _overfull(options: Options) -> Iterator[Fault]:
    """With uneven breaks, the minutes can suffice where the periods do not."""
    problem = options.problem
    for subject, words, attended, remedy in attended_together(problem):
        classes = tuple(c for c in attended if not problem.classes[c].committed)
        times = {time for c in classes for time in options.times[c]}
        free = len(
            {(d, p) for t in times for d in bits(t.days) for p in bits(problem.periods_of(t))}
        )
        if _on_same_dates(times) and (needed := _fewest(options, classes)) > free:
            message = f"{words}: the lessons need {needed} periods a week, and can use {free}"
            remedy = f"Allow them more times, or {remedy}."
            yield Fault(Check.HOURS, message, remedy, classes, subjects=(subject,))


def _on_same_dates(times: Collection[Time]) -> bool:
    """Whether two that fill one period of the week are sure to meet on one date."""
    every_day = all(mask_of(date % 7 for date in bits(t.meetings)) == t.days for t in times)
    return every_day and len({time.dates for time in times}) == 1


def _out_of_range(options: Options) -> Iterator[Fault]:
    problem, reported = options.problem, set[int]()
    for index, rule in enumerate(problem.rules):
        if not rule.hard or rule.kind not in ("PeriodsADay", "PeriodsEveryDay"):
            continue
        if all(problem.classes[c].committed for c in rule.classes):
            continue
        least, most, days = (*rule.parameters, 1)[:3]
        times = {time for c in rule.classes for time in options.times[c]}
        total = sum(most_periods(problem, problem.classes[c]) for c in rule.classes)
        open_days = len({day for time in times for day in bits(time.days)})
        # Lessons can fill fewer periods than they have only by meeting at once or by choice.
        exact = _on_same_dates(times) and _are_kept_apart(options, rule.classes)
        fewest = _fewest(options, rule.classes)
        if fewest and total < least * days:
            cause = f"they have only {counted(total, 'period')} a week"
        elif least and times and open_days < days:
            cause = f"they can meet on only {counted(open_days, 'day')}"
        elif exact and fewest > most * open_days:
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
