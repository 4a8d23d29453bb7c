"""Laying out the overlaps of a classification as a triangle of shaded cells."""

import math
from typing import Any

from timetabling.domain.curricula.overlaps import Overlap, Overlaps

SHADES = 4


def heat_rows(overlaps: Overlaps) -> list[dict[str, Any]]:
    """A row for each course, with a cell for each course before it."""
    pairs = {frozenset(pair.courses): pair for pair in overlaps.pairs}
    courses = list(overlaps.heads)
    most = max((pair.target for pair in overlaps.pairs), default=0)
    furthest = max((abs(pair.difference) for pair in overlaps.pairs), default=0)

    def cell(pair: Overlap) -> tuple[Overlap, str]:
        if not pair.difference:
            return pair, f"met-{math.ceil(SHADES * pair.target / (most or 1))}"
        shade = math.ceil(SHADES * abs(pair.difference) / max(furthest, SHADES))
        return pair, f"{'over' if pair.difference > 0 else 'under'} off-{shade}"

    return [
        {
            "course": course,
            "heads": overlaps.heads[course],
            "cells": [cell(pairs[frozenset((course, other))]) for other in courses[:at]],
        }
        for at, course in enumerate(courses)
    ]
