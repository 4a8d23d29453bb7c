"""Putting a class down and lifting it, with the running cost. Group rules are refreshed apart."""

from solver.native.jit import kernel
from solver.search.general.kernel.neighbours import rebuild_neighbours
from solver.search.general.kernel.relations import link_level
from solver.search.general.state import NEVER, State


@kernel
def placement_cost(s: State, c: int, option: int, choice: int) -> float:
    """What the class costs there: alone, and in every pair that it is in."""
    time, space = s.option_time[option], s.choice_space[choice]
    cost = s.option_cost[option] + s.choice_cost[choice]
    o, words = option - s.option_start[c], s.words[c]
    word, bit = o >> 6, o & 63
    for edge in range(s.soft_start[c], s.soft_start[c + 1]):
        mask = s.masks[s.soft_base[edge] + s.slot[s.soft_key[edge]] * words + word]
        cost += s.soft_weight[edge] * ((mask >> bit) & 1)
    for link in range(s.link_start[c], s.link_start[c + 1]):
        if s.link_weight[link] > 0:
            level = link_level(s, link, time, space)
            if level != NEVER:
                cost += s.link_weight[link] * level
    if s.stale[c]:
        rebuild_neighbours(s, c)
    gaps, travel = s.gap[time], s.travel[space]
    for k in range(s.neighbour_start[c], s.neighbour_start[c] + s.neighbour_count[c]):
        other = s.neighbour[k]
        gap = gaps[s.slot[2 * other]]
        if gap <= travel[s.space[other]]:
            cost += s.neighbour_weight[k] * (1.0 if gap == 0 else s.distance_factor)
    return cost


@kernel
def _book(s: State, time: int, space: int, change: int) -> None:
    gaps, first, last = s.gap[time], s.overlap_from[time], s.overlap_to[time]
    for k in range(s.rival_start[space], s.rival_start[space + 1]):
        busy = s.busy[s.rival[k]]
        for other in range(first, last):
            busy[other] += change if gaps[other] == 0 else 0


@kernel
def occupy(s: State, c: int, option: int, choice: int) -> None:
    """Place the class, and leave `cost` to the caller."""
    time, space = s.option_time[option], s.choice_space[choice]
    s.unplaced_count -= 1
    last = s.unplaced[s.unplaced_count]
    s.unplaced[s.list_position[c]] = last
    s.list_position[last] = s.list_position[c]
    s.list_position[c] = s.occupant_start[space] + s.occupant_count[space]
    s.occupant[s.list_position[c]] = c
    s.occupant_count[space] += 1
    s.option[c], s.choice[c], s.space[c] = option, choice, space
    s.slot[2 * c], s.slot[2 * c + 1] = time, option - s.option_start[c] + 1
    s.capacity[c] = s.choice_seats[choice] + s.extra_seats[c]
    s.floor_cost += s.floor[c]
    _book(s, time, space, 1)


@kernel
def vacate(s: State, c: int) -> None:
    space = s.space[c]
    _book(s, s.slot[2 * c], space, -1)
    s.occupant_count[space] -= 1
    last = s.occupant[s.occupant_start[space] + s.occupant_count[space]]
    s.occupant[s.list_position[c]] = last
    s.list_position[last] = s.list_position[c]
    s.list_position[c] = s.unplaced_count
    s.unplaced[s.unplaced_count] = c
    s.unplaced_count += 1
    s.option[c], s.choice[c], s.space[c] = -1, -1, 0
    s.slot[2 * c], s.slot[2 * c + 1] = 0, 0
    s.capacity[c] = s.most_seats[c]
    s.floor_cost -= s.floor[c]


@kernel
def put(s: State, c: int, option: int, choice: int) -> None:
    s.cost += placement_cost(s, c, option, choice)
    occupy(s, c, option, choice)


@kernel
def lift(s: State, c: int) -> None:
    """Unplace the class if it is placed, and log where it was."""
    option, choice, n = s.option[c], s.choice[c], s.log_count
    s.log_class[n], s.log_option[n], s.log_choice[n] = c, option, choice
    s.log_count = n + 1
    if option >= 0:
        s.cost -= placement_cost(s, c, option, choice)
        vacate(s, c)


@kernel
def is_usable(s: State, c: int, time: int, choice: int) -> bool:
    """Whether the rooms are open then, and hold the students that the class has."""
    if s.closed[s.choice_closed[choice]][time]:
        return False
    return s.load[c] <= s.choice_seats[choice] + s.extra_seats[c]
