"""Every time that a class may take, and how any two stand to each other."""

from collections.abc import Iterable

import numpy as np

from solver.model import Time
from solver.model.time import SLOT_MINUTES
from solver.search.general.state import NEVER, State

ROWS_AT_ONCE = 512
WORD = 2**64 - 1


class Times:
    def __init__(self, used: Iterable[Time]):
        order = sorted(
            set(used), key=lambda t: (t.start, t.length, t.days, t.dates, t.break_minutes)
        )
        self.all = [Time(0, 0, 0, 0), *order]
        self.index = {time: index for index, time in enumerate(order, 1)}
        self.start = np.array([time.start for time in self.all], np.int32)
        self.end = np.array([time.end for time in self.all], np.int32)
        patterns = {m: k for k, m in enumerate(dict.fromkeys(time.meetings for time in self.all))}
        self._patterns = list(patterns)
        self._pattern = np.array([patterns[time.meetings] for time in self.all])
        size = max(self._patterns).bit_length() // 8 + 1
        packed = np.frombuffer(b"".join(m.to_bytes(size, "little") for m in patterns), np.uint8)
        dates = np.unpackbits(packed.reshape(-1, size), axis=1, bitorder="little")
        # Dates on which the same times meet are one kind of date.
        self._on_kind, self.date_counts = np.unique(dates, axis=1, return_counts=True)

    def overlapping(self, time: Time) -> np.ndarray:
        shares = np.array([bool(meetings & time.meetings) for meetings in self._patterns])
        return shares[self._pattern] & (self.start < time.end) & (time.start < self.end)

    def fill(self, s: State) -> None:
        s.time_start, s.time_end = self.start, self.end
        s.time_days = [time.days for time in self.all]
        s.time_first_date = [time.first_date for time in self.all]
        weeks = [(time.weeks & WORD, time.weeks >> 64 & WORD) for time in self.all]
        s.time_weeks = np.array(weeks, np.uint64).view(np.int64).ravel()
        s.meets = self._on_kind[self._pattern]
        s.gap = self._gaps()
        overlaps = s.gap == 0
        s.overlap_from = overlaps.argmax(axis=1)
        s.overlap_to = (len(self.all) - overlaps[:, ::-1].argmax(axis=1)) * overlaps.any(axis=1)

    def _gaps(self) -> np.ndarray:
        on_kind = self._on_kind.astype(np.float32)
        shares = on_kind @ on_kind.T > 0
        breaks = np.array([time.break_minutes for time in self.all], np.int32)
        turn = np.lexsort((breaks, self.end, self.start)).argsort()  # as in `Time.minutes_to_walk`
        gaps = np.empty((len(self.all),) * 2, np.uint8)
        for first in range(0, len(self.all), ROWS_AT_ONCE):
            rows = slice(first, first + ROWS_AT_ONCE)
            start, end = self.start[rows, None], self.end[rows, None]
            between = np.maximum(self.start - end, start - self.end)
            earlier_break = np.where(turn[rows, None] < turn, breaks[rows, None], breaks)
            to_walk = np.minimum(1 + earlier_break + SLOT_MINUTES * between, NEVER - 1)
            sharing = shares[self._pattern[rows]][:, self._pattern]
            gaps[rows] = np.where(sharing, np.where(between < 0, 0, to_walk), NEVER)
        return gaps
