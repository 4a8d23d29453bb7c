"""The excess of the rules that count periods, as `solver.rules.periods` defines it."""

from solver.native.bits import count_bits, lowest_bit, without_lowest_bit
from solver.native.jit import kernel
from solver.search.general.state import State

IDLE_PERIODS, START_FROM, END_BY, PERIOD_RANGE = range(-4, 0)  # below those of `measures`
DAYS_STEP = 8  # a range's `high` is its most periods times this, plus its number of days


@kernel
def _last_period(busy: int) -> int:
    """Counted from 1."""
    for shift in (1, 2, 4, 8, 16, 32):
        busy |= busy >> shift
    return count_bits(busy)


@kernel
def _fill_days(s: State, group: int) -> int:
    """Mark the members' periods in `day_periods`, and return what the unplaced could add."""
    for day in range(7):
        s.day_periods[day] = 0
    spare = 0
    for k in range(s.member_start[group], s.member_start[group + 1]):
        c = s.member[k]
        time = s.slot[2 * c]
        spare += s.most_periods[c] if time == 0 else 0
        days = s.time_days[time] + 0
        while days:
            s.day_periods[lowest_bit(days)] |= s.time_periods[time]
            days = without_lowest_bit(days)
    return spare


@kernel
def period_excess(s: State, group: int) -> int:
    kind, low, high = s.group_kind[group], s.group_low[group], s.group_high[group]
    spare = _fill_days(s, group)
    over = lacking = used = 0
    for day in range(7):
        busy = s.day_periods[day]
        if busy == 0:
            continue
        used += 1
        if kind == IDLE_PERIODS:
            lacking += _last_period(busy) - lowest_bit(busy) - count_bits(busy)
        elif kind == START_FROM:
            over += max(0, low - 1 - lowest_bit(busy))
        elif kind == END_BY:
            over += max(0, _last_period(busy) - low)
        else:
            lacking += max(0, low - count_bits(busy))
            over += max(0, count_bits(busy) - high // DAYS_STEP)
    if kind == PERIOD_RANGE:
        lacking += low * max(0, high % DAYS_STEP - used)
    return over + (max(0, lacking - spare) if s.group_penalty[group] < 0 else lacking)
