"""The time that a repair has, and shares of it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from time import monotonic

UNTIMED_SECONDS = 60  # for an exact model, where only rounds are limited


@dataclass(frozen=True, slots=True)
class Budget:
    deadline: float
    rounds: float
    cancelled: Callable[[], bool]

    def over(self) -> bool:
        return monotonic() > self.deadline or self.cancelled()

    @property
    def seconds(self) -> float:
        return UNTIMED_SECONDS if self.deadline == math.inf else max(0, self.deadline - monotonic())

    def calling(self, chore: Callable[[], None]) -> "Budget":
        """One that does the chore each time it is asked whether it is over."""

        def cancelled() -> bool:
            chore()
            return self.cancelled()

        return replace(self, cancelled=cancelled)

    def at_least(self, seconds: float) -> "Budget":
        return replace(self, deadline=max(self.deadline, monotonic() + seconds))

    def share(self, part: float) -> "Budget":
        """Of the time left."""
        if self.deadline == math.inf:
            return self
        return replace(self, deadline=monotonic() + part * self.seconds)
