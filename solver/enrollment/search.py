"""Generates the students of one classification. Importing this module loads Numba."""

import zlib
from collections import Counter
from collections.abc import Sequence
from unicodedata import normalize

import numpy as np

from solver.enrollment.groups import closure
from solver.enrollment.model import Classification, Taken
from solver.enrollment.searches import anneal, construct, great_deluge
from solver.enrollment.shares import Targets
from solver.enrollment.state import State
from solver.native.chance import exponential_table, seeded

# The paper's settings.
UPPER_BOUND, LOWER_BOUND, ALPHA = 1.25, 0.75, 1e-6

CANDIDATES = 200
HOT, COLD = 0.8, 0.18
MOVES_PER_CHOICE, MOST_MOVES = 2500, 12_000_000  # a choice is a student and a movable course
# Short runs come first, as most classifications that can reach 0 do so at once.
# Each has its share of the moves, and the extra weight of groups where they come first.
ROUNDS = ((0.01, 2), (0.09, 2), (0.9, 100))
_EXPONENTIAL = exponential_table()


def search(
    year: Classification, wanted: Targets, seed: int, algorithm: str, halt: np.ndarray
) -> tuple[Taken, ...]:
    """The students that the real ones leave room for."""
    size = max(0, year.students - len(year.real))
    asked = Counter(course for taken in year.real for course in taken)
    heads = {c: min(size, n - asked[c]) for c, n in wanted.heads.items() if size and n > asked[c]}
    if not heads:
        return (frozenset(),) * size
    # The stream follows the name, so that no other classification bears on the result.
    chance = seeded(seed, zlib.crc32(normalize("NFC", year.label).encode()))
    state = _state(year, wanted, heads, _start(year, heads, size, np.random.default_rng(chance[0])))
    state.chance, state.halt, state.exponential = chance, halt, _EXPONENTIAL
    state.groups_first = algorithm == "keep-groups"
    state.require_complete()
    construct(state, size if algorithm == "great-deluge" else CANDIDATES)
    if state.movable_count and not halt[0]:
        if algorithm == "great-deluge":
            great_deluge(state, UPPER_BOUND, LOWER_BOUND, ALPHA)
        else:
            moves = min(MOST_MOVES, MOVES_PER_CHOICE * size * state.movable_count)
            for part, group_weight in ROUNDS:
                anneal(state, int(part * moves), HOT, COLD, group_weight * state.groups_first)
    rows = np.unpackbits(state.best.view(np.uint8), axis=1, bitorder="little")
    names = list(heads)
    return tuple(frozenset(names[c] for c in np.flatnonzero(row)) for row in rows)


def _table(students: Sequence[Taken], courses: Sequence[str]) -> np.ndarray:
    cells = [[course in taken for course in courses] for taken in students]
    return np.array(cells, bool).reshape(len(students), len(courses))


def _start(
    year: Classification, heads: dict[str, int], size: int, random: np.random.Generator
) -> np.ndarray:
    """Last year's students, as far as this year has places for them."""
    start = np.zeros((size, len(heads)), bool)
    if year.past_weight and year.last_year:
        past = random.permutation(_table(year.last_year, list(heads)))[:size]
        start[: len(past)] = past
        start &= start.cumsum(axis=0) <= list(heads.values())
    return start


def _masks(table: np.ndarray) -> np.ndarray:
    padded = np.pad(table, ((0, 0), (0, -table.shape[1] % 64)))
    return np.ascontiguousarray(np.packbits(padded, axis=1, bitorder="little")).view(np.int64)


def _shared(table: np.ndarray) -> np.ndarray:
    return np.einsum("sc,sd->cd", table, table, dtype=np.int64)


def _state(
    year: Classification, wanted: Targets, heads: dict[str, int], start: np.ndarray
) -> State:
    names, size, counts = list(heads), len(start), np.array(list(heads.values()))
    target = np.array([[wanted.pairs.get((c, d), 0) for d in names] for c in names])
    # What the real students put out of reach adds a constant to F, and the search leaves it out.
    target = np.clip(
        target + target.T - _shared(_table(year.real, names)),
        np.maximum(0, np.add.outer(counts, counts) - size),
        np.minimum.outer(counts, counts),
    )
    reach = closure(year).linked
    excess, linked = _shared(start) - target, _table([reach[c] for c in names], names)
    np.fill_diagonal(excess, 0)
    np.fill_diagonal(linked, False)

    s = State()
    s.students, s.courses, s.words = size, len(names), (len(names) + 63) // 64
    s.heads, s.count, s.movable = counts, start.sum(axis=0), np.flatnonzero(counts < size)
    s.movable_count = len(s.movable)
    s.taken, s.best, s.linked = _masks(start), _masks(start), _masks(linked)
    s.roster = np.argsort(~start.T, axis=1, kind="stable")
    s.place = np.argsort(s.roster, axis=1)
    s.excess, s.over, s.under = excess, _masks(excess > 0), _masks(excess < 0)
    s.distance, s.group_distance = abs(excess).sum() // 2, abs(excess[linked]).sum() // 2
    s.best_distance = s.best_group_distance = np.iinfo(np.int64).max
    s.allocate("moving", s.words + 16)  # with room, so that threads share no cache line
    return s
