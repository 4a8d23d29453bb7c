"""Conflict-based statistics: how often one assignment has displaced another."""

import numpy as np

from solver.native.jit import entry, kernel
from solver.search.general.state import State

_GOLDEN, _SHIFT = np.uint64(0x9E3779B97F4A7C15), np.uint64(36)


@kernel
def _cell(s: State, key: int) -> int:
    return np.int64((np.uint64(key) * _GOLDEN) >> _SHIFT) & s.statistic_mask  # type: ignore[return-value]


@kernel
def _count(s: State, key: int) -> int:
    cell = _cell(s, key)
    return s.statistic_count[cell] + 0 if s.statistic_key[cell] == key else 0


@kernel
def _increment(s: State, key: int) -> None:
    cell = _cell(s, key)
    s.statistic_count[cell] = _count(s, key) + 1
    s.statistic_key[cell] = key


@kernel
def times_displaced(s: State, option: int, other: int) -> int:
    """How often this option has displaced the other class from where it is now."""
    return _count(s, option << 32 | s.option[other])


@kernel
def record_eviction(s: State, c: int, option: int, other: int) -> None:
    _increment(s, option << 32 | s.option[other])
    _increment(s, ~(min(c, other) << 32 | max(c, other)))


@entry
def evictions_between(s: State, c: int, other: int) -> int:
    return _count(s, ~(min(c, other) << 32 | max(c, other)))
