"""Annealing under a cap on changes. A step lifts a few lectures and puts them back one by one.

Each takes its best cell, give or take the temperature, and may eject others, which follow.
"""

from solver.native.bits import lowest_bit, without_lowest_bit
from solver.native.chance import below, draw, uniform
from solver.native.jit import entry, kernel
from solver.repair.grid.cells import lift, period_cost, put, room_cost
from solver.repair.grid.state import NOWHERE, RepairState
from solver.search.grid.periods import NOBODY, are_rivals
from solver.search.grid.state import FORBIDDEN, GridState

LONGEST_CHAIN = 9
TRIES_FOR_A_NEIGHBOUR = 12
UNPLACED_PRICE = 1e10


@kernel
def _release(s: GridState, r: RepairState, lecture: int) -> None:
    """Lift it, and queue it to be placed again."""
    if r.lifted_in[lecture] != r.step:
        r.lifted_in[lecture], r.old_cell[lecture] = r.step, r.cell[lecture]
        r.journal[r.touched] = lecture
        r.touched += 1
        lift(s, r, lecture)


@kernel
def _is_fixed(r: RepairState, lecture: int) -> bool:
    return r.pinned[lecture] == 1 or r.lifted_in[lecture] == r.step


@kernel
def _choose(s: GridState, r: RepairState, lecture: int, only: int, shunned: int) -> int:
    course, home, heat = s.course[lecture], r.home[lecture], r.temperature
    closed, best, best_price = s.closed[s.closure_row[lecture]], NOWHERE + 0, FORBIDDEN / 2
    spare, length = max(0, r.limit - r.changes), max(0, LONGEST_CHAIN - r.touched)
    for k in range(s.allowed_start[lecture], s.allowed_start[lecture + 1]):
        period = s.allowed[k]
        if only != NOWHERE and period != only // s.rooms:
            continue
        ejected = new = 0
        for word in range(s.words):
            own = (1 << (course & 63)) * (word == course >> 6)
            rivals = (s.rivals[course * s.words + word] | own) & s.present[period * s.words + word]
            while rivals:
                other = s.lecture_of[period][64 * word + lowest_bit(rivals)]
                rivals = without_lowest_bit(rivals)
                ejected += 1 + LONGEST_CHAIN * _is_fixed(r, other)
                new += r.cell[other] == r.home[other]
        if ejected > length or new > spare:
            continue
        base = period_cost(s, lecture, period) + r.push * (ejected + new)
        base -= heat * draw(s.rng, s.exponential)
        if base + r.least_room_cost[lecture] >= best_price:
            continue
        for room in range(s.rooms):
            cell = period * s.rooms + room
            if closed[cell] or cell == shunned or (only != NOWHERE and cell != only):
                continue
            price, other = base + room_cost(s, lecture, room), s.occupant[cell]
            if other != NOBODY and not _are_apart(s, lecture, other):
                at_home = cell == r.home[other]
                if _is_fixed(r, other) or ejected == length or new + at_home > spare:
                    continue
                price += r.push * (1 + at_home)
            if price < best_price:
                price += heat * (uniform(s.rng) + 1) * (cell != home)
                if price < best_price:
                    best, best_price = cell, price
    return best


@kernel
def _are_apart(s: GridState, lecture: int, other: int) -> bool:
    course = s.course[lecture]
    return course == s.course[other] or are_rivals(s, course, s.course[other]) == 1


@kernel
def _enter(s: GridState, r: RepairState, lecture: int, cell: int) -> None:
    first = cell - cell % s.rooms
    for there in range(first, first + s.rooms):
        other = s.occupant[there]
        if other != NOBODY and (there == cell or _are_apart(s, lecture, other)):
            _release(s, r, other)
    put(s, r, lecture, cell)


@kernel
def _bystander(s: GridState, r: RepairState) -> int:
    """A lecture that is at home: mostly one that is tied to a lecture that is not."""
    resting = s.lectures - r.changes
    moved = r.order[below(s.rng, r.changes)] + 0
    anyone = r.roams == 1 and (r.changes == 0 or below(s.rng, 3) == 0)
    for _ in range(TRIES_FOR_A_NEIGHBOUR if resting else 0):
        lecture = r.order[r.changes + below(s.rng, resting)] + 0
        if not r.pinned[lecture] and (anyone or _are_apart(s, lecture, moved)):
            return lecture
    return NOBODY


@kernel
def _ruin(s: GridState, r: RepairState) -> bool:
    """Lift some lectures. True if the first must go somewhere new."""
    moved, has_room = r.changes, r.changes < r.cap
    if r.unplaced:
        start = below(s.rng, moved)
        for k in range(moved):
            if r.cell[r.order[(start + k) % moved]] == NOWHERE:
                _release(s, r, r.order[(start + k) % moved])
                break
        count, kicked = below(s.rng, 2), False
    else:
        count, kicked = 1 + below(s.rng, 3), below(s.rng, 2) == 0
        other = _bystander(s, r) if below(s.rng, 10) < (6 if has_room else 3) else NOBODY
        if other != NOBODY:
            _release(s, r, other)
            count, kicked = count - has_room, True
    for _ in range(count if moved else 0):
        _release(s, r, r.order[below(s.rng, moved)])
    return kicked


@kernel
def _energy(s: GridState, r: RepairState) -> float:
    excess = max(0, r.changes - r.cap)
    for_changes = r.excess_price * excess * excess + 0.5 * r.temperature * r.changes
    return s.cost + for_changes + UNPLACED_PRICE * r.unplaced


@kernel
def _step(s: GridState, r: RepairState) -> None:
    allowed = _energy(s, r) + r.temperature * draw(s.rng, s.exponential)
    cost, was_complete = s.cost, r.unplaced == 0
    r.step += 1
    r.touched = 0
    r.limit = max(r.cap, r.changes) + (below(s.rng, 3) == 0) + (0 if was_complete else 3)
    r.push = (r.unit + r.temperature) * draw(s.rng, s.exponential) ** 2
    kicked, done = _ruin(s, r), 0
    while done < r.touched:
        lecture = r.journal[done]
        shunned = r.old_cell[lecture] + 0 if kicked and done == 0 else NOWHERE
        cell = NOWHERE + 0
        if r.home[lecture] != NOWHERE and below(s.rng, 8) < (5 if r.changes > r.cap else 1):
            cell = _choose(s, r, lecture, r.home[lecture], shunned)
        if cell == NOWHERE:
            cell = _choose(s, r, lecture, NOWHERE, shunned)
        if cell != NOWHERE:
            _enter(s, r, lecture, cell)
        elif was_complete:
            break
        done += 1
    if r.unplaced == 0 and s.cost < r.best_cost[r.changes] - 1e-7:
        r.best_cost[r.changes] = s.cost
        for lecture in range(s.lectures):
            r.best_cell[r.changes][lecture] = r.cell[lecture]
    if _energy(s, r) > allowed:
        for k in range(r.touched):
            lift(s, r, r.journal[k])
        for k in range(r.touched):
            if r.old_cell[r.journal[k]] != NOWHERE:
                put(s, r, r.journal[k], r.old_cell[r.journal[k]])
        s.cost = cost


@entry
def anneal(s: GridState, r: RepairState, steps: int, hot: float, cold: float) -> None:
    cooling = (cold / hot) ** (1 / steps)
    r.temperature = hot
    for _ in range(steps):
        _step(s, r)
        r.temperature *= cooling
