"""Lists of lists as two flat arrays: row i is `values[start[i]:start[i + 1]]`."""

from collections.abc import Iterable, Sequence, Sized
from itertools import chain

import numpy as np


def starts(lengths: Sequence[int] | np.ndarray) -> np.ndarray:
    return np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])


def starts_of(rows: Iterable[Sized]) -> np.ndarray:
    return starts([len(row) for row in rows])


def starts_by_owner(owners: np.ndarray, count: int) -> np.ndarray:
    """For values sorted by owner."""
    return starts(np.bincount(owners, minlength=count))


def flatten(rows: Sequence[Sequence[int]]) -> tuple[np.ndarray, np.ndarray]:
    return starts_of(rows), np.fromiter(chain.from_iterable(rows), np.int64)
