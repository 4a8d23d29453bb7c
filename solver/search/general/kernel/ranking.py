"""Pricing all of an unplaced class's times in one pass, and drawing a good placement.

Walking the set bits of each neighbour's mask costs little more than pricing a single time.
"""

from solver.native.bits import lowest_bit, without_lowest_bit
from solver.native.chance import TABLE_SIZE, bits32
from solver.native.jit import kernel
from solver.search.general.kernel.blockers import can_share
from solver.search.general.kernel.neighbours import rebuild_neighbours
from solver.search.general.kernel.placing import is_usable
from solver.search.general.kernel.relations import (
    DIFFERENT_ROOM,
    INSTRUCTOR_WALK,
    SAME_ROOM,
    slots_between,
)
from solver.search.general.state import INFINITE, NEVER, State

NO_EVICTIONS = -1.0  # in place of a price


@kernel
def add_to_scores(s: State, word: int, mask: int, amount: float) -> None:
    while mask:
        s.score[64 * word + lowest_bit(mask)] += amount
        mask = without_lowest_bit(mask)


@kernel
def open_times(s: State, c: int, most_blockers: int) -> None:
    """Mark the options that at most that many edges block (3: any), none to a frozen class.

    Where evictions are allowed at all, ties do not count: tied classes come along.
    """
    words, count = s.words[c], s.option_start[c + 1] - s.option_start[c]
    for word in range(words):
        once = twice = thrice = frozen = 0
        if most_blockers == 0:
            for edge in range(s.hard_start[c], s.hard_start[c + 1]):
                frozen |= s.masks[s.hard_base[edge] + s.slot[s.hard_key[edge]] * words + word]
        else:
            ties = s.hard_ties[c]
            for edge in range(s.hard_start[c], s.hard_start[c + 1]):
                key = s.hard_key[edge]
                mask = s.masks[s.hard_base[edge] + s.slot[key] * words + word]
                frozen |= mask & s.frozen[key >> 1]
                mask = mask if edge < ties else 0
                thrice |= twice & mask
                twice |= once & mask
                once |= mask
        crowded = twice if most_blockers == 1 else thrice if most_blockers == 2 else 0
        left = count - 64 * word
        s.open[word] = ~(frozen | crowded) & (-1 if left >= 64 else ~(-1 << left))


@kernel
def price_times(s: State, c: int, space: int, eviction_price: float) -> None:
    """Fill `score` for the open options, as if the class were in that space."""
    first, words, travel = s.option_start[c], s.words[c], s.travel[space]
    for o in range(s.option_start[c + 1] - first):
        s.score[o] = s.option_cost[first + o]
    if s.stale[c]:
        rebuild_neighbours(s, c)
    for word in range(words):
        wanted = s.open[word]
        if wanted == 0:
            continue
        if eviction_price > 0:
            for edge in range(s.hard_start[c], s.hard_ties[c]):
                mask = s.masks[s.hard_base[edge] + s.slot[s.hard_key[edge]] * words + word]
                add_to_scores(s, word, mask & wanted, eviction_price)
        for edge in range(s.soft_start[c], s.soft_start[c + 1]):
            mask = s.masks[s.soft_base[edge] + s.slot[s.soft_key[edge]] * words + word]
            add_to_scores(s, word, mask & wanted, s.soft_weight[edge])
        overlap, near = s.overlap_base[c] + word, s.near_base[c] + word
        for k in range(s.neighbour_start[c], s.neighbour_start[c] + s.neighbour_count[c]):
            other = s.neighbour[k]
            time, minutes = s.slot[2 * other], travel[s.space[other]]
            add_to_scores(s, word, s.masks[overlap + time * words] & wanted, s.neighbour_weight[k])
            mask = s.masks[near + time * words] & wanted if minutes else 0
            while mask:
                o = 64 * word + lowest_bit(mask)
                if s.gap[time][s.option_time[first + o]] <= minutes:
                    s.score[o] += s.neighbour_weight[k] * s.distance_factor
                mask = without_lowest_bit(mask)


@kernel
def _displacing(s: State, other: int, eviction_price: float) -> float:
    return INFINITE if eviction_price < 0 or s.frozen[other] else eviction_price


@kernel
def price_rooms(s: State, c: int, eviction_price: float) -> None:
    """Fill `room_bias` with what each choice costs under the rules on rooms alone."""
    first, count = s.choice_start[c], s.choice_start[c + 1] - s.choice_start[c]
    for k in range(count):
        s.room_bias[k] = 0.0
    for link in range(s.link_start[c], s.link_start[c + 1]):
        kind, other, price = s.link_kind[link], s.link_other[link], s.link_weight[link]
        if kind > DIFFERENT_ROOM:
            break
        if s.option[other] < 0:
            continue
        if price < 0:
            price = _displacing(s, other, eviction_price)
        same = s.same_room[s.space[other]]
        for k in range(count):
            if (same[s.choice_space[first + k]] == 0) == (kind == SAME_ROOM):
                s.room_bias[k] += price


