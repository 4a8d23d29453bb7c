"""Spelling pair rules out as edges and links, merged per pair of classes."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from solver.model import Problem
from solver.native.ragged import starts_by_owner
from solver.search.general.kernel import relations as r
from solver.search.general.state import HARD, State
from solver.search.general.tables.masks import Edges, fill_masks
from solver.search.general.tables.translation import NO_OVERLAP, Relation, pair_rules

NONE = -1
_MIRRORED = {r.BEFORE: r.AFTER, r.AFTER: r.BEFORE}


@dataclass
class _Pairs:
    """A row for each rule and each of its pairs, seen from either end."""

    own: np.ndarray
    other: np.ndarray
    relation: np.ndarray
    link: np.ndarray
    weight: np.ndarray


def fill_pairs(s: State, problem: Problem) -> None:
    pairs = _spell_out(s, problem)
    _fill_links(s, pairs)
    hard, timed = pairs.weight == HARD, pairs.relation != NONE
    fill_masks(s, *(_edges(s, pairs, rows) for rows in (timed & hard, timed & ~hard)))


@lru_cache(maxsize=64)
def _positions(count: int) -> tuple[np.ndarray, ...]:
    return np.triu_indices(count, 1)


def _spell_out(s: State, problem: Problem) -> _Pairs:
    relations: dict[Relation, int] = {NO_OVERLAP: 0}
    firsts, seconds = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
    rules = [(NONE, NONE, NONE, 0.0)]
    for classes, relation, link, weight in pair_rules(problem):
        if len(classes) < 2:
            continue
        forward = backward = NONE
        if relation:
            mirrored = (_MIRRORED.get(relation[0], relation[0]), *relation[1:])
            forward = relations.setdefault(relation, len(relations))
            backward = relations.setdefault(mirrored, len(relations))
        members, (earlier, later) = np.array(classes), _positions(len(classes))
        firsts.append(members[earlier])
        seconds.append(members[later])
        rules.append((forward, backward, NONE if link is None else link, weight))
    s.relation_kind, s.relation_low, s.relation_high = np.array(list(relations)).T
    a, b = np.concatenate(firsts), np.concatenate(seconds)
    rule = np.repeat(np.arange(len(rules)), [len(members) for members in firsts])
    placeable = np.diff(s.option_start) > 0
    keep = placeable[a] & placeable[b] & (a != b) & (s.committed[a] & s.committed[b] == 0)
    a, b, columns = a[keep], b[keep], np.array(rules)[rule[keep]].T
    return _Pairs(
        own=np.concatenate([a, b]),
        other=np.concatenate([b, a]),
        relation=np.concatenate(columns[:2]).astype(np.int64),
        link=np.tile(columns[2].astype(np.int64), 2),
        weight=np.tile(columns[3], 2),
    )


def _merge(weight: np.ndarray, *keys: np.ndarray) -> tuple[np.ndarray, ...]:
    """Sort by the keys, and sum the weights of rows whose keys are all equal."""
    order = np.lexsort(keys[::-1])
    columns = np.array([key[order] for key in keys])
    first = np.flatnonzero(np.diff(columns, prepend=NONE - 1).any(axis=0))
    return np.add.reduceat(weight[order], first), *columns[:, first]


def _edges(s: State, pairs: _Pairs, rows: np.ndarray) -> Edges:
    pair = pairs.own[rows] * s.classes + pairs.other[rows]
    weight, pair, relation = _merge(pairs.weight[rows], pair, pairs.relation[rows])
    return Edges(pair // s.classes, pair % s.classes, relation, weight)


def _fill_links(s: State, pairs: _Pairs) -> None:
    # A walk can only matter between classes that might both have one longer than some break.
    farthest = np.append(s.travel.max(axis=1)[s.choice_space], 0)
    can_be_late = np.maximum.reduceat(farthest, s.choice_start[:-1]) >= s.gap[s.gap > 0].min()
    walking = pairs.link == r.TIME_TO_WALK
    needed = (pairs.link != NONE) & (~walking | can_be_late[pairs.own] & can_be_late[pairs.other])
    hard = pairs.weight == HARD

    rows = needed & walking & hard
    own, s.walker = np.divmod(np.unique(pairs.own[rows] * s.classes + pairs.other[rows]), s.classes)
    s.walker_start = starts_by_owner(own, s.classes)

    rows = needed & ~(walking & hard)
    keys = pairs.own, pairs.link, pairs.other, pairs.relation, hard
    weight, own, s.link_kind, s.link_other, s.link_relation, hard = _merge(
        pairs.weight[rows], *(key[rows] for key in keys)
    )
    s.link_weight = np.where(hard, HARD, weight)
    s.link_start = starts_by_owner(own, s.classes)
