"""Annealing the periods alone. Rooms count only by their seats, which smooths the landscape."""

from solver.native.bits import lowest_bit, without_lowest_bit
from solver.native.chance import TABLE_SIZE, below, bits32
from solver.native.jit import entry, kernel
from solver.search.grid.periods import (
    NOBODY,
    clash_change,
    cohort_change,
    enter_period,
    exchange_periods,
    keep_if_best,
    leave_period,
    own_change,
)
from solver.search.grid.state import FORBIDDEN, GridState

LONGEST_CHAIN = 10
# A throw of 0 to 255 picks the move by the first bound that it is under; past them, a shift.
ANY_SWAP, KEMPE_CHAIN, SWAP_WITH_RIVAL = 50, 125, 200
LIKELY_GAIN = 4  # in temperatures: the most that a chain is expected to gain on its cohorts


@kernel
def _seats_change(s: GridState, period: int, leaving: int, entering: int) -> float:
    row = period * (s.levels + 1)
    if entering >= leaving:
        return s.cost_to_add[row + entering] - s.cost_to_add[row + leaving]
    return s.gain_to_remove[row + entering] - s.gain_to_remove[row + leaving]


@entry
def replace_level(s: GridState, period: int, leaving: int, entering: int) -> None:
    row, surplus, first = period * (s.levels + 1), s.surplus[period], min(leaving, entering)
    for level in range(first, max(leaving, entering)):
        surplus[level] += 1 if entering > leaving else -1
    add, remove = s.cost_to_add[row + first], s.gain_to_remove[row + first]
    for level in range(first, s.levels):
        add += s.level_cost[level] if surplus[level] >= 0 else 0.0
        remove += s.level_cost[level] if surplus[level] > 0 else 0.0
        s.cost_to_add[row + level + 1], s.gain_to_remove[row + level + 1] = add, remove


@kernel
def _rival_at(s: GridState, course: int, period: int) -> int:
    for word in range(s.words):
        mask = s.rivals[course * s.words + word] & s.present[period * s.words + word]
        if mask:
            return s.lecture_of[period][64 * word + lowest_bit(mask)] + 0
    return NOBODY


@kernel
def _try_exchange(s: GridState, lecture: int, other: int, new: int, allowance: float) -> None:
    course, old = s.course[lecture], s.period[lecture]
    other_course, other_level, change = NOBODY, 0, 0.0
    if other != NOBODY:
        other_course, other_level = s.course[other] + 0, s.level[other] + 0
        change = own_change(s, other, new, old)
        if change >= FORBIDDEN / 2 or s.lecture_of[old][other_course] != NOBODY:
            return
    elif s.vacancies[new] <= 0:
        return
    clashes = clash_change(s, course, other_course, old, new)
    allowance -= s.clash_cost * clashes
    if clashes > 0 and allowance < -s.clash_cost:
        return
    level = s.level[lecture]
    change += own_change(s, lecture, old, new) + cohort_change(s, course, other_course, old, new)
    change += _seats_change(s, old, level, other_level) + _seats_change(s, new, other_level, level)
    if other != NOBODY:
        change += cohort_change(s, other_course, course, new, old)
    if change <= allowance:
        exchange_periods(s, lecture, other, new)
        if level != other_level:
            replace_level(s, old, level, other_level)
            replace_level(s, new, other_level, level)
        s.cost += change
        s.clashes += clashes
        keep_if_best(s)


@kernel
def _kempe_chain(s: GridState, lecture: int, new: int) -> int:
    """List the lectures that must change sides with this one. Return how many, or 0."""
    old, words, count, done = s.period[lecture], s.words, 1, 0
    for word in range(words):  # a course that meets in both periods stays as it is
        s.chain_mask[word] = s.present[old * words + word] ^ s.present[new * words + word]
    s.chain[0] = lecture
    s.chain_mask[s.course[lecture] >> 6] &= ~(1 << (s.course[lecture] & 63))
    balance = 0
    while done < count:
        course, target = s.course[s.chain[done]], old + new - s.period[s.chain[done]]
        if s.time_cost[s.chain[done] * s.periods + target] >= FORBIDDEN / 2:
            return 0
        balance += 1 if target == new else -1
        done += 1
        for word in range(words):
            mask = s.rivals[course * words + word] & s.present[target * words + word]
            mask &= s.chain_mask[word]
            s.chain_mask[word] ^= mask
            while mask:
                if count == LONGEST_CHAIN:
                    return 0
                s.chain[count] = s.lecture_of[target][64 * word + lowest_bit(mask)]
                count += 1
                mask = without_lowest_bit(mask)
    return count if -s.vacancies[old] <= balance <= s.vacancies[new] else 0


@kernel
def _flip(s: GridState, lecture: int, both: int) -> None:
    new = both - s.period[lecture]
    leave_period(s, lecture)
    enter_period(s, lecture, new)


@kernel
def _try_kempe(s: GridState, lecture: int, new: int, allowance: float) -> None:
    count, old = _kempe_chain(s, lecture, new), s.period[lecture] + 0
    both, change, clashes = old + new, 0.0, 0
    for k in range(count):
        change += own_change(s, s.chain[k], s.period[s.chain[k]], both - s.period[s.chain[k]])
    if count == 0 or change > allowance + LIKELY_GAIN * s.temperature:
        return
    for k in range(count):
        course, here = s.course[s.chain[k]], s.period[s.chain[k]]
        change += cohort_change(s, course, NOBODY, here, both - here)
        clashes += clash_change(s, course, NOBODY, here, both - here)
        _flip(s, s.chain[k], both)
    allowance -= s.clash_cost * clashes
    if change <= allowance:
        for k in range(count):
            level, here = s.level[s.chain[k]], s.period[s.chain[k]]
            change += _seats_change(s, both - here, level, 0) + _seats_change(s, here, 0, level)
            replace_level(s, both - here, level, 0)
            replace_level(s, here, 0, level)
        if change <= allowance:
            s.cost += change
            s.clashes += clashes
            keep_if_best(s)
            return
        for k in range(count):
            level, here = s.level[s.chain[k]], s.period[s.chain[k]]
            replace_level(s, here, level, 0)
            replace_level(s, both - here, 0, level)
    for k in range(count):
        _flip(s, s.chain[k], both)


@entry
def anneal_times(s: GridState, steps: int) -> None:
    s.clash_free_steps = 0
    for _ in range(steps):
        s.clash_free_steps += s.clashes == 0
        lecture, dice = below(s.rng, s.lectures), bits32(s.rng)
        course, first = s.course[lecture], s.allowed_start[lecture]
        allowance = s.temperature * s.exponential[dice & (TABLE_SIZE - 1)]
        dice = (dice >> 12) & 255
        if dice < ANY_SWAP:
            other = below(s.rng, s.lectures)
            new = s.period[other] + 0
            if s.time_cost[lecture * s.periods + new] >= FORBIDDEN / 2:
                continue
        else:
            new = s.allowed[first + below(s.rng, s.allowed_start[lecture + 1] - first)] + 0
            other = _rival_at(s, course, new) if dice < SWAP_WITH_RIVAL else NOBODY
        if s.lecture_of[new][course] != NOBODY:
            continue
        if ANY_SWAP <= dice < KEMPE_CHAIN and other != NOBODY:
            _try_kempe(s, lecture, new, allowance)
        else:
            _try_exchange(s, lecture, other, new, allowance)
