"""Keeping the excess and the cost of group rules up to date."""

import math

from solver.native.jit import kernel
from solver.search.general.kernel.measures import DAY_LOAD, daily_excess, whole_excess
from solver.search.general.state import TOLERATED_COST, State

EVERY_DATE = -1


@kernel
def is_broken(s: State, group: int) -> bool:
    return s.group_penalty[group] < 0 and s.group_excess[group] > s.group_allowed[group]


@kernel
def refresh_group(s: State, group: int, time: int, other_time: int) -> None:
    """Count again, on the dates of the two times only."""
    daily, excess = s.group_kind[group] >= DAY_LOAD, s.group_excess[group] + 0
    if daily:
        for k in range(s.date_start[group], s.date_start[group + 1]):
            date = s.date_kind[k]
            if time == EVERY_DATE or s.meets[time][date] or s.meets[other_time][date]:
                now = daily_excess(s, group, date)
                excess += s.date_count[k] * (now - s.date_excess[k])
                s.date_excess[k] = now
    else:
        excess = whole_excess(s, group)
    s.broken_groups -= is_broken(s, group)
    if s.group_allowed[group]:
        s.tolerated += excess - s.group_excess[group]
        s.cost += TOLERATED_COST * (excess - s.group_excess[group])
    s.group_excess[group] = excess
    s.broken_groups += is_broken(s, group)
    if s.group_penalty[group] > 0:
        cost = s.group_penalty[group] * excess / (s.weeks if daily else 1)
        if s.group_rounds[group]:
            cost = math.floor(cost)
        cost *= s.group_weight[group]
        s.cost += cost - s.group_cost[group]
        s.group_cost[group] = cost


@kernel
def tolerate(s: State, group: int) -> None:
    """Accept the excess of a broken rule, which now costs dearly so that others may mend it."""
    if s.group_allowed[group] == 0:
        s.tolerated += s.group_excess[group]
        s.cost += TOLERATED_COST * s.group_excess[group]
    s.group_allowed[group] = s.group_excess[group]
    s.broken_groups -= 1


@kernel
def refresh_class(s: State, c: int, former_option: int) -> None:
    former = s.option_time[former_option] if former_option >= 0 else 0
    for k in range(s.class_group_start[c], s.class_group_start[c + 1]):
        refresh_group(s, s.class_group[k], former, s.slot[2 * c])


@kernel
def groups_cost(s: State, c: int) -> float:
    """The most that moving the class could gain on its group rules."""
    cost = 0.0
    for k in range(s.class_group_start[c], s.class_group_start[c + 1]):
        group = s.class_group[k]
        cost += s.group_cost[group]
        if s.group_allowed[group]:
            cost += TOLERATED_COST * s.group_excess[group]
    return cost
