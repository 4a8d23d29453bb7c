"""Rules on sets of classes."""

import numpy as np

from solver.model import Problem
from solver.native.ragged import flatten
from solver.rules import KINDS
from solver.rules.periods import FILLING_KINDS, most_periods
from solver.search.general.state import HARD, State
from solver.search.general.tables.times import Times
from solver.search.general.tables.translation import criterion_weight, group_rules

FEW_DATES = 8


def fill_groups(s: State, problem: Problem, times: Times) -> None:
    groups = list(group_rules(problem))
    rules = [group.rule for group in groups]
    s.groups, s.weeks = len(groups), problem.weeks
    s.group_kind = [group.kind for group in groups]
    s.group_low = [group.low for group in groups]
    s.group_high = [group.high for group in groups]
    s.group_penalty = [HARD if rule.penalty is None else rule.penalty for rule in rules]
    s.group_weight = [criterion_weight(problem, rule) for rule in rules]
    s.group_rounds = [KINDS[rule.kind].rounds_down for rule in rules]
    s.member_start, s.member = flatten([rule.classes for rule in rules])
    of_class: list[list[int]] = [[] for _ in problem.classes]
    for group, rule in enumerate(rules):
        for c in rule.classes:
            of_class[c].append(group)
    s.class_group_start, s.class_group = flatten(of_class)
    dates = [_dates(s, times, r.classes) if KINDS[r.kind].daily else ([], []) for r in rules]
    s.date_start, s.date_kind = flatten([kinds for kinds, _ in dates])
    s.date_count = flatten([counts for _, counts in dates])[1]
    lengths = [{time.length for time, _ in item.times} or {0} for item in problem.classes]
    s.shortest, s.longest = list(map(min, lengths)), list(map(max, lengths))
    s.limit = [item.limit for item in problem.classes]
    s.time_periods = [problem.periods_of(time) for time in times.all]
    filling = {c for rule in rules if rule.kind in FILLING_KINDS for c in rule.classes}
    s.most_periods = [
        most_periods(problem, item) if c in filling else 0 for c, item in enumerate(problem.classes)
    ]


def _dates(s: State, times: Times, classes: tuple[int, ...]) -> tuple[list[int], list[int]]:
    """One of each set of dates on which the classes' times meet alike, and each set's size."""
    if len(times.date_counts) <= FEW_DATES:
        return list(range(len(times.date_counts))), times.date_counts.tolist()
    options = [s.option_time[s.option_start[c] : s.option_start[c + 1]] for c in classes]
    columns = s.meets[np.unique(np.concatenate(options))].T
    first: dict[bytes, int] = {}
    counts: dict[int, int] = {}
    for date, column in enumerate(columns):
        if column.any():
            kind = first.setdefault(column.tobytes(), date)
            counts[kind] = counts.get(kind, 0) + int(times.date_counts[date])
    return list(counts), list(counts.values())
