"""What Python calls: loading a layout, and annealing it for some steps."""

from solver.native.chance import below, draw
from solver.native.jit import entry, kernel
from solver.phased.planning.ledger import NONE, full_class, occupy, seat, shift
from solver.phased.planning.moves import any_way, energy, move_class, move_group
from solver.phased.planning.state import PlanState

NOISE = 1e-7


@kernel
def _keep_if_best(s: PlanState) -> None:
    cost, lost = s.alpha * s.isolated + s.beta * s.mix, s.missed + s.clashes
    now = (s.excess, lost, s.clashes, cost, s.wishes + NOISE)
    if now < (s.best_excess, s.best_lost, s.best_clashes, s.best_cost, s.best_wishes):
        s.best_excess, s.best_lost, s.best_clashes = s.excess, lost, s.clashes
        s.best_cost, s.best_wishes = cost, s.wishes
        for c in range(s.classes):
            s.best_time[c] = s.time[c]
        for d in range(s.demands):
            s.best_way[d] = s.way[d]


@entry
def load(s: PlanState) -> None:
    """Go to `best_time` and `best_way`. A class without a time gets any."""
    for d in range(s.demands):
        seat(s, d, NONE)
    for c in range(s.classes):
        t, options = s.best_time[c], s.allowed_start[c + 1] - s.allowed_start[c]
        if not options:
            continue
        if t == NONE:
            t = s.allowed[s.allowed_start[c] + below(s.rng, options)]
        if s.time[c] == NONE:
            occupy(s, c, t, 1)
            s.time[c] = t
        else:
            shift(s, c, t)
    for d in range(s.demands):
        if full_class(s, d, s.best_way[d]) == NONE:
            seat(s, d, s.best_way[d])
    s.until_round = 0
    _keep_if_best(s)


@kernel
def _reprice(s: PlanState) -> None:
    """Trouble that lasts gets dearer, until giving up some compactness is worth it."""
    s.troubled_count = 0
    for party in range(s.parties):
        if s.trouble[party]:
            s.price[party] = min(s.price[party] * s.rise, s.most_price[party])
            s.troubled[s.troubled_count] = party
            s.troubled_count += 1
        else:
            s.price[party] = max(s.price[party] * s.fall, s.least_price[party])


@kernel
def _item_of(s: PlanState, party: int) -> int:
    first = s.item_start[party]
    item = s.item[first + below(s.rng, s.item_start[party + 1] - first)]
    if item >= s.demands or below(s.rng, 2):
        return item
    way = s.way[item] if s.way[item] != NONE else any_way(s, item)
    if way == NONE:
        return item
    first = s.way_start[way]
    return s.demands + s.way_class[first + below(s.rng, s.way_start[way + 1] - first)]


@entry
def anneal(s: PlanState, steps: int) -> bool:
    """Whether it ended early, at the goal."""
    for _ in range(steps):
        if (s.excess, s.missed + s.clashes) <= (s.goal_excess, s.goal_lost):
            return True
        if s.until_round <= 0:
            _reprice(s)
            s.until_round = s.round_steps
        s.until_round -= 1
        if s.troubled_count and below(s.rng, 16) < s.focus:
            party = s.troubled[below(s.rng, s.troubled_count)]
            if not s.trouble[party]:
                continue
            item = _item_of(s, party)
        elif s.free_items:
            item = s.free_item[below(s.rng, s.free_items)]
        else:
            continue
        s.fine = 0.0
        bar = energy(s) + s.temperature * draw(s.rng, s.exponential)
        if item < s.demands:
            move_group(s, item, bar)
        else:
            move_class(s, item - s.demands, bar)
        if s.excess < s.best_excess or s.missed + s.clashes <= s.best_lost:
            _keep_if_best(s)
    return False
