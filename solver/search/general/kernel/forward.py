"""Iterative forward search: place a class where it displaces least, and unplace what it does."""

from solver.native.bits import lowest_bit, without_lowest_bit
from solver.native.chance import below, uniform
from solver.native.jit import kernel
from solver.search.general.kernel.blockers import can_share, find_blockers
from solver.search.general.kernel.groups import is_broken, refresh_class, refresh_group, tolerate
from solver.search.general.kernel.placing import is_usable, lift, put
from solver.search.general.kernel.ranking import add_to_scores, open_times, price_rooms, price_times
from solver.search.general.kernel.seating import shed_students
from solver.search.general.kernel.statistics import record_eviction, times_displaced
from solver.search.general.state import INFINITE, State

ANY_BLOCKERS = 3
DEAD_END = 1e6  # evictions
WALK_SURPRISE = 0.1
SHED_EVERY = 4  # times that a class has had to displace others


@kernel
def remove(s: State, c: int) -> None:
    option = s.option[c]
    s.log_count = 0
    lift(s, c)
    refresh_class(s, c, option)


@kernel
def _eviction_weight(s: State, option: int, other: int) -> float:
    return 1.0 + times_displaced(s, option, other)


@kernel
def _price_edges(s: State, c: int, price: float) -> None:
    first, words = s.option_start[c], s.words[c]
    for word in range(words):
        for edge in range(s.hard_start[c], s.hard_start[c + 1]):
            key = s.hard_key[edge]
            mask = s.masks[s.hard_base[edge] + s.slot[key] * words + word] & s.open[word]
            while mask:
                o = 64 * word + lowest_bit(mask)
                s.score[o] += price * _eviction_weight(s, first + o, key >> 1)
                mask = without_lowest_bit(mask)


@kernel
def _check_forward(s: State, c: int, price: float) -> None:
    """Rule out the options that would leave a tied, unplaced class no time at all."""
    words = s.words[c]
    for edge in range(s.hard_ties[c], s.hard_start[c + 1]):
        key = s.hard_key[edge]
        other = key >> 1
        if s.option[other] >= 0 or s.option_start[other] == s.option_start[other + 1]:
            continue
        for word in range(words):
            unsupported = s.open[word]
            for option in range(s.option_start[other], s.option_start[other + 1]):
                slot = option - s.option_start[other] + 1 if key & 1 else s.option_time[option]
                unsupported &= s.masks[s.hard_base[edge] + slot * words + word]
            add_to_scores(s, word, unsupported, DEAD_END * price)


@kernel
def _room_evictions(s: State, c: int, option: int, space: int) -> float:
    time, weight = s.option_time[option], 0.0
    if s.busy[space][time] == 0 or can_share(s, c, time, space):
        return 0.0
    for r in range(s.rival_start[space], s.rival_start[space + 1]):
        first = s.occupant_start[s.rival[r]]
        for k in range(first, first + s.occupant_count[s.rival[r]]):
            other = s.occupant[k]
            if s.gap[time][s.slot[2 * other]] == 0:
                weight += INFINITE if s.frozen[other] else _eviction_weight(s, option, other)
    return weight


@kernel
def _select_value(s: State, c: int, price: float) -> None:
    first, first_choice = s.option_start[c], s.choice_start[c]
    open_times(s, c, ANY_BLOCKERS)
    price_times(s, c, s.choice_space[first_choice], 0.0)
    _price_edges(s, c, price)
    _check_forward(s, c, price)
    price_rooms(s, c, price * (1 + s.urgency[c] * uniform(s.rng)))
    s.picked_option, s.picked_score = -1, INFINITE / 1e6
    noise = s.temperature * (1 + s.urgency[c])
    for o in range(s.option_start[c + 1] - first):
        if not (s.open[o >> 6] >> (o & 63)) & 1:
            continue
        option = first + o
        base = s.score[o] + price * s.surprises[option] + noise * uniform(s.rng)
        for choice in range(first_choice, s.choice_start[c + 1]):
            score = base + s.choice_cost[choice]
            if score >= s.picked_score:
                break
            score += s.room_bias[choice - first_choice] + noise * uniform(s.rng)
            if score < s.picked_score and is_usable(s, c, s.option_time[option], choice):
                score += price * _room_evictions(s, c, option, s.choice_space[choice])
                if score < s.picked_score:
                    s.picked_score, s.picked_option, s.picked_choice = score, option, choice


@kernel
def _victim(s: State, group: int, keep: int) -> int:
    """A random member whose absence lessens the excess; failing that, any that may go."""
    first, count = s.member_start[group], s.member_start[group + 1] - s.member_start[group]
    offset, victim, excess = below(s.rng, count), -1, s.group_excess[group]
    for k in range(count):
        c = s.member[first + (offset + k) % count]
        if s.option[c] < 0 or s.pinned[c]:
            continue
        if c == keep:
            victim = c if victim < 0 else victim
            continue
        time, space, option = s.slot[2 * c], s.space[c], s.option[c]
        s.slot[2 * c], s.space[c], s.option[c] = 0, 0, -1
        refresh_group(s, group, time, time)
        helps = s.group_excess[group] < excess
        s.slot[2 * c], s.space[c], s.option[c] = time, space, option
        refresh_group(s, group, time, time)
        if helps:
            return c
        victim = c if victim < 0 else victim
    return victim


@kernel
def mend_groups(s: State, keep: int) -> int:
    """Unplace classes, `keep` last, until no hard group rule is broken. Return how many."""
    removed = 0
    while s.broken_groups:
        for group in range(s.groups):
            if not is_broken(s, group):
                continue
            victim = _victim(s, group, keep)
            if victim < 0:  # only pinned classes are left
                tolerate(s, group)
                continue
            if keep >= 0 and s.option[keep] >= 0 and victim != keep:
                record_eviction(s, keep, s.option[keep], victim)
            remove(s, victim)
            removed += 1
    return removed


@kernel
def forward_step(s: State, c: int, price: float) -> None:
    """Place an unplaced class. `price` is what one eviction is worth in soft cost."""
    if int(s.urgency[c]) % SHED_EVERY == SHED_EVERY - 1:
        shed_students(s, c)
    _select_value(s, c, price)
    option, choice = s.picked_option, s.picked_choice
    if option < 0:
        return
    count = find_blockers(s, c, option, choice, True)
    s.urgency[c] += count > 0
    for k in range(count):
        if s.frozen[s.blocker[k]]:
            s.surprises[option] += 1
            return
    for k in range(count):
        other = s.blocker[k]
        record_eviction(s, c, option, other)
        if 0 < s.gap[s.option_time[option]][s.slot[2 * other]] <= s.longest_walk:
            s.surprises[option] += WALK_SURPRISE
        remove(s, other)
    put(s, c, option, choice)
    refresh_class(s, c, -1)
    s.surprises[option] += mend_groups(s, c)
