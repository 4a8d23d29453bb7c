"""From a frame to the kernel's arrays."""

from collections import Counter, defaultdict

import numpy as np

from solver.native.chance import exponential_table
from solver.native.ragged import flatten, starts, starts_of
from solver.phased.planning.frame import NONE, Frame, Layout
from solver.phased.planning.ledger import SPARE_DAYS
from solver.phased.planning.limits import Measure
from solver.phased.planning.loops import load
from solver.phased.planning.state import NO_GOAL, PlanState

CLASS_TURNS = 2  # how often a class is picked for each time that a demand is
NO_BEST = 2**60


def build_tables(frame: Frame) -> PlanState:
    s, task = PlanState(), frame.task
    s.times, s.classes = len(frame.times), len(frame.penalties)
    s.demands, s.groups = len(frame.demands), len(task.groups)
    s.alpha, s.beta, s.exponential = task.alpha, task.beta, exponential_table()
    s.overlap_start, s.overlap = flatten(frame.overlapping)
    s.adjoin_start, s.adjoin = flatten(frame.adjoining)
    s.allowed_start, s.allowed = flatten([list(own) for own in frame.penalties])
    wish = np.full((s.classes, s.times), np.inf)
    for c, own in enumerate(frame.penalties):
        wish[c, list(own)] = list(own.values())
    s.wish, s.seats_left = wish, frame.seats
    _add_demands(s, frame)
    items: list[list[int]] = [[] for _ in task.groups]
    for d, demand in enumerate(frame.demands):
        items[demand.group].append(d)
    _add_limits(s, frame, items)
    _add_links(s, frame, items)
    s.parties = len(items)
    s.item_start, s.item = flatten(items)
    free = [d for d, demand in enumerate(frame.demands) if len(demand.ways) > 1]
    free += [s.demands + c for c in range(s.classes) if frame.moves(c)] * CLASS_TURNS
    s.free_items, s.free_item = len(free), free
    return s


def _add_demands(s: PlanState, frame: Frame) -> None:
    groups, demands = frame.task.groups, frame.demands
    number = {name: k for k, name in enumerate(sorted({f for g in groups for f in g.subjects}))}
    s.subjects, s.size = len(number), [group.size for group in groups]
    s.group = [demand.group for demand in demands]
    s.stake = [demand.need.stake for demand in demands]
    s.choice_start, s.choice = flatten([demand.ways for demand in demands])
    s.way_start, s.way_class = flatten(frame.ways)
    s.second_start, s.second = flatten(
        [sorted(number[f] for f in groups[d.group].second_subjects(d.need)) for d in demands]
    )
    asking, course_of = Counter(d.need.course for d in demands), frame.task.problem.course_of
    s.member_start = starts([asking[course_of.get(c, NONE)] for c in range(s.classes)])


def _add_limits(s: PlanState, frame: Frame, items: list[list[int]]) -> None:
    uses = [cells for measure in frame.usage for cells in measure]
    s.use_start = starts_of(uses)
    s.use_cell = [cell for cells in uses for cell, _ in cells]
    s.use_amount = [amount for cells in uses for _, amount in cells]
    widths = [1 + max((c for own in u for c, _ in own), default=0) for u in frame.usage]
    bound: list[list[int]] = [[] for _ in range(s.classes)]
    measures, rows, slack = [0] * s.groups, [0] * s.groups, list[int]()
    for limit in frame.limits:
        if not (moving := [c for c in limit.classes if frame.moves(c)]):
            continue
        for c in moving:
            bound[c].append(len(items))
        items.append([s.demands + c for c in moving])
        measures.append(limit.measure)
        rows.append(len(slack))
        taken = frame.taken_already(limit)
        if limit.measure is Measure.DAYS_A_WEEK:
            slack += [*(taken[day] for day in range(SPARE_DAYS)), max(0, limit.most - len(taken))]
        else:
            row = [limit.most] * widths[limit.measure]
            for cell, amount in taken.items():
                row[cell] = max(0, limit.most - amount)
            slack += row
    s.bound_start, s.bound = flatten(bound)
    s.measure, s.row, s.slack = measures, rows, slack


def _add_links(s: PlanState, frame: Frame, items: list[list[int]]) -> None:
    """Rules of one kind share a table, and its transpose for the later class of a pair."""
    alike, area = defaultdict(list), s.times**2
    for rule in frame.links:
        alike[rule.kind, rule.parameters].append(rule)
    links: list[list[tuple[int, int, int]]] = [[] for _ in range(s.classes)]
    broken = np.zeros((len(alike), 2, s.times, s.times), np.uint8)
    for table, rules in enumerate(alike.values()):
        used = list({t for rule in rules for c in rule.classes for t in frame.penalties[c]})
        for t in used:
            broken[table, 0, t, used] = [not frame.keeps(rules[0], t, u) for u in used]
        broken[table, 1] = broken[table, 0].T
        for rule in rules:
            for a, b in frame.linked_pairs(rule):
                links[a].append((b, len(items), 2 * table * area))
                links[b].append((a, len(items), (2 * table + 1) * area))
            items.append([s.demands + c for c in rule.classes if frame.moves(c)])
    s.link_start, s.link_broken = starts_of(links), broken
    flat = np.array([link for own in links for link in own], np.int64).reshape(-1, 3)
    s.link_class, s.link_party, s.link_table = flat.T


def new_state(tables: PlanState, rng: np.ndarray, start: Layout | None) -> PlanState:
    s = tables.copy()
    s.rng, s.slack, s.seats_left = rng, tables.slack.copy(), tables.seats_left.copy()
    s.time, s.way = np.full(s.classes, NONE), np.full(s.demands, NONE)
    s.best_time, s.best_way = start or (s.time.copy(), s.way.copy())
    s.allocate("members", s.classes)
    s.allocate("member", s.member_start[-1])
    s.allocate("of_subject", s.classes * s.subjects)
    for name in ("held", "busy", "beside"):
        s.allocate(name, s.groups * s.times)
    for name in ("price", "least_price", "most_price", "troubled"):
        s.allocate(name, s.parties)
    s.trouble = np.bincount(s.group, minlength=s.parties)
    s.missed, s.best_excess = (s.size[s.group] * s.stake).sum(), NO_BEST
    s.round_steps, s.care, s.goal_excess = max(200, s.free_items), 1, NO_GOAL
    s.require_complete()
    load(s)
    return s
