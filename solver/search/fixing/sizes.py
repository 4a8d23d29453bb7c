"""How much to free: algorithm 6.4.3 of the thesis."""

from dataclasses import dataclass

LEAST_GAP, MOST_GAP = 0.02, 0.05
SMOOTHING = 0.3
DECAY = 0.08


@dataclass
class Size:
    """Grows while subproblems end with a small gap, and shrinks while they end with a large one."""

    value: float
    most: float
    gap: float | None = None

    def update(self, gap: float) -> None:
        self.gap = gap if self.gap is None else SMOOTHING * gap + (1 - SMOOTHING) * self.gap
        if self.gap > MOST_GAP:
            self.value *= 1 - DECAY
        elif self.gap < LEAST_GAP:
            self.value *= 1 + DECAY
        self.value = max(1, min(self.value, self.most))


def relative_gap(slack: float, cost: float) -> float:
    """`slack` is how far a cost is above its lower bound."""
    return slack and slack / max(slack, abs(cost))
