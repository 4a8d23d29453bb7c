"""Annealing by chains: a lesson moves, what it displaces moves back as far, and so on.

Swaps, Kempe chains and a double lesson changing places with two single ones are all such chains.
"""

from solver.native.bits import lowest_bit, without_lowest_bit
from solver.native.chance import TABLE_SIZE, below, bits32
from solver.native.jit import entry, kernel
from solver.school.search.placing import cost_of_days, mark, occupy
from solver.school.search.state import FORBIDDEN, LONGEST_CHAIN, SchoolState


@kernel
def _add(s: SchoolState, size: int, lesson: int, start: int) -> int:
    """The chain's new size; 0 if the lesson may not start then."""
    if start < 0 or start >= s.periods or s.time_cost[lesson * s.periods + start] >= FORBIDDEN:
        return 0
    s.chain[size], s.target[size] = lesson, start
    s.chained[lesson >> 6] |= 1 << (lesson & 63)
    return size + 1


@kernel
def _room_holder(s: SchoolState, lesson: int, period: int) -> int:
    """A lesson that must leave for this one to have a room, or -1."""
    group, words = s.room_group[lesson], s.words
    load = s.load[group * s.periods + period]
    if load < s.group_size[group]:
        return -1
    holder, countdown = -1, below(s.rng, load)
    for word in range(words):
        holders = s.group_lessons[group * words + word] & s.present[period * words + word]
        if holders & s.chained[word]:
            return -1
        while holders:
            holder = 64 * word + lowest_bit(holders) if countdown == 0 else holder
            holders, countdown = without_lowest_bit(holders), countdown - 1
    return holder


@kernel
def _build(s: SchoolState, first: int, start: int, most: int) -> int:
    """The chain's size, or 0. A chain that is cut off at `most` leaves clashes."""
    words, link = s.words, 0
    for word in range(words):
        s.chained[word] = 0
    size = _add(s, 0, first, start)
    while link < size < most:
        lesson, new = s.chain[link], s.target[link]
        back, length = s.start[lesson] - new, s.length[lesson]
        if abs(back) < length:  # it slides, so what it displaces hops over it
            back = length if back > 0 else -length
        for period in range(new, new + length):
            for word in range(words):
                hit = s.rivals[lesson * words + word] & s.present[period * words + word]
                hit &= ~s.chained[word]
                while hit and 0 < size < most:
                    other, hit = 64 * word + lowest_bit(hit), without_lowest_bit(hit)
                    size = _add(s, size, other, s.start[other] + back)
            other = _room_holder(s, lesson, period) if 0 < size < most else -1
            if other >= 0:
                size = _add(s, size, other, s.start[other] + back)
        link += 1
    return size


@kernel
def _try(s: SchoolState, size: int, allowance: float) -> None:
    clashes, change = 0, 0.0
    for link in range(size):
        lesson = s.chain[link]
        change -= cost_of_days(s, lesson)
        clashes += occupy(s, lesson, s.start[lesson], -1) + occupy(s, lesson, s.target[link], 1)
        change += cost_of_days(s, lesson)
    allowance -= s.clash_cost * clashes
    if clashes <= 0 or allowance > -s.clash_cost:
        for link in range(size):
            lesson = s.chain[link]
            change += mark(s, lesson, s.start[lesson], -1) + mark(s, lesson, s.target[link], 1)
        if change <= allowance:
            _accept(s, size, clashes, change)
            return
        for link in range(size):
            mark(s, s.chain[link], s.target[link], -1)
            mark(s, s.chain[link], s.start[s.chain[link]], 1)
    for link in range(size):
        occupy(s, s.chain[link], s.target[link], -1)
        occupy(s, s.chain[link], s.start[s.chain[link]], 1)


@kernel
def _accept(s: SchoolState, size: int, clashes: int, change: float) -> None:
    for link in range(size):
        s.start[s.chain[link]] = s.target[link]
    s.clashes += clashes
    s.cost += change
    if s.clashes < s.best_clashes or (s.clashes == 0 and s.cost < s.best_cost - 1e-7):
        s.best_clashes, s.best_cost = s.clashes, s.cost
        for lesson in range(s.lessons):
            s.best_start[lesson] = s.start[lesson]


@entry
def anneal(s: SchoolState, steps: int) -> None:
    s.clash_free_steps = 0
    for _ in range(steps):
        s.clash_free_steps += s.clashes == 0
        lesson, dice = below(s.rng, s.lessons), bits32(s.rng)
        first = s.allowed_start[lesson]
        start = s.allowed[first + below(s.rng, s.allowed_start[lesson + 1] - first)]
        if start != s.start[lesson]:
            most = min(LONGEST_CHAIN, 1 << ((dice >> 16) & 3))
            size = _build(s, lesson, start, most)
            if size:
                _try(s, size, s.temperature * s.exponential[dice & (TABLE_SIZE - 1)])