@kernel
def _add_walk(s: State, c: int, other: int, gap: int, price: float) -> None:
    first, travel = s.choice_start[c], s.travel[s.space[other]]
    for k in range(s.choice_start[c + 1] - first):
        s.room_bias[k] += price if gap <= travel[s.choice_space[first + k]] else 0.0


@kernel
def price_walks(s: State, c: int, time: int, eviction_price: float) -> bool:
    """Add to `room_bias` the walks that are too long at this time. Return whether any might be."""
    gaps, longest, found = s.gap[time], s.longest_walk, False
    for k in range(s.neighbour_start[c], s.neighbour_start[c] + s.neighbour_count[c]):
        gap = gaps[s.slot[2 * s.neighbour[k]]]
        if 0 < gap <= longest:
            _add_walk(s, c, s.neighbour[k], gap, s.neighbour_weight[k] * s.distance_factor)
            found = True
    for k in range(s.walker_start[c], s.walker_start[c + 1]):
        other = s.walker[k]
        gap = gaps[s.slot[2 * other]]
        if 0 < gap <= longest:
            _add_walk(s, c, other, gap, _displacing(s, other, eviction_price))
            found = True
    for link in range(s.link_start[c], s.link_start[c + 1]):
        other = s.link_other[link]
        if s.link_kind[link] != INSTRUCTOR_WALK or gaps[s.slot[2 * other]] == NEVER:
            continue
        if slots_between(s, time, s.slot[2 * other]) == 0:
            first, walk, found = s.choice_start[c], s.walk[s.space[other]], True
            for k in range(s.choice_start[c + 1] - first):
                level = walk[s.choice_space[first + k]]
                too_far = _displacing(s, other, eviction_price)
                s.room_bias[k] += too_far if level == NEVER else level * s.link_weight[link]
    return found


@kernel
def pick_room(
    s: State, c: int, option: int, base: float, eviction_price: float, heat: float, former: int
) -> None:
    """Take this time with its best room, if that beats `picked_score`."""
    time, first, noise = s.option_time[option], s.choice_start[c], bits32(s.rng)
    shares = s.sharer_start[c] != s.sharer_start[c + 1]
    for choice in range(first, s.choice_start[c + 1]):
        score = base + s.choice_cost[choice]
        if score >= s.picked_score:
            break
        space = s.choice_space[choice]
        busy = s.busy[space][time]
        if busy and not (shares and can_share(s, c, time, space)):
            if eviction_price < 0 or busy > 2:
                continue
            score += eviction_price * busy
        score += s.room_bias[choice - first]
        if choice != former:
            score += heat * s.exponential[(noise + choice) & (TABLE_SIZE - 1)]
        if score < s.picked_score and is_usable(s, c, time, choice):
            s.picked_score, s.picked_option, s.picked_choice = score, option, choice


@kernel
def pick_placement(s: State, c: int, eviction_price: float, heat: float, former: int) -> None:
    """Draw among the open options by the Boltzmann distribution, through Gumbel noise."""
    first, noise = s.option_start[c], bits32(s.rng)
    # Starting with the best time lets the bound skip the rooms of most others.
    best, best_score = -1, INFINITE
    for word in range(s.words[c]):
        mask = s.open[word]
        while mask:
            o = 64 * word + lowest_bit(mask)
            s.score[o] += heat * s.gumbel[(noise + o) & (TABLE_SIZE - 1)]
            if s.score[o] < best_score:
                best, best_score = o, s.score[o]
            mask = without_lowest_bit(mask)
    if best < 0 or best_score >= s.picked_score:
        return
    price_rooms(s, c, eviction_price)
    room_heat = heat / 2
    pick_room(s, c, first + best, best_score, eviction_price, room_heat, former)
    for word in range(s.words[c]):
        mask = s.open[word]
        while mask:
            o = 64 * word + lowest_bit(mask)
            if s.score[o] < s.picked_score and o != best:
                pick_room(s, c, first + o, s.score[o], eviction_price, room_heat, former)
            mask = without_lowest_bit(mask)
    # The times were priced for the former room. Now that one is chosen, price its walks exactly.
    option = s.picked_option
    if option < 0 or s.longest_walk == 0 or s.choice_start[c + 1] - s.choice_start[c] == 1:
        return
    if price_walks(s, c, s.option_time[option], eviction_price):
        s.picked_score = INFINITE / 2
        pick_room(s, c, option, 0.0, eviction_price, room_heat, former)
