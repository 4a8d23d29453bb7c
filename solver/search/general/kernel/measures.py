"""The excess of each kind of group rule, as `solver.rules` defines it."""

from solver.native.bits import count_bits
from solver.native.jit import kernel
from solver.search.general.kernel.periods import period_excess
from solver.search.general.kernel.relations import on_same_days, slots_between
from solver.search.general.state import State

MAX_DAYS, MIN_DAYS, MAX_ROOMS, MIN_SEATS, SEQUENCE, SEQUENCE_IN_ROOM = range(6)
DAY_LOAD, BREAKS, BLOCK, IDLE, DAILY_RANGE, LUNCH, ISOLATED, BUILDING, DOUBLES = range(6, 15)
WINDOW = 1024  # a lunch break's `high` is its window: the first slot times this, plus the end
ANY_DATE = -1


@kernel
def _gather(s: State, group: int, date: int) -> int:
    """List the members that meet on the date in `day`, by start, and return their number."""
    count = 0
    for k in range(s.member_start[group], s.member_start[group + 1]):
        c = s.member[k]
        time = s.slot[2 * c]
        if time == 0 or (date != ANY_DATE and not s.meets[time][date]):
            continue
        at = count
        while at > 0 and s.time_start[s.slot[2 * s.day[at - 1]]] > s.time_start[time]:
            s.day[at] = s.day[at - 1]
            at -= 1
        s.day[at] = c
        count += 1
    return count


@kernel
def _over_blocks(s: State, kind: int, count: int, low: int, high: int) -> int:
    start = end = blocks = too_long = idle = 0
    chained = False
    for k in range(count):
        time = s.slot[2 * s.day[k]]
        if blocks and s.time_start[time] - end <= high:
            end = max(end, s.time_end[time])
            chained = chained or s.time_start[time] > start
            continue
        if blocks:
            too_long += chained and end - start > low
            idle += (s.time_start[time] - end) // max(1, low)
        start, end, chained = s.time_start[time] + 0, s.time_end[time] + 0, False
        blocks += 1
    if kind == BLOCK:
        return too_long + (chained and end - start > low)
    return idle if kind == IDLE else max(0, blocks - 1 - low)


@kernel
def _over_neighbours(s: State, kind: int, count: int) -> int:
    alone = changes = 0
    for i in range(count):
        a, has_neighbour = s.day[i], False
        for j in range(count):
            b = s.day[j]
            if slots_between(s, s.slot[2 * a], s.slot[2 * b]) == 0:
                here, there = s.space[a], s.space[b]
                has_neighbour = has_neighbour or kind == ISOLATED or here == there
                if i < j and here != 0 and there != 0:
                    changes += s.space_building[here] != s.space_building[there]
        alone += not has_neighbour
    if kind == BUILDING:
        return changes
    return 0 if kind == DOUBLES and count < 2 else alone


@kernel
def _no_lunch(s: State, count: int, length: int, window: int) -> int:
    opens, closes = window // WINDOW, window % WINDOW
    free_from, disturbed = opens, False
    for k in range(count):
        time = s.slot[2 * s.day[k]]
        if s.time_start[time] < closes and s.time_end[time] > opens:
            if s.time_start[time] - free_from >= length:
                return 0
            free_from, disturbed = max(free_from, s.time_end[time]), True
    return 1 if disturbed and length > max(0, closes - free_from) else 0


@kernel
def daily_excess(s: State, group: int, date: int) -> int:
    kind, low, high = s.group_kind[group], s.group_low[group], s.group_high[group]
    count = _gather(s, group, date)
    if count == 0:
        return 0
    if kind == DAILY_RANGE:
        return max(0, low - count, count - high)
    if kind == DAY_LOAD:
        load = 0
        for k in range(count):
            load += s.time_end[s.slot[2 * s.day[k]]] - s.time_start[s.slot[2 * s.day[k]]]
        return max(0, load - low)
    if kind == LUNCH:
        return _no_lunch(s, count, low, high)
    if kind >= ISOLATED:
        return _over_neighbours(s, kind, count)
    return _over_blocks(s, kind, count, low, high)


@kernel
def _broken_links(s: State, group: int) -> int:
    least, most = s.group_low[group], s.group_high[group]
    shortest, room_to_fill = -1, 0
    for k in range(s.member_start[group], s.member_start[group + 1]):
        c = s.member[k]
        if s.option[c] < 0:
            shortest = s.shortest[c] if shortest < 0 else min(shortest, s.shortest[c])
            room_to_fill += s.longest[c] + most
    count, broken = _gather(s, group, ANY_DATE), 0
    for i in range(count):
        for j in range(i + 1, count):
            a, b = s.day[i], s.day[j]
            gap = slots_between(s, s.slot[2 * a], s.slot[2 * b])
            in_room = s.group_kind[group] == SEQUENCE or s.same_room[s.space[a]][s.space[b]] != 0
            if not in_room or gap < least or not on_same_days(s, s.slot[2 * a], s.slot[2 * b]):
                broken += 1
            elif j == i + 1 and gap > most:
                if max(0, shortest) + 2 * least <= gap <= room_to_fill + most:
                    room_to_fill -= gap - most
                else:
                    broken += 1
    return broken


@kernel
def whole_excess(s: State, group: int) -> int:
    kind, low = s.group_kind[group], s.group_low[group]
    if kind < MAX_DAYS:
        return period_excess(s, group)
    if kind >= SEQUENCE:
        return _broken_links(s, group)
    days = rooms = seats = missing = 0
    s.stamp_now += 1
    for k in range(s.member_start[group], s.member_start[group + 1]):
        c = s.member[k]
        days |= s.time_days[s.slot[2 * c]]
        missing += s.option[c] < 0
        if kind == MIN_SEATS:
            seats += s.limit[c] if s.option[c] < 0 else s.choice_seats[s.choice[c]]
        elif kind == MAX_ROOMS:
            for r in range(s.space_room_start[s.space[c]], s.space_room_start[s.space[c] + 1]):
                rooms += s.stamp[s.space_room[r]] != s.stamp_now
                s.stamp[s.space_room[r]] = s.stamp_now
    if kind == MAX_DAYS:
        return max(0, count_bits(days) - low)
    if kind == MIN_DAYS:
        return 0 if missing and s.group_penalty[group] < 0 else max(0, low - count_bits(days))
    return max(0, rooms - low if kind == MAX_ROOMS else low - seats)
