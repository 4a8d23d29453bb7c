"""The parts of pair rules: relations between two times, and links between two spaces."""

from solver.native.block import Block, Longs
from solver.native.jit import entry, kernel
from solver.search.general.state import NEVER, State

(
    NOT_OVERLAP,
    OVERLAP,
    SAME_START,  # within blocks of `low` slots
    DIFFERENT_START,
    SAME_TIME,
    DIFFERENT_TIME,
    SAME_DAYS,
    DIFFERENT_DAYS,
    SAME_WEEKS,
    DIFFERENT_WEEKS,
    BEFORE,
    AFTER,
    WORK_DAY,
    MIN_GAP,
    GAP_WITHIN,  # on the same days, from `low` to `high` slots apart
    OTHER_GAP,
    TOGETHER,
) = range(17)

SAME_ROOM, DIFFERENT_ROOM, TIME_TO_WALK, INSTRUCTOR_WALK, SHARED_OR_APART = range(5)


class MaskJobs(Block):
    own: Longs
    other: Longs
    relation: Longs
    base: Longs


@kernel
def slots_between(s: State, a: int, b: int) -> int:
    return max(s.time_start[b] - s.time_end[a], s.time_start[a] - s.time_end[b])


@kernel
def on_same_days(s: State, a: int, b: int) -> bool:
    either = s.time_days[a] | s.time_days[b]
    return either == s.time_days[a] or either == s.time_days[b]


@kernel
def _weeks_within(s: State, a: int, b: int) -> bool:
    weeks = s.time_weeks
    return weeks[2 * a] & ~weeks[2 * b] == 0 and weeks[2 * a + 1] & ~weeks[2 * b + 1] == 0


@kernel
def _precedes(s: State, a: int, b: int) -> bool:
    if s.time_first_date[a] != s.time_first_date[b]:
        return s.time_first_date[a] < s.time_first_date[b]
    return s.time_end[a] <= s.time_start[b]


@kernel
def holds(s: State, relation: int, a: int, b: int) -> bool:
    kind, low, high = s.relation_kind[relation], s.relation_low[relation], s.relation_high[relation]
    start, end, between = s.time_start, s.time_end, slots_between(s, a, b)
    if kind in (NOT_OVERLAP, OVERLAP):
        return (s.gap[a][b] == 0) == (kind == OVERLAP)
    if kind in (SAME_START, DIFFERENT_START):
        return (start[a] // low == start[b] // low) == (kind == SAME_START)
    if kind in (SAME_TIME, TOGETHER):
        nested = (start[a] - start[b]) * (end[a] - end[b]) <= 0
        return nested and (kind == SAME_TIME or on_same_days(s, a, b))
    if kind == DIFFERENT_TIME:
        return between >= 0
    if kind == SAME_DAYS:
        return on_same_days(s, a, b)
    if kind == DIFFERENT_DAYS:
        return s.time_days[a] & s.time_days[b] == 0
    if kind == SAME_WEEKS:
        return _weeks_within(s, a, b) or _weeks_within(s, b, a)
    if kind == DIFFERENT_WEEKS:
        weeks = s.time_weeks
        return weeks[2 * a] & weeks[2 * b] == 0 and weeks[2 * a + 1] & weeks[2 * b + 1] == 0
    if kind == BEFORE:
        return _precedes(s, a, b)
    if kind == AFTER:
        return _precedes(s, b, a)
    if kind == WORK_DAY:
        return s.gap[a][b] == NEVER or max(end[a], end[b]) - min(start[a], start[b]) <= low
    if kind == MIN_GAP:
        return s.gap[a][b] == NEVER or between >= low
    if kind == GAP_WITHIN:
        return on_same_days(s, a, b) and low <= between <= high
    return on_same_days(s, a, b) and between >= 0 and between != low


@kernel
def link_level(s: State, link: int, time: int, space: int) -> int:
    """0 if the link holds, NEVER if it is broken and hard, else the multiple of its weight."""
    other, kind = s.link_other[link], s.link_kind[link]
    other_time, other_space = s.slot[2 * other], s.space[other]
    if other_time == 0:
        return 0
    gap = s.gap[time][other_time]
    if kind == INSTRUCTOR_WALK:
        adjacent = gap != NEVER and slots_between(s, time, other_time) == 0
        return s.walk[space][other_space] + 0 if adjacent else 0
    if kind == TIME_TO_WALK:
        broken = 0 < gap <= s.travel[space][other_space]
    elif kind == SHARED_OR_APART:
        broken = gap == 0 and space != other_space
    else:
        broken = (s.same_room[space][other_space] == 0) == (kind == SAME_ROOM)
    if not broken:
        return 0
    if s.link_weight[link] < 0:
        return NEVER
    relation = s.link_relation[link]
    return 1 if relation < 0 or holds(s, relation, time, other_time) else 0


@entry
def fill_edge_masks(s: State, count: int, jobs: MaskJobs) -> None:
    """Set the bits of each job's table."""
    for job in range(count):
        c, other, relation, base = (
            jobs.own[job],
            jobs.other[job],
            jobs.relation[job],
            jobs.base[job],
        )
        first, words = s.option_start[c], s.words[c]
        for theirs in range(s.option_start[other], s.option_start[other + 1]):
            row = base + (theirs - s.option_start[other] + 1) * words
            for o in range(s.option_start[c + 1] - first):
                if not holds(s, relation, s.option_time[first + o], s.option_time[theirs]):
                    s.masks[row + (o >> 6)] |= 1 << (o & 63)


@entry
def fill_time_masks(s: State, c: int, times: int) -> None:
    first, words = s.option_start[c], s.words[c]
    for o in range(s.option_start[c + 1] - first):
        gaps, word, bit = s.gap[s.option_time[first + o]], o >> 6, 1 << (o & 63)
        for time in range(times):
            if gaps[time] <= s.longest_walk:
                base = s.overlap_base[c] if gaps[time] == 0 else s.near_base[c]
                s.masks[base + time * words + word] |= bit
