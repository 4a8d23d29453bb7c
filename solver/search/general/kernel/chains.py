"""Moves as chains: a class takes a new place, and whatever it displaces looks for another.

A plain shift, a swap of times or of rooms, a Kempe chain and a set of tied classes moving as one
are all such chains. No hard rule is broken before or after.
"""

from solver.native.chance import below, draw
from solver.native.jit import kernel
from solver.search.general.kernel.blockers import find_blockers
from solver.search.general.kernel.groups import groups_cost, refresh_class
from solver.search.general.kernel.placing import is_usable, lift, occupy, put, vacate
from solver.search.general.kernel.ranking import (
    NO_EVICTIONS,
    open_times,
    pick_placement,
    price_times,
)
from solver.search.general.state import EPSILON, INFINITE, LONGEST_CHAIN, State

SHIFT, PUSH, CHANGE_ROOM, INSERT = range(4)
URGENCY_COST = 1e9  # outweighs any soft cost
USUAL_CHAIN, TIED_CHAIN = 3, 8  # once that many classes are lifted, the rest take free places
EVICTION_PRICE = 6  # the mean, in temperatures
CHOOSY = 0.5  # the share of the temperature with which a class draws its place


@kernel
def _pick_other_room(s: State, c: int, option: int, former: int) -> None:
    first, count = s.choice_start[c], s.choice_start[c + 1] - s.choice_start[c]
    choice = first + below(s.rng, count)
    if below(s.rng, 2):  # lean towards the cheap end
        choice = min(choice, first + below(s.rng, count))
    if choice != former and is_usable(s, c, s.option_time[option], choice):
        s.picked_option, s.picked_choice = option, choice


@kernel
def _pick(
    s: State, step: int, most_blockers: int, price: float, heat: float, budget: float
) -> None:
    c, former, former_choice = s.log_class[step], s.log_option[step], s.log_choice[step]
    open_times(s, c, most_blockers)
    if step == 0 and former >= 0:
        o = former - s.option_start[c]
        s.open[o >> 6] &= ~(1 << (o & 63))
    assumed = former_choice if former_choice >= 0 else s.choice_start[c]
    price_times(s, c, s.choice_space[assumed], price)
    s.picked_score = budget + 2 * heat + (3 * price if price > 0 else 0.0) + EPSILON
    pick_placement(s, c, price, heat, former_choice)


@kernel
def _displace(s: State, c: int, check_edges: bool, longest: int) -> bool:
    count = find_blockers(s, c, s.picked_option, s.picked_choice, check_edges)
    if s.log_count + count > longest:
        return False
    for k in range(count):
        if s.frozen[s.blocker[k]]:
            return False
    for k in range(count):
        lift(s, s.blocker[k])
    return True


@kernel
def _undo(s: State, refreshed: int) -> None:
    for step in range(s.log_count):
        c = s.log_class[step]
        s.cursor[step] = s.option[c]
        if s.option[c] >= 0:
            vacate(s, c)
    for step in range(s.log_count):
        if s.log_option[step] >= 0:
            occupy(s, s.log_class[step], s.log_option[step], s.log_choice[step])
    for step in range(refreshed):
        refresh_class(s, s.log_class[step], s.cursor[step])


@kernel
def _pick_first(s: State, kind: int, price: float, budget: float) -> None:
    heat = s.temperature
    if kind == SHIFT:
        _pick(s, 0, 0, NO_EVICTIONS, heat * CHOOSY, budget)
    elif kind == CHANGE_ROOM:
        _pick_other_room(s, s.log_class[0], s.log_option[0], s.log_choice[0])
    elif kind == PUSH:
        _pick(s, 0, 2, heat, heat, budget + 2 * heat)
    else:
        _pick(s, 0, 2, heat, heat + price, budget)


@kernel
def _cost_of_leaving(s: State, c: int) -> float:
    return URGENCY_COST * (s.urgency[c] if s.insisting else 1.0)


@kernel
def _build(s: State, c: int, kind: int, ceiling: float) -> float:
    """Make the chain. Return how far `cost` may be, group rules counted, for it to stay."""
    heat, may_leave_one = s.temperature, kind == INSERT
    price = EVICTION_PRICE * heat * draw(s.rng, s.exponential)
    lift(s, c)
    if kind == INSERT:
        ceiling += _cost_of_leaving(s, c)
        price *= 1 << below(s.rng, 8)
    step, slack = 0, 0.0
    while step < s.log_count:
        c = s.log_class[step]
        slack += groups_cost(s, c)
        budget = ceiling + slack - s.cost
        is_tied = s.hard_ties[c] < s.hard_start[c + 1]
        evicts = kind != SHIFT and s.log_count < (TIED_CHAIN if is_tied else USUAL_CHAIN)
        s.picked_option = -1
        if step == 0:
            _pick_first(s, kind, price, budget)
        else:
            _pick(s, step, evicts, price if evicts else NO_EVICTIONS, heat * CHOOSY, budget)
        if s.picked_option >= 0 and _displace(s, c, evicts, 1 if kind == SHIFT else LONGEST_CHAIN):
            put(s, c, s.picked_option, s.picked_choice)
            s.frozen[c] = -1
        elif may_leave_one and step > 0:
            may_leave_one = False
            ceiling -= _cost_of_leaving(s, c)
        else:
            return -INFINITE
        step += 1
    return ceiling if s.cost <= ceiling + slack else -INFINITE


@kernel
def try_chain(s: State, c: int, kind: int, allowance: float) -> bool:
    """Keep the chain if it raises the cost by no more than the allowance."""
    before, refreshed = s.cost, 0
    s.log_count = 0
    ceiling = _build(s, c, kind, before + allowance + EPSILON)
    if ceiling > -INFINITE:
        refreshed = s.log_count
        for step in range(refreshed):
            refresh_class(s, s.log_class[step], s.log_option[step])
    for step in range(s.log_count):
        s.frozen[s.log_class[step]] = 0
    if s.cost <= ceiling and s.broken_groups == 0:
        return True
    _undo(s, refreshed)
    s.cost = before
    return False
