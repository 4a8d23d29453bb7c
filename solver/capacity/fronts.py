"""The points that no other point beats on both counts."""

from collections.abc import Callable, Iterable
from typing import TypeVar

Item = TypeVar("Item")
MOST_POINTS = 16


def pareto(items: Iterable[Item], measure: Callable[[Item], tuple[float, float]]) -> list[Item]:
    front: list[Item] = []
    for item in sorted(items, key=measure):
        if not front or measure(item)[1] < measure(front[-1])[1]:
            front.append(item)
    return front


def thinned(bounds: list[int]) -> list[int]:
    """At most `MOST_POINTS`, closer together at the start, where a curve is steep."""
    if len(bounds) <= MOST_POINTS:
        return bounds
    last, spare = MOST_POINTS - 1, len(bounds) - MOST_POINTS
    return [bounds[k + round(spare * (k / last) ** 2)] for k in range(MOST_POINTS)]
