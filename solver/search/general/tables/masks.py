"""The bit masks behind the edges. Classes with the same times share their tables."""

from typing import NamedTuple

import numpy as np

from solver.native.ragged import starts, starts_by_owner
from solver.search.general.kernel.relations import MaskJobs, fill_edge_masks, fill_time_masks
from solver.search.general.state import State

NO_OVERLAP = 0  # the first relation; its masks go by time, and serve student conflicts too
TIE_DENSITY = 0.45  # an edge that rules out this share of all pairs of times is a tie


class Edges(NamedTuple):
    """Sorted by the first three, and distinct in them."""

    own: np.ndarray
    other: np.ndarray
    relation: np.ndarray
    weight: np.ndarray


def fill_masks(s: State, hard: Edges, soft: Edges) -> None:
    options, times = np.diff(s.option_start).astype(np.int64), len(s.gap)
    s.words = (options + 63) // 64
    known: dict[bytes, int] = {}
    ranges = zip(s.option_start[:-1], s.option_start[1:], strict=True)
    domain = np.array(
        [known.setdefault(s.option_time[a:b].tobytes(), len(known)) for a, b in ranges]
    )
    examples = np.unique(domain, return_index=True)[1]
    by_time = starts(2 * times * s.words[examples].astype(np.int64))
    s.overlap_base = by_time[domain]
    s.near_base = s.overlap_base + times * s.words

    # All hard rules on a pair make one edge, so that an edge is one class in the way.
    is_first = np.diff(hard.own * s.classes + hard.other, prepend=-1) != 0
    is_first = np.concatenate([is_first, np.ones(len(soft.own), bool)])
    own, other, relation = (np.concatenate(both) for both in zip(hard[:3], soft[:3], strict=True))
    first, edge_of_row = np.flatnonzero(is_first), np.cumsum(is_first) - 1
    tags = np.random.default_rng(0).integers(1, 2**62, len(s.relation_kind))
    tags[NO_OVERLAP] = 0
    tag = np.add.reduceat(tags[relation] + 1, first)
    c, d = own[first], other[first]
    custom = np.flatnonzero(tag != 1)
    identity = np.array([tag[custom], domain[c[custom]], domain[d[custom]]])
    _, sample, table = np.unique(identity, axis=1, return_index=True, return_inverse=True)
    sample = custom[sample]
    by_option = by_time[-1] + starts((options[d[sample]] + 1) * s.words[c[sample]])
    key, base = 2 * d, s.overlap_base[c]
    key[custom] += 1
    base[custom] = by_option[table.ravel()]

    s.masks = np.zeros(by_option[-1], np.int64)
    _fill_tables(s, examples, own, other, relation, base[edge_of_row], np.isin(edge_of_row, sample))
    counted = starts(np.bitwise_count(s.masks[by_time[-1] :].view(np.uint64)))
    broken = np.diff(counted[by_option - by_time[-1]])
    is_tie = np.zeros(len(c), bool)
    is_tie[custom] = broken[table.ravel()] > TIE_DENSITY * (options[c] * options[d])[custom]

    count = len(c) - len(soft.own)
    order = np.lexsort((is_tie[:count], c[:count]))
    s.hard_key, s.hard_base = key[order], base[order]
    s.hard_start = starts_by_owner(c[:count], s.classes)
    s.hard_ties = s.hard_start[1:] - np.bincount(c[:count][is_tie[:count]], minlength=s.classes)
    s.soft_key, s.soft_base, s.soft_weight = key[count:], base[count:], soft.weight
    s.soft_start = starts_by_owner(soft.own, s.classes)


def _fill_tables(
    s: State,
    examples: np.ndarray,
    own: np.ndarray,
    other: np.ndarray,
    relation: np.ndarray,
    base: np.ndarray,
    rows: np.ndarray,
) -> None:
    for c in examples.tolist():
        fill_time_masks(s, c, len(s.gap))
    jobs = MaskJobs()
    jobs.own, jobs.other, jobs.relation, jobs.base = (
        own[rows],
        other[rows],
        relation[rows],
        base[rows],
    )
    fill_edge_masks(s, len(jobs.own), jobs)
