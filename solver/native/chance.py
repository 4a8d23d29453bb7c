"""A small, fast random generator (xorshift64*), one per thread."""

import numpy as np

from solver.native.block import Floats, Longs
from solver.native.jit import kernel

TABLE_SIZE = 4096
_MULTIPLIER = np.uint64(0x2545F4914F6CDD1D)
_A, _B, _C, _HALF = np.uint64(12), np.uint64(25), np.uint64(27), np.uint64(32)


def seeded(seed: int, thread: int) -> np.ndarray:
    state = np.zeros(16, np.int64)  # a cache line of its own
    state[0] = np.random.default_rng([abs(seed), thread]).integers(1, 2**63)
    return state


def exponential_table() -> np.ndarray:
    """Quantiles of the exponential distribution, in a fixed random order."""
    quantiles = -np.log((np.arange(TABLE_SIZE) + 0.5) / TABLE_SIZE)
    return np.random.default_rng(0).permutation(quantiles)


@kernel
def bits32(state: Longs) -> int:
    x = np.uint64(state[0])
    x ^= x >> _A
    x ^= x << _B
    x ^= x >> _C
    state[0] = x
    return np.int64((x * _MULTIPLIER) >> _HALF)  # type: ignore[return-value]


@kernel
def below(state: Longs, n: int) -> int:
    return (bits32(state) * n) >> 32


@kernel
def uniform(state: Longs) -> float:
    return (bits32(state) + 0.5) * 2.0**-32


@kernel
def draw(state: Longs, table: Floats) -> float:
    return table[bits32(state) & (TABLE_SIZE - 1)]
