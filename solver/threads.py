"""How many threads to use when nobody says."""

import os

USUALLY_AT_MOST = 8


def usual_threads() -> int:
    return min(os.cpu_count() or 1, USUALLY_AT_MOST)
